//! Names that the file does not use.

use std::collections::{HashMap, HashSet};

use crate::{
    model::{BindingKind, Model},
    syntax::{Kind, decode_escapes},
};

pub struct Names<'m> {
    model: &'m Model,
    /// Followed by a digit, it occurs nowhere in the text, not even in a string given to `eval`.
    prefix: String,
    count: usize,
    keeps_captures: bool,
    /// Every name in use, gathered when a readable name is first wanted.
    taken: Option<HashSet<String>>,
    last_suffixes: HashMap<String, usize>,
}

impl<'m> Names<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self::with_stem(model, "_t")
    }

    pub fn with_stem(model: &'m Model, stem: &str) -> Self {
        let text = decode_escapes(model.text());
        let lengths_in_use: HashSet<_> = memchr::memmem::find_iter(text.as_bytes(), stem)
            .filter_map(|at| {
                let rest = &text.as_bytes()[at + stem.len()..];
                let underscores = rest.iter().take_while(|&&byte| byte == b'_').count();
                rest.get(underscores)?.is_ascii_digit().then_some(underscores)
            })
            .collect();
        let underscores = (0..).find(|it| !lengths_in_use.contains(it)).unwrap_or_default();
        let prefix = format!("{stem}{}", "_".repeat(underscores));
        Self {
            model,
            prefix,
            count: 0,
            keeps_captures: false,
            taken: None,
            last_suffixes: HashMap::new(),
        }
    }

    /// For code that goes back into the source, where captures keep their names.
    pub fn keep_captures(&mut self) {
        self.keeps_captures = true;
    }

    pub fn keeps_captures(&self) -> bool {
        self.keeps_captures
    }

    /// `_t3`, or `_t3_total`. It never begins in lower case, so JSX reads it as a variable.
    pub fn generated(&mut self, hint: Option<&str>) -> String {
        self.count += 1;
        let (prefix, number) = (&self.prefix, self.count - 1);
        match hint {
            Some(hint) => format!("{prefix}{number}_{hint}"),
            None => format!("{prefix}{number}"),
        }
    }

    /// `total`, or `total2` where that is taken.
    pub fn readable(&mut self, stem: &str) -> String {
        let model = self.model;
        let taken = self.taken.get_or_insert_with(|| {
            // Captures and a composite's own names are the ones being given out.
            let is_given_out = |name| {
                model.scopes().resolve(name).is_some_and(|binding| {
                    let scope = model.node(binding.scope);
                    (binding.kind == BindingKind::Capture && !self.keeps_captures)
                        || scope.parent_kind() == Kind::Composite
                })
            };
            let names =
                model.tree.root().descendants().filter(|&it| it.is_variable() && !is_given_out(it));
            names.map(|it| it.name().into_owned()).collect()
        });
        let mut name = stem.to_owned();
        while !taken.insert(name.clone()) {
            let suffix = self.last_suffixes.entry(stem.to_owned()).or_insert(1);
            *suffix += 1;
            name = format!("{stem}{suffix}");
        }
        name
    }
}
