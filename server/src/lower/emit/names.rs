//! Names that the file does not use.

use std::collections::{HashMap, HashSet};

use crate::{
    model::{Host, Model},
    syntax::decode_escapes,
};

const STEM: &str = "_t";

pub struct Names<'m> {
    model: &'m Model,
    stem: &'static str,
    /// Followed by a digit, it occurs nowhere in the text, not even in a string given to `eval`.
    prefix: Option<String>,
    count: usize,
    keeps_captures: bool,
    given_out: HashSet<String>,
    last_suffixes: HashMap<String, usize>,
}

impl<'m> Names<'m> {
    pub fn new(model: &'m Model) -> Self {
        let in_component = |host: Host| format!("{STEM}{}", "_".repeat(host.underscores));
        let host = model.options.host.filter(|it| it.is_in_component);
        Self { prefix: host.map(in_component), ..Self::with_stem(model, STEM) }
    }

    pub fn with_stem(model: &'m Model, stem: &'static str) -> Self {
        let (prefix, count, keeps_captures, given_out, last_suffixes) = Default::default();
        Self { model, stem, prefix, count, keeps_captures, given_out, last_suffixes }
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
        let number = self.count;
        self.count += 1;
        let prefix = self.prefix();
        match hint {
            Some(hint) => format!("{prefix}{number}_{hint}"),
            None => format!("{prefix}{number}"),
        }
    }

    /// `_t0$purpose`: the same in every file.
    pub fn shared(&mut self, purpose: &str) -> String {
        format!("{}0${purpose}", self.prefix())
    }

    fn prefix(&mut self) -> &str {
        self.prefix.get_or_insert_with(|| unused_prefix(self.model.text(), self.stem))
    }

    /// `total`, or `total2` where that is taken.
    pub fn readable(&mut self, stem: &str) -> String {
        let variables = self.model.variables();
        let is_in_use = |name: &String| {
            variables.ordinary.contains(name)
                || (self.keeps_captures && variables.captures.contains(name))
        };
        let mut name = stem.to_owned();
        while is_in_use(&name) || !self.given_out.insert(name.clone()) {
            let suffix = self.last_suffixes.entry(stem.to_owned()).or_insert(1);
            *suffix += 1;
            name = format!("{stem}{suffix}");
        }
        name
    }
}

/// How many underscores keep generated names apart from all in `text`.
pub fn unused_underscores(text: &str) -> usize {
    unused_prefix(text, STEM).len() - STEM.len()
}

fn unused_prefix(text: &str, stem: &str) -> String {
    let text = decode_escapes(text);
    let lengths_in_use: HashSet<_> = memchr::memmem::find_iter(text.as_bytes(), stem)
        .filter_map(|at| {
            let rest = &text.as_bytes()[at + stem.len()..];
            let underscores = rest.iter().take_while(|&&byte| byte == b'_').count();
            rest.get(underscores)?.is_ascii_digit().then_some(underscores)
        })
        .collect();
    let underscores = (0..).find(|it| !lengths_in_use.contains(it)).unwrap_or_default();
    format!("{stem}{}", "_".repeat(underscores))
}
