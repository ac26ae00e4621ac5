//! Turns Pipe into JavaScript by editing the source in place, and into the readable forms.
//!
//! One walk (`emit`) serves every `Output`. Each folder keeps its own state private.

mod composite;
mod emit;
mod erase;
mod map;
mod output;
mod readable;
mod target;

use serde::{Deserialize, Serialize};

pub use emit::unused_underscores;
pub use erase::{Erased, Erasure, Modules, erase};
pub use map::{Run, SourceMap};
pub use readable::{Moved, expansion, expansion_in_place, fragment, inlining, stage};
pub use target::{
    BUILT_EXTENSIONS, GENERATED, Probe, Probed, Surroundings, Typed, closed_expression,
    for_building, for_checking, for_debugging, for_quickjs, for_recording, mask, probe, typed,
    typed_for_tsc, typed_with_probes,
};

use self::{emit::Emitter, output::Output};
use crate::model::Model;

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
    Emitter::new(model, Output::of(form)).file()
}

#[cfg(test)]
mod tests;
