//! `xs.map(f).join()` to `xs |> #.map(f) |> #.join()`.

use super::{
    Action, Selection,
    splice::{Snippet, reads_outer_topic, replace_from},
};
use crate::{
    model::is_def_step,
    syntax::{Field, Kind, Node, Precedence},
    text::{Edit, Span, edited},
};

fn is_link(node: Node) -> bool {
    use Kind::*;
    matches!(node.kind(), Call | Member | Subscript | NonNull | Instantiation)
}

pub fn methods_to_pipeline(selection: &Selection) -> Option<Action> {
    let model = selection.model;
    let topic = model.options.dialect.topic()?.text();
    let continues = |it: &Node| it.previous_sibling().is_none() && it.parent().is_some_and(is_link);
    let mut chains = selection.expressions().filter(|it| is_link(*it) && !continues(it));
    let (whole, dots) = chains.find_map(|it| Some((it, stage_dots(it)?)))?;

    let head_end = dots.first()?.span().start;
    let links =
        std::iter::successors(Some(whole), |it| it.children().next().filter(|_| is_link(*it)));
    let last_call = links.clone().find(|it| it.is(Kind::Call))?;
    let mut in_stages =
        links.flat_map(|it| it.children().skip(1)).filter(|it| it.span().start >= head_end);
    if whole.without_type_arguments().precedence() == Precedence::Open
        || whole.is_written()
        || whole.is_used_as_reference()
        || (whole != last_call && model.is_placed_by_composite(whole))
        || is_def_step(whole)
        || in_stages.any(|it| reads_outer_topic(model, it))
    {
        return None;
    }
    // An annotation before a chain is about its last call.
    let annotated = dots
        .iter()
        .rfind(|it| it.span().start < last_call.span().end)
        .filter(|_| whole.is_annotated());
    let moved = annotated.map_or(Span::empty(whole.span().start), |_| whole.attached_comments());
    let pipe = |dot: &Node| {
        let comments = if annotated == Some(dot) {
            model.tree.comments_as_prefix(moved)
        } else {
            String::new()
        };
        let start = dot.span().start;
        let space = if model.text()[..start].ends_with(char::is_whitespace) { "" } else { " " };
        Edit::insert(start, format!("{space}|> {comments}{topic}"))
    };
    let text = edited(model.text(), whole.span(), &dots.iter().map(pipe).collect::<Vec<_>>());
    let edit = replace_from(model, moved.start, whole, Snippet::new(text, Precedence::Pipeline));
    Some(Action::rewrite("Convert the method chain to a pipeline", vec![edit]))
}

/// The dots at which a stage begins, where the chain has at least two calls.
fn stage_dots(whole: Node) -> Option<Vec<Node>> {
    let links =
        std::iter::successors(Some(whole), |it| it.children().next()).take_while(|it| is_link(*it));
    let links: Vec<_> = links.collect();
    let calls = links.iter().filter(|it| it.is(Kind::Call)).count();
    let first_call = links.iter().rfind(|it| it.is(Kind::Call))?;
    let dots = links.iter().rev().filter_map(|link| {
        let object = link.child(Field::Object)?;
        // `Object.keys(x)` and `super.m()` belong in the head.
        let is_namespace =
            object.is(Kind::Identifier) && object.text().starts_with(char::is_uppercase);
        let is_receiver = first_call.child(Field::Callee).map(Node::unwrapped) == Some(*link)
            && !is_namespace
            && !object.is(Kind::Super);
        let result = object.child(Field::Argument).filter(|_| object.is(Kind::NonNull));
        link.token(".").filter(|_| result.unwrap_or(object).is(Kind::Call) || is_receiver)
    });
    Some(dots.collect::<Vec<_>>()).filter(|dots| calls > 1 && !dots.is_empty())
}
