//! What people read: the forms `nested`, `do` and `dummy`, and the pieces that the editor shows.

mod blocks;
mod comments;
pub mod inlining;
mod moving;
mod nested;

pub use blocks::Blocks;
pub use moving::Moved;

use super::{
    Form,
    emit::{Emitter, Place},
    output::{Invocations, Output},
};
use crate::{
    model::{Model, Stage},
    syntax::{Node, Precedence},
};

/// One pipeline or `def`. Topics and captures from outside it stay as they are written.
pub fn fragment(model: &Model, node: Node, form: Form) -> String {
    let output = if form == Form::Js { Output::Excerpt } else { Output::of(form) };
    Emitter::new(model, output).fragment(node, |emitter| match model.pipeline(node) {
        Some(pipeline) if form == Form::Nested => emitter.nested_statements(pipeline, "\n", ""),
        _ => emitter.emit(node),
    })
}

/// One stage with its implicit topic written out.
pub fn stage(model: &Model, stage: &Stage) -> String {
    let node = model.node(stage.step.node);
    Emitter::new(model, Output::Nested(Invocations::Kept))
        .fragment(node, |emitter| emitter.step(&stage.step, stage.id))
}

/// Source that can stand in place of an invocation, where there is any.
pub fn expansion_in_place(model: &Model, invocation: Node) -> Option<(String, Precedence)> {
    let mut emitter = Emitter::new(model, Output::Nested(Invocations::Expanded));
    emitter.names.keep_captures();
    let mut shape = None;
    emitter.hosted(Place::Isolated, invocation, |emitter| shape = emitter.emit(invocation));
    if !emitter.expansions.stand_alone() {
        return None;
    }
    let has_temporaries = emitter.has_made_temporaries();
    let text = emitter.out.finish().text;
    // Temporaries live in an arrow function, which cannot suspend the code around it.
    let suspends = text.contains("await") || text.contains("yield");
    shape.filter(|_| !(has_temporaries && suspends)).map(|precedence| (text, precedence))
}

/// What replaces one invocation of a composite.
pub fn expansion(model: &Model, invocation: Node, folds: bool) -> String {
    let invocations = if folds { Invocations::Folded } else { Invocations::Expanded };
    Emitter::new(model, Output::Nested(invocations))
        .fragment(invocation, |emitter| emitter.emit(invocation))
}
