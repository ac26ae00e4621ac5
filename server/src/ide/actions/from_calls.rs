//! `h(g(f(x), 1))` to `x |> f |> g(#, 1) |> h`.

use super::{
    Action, Selection,
    assertions::{ends_like_capture, unasserted},
    splice::{Snippet, has_comments, reads_outer_topic, replace_from, spaced},
};
use crate::{
    lower::Moved,
    model::{Dialect, Model, is_def_step},
    syntax::{Field, Kind, Node, Precedence},
    text::{Edit, Span, edited},
};

pub fn calls_to_pipeline(selection: &Selection) -> Option<Action> {
    let model = selection.model;
    let innermost = selection.expressions().find(|&it| piped_operand(model, it).is_some())?;
    let innermost = with_types(model, innermost);
    let whole = std::iter::successors(Some(innermost), |&it| consumer(model, it)).last()?;
    let mut chain: Vec<_> =
        std::iter::successors(Some(whole), |&it| piped_operand(model, it)).collect();
    chain.reverse();
    let head = chain[0];
    let is_comma_head =
        model.options.dialect == Dialect::Smart && head.without_parentheses().is(Kind::Sequence);
    let is_stage_already = chain.len() == 2 && head.is(Kind::Topic);
    // An annotation before parentheses would be left on no call.
    let is_annotated_outside =
        whole.with_parentheses() != whole && whole.with_parentheses().is_annotated();
    if is_comma_head
        || is_stage_already
        || is_annotated_outside
        || (chain.len() == 2 && without_types(model, whole).is(Kind::Await))
        || whole.is_written()
        || is_decorator(whole)
    {
        return None;
    }

    let loosest = if model.options.dialect == Dialect::Pipe {
        Precedence::Conditional
    } else {
        Precedence::Coalesce
    };
    let mut text = Snippet::of(head).led_by(model, head.attached_comments()).at_least(loosest);
    if would_capture(model, &text) {
        text = format!("({text})");
    }
    for pair in chain.windows(2) {
        let comments = model.tree.comments_as_prefix(pair[1].attached_comments());
        let mut code = stage(model, pair[1], pair[0], true)?;
        if pair[1] != whole && would_capture(model, &code) {
            code = format!("({})", stage(model, pair[1], pair[0], false)?);
        }
        text += &format!(" |> {comments}{code}");
    }
    let precedence = if can_join_pipeline(model, whole) {
        Precedence::Conditional
    } else {
        Precedence::Pipeline
    };
    let code = Snippet::new(text, precedence);
    let edit = replace_from(model, whole.attached_comments().start, whole, code);
    let subject = if chain.len() == 2 { "call" } else { "nested calls" };
    Some(Action::rewrite(format!("Convert the {subject} to a pipeline"), vec![edit]))
}

fn would_capture(model: &Model, code: &str) -> bool {
    model.options.dialect == Dialect::Pipe && ends_like_capture(model, code)
}

/// Whether this `as`, `satisfies` or `!` can end the stage that its operand becomes.
fn is_type_suffix(model: &Model, node: Node) -> bool {
    matches!(node.kind(), Kind::Assertion | Kind::NonNull)
        && model.options.dialect.topic().is_some()
        && !node.child(Field::Type).is_some_and(|it| reads_outer_topic(model, it))
}

fn with_types<'m>(model: &Model, node: Node<'m>) -> Node<'m> {
    let outer = node.parent().filter(|&it| is_type_suffix(model, it));
    outer.map_or(node, |it| with_types(model, it))
}

fn without_types<'m>(model: &Model, node: Node<'m>) -> Node<'m> {
    let inner = node.child(Field::Argument).filter(|_| is_type_suffix(model, node));
    inner.map_or(node, |it| without_types(model, it))
}

/// Whether `node` is a head whose own stages can go before the others. A capture would shadow
/// their names.
fn can_join_pipeline(model: &Model, node: Node) -> bool {
    model.stage_around(node).is_some_and(|stage| {
        let pipeline = &model.pipelines[stage.id.pipeline];
        stage.id.index == 0
            && stage.step.node == node.id()
            && pipeline.stages.iter().all(|it| it.capture.is_none())
    })
}

fn is_decorator(node: Node) -> bool {
    node.previous_sibling().is_some_and(|it| it.is_token("@"))
}

/// Whether tools find a file by the very text of this call.
fn names_a_file(call: Node) -> bool {
    let is_url = |it: Node| {
        let mut arguments = it.argument_list().into_iter().flat_map(Node::operands);
        it.is(Kind::New) && arguments.any(|it| it.text() == "import.meta.url")
    };
    let callee = call.child(Field::Callee).map_or("", Node::text);
    let first = call.argument_list().and_then(|it| it.operands().next());
    matches!(callee, "import" | "require")
        || is_url(call)
        || (call.is(Kind::New) && first.is_some_and(is_url))
}

/// The call or `await` that `operand` can be piped into.
fn consumer<'m>(model: &Model, operand: Node<'m>) -> Option<Node<'m>> {
    let outer = operand.ancestors().skip(1).find(|it| !it.is(Kind::Arguments));
    outer.filter(|&it| piped_operand(model, it) == Some(operand)).map(|it| with_types(model, it))
}

/// The operand of a call or `await` that can run before all the rest of it.
fn piped_operand<'m>(model: &Model, node: Node<'m>) -> Option<Node<'m>> {
    let node = without_types(model, node);
    if node.is(Kind::Await) {
        return node.operands().next().filter(|_| model.options.dialect != Dialect::Minimal);
    }
    let arguments = node.argument_list()?.operands();
    let is_nested = |it: &Node| {
        matches!(without_types(model, *it).kind(), Kind::Call | Kind::New | Kind::Await)
    };
    let operand = arguments.clone().find(is_nested).or(arguments.clone().next())?;
    let mut others = arguments.filter(|&it| it != operand).chain(node.child(Field::Callee));
    let is_movable = !operand.is(Kind::Spread)
        && !is_def_step(node)
        && !names_a_file(node)
        && Moved::of(model, operand).can_wait_for(model, operand, node)
        && !others.any(|it| reads_outer_topic(model, it) || it.is(Kind::Placeholder));
    (is_movable && !operand.is(Kind::Placeholder)).then_some(operand)
}

fn stage(model: &Model, node: Node, operand: Node, may_be_tacit: bool) -> Option<String> {
    let dialect = model.options.dialect;
    let (whole, inner) = (node.span(), operand.attached_comments().cover(operand.span()));
    let has_comments = has_comments(model, Span::new(whole.start, inner.start))
        || has_comments(model, Span::new(inner.end, whole.end));
    let call = if dialect == Dialect::Pipe { unasserted(node) } else { node };
    let is_tacit = may_be_tacit
        && !has_comments
        && call.argument_list().is_some_and(|it| it.operands().count() == 1)
        && call.child(Field::Callee).is_some_and(|it| dialect.can_be_tacit(it));
    if is_tacit {
        let arguments = Span::new(call.child(Field::Callee)?.span().end, call.span().end);
        return Some(edited(model.text(), whole, &[Edit::delete(arguments)]));
    }
    let topic = match dialect.topic() {
        Some(token) => token.text(),
        None if node.is(Kind::Call) => "?",
        None => return (node.is(Kind::Await) && !has_comments).then(|| "await".to_owned()),
    };
    Some(edited(model.text(), whole, &[spaced(model, inner, topic)]))
}
