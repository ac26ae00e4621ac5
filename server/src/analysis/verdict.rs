//! The mistakes in one text, by where they were found.

use std::collections::HashSet;

use super::javascript;
use crate::{
    diagnostics::{self, Code, Diagnostic},
    model::Model,
};

#[derive(Debug)]
pub struct Verdict {
    /// The next two as one list, in source order.
    pub diagnostics: Vec<Diagnostic>,
    pub from_model: Vec<Diagnostic>,
    /// What only lowering the whole file finds.
    pub from_lowering: Vec<Diagnostic>,
    /// Whether the text does not parse.
    pub is_unparsed: bool,
    pub is_module: bool,
}

impl Verdict {
    pub fn new(from_model: Vec<Diagnostic>, from_lowering: Vec<Diagnostic>) -> Self {
        Self {
            diagnostics: one_for_each_mistake([&from_model[..], &from_lowering].concat()),
            from_model,
            from_lowering,
            is_unparsed: false,
            is_module: true,
        }
    }

    pub fn of(model: &Model) -> Self {
        let checked = javascript::check(model);
        // The model has misread a text with types.
        let has_types = checked.errors.iter().any(Diagnostic::is_about_types);
        let mut from_model = if has_types { Vec::new() } else { diagnostics::check(model) };
        // Where both have found the same mistake, the model has the better words.
        let is_same = |it: &Diagnostic| checked.errors.iter().any(|error| error.span == it.span);
        from_model.retain(|it| !checked.broken.is_echo(&model.tree, it) || is_same(it));
        let verdict = Self::new(from_model, checked.errors);
        Self { is_unparsed: checked.is_unparsed, is_module: checked.is_module, ..verdict }
    }
}

fn one_for_each_mistake(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // A mistake in a composite's body shows there and again in each of its expansions.
    let places: HashSet<_> = found.iter().map(|it| (it.code, it.span)).collect();
    found.retain(|it| !it.place_in_body().is_some_and(|span| places.contains(&(it.code, span))));
    found.sort_by_key(|it| (it.span, it.code));
    found.dedup_by(|later, first| {
        later.span == first.span
            && (later.code == first.code || later.code == Code::Syntax && first.is_error())
    });
    found
}
