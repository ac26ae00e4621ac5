//! Decides, for the form `nested` and for refactorings, which values can stand where the next stage uses them.

use super::moving::Moved;
use crate::{
    model::{Effect, Model, Pipeline, Stage, Style},
    syntax::{Field, Kind, Node},
};

/// Each read of a changing variable is checked against all that runs before it.
const MAX_READS: usize = 16;

/// For the head and each stage but the last: whether inlining its value neither repeats, skips nor
/// reorders an effect.
pub fn inlined(model: &Model, pipeline: &Pipeline) -> Vec<bool> {
    // A value holds those that were inlined into it.
    let mut holds_suspension = false;
    let decide = |pair: &[Stage]| {
        let (stage, next) = (&pair[0], &pair[1]);
        let node = model.node(stage.step.node);
        let moved = match stage.step.style {
            // A `def` keeps a destructured parameter whole, in a variable of its own.
            Style::Head if pipeline.is_def => match parameter_name(node) {
                Some(name) if !model.never_changes(name) => {
                    Moved { effect: Effect::Reads, suspends: false }
                }
                _ => Moved { effect: Effect::Inert, suspends: false },
            },
            Style::Head => Moved::of(model, node),
            _ => Moved {
                effect: Effect::Any,
                suspends: holds_suspension || node.suspension().is_some(),
            },
        };
        let is_inlined = stage.capture.is_none()
            && (can_repeat(model, stage, next, moved) || can_move(model, stage, next, moved));
        holds_suspension = is_inlined && moved.suspends;
        is_inlined
    };
    pipeline.stages.windows(2).map(decide).collect()
}

fn parameter_name(parameter: Node) -> Option<Node> {
    let pattern = parameter.child(Field::Pattern)?;
    let target = pattern.operands().next().filter(|_| pattern.is(Kind::Rest)).unwrap_or(pattern);
    Some(target).filter(|it| it.is(Kind::Identifier))
}

/// Whether the head is a name or a literal that gives the same value wherever `next` reads it.
fn can_repeat(model: &Model, stage: &Stage, next: &Stage, moved: Moved) -> bool {
    let is_def = model.pipelines[stage.id.pipeline].is_def;
    let node = model.node(stage.step.node);
    let name = parameter_name(node).filter(|_| is_def).unwrap_or(node);
    let mut reads = next.topic_reads.iter().map(|&id| model.node(id));
    if stage.id.index > 0 || name.is_eval() {
        return false;
    }
    if !name.is(Kind::Identifier) {
        return is_def || name.kind().is_primitive_literal();
    }
    let binding = model.scopes().resolve(name);
    match moved.effect {
        Effect::Inert => reads.all(|read| model.scopes().lookup(&name.name(), read) == binding),
        // A global can have a getter.
        Effect::Reads if binding.is_some() && matches!(next.step.style, Style::Topical) => {
            let value = model.node(next.step.node);
            (2..=MAX_READS).contains(&reads.len())
                && reads.all(|read| moved.can_wait_for(model, read, value))
        }
        _ => false,
    }
}

/// Whether `next` uses the value once, and it can be computed only there.
fn can_move(model: &Model, stage: &Stage, next: &Stage, moved: Moved) -> bool {
    let value = model.node(next.step.node);
    match (&next.step.style, next.topic_reads.len(), model.written_topic(next)) {
        (Style::Topical, 1, Some(read)) | (Style::Partial, _, Some(read)) => {
            // A bundler drops the callee along with a call that is marked as pure.
            let is_in_marked_callee = value.is_annotated()
                && value.child(Field::Callee).is_some_and(|it| it.span().contains(read.span()));
            moved.can_wait_for(model, read, value)
                && !model.differs_at(stage, read)
                && !(is_in_marked_callee && moved.effect == Effect::Any)
        }
        _ => model
            .evaluated_before_topic(next)
            .is_some_and(|callees| callees.into_iter().all(|it| moved.can_pass_callee(model, it))),
    }
}

/// Whether the inlined result of `pipeline` would act otherwise at `place` than its value does.
pub fn depends_on_place(model: &Model, pipeline: &Pipeline, place: Node) -> bool {
    pipeline.stages.last().is_some_and(|last| model.differs_at(last, place))
}
