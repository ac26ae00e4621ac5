//! Changes to a text that oxc has read.

use oxc_ast::ast::IdentifierReference;

use super::span_of;
use crate::{lower::Lowered, text::Span};

/// Insertions at one place keep their order.
#[derive(Default)]
pub struct Edits(Vec<(Span, String)>);

impl Edits {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.0.push((Span::empty(at), text.into()));
    }

    pub fn replace(&mut self, start: u32, end: u32, text: impl Into<String>) {
        self.0.push((Span::new(start as usize, end as usize), text.into()));
    }

    pub fn rename(&mut self, reference: &IdentifierReference, text: String) {
        self.0.push((span_of(reference.span), text));
    }

    pub fn apply(mut self, lowered: &Lowered) -> Lowered {
        self.0.sort_by_key(|(span, _)| (span.start, span.end));
        lowered.edited(&self.0)
    }
}
