//! In built output, a `.pipe` file has become a `.js` file, and so must the strings that name it.

use std::collections::HashMap;

use super::locations::pipe_extensions;
use crate::{
    lower::{Lowered, emit::Emitter, output::Output},
    model::Model,
    syntax::{Node, NodeId},
    text::Span,
};

/// The pieces of strings that name a `.pipe` file, each with the place of its extension.
pub struct Specifiers(HashMap<NodeId, Span>);

pub fn for_building(model: &Model) -> Lowered {
    let renamed: Vec<_> = pipe_extensions(model).collect();
    let ids = Specifiers(renamed.iter().map(|&(it, extension)| (it.id(), extension)).collect());
    let mut emitter = Emitter::new(model, Output::Building(ids));
    renamed.into_iter().for_each(|(it, _)| emitter.visit(it));
    emitter.file()
}

impl Emitter<'_> {
    pub fn is_renamed_import(&self, fragment: Node) -> bool {
        self.extension_in(fragment).is_some()
    }

    pub fn renamed_import(&mut self, fragment: Node) {
        let whole = fragment.span();
        let Some(extension) = self.extension_in(fragment) else { return self.copy(whole) };
        self.copy(Span::new(whole.start, extension.start));
        self.out.write_exactly(extension, ".js");
        self.copy(Span::new(extension.end, whole.end));
    }

    fn extension_in(&self, fragment: Node) -> Option<Span> {
        let Output::Building(renamed) = &self.output else { return None };
        renamed.0.get(&fragment.id()).copied()
    }
}
