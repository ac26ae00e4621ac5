//! A program's value, copied far enough to be looked into after the program has ended.

mod json;
pub mod layout;
mod printing;
mod table;
#[cfg(test)]
mod tests;

pub use printing::one_line;
use serde::{Deserialize, Serialize};

/// As in Node, how many entries of one array, object, map or set are kept.
pub const MOST_ENTRIES: usize = 100;
/// Of one value, nearest first. The package's `parts.js` has the same limits.
pub const MOST_PARTS: usize = 2000;
pub const MOST_DEPTH: usize = 12;
pub const LONGEST_STRING: usize = 1000;

/// JavaScript sends one as an array of its fields.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    #[serde(rename = "k")]
    pub kind: Kind,
    /// Of what has entries, the name of its class, unless that is `Object` or `Array`.
    #[serde(rename = "t")]
    pub text: String,
    /// How many entries it has, or how many characters of a string were cut off.
    #[serde(rename = "n", default, skip_serializing_if = "is_zero")]
    pub count: usize,
    /// The first entries. In an object or a map, each follows its key.
    #[serde(rename = "c", default, skip_serializing_if = "Vec::is_empty")]
    pub inside: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// A finite number, a boolean or `null`.
    Literal,
    String,
    Date,
    /// Anything else without entries, as it prints.
    Atom,
    List,
    Set,
    Object,
    Map,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Part {
    pub fn leaf(kind: Kind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into(), count: 0, inside: Vec::new() }
    }

    /// Each with its key, where it has one.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (Option<&Self>, &Self)> + Clone {
        let width = if matches!(self.kind, Kind::Object | Kind::Map) { 2 } else { 1 };
        self.inside
            .chunks_exact(width)
            .map(move |it| ((width == 2).then(|| &it[0]), &it[width - 1]))
    }

    /// How many entries or characters were not kept.
    pub fn left_out(&self) -> usize {
        self.count.saturating_sub(self.entries().len())
    }

    pub fn depth(&self) -> usize {
        self.inside.iter().map(|it| it.depth() + 1).max().unwrap_or(0)
    }

    /// The entry that these indices lead to.
    pub fn at(&self, path: &[usize]) -> Option<&Self> {
        path.iter().try_fold(self, |part, &index| Some(part.entries().nth(index)?.1))
    }
}
