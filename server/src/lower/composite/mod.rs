//! Expands composites: frames, hygiene, folding and limits.

mod arguments;
mod constant;
mod expand;
mod fold;
mod frame;
mod hygiene;
mod limits;

use self::{
    constant::Folder,
    frame::{Frame, FrameId},
    hygiene::Accessors,
    limits::{Expansion, Spent},
};
use super::emit::Emitter;
use crate::{diagnostics::Diagnostic, model::Model};

pub struct Expansions {
    frames: Vec<Frame>,
    /// The frame in which the source being emitted was written.
    frame: FrameId,
    outermost: Option<Expansion>,
    spent: Spent,
    accessors: Accessors,
    folder: Folder,
    found: Vec<Diagnostic>,
}

impl Expansions {
    pub fn new(model: &Model) -> Self {
        Self {
            frames: vec![Frame::default()],
            frame: FrameId::FILE,
            outermost: None,
            spent: Spent::default(),
            accessors: Accessors::default(),
            folder: Folder::new(model.text().len()),
            found: Vec::new(),
        }
    }

    /// Whether what was written has no mistake, and needs nothing declared at the top of the file.
    pub fn stand_alone(&self) -> bool {
        self.found.is_empty() && !self.accessors.is_needed()
    }

    pub fn into_mistakes(self) -> Vec<Diagnostic> {
        self.found
    }
}

impl Emitter<'_> {
    pub fn is_expanding(&self) -> bool {
        self.expansions.outermost.is_some()
    }
}
