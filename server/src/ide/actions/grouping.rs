//! Parentheses that make a pipeline beside `?:` mean the same in every dialect.

use std::iter::successors;

use crate::{
    diagnostics::implied_groups,
    model::Model,
    syntax::{Field, Kind, Node},
    text::Edit,
};

/// First those that keep the present reading, then those for the other one.
pub fn parentheses(model: &Model, node: Node) -> Vec<(String, Vec<Edit>)> {
    let Some(pipeline) = node.ancestors().find(|it| it.is(Kind::Pipeline)) else {
        return Vec::new();
    };
    let groups = implied_groups(model, pipeline);
    let kept = groups.iter().flat_map(|&it| around(it, it)).collect();
    let mut found = vec![("Add parentheses that keep this grouping".to_owned(), kept)];
    let other = match groups[..] {
        [group] if group == pipeline => whole_conditional(pipeline),
        [group] => last_branch(pipeline, group),
        _ => None,
    };
    found.extend(other.map(|(title, edits)| (title.to_owned(), edits.into())));
    found
}

/// `(c ? a : b) |> f`
fn whole_conditional(pipeline: Node) -> Option<(&'static str, [Edit; 2])> {
    let chain = successors(Some(pipeline), |it| {
        it.parent().filter(|parent| parent.is(Kind::Ternary) && it.field() == Field::Alternative)
    });
    let conditionals: Vec<_> = chain.skip(1).collect();
    let tests_pipeline =
        |it: &Node| it.child(Field::Condition).is_some_and(|it| it.is(Kind::Pipeline));
    (!conditionals.iter().any(tests_pipeline)).then_some(())?;
    Some(("Pipe the whole conditional", around(*conditionals.last()?, pipeline.child_at(0)?)))
}

/// `c ? a : (b |> f)`
fn last_branch(pipeline: Node, conditional: Node) -> Option<(&'static str, [Edit; 2])> {
    (conditional.span().start == pipeline.span().start).then_some(())?;
    let branch = successors(Some(conditional), |it| it.child(Field::Alternative)).last()?;
    Some(("Pipe only the last branch", around(branch, pipeline)))
}

fn around(first: Node, last: Node) -> [Edit; 2] {
    // Without a semicolon, the line above would call what is in the parentheses.
    let statement = first.statement();
    let joins = statement.span().start == first.span().start && statement.follows_open_statement();
    [
        Edit::insert(first.span().start, if joins { ";(" } else { "(" }),
        Edit::insert(last.span().end, ")"),
    ]
}
