//! Between a tacit stage and a topical one.

use super::{Action, Selection, assertions::unasserted, splice::has_comments};
use crate::{
    model::{Dialect, Model, Stage, Style},
    syntax::{Field, Kind, Node},
    text::{Edit, Span},
};

/// `f` to `f(#)`, and in a `def` also `f(1)` to `f($$, 1)`.
pub fn make_topical(selection: &Selection) -> Option<Action> {
    let (model, stage) = (selection.model, selection.stage()?);
    model.options.dialect.topic()?;
    let topic = model.topic_text(&model.pipelines[stage.id.pipeline]);
    let step = stage.step.unasserted();
    let node = model.node(step.node);
    let edit = match step.style {
        Style::TacitFunction | Style::TacitConstructor
            if takes_only_the_topic(model, stage, node) =>
        {
            Edit::insert(node.span().end, format!("({topic})"))
        }
        Style::TopicFirst
            if !model.node(model.stage(stage.id.previous()).node).is(Kind::Parameters) =>
        {
            first_argument(node.argument_list()?, topic)
        }
        _ => return None,
    };
    Some(Action::rewrite("Make the stage topical", vec![edit]))
}

/// The reverse.
pub fn make_tacit(selection: &Selection) -> Option<Action> {
    let (model, stage) = (selection.model, selection.stage()?);
    let value = model.node(stage.step.node);
    let call = if model.options.dialect == Dialect::Pipe { unasserted(value) } else { value };
    let (list, callee) = (call.argument_list()?, call.child(Field::Callee)?);
    let mut arguments = list.operands();
    let is_first_argument = stage.topic_reads == [arguments.next()?.id()];
    if !matches!(stage.step.style, Style::Topical) || !is_first_argument || call.is_optional() {
        return None;
    }
    let removed = match arguments.next() {
        None if model.options.dialect.can_be_tacit(callee)
            && takes_only_the_topic(model, stage, callee) =>
        {
            Span::new(callee.span().end, call.span().end)
        }
        Some(second)
            if model.pipelines[stage.id.pipeline].is_def && stage.capture_reads.is_empty() =>
        {
            Span::new(list.span().start + 1, second.span().start)
        }
        _ => return None,
    };
    (!has_comments(model, removed))
        .then(|| Action::rewrite("Make the stage tacit", vec![Edit::delete(removed)]))
}

pub fn first_argument(list: Node, topic: &str) -> Edit {
    let comma = if list.operands().next().is_some() { ", " } else { "" };
    Edit::insert(list.span().start + 1, format!("{topic}{comma}"))
}

/// A tacit `eval` is indirect, and the first stage of a `def` takes all its parameters.
fn takes_only_the_topic(model: &Model, stage: &Stage, callee: Node) -> bool {
    let pipeline = &model.pipelines[stage.id.pipeline];
    !callee.is_eval()
        && (!pipeline.is_def || stage.id.index > 1 || pipeline.has_one_parameter(&model.tree))
}
