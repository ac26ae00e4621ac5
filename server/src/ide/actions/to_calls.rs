//! `x |> f |> g(#, 1)` to `g(f(x), 1)`, where no value needs a name.

use super::{
    Action, Selection,
    semicolons::keep_statements_apart,
    splice::{Snippet, comments, has_comments, replace, replace_from},
};
use crate::{
    lower::inlining,
    model::{Model, Stage, Step, Style, is_def_step},
    syntax::{Kind, Node, Precedence},
    text::{Span, edited},
};

pub fn pipeline_to_calls(selection: &Selection) -> Option<Action> {
    let model = selection.model;
    let node = selection.expressions().find(|it| it.is(Kind::Pipeline))?;
    let pipeline = model.pipeline(node)?;
    // As a call, it could make a fan-out of the array around it.
    let is_item = node.parent().is_some_and(|it| it.is(Kind::Array) && is_def_step(it));
    if is_def_step(node)
        || is_item
        || pipeline.stages.iter().any(|it| it.capture.is_some())
        || inlining::inlined(model, pipeline).contains(&false)
        || inlining::depends_on_place(model, pipeline, node)
    {
        return None;
    }
    let head = model.node(pipeline.stages[0].step.node);
    let mut code = Snippet::of(bare_assertion(model, head)).led_by(model, head.attached_comments());
    for pair in pipeline.stages.windows(2) {
        let (previous, stage) = (&pair[0], &pair[1]);
        let value = model.node(stage.step.node);
        let leading = value.attached_comments();
        let between = Span::new(model.node(previous.node).span().end, leading.start);
        code = with_topic(model, stage, &stage.step, code, &comments(model, between, ""))?
            .led_by(model, leading);
    }
    let start = head.attached_comments().start;
    let edit = match spare_parentheses(model, node, start) {
        Some(parentheses) => replace(model, parentheses, code),
        None => replace_from(model, start, node, code),
    };
    Some(Action::rewrite("Convert the pipeline to nested calls", vec![edit]))
}

/// Without the parentheses that kept `(x as id)` from being a capture.
fn bare_assertion<'m>(model: &Model, head: Node<'m>) -> Node<'m> {
    let inner = head.without_parentheses();
    if inner.is(Kind::Assertion) && !has_comments(model, head.span()) { inner } else { head }
}

/// The parentheses around a pipeline whose text begins at `start`, where they only group it.
fn spare_parentheses<'m>(model: &Model, pipeline: Node<'m>, start: usize) -> Option<Node<'m>> {
    use Kind::*;
    let outer = pipeline.parent().filter(|it| it.is(Parenthesized))?;
    // A comment before them can be a cast.
    let previous_end = model.tree.token_before(outer.span().start).map_or(0, |it| it.span().end);
    let is_bare = !has_comments(model, Span::new(previous_end, start))
        && !has_comments(model, Span::new(pipeline.span().end, outer.span().end));
    let is_operand = matches!(
        outer.parent_kind(),
        Binary | Unary | Await | Ternary | Member | Subscript | Call | ExpressionStatement | Arrow
    );
    // In a `def` they can hide a `|`.
    (is_bare && is_operand && !outer.ancestors().any(|it| it.is(DefBody))).then_some(outer)
}

/// The other comments that stood between the two stages follow the topic's value, once.
fn with_topic(
    model: &Model,
    stage: &Stage,
    step: &Step,
    topic: Snippet,
    comments: &str,
) -> Option<Snippet> {
    let node = model.node(step.node);
    let argument = || format!("({}{comments})", topic.clone().at_least(Precedence::Assignment));
    let reads: Vec<_> = match &step.style {
        Style::Asserted(inner) => {
            let call = with_topic(model, stage, inner, topic, comments)?.text;
            let assertion = &model.text()[model.node(inner.node).span().end..node.span().end];
            return Some(Snippet::new(call + assertion, node.precedence()));
        }
        Style::TacitFunction if node.is_eval() => {
            return Some(Snippet::new(
                format!("(0, {}){}", node.text(), argument()),
                Precedence::Call,
            ));
        }
        Style::TacitFunction => {
            return Some(Snippet::new(
                Snippet::callee(node).at_least(Precedence::Call) + &argument(),
                Precedence::Call,
            ));
        }
        Style::TacitConstructor => {
            return Some(Snippet::new(format!("{}{}", node.text(), argument()), Precedence::Call));
        }
        Style::Await => {
            let text = format!("await {}{comments}", topic.at_least(Precedence::Unary));
            return Some(Snippet::new(text, Precedence::Unary));
        }
        Style::Partial => {
            node.argument_list()?.operands().filter(|it| it.is(Kind::Placeholder)).collect()
        }
        _ => stage.topic_reads.iter().map(|&id| model.node(id)).collect(),
    };
    let is_unsafe = |read: &Node| {
        read.is_operand_of("delete")
            || read.ancestors().any(|it| it.is(Kind::TypeQuery))
            || read.text().len() > model.topic_text(&model.pipelines[stage.id.pipeline]).len()
    };
    if reads.iter().any(is_unsafe)
        || (reads.len() > 1 && matches!(stage.step.style, Style::Partial))
    {
        return None;
    }
    if reads == [node] {
        return Some(Snippet::new(topic.text + comments, topic.precedence));
    }
    let edits = reads.iter().enumerate().map(|(index, &read)| {
        let mut edit = replace(model, read, topic.clone());
        edit.text += if index == 0 { comments } else { "" };
        edit
    });
    let mut edits: Vec<_> = edits.collect();
    keep_statements_apart(model, node.span(), &mut edits);
    let text = edited(model.text(), node.span(), &edits);
    // A call in the topic's place makes the whole a call, which `new` must not take apart.
    Some(Snippet::new(text, node.precedence().min(Precedence::Call)))
}
