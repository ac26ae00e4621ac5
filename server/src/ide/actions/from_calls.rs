//! `h(g(f(x), 1))` to `x |> f |> g(#, 1) |> h`.

use super::{
    Action, Selection,
    splice::{Snippet, has_comments, reads_outer_topic, replace, spaced},
};
use crate::{
    lower::inlining,
    model::{Dialect, Model, is_def_step},
    syntax::{Field, Kind, Node, Precedence},
    text::{Span, edited},
};

pub fn calls_to_pipeline(selection: &Selection) -> Option<Action> {
    let model = selection.model;
    let innermost = selection.expressions().find(|&it| piped_operand(model, it).is_some())?;
    let whole = std::iter::successors(Some(innermost), |&it| consumer(model, it)).last()?;
    let mut chain: Vec<_> =
        std::iter::successors(Some(whole), |&it| piped_operand(model, it)).collect();
    chain.reverse();
    let head = chain[0];
    let is_comma_head =
        model.options.dialect == Dialect::Smart && head.without_parentheses().is(Kind::Sequence);
    if chain.len() < 3 || is_comma_head {
        return None;
    }

    let loosest = if model.options.dialect == Dialect::Pipe {
        Precedence::Conditional
    } else {
        Precedence::Coalesce
    };
    let mut text = Snippet::of(head).at_least(loosest);
    for pair in chain.windows(2) {
        text += &format!(" |> {}", stage(model, pair[1], pair[0])?);
    }
    let edit = replace(model, whole, Snippet::new(text, Precedence::Pipeline));
    Some(Action::rewrite("Convert the nested calls to a pipeline", vec![edit]))
}

/// The call or `await` that `operand` can be piped into.
fn consumer<'m>(model: &Model, operand: Node<'m>) -> Option<Node<'m>> {
    let outer = operand.ancestors().skip(1).find(|it| !it.is(Kind::Arguments));
    outer.filter(|&it| piped_operand(model, it) == Some(operand))
}

/// The operand of a call or `await` that can run before all the rest of it.
fn piped_operand<'m>(model: &Model, node: Node<'m>) -> Option<Node<'m>> {
    if node.is(Kind::Await) {
        return node.operands().next().filter(|_| model.options.dialect != Dialect::Minimal);
    }
    let arguments = node.argument_list()?.operands();
    let is_nested = |it: &Node| matches!(it.kind(), Kind::Call | Kind::New | Kind::Await);
    let operand = arguments.clone().find(is_nested).or(arguments.clone().next())?;
    let mut others = arguments.filter(|&it| it != operand).chain(node.child(Field::Callee));
    let is_movable = !operand.is(Kind::Spread)
        && !is_def_step(node)
        && inlining::runs_first(model, operand, node)
        && inlining::has_stable_callee(model, node)
        && !others.any(|it| reads_outer_topic(model, it) || it.is(Kind::Placeholder));
    (is_movable && !operand.is(Kind::Placeholder)).then_some(operand)
}

fn stage(model: &Model, node: Node, operand: Node) -> Option<String> {
    let dialect = model.options.dialect;
    let (whole, inner) = (node.span(), operand.span());
    let has_comments = has_comments(model, Span::new(whole.start, inner.start))
        || has_comments(model, Span::new(inner.end, whole.end));
    let is_tacit = !has_comments
        && node.argument_list().is_some_and(|it| it.operands().count() == 1)
        && node.child(Field::Callee).is_some_and(|it| dialect.can_be_tacit(it));
    if is_tacit {
        return Some(model.text()[whole.start..node.child(Field::Callee)?.span().end].to_owned());
    }
    let topic = match dialect.topic() {
        Some(token) => token.text(),
        None if node.is(Kind::Call) => "?",
        None => return (node.is(Kind::Await) && !has_comments).then(|| "await".to_owned()),
    };
    Some(edited(model.text(), whole, &[spaced(model, inner, topic)]))
}
