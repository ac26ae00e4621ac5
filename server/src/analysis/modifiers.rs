//! TypeScript's modifiers on a class member, which oxc lets pass in JavaScript.

use oxc_ast::ast::{MethodDefinition, Program, PropertyDefinition};
use oxc_ast_visit::{Visit, walk};
use oxc_diagnostics::OxcDiagnostic;
use oxc_span::{GetSpan, Span};

const WORDS: [&str; 7] =
    ["public", "protected", "private", "readonly", "override", "abstract", "declare"];

/// An error for the first, since all are one mistake.
pub fn first_in(program: &Program) -> Option<OxcDiagnostic> {
    memchr::memmem::find(program.source_text.as_bytes(), b"class")?;
    let mut finder = Finder { text: program.source_text, found: None };
    finder.visit_program(program);
    Some(OxcDiagnostic::error("Only TypeScript has this modifier").with_label(finder.found?))
}

struct Finder<'t> {
    text: &'t str,
    found: Option<Span>,
}

impl Finder<'_> {
    fn note(&mut self, member: Span, key: Span) {
        let before_key = &self.text[member.start as usize..key.start as usize];
        let words = WORDS.iter().filter_map(|it| Some((before_key.find(it)?, it.len())));
        let first =
            words.min().map(|(at, length)| Span::sized(member.start + at as u32, length as u32));
        self.found = self.found.or(first);
    }
}

impl<'a> Visit<'a> for Finder<'_> {
    fn visit_property_definition(&mut self, it: &PropertyDefinition<'a>) {
        if it.accessibility.is_some()
            || it.readonly
            || it.r#override
            || it.declare
            || it.r#type.is_abstract()
        {
            self.note(it.span, it.key.span());
        }
        walk::walk_property_definition(self, it);
    }

    fn visit_method_definition(&mut self, it: &MethodDefinition<'a>) {
        if it.accessibility.is_some() || it.r#override || it.r#type.is_abstract() {
            self.note(it.span, it.key.span());
        }
        walk::walk_method_definition(self, it);
    }
}
