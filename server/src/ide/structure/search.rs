//! Which symbols a search of the workspace finds.

use super::{Symbol, symbols};
use crate::analysis::Analysis;

/// Matches a name that has its characters in order, in either case.
pub struct Query(String);

pub struct Match {
    /// Without its children.
    pub symbol: Symbol,
    pub container: Option<String>,
    /// Lower is better: the whole name, its start, a part of it, scattered characters.
    pub rank: u8,
}

impl Query {
    pub fn new(text: &str) -> Self {
        Self(text.trim().to_lowercase())
    }

    /// Far cheaper than parsing, and rules out most files.
    pub fn may_match(&self, text: &str) -> bool {
        text.split(['\n', ' ', '(', ',', ';']).any(|word| self.is_scattered_in(word))
    }

    /// The matching symbols that are not local.
    pub fn matches(&self, analysis: &Analysis) -> Vec<Match> {
        let mut found = Vec::new();
        self.collect(symbols(analysis), None, &mut found);
        found
    }

    fn collect(&self, symbols: Vec<Symbol>, container: Option<&str>, found: &mut Vec<Match>) {
        for mut symbol in symbols.into_iter().filter(|it| !it.is_local) {
            self.collect(std::mem::take(&mut symbol.children), Some(&symbol.name), found);
            if let Some(rank) = self.rank(&symbol.name) {
                found.push(Match { symbol, container: container.map(str::to_owned), rank });
            }
        }
    }

    fn rank(&self, name: &str) -> Option<u8> {
        match name.to_lowercase().find(&self.0) {
            Some(0) if name.len() == self.0.len() => Some(0),
            Some(0) => Some(1),
            Some(_) => Some(2),
            None => self.is_scattered_in(name).then_some(3),
        }
    }

    fn is_scattered_in(&self, word: &str) -> bool {
        let mut rest = word.chars().flat_map(char::to_lowercase);
        self.0.chars().all(|wanted| rest.any(|it| it == wanted))
    }
}
