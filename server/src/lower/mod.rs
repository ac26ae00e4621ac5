//! Turns Pipe into JavaScript by editing the source in place, and into the readable forms.

mod constant;
mod def;
mod emitter;
mod expand;
mod fold;
mod frame;
mod hygiene;
mod imports;
pub mod inlining;
mod loops;
mod mask;
mod names;
mod nested;
mod one_line;
mod pipeline;
mod portable_map;
mod probe;
mod quickjs;
mod readable;
mod source_map;
mod temporaries;
mod typed;
mod writer;

use serde::{Deserialize, Serialize};

pub use mask::mask;
pub use probe::{Probe, Probed, closed_expression, probe};
pub use source_map::SourceMap;
pub use typed::{GENERATED, Typed, typed};

use self::{
    emitter::{Emitter, Settings},
    temporaries::Place,
};
use crate::{
    diagnostics::Diagnostic,
    model::{Model, Stage},
    syntax::{Node, Precedence},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Form {
    /// Standard JavaScript that runs
    Js,
    /// Nested calls, as a person would write them
    #[default]
    Nested,
    /// `do` expressions with a numbered topic for each stage
    Do,
    /// `do` expressions that hand each value on through a dummy variable
    Dummy,
}

#[derive(Clone, Debug)]
pub struct Lowered {
    pub text: String,
    pub map: SourceMap,
}

pub fn file(model: &Model, form: Form) -> Lowered {
    Emitter::new(model, Settings::file(form)).file().0
}

/// JavaScript for a folder in which each `.pipe` file has become a `.js` file.
pub fn for_building(model: &Model) -> Lowered {
    let mut emitter = Emitter::new(model, Settings::file(Form::Js));
    emitter.rename_imports();
    emitter.file().0
}

/// As [`file`], around the faults of the embedded engine.
pub fn for_quickjs(model: &Model, form: Form) -> Lowered {
    let mut emitter = Emitter::new(model, Settings::file(form));
    emitter.avoid_continue();
    emitter.file().0
}

/// JavaScript in which each composite also stands as a function, so that a JavaScript checker sees
/// every line once, and the mistakes that expanding has found.
pub fn for_checking(model: &Model) -> (Lowered, Vec<Diagnostic>) {
    Emitter::new(model, Settings { keeps_composites: true, ..Settings::file(Form::Js) }).file()
}

/// One pipeline or `def`. Topics and captures from outside it stay as they are written.
pub fn fragment(model: &Model, node: Node, form: Form) -> String {
    Emitter::new(model, Settings::fragment(form)).fragment(node, |emitter| {
        match model.pipeline(node) {
            Some(pipeline) if form == Form::Nested => emitter.nested_statements(pipeline, "\n", ""),
            _ => emitter.emit(node),
        }
    })
}

/// One stage with its implicit topic written out.
pub fn stage(model: &Model, stage: &Stage) -> String {
    let settings = Settings { expands: false, ..Settings::fragment(Form::Nested) };
    let node = model.node(stage.step.node);
    Emitter::new(model, settings).fragment(node, |emitter| emitter.step(&stage.step, stage.id))
}

/// Source that can stand in place of an invocation, where there is any.
pub fn expansion_in_place(model: &Model, invocation: Node) -> Option<(String, Precedence)> {
    let mut emitter =
        Emitter::new(model, Settings { folds: false, ..Settings::fragment(Form::Nested) });
    emitter.names.keep_captures();
    let mut shape = None;
    emitter.hosted(Place::Isolated, invocation, |emitter| shape = emitter.emit(invocation));
    if emitter.accessors.is_needed() || !emitter.found.is_empty() {
        return None;
    }
    let has_temporaries = !emitter.temporaries.is_empty();
    let text = emitter.out.finish().text;
    // Temporaries live in an arrow function, which cannot suspend the code around it.
    let suspends = text.contains("await") || text.contains("yield");
    shape.filter(|_| !(has_temporaries && suspends)).map(|precedence| (text, precedence))
}

/// What replaces one invocation of a composite.
pub fn expansion(model: &Model, invocation: Node, folds: bool) -> String {
    let settings = Settings { folds, ..Settings::fragment(Form::Nested) };
    Emitter::new(model, settings).fragment(invocation, |emitter| emitter.emit(invocation))
}

#[cfg(test)]
mod tests;
