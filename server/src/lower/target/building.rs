//! In built output, a `.pipe` or `.ts` file is a `.js` file, and the strings that name it follow.

use std::collections::HashMap;

use super::locations::{Extension, source_extensions};
use crate::{
    lower::{Lowered, emit::Emitter, output::Output},
    model::Model,
    syntax::{Node, NodeId},
    text::Span,
};

/// The pieces of strings that name such a file.
pub struct Specifiers(HashMap<NodeId, Extension>);

pub fn for_building(model: &Model) -> Lowered {
    let renamed: Vec<_> = source_extensions(model).collect();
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
        let Some(Extension { span, built }) = self.extension_in(fragment) else {
            return self.copy(whole);
        };
        self.copy(Span::new(whole.start, span.start));
        self.out.write_exactly(span, built);
        self.copy(Span::new(span.end, whole.end));
    }

    fn extension_in(&self, fragment: Node) -> Option<Extension> {
        let Output::Building(renamed) = &self.output else { return None };
        renamed.0.get(&fragment.id()).copied()
    }
}
