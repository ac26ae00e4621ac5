use super::{Kind, Node};
use crate::text::Span;

pub const MAX_SOURCE_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    SourceBytes,
    Brackets,
    Stages,
    /// Pipelines inside pipelines, which regrouping copies once a level.
    NestedPipelines,
    /// Nesting of any kind. It bounds every recursion over the tree, oxc's included.
    Depth,
}

impl Limit {
    pub fn value(self) -> usize {
        match self {
            Self::SourceBytes => MAX_SOURCE_BYTES,
            Self::Brackets => 1_000,
            Self::Stages => 10_000,
            Self::NestedPipelines => 2_000,
            Self::Depth => 16_000,
        }
    }

    pub fn check(self, count: usize, span: Span) -> Result<(), Exceeded> {
        if count > self.value() { Err(Exceeded { limit: self, span }) } else { Ok(()) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Exceeded {
    pub limit: Limit,
    pub span: Span,
}

/// Nesting that lies flat in our tree, but on which a JavaScript parser recurses.
pub(super) fn hidden_depth(node: Node, before: Option<Node>, tokens_a_level: usize) -> usize {
    match node.kind() {
        Kind::Error => waiting_tokens(node) / tokens_a_level,
        // Where the word before is a name, this is a division.
        Kind::Regex if before.is_some_and(|it| it.is_token("await") || it.is_token("yield")) => {
            node.text().len()
        }
        Kind::Regex => regex_depth(node.text()),
        _ => 0,
    }
}

/// A TypeScript parser tries each `<` of `f(a < b, c < d, …)` as the start of nested type arguments.
/// That takes quadratic time, so each counts as several levels.
pub(super) fn hidden_type_depth(node: Node) -> usize {
    const LEVELS_EACH: usize = 8;
    if !matches!(node.kind(), Kind::Arguments | Kind::Array | Kind::Sequence) {
        return 0;
    }
    let compares = |it: &Node| it.is(Kind::Binary) && it.children().any(|it| it.is_token("<"));
    LEVELS_EACH * node.children().filter(compares).count().saturating_sub(1)
}

/// The loose tokens and tags that may each begin a level. The items of an unclosed list do not.
fn waiting_tokens(error: Node) -> usize {
    use Kind::*;
    let ends_item = |it: Node| it.is_token(",") || it.is_token(";");
    let nests = |it: Node| match it.kind() {
        JsxTag => true,
        StringFragment | Escape | JsxText | CharacterReference => false,
        _ => it.is_leaf() && !ends_item(it),
    };
    let next = error.children().skip(1).map(Some).chain([None]);
    let is_item = |it: Node, next: Option<Node>| !it.is(Token) && next.is_some_and(ends_item);
    error.children().zip(next).filter(|&(it, next)| nests(it) && !is_item(it, next)).count()
}

/// An upper bound: an escaped or bracketed `)` must not count as closing a group.
fn regex_depth(regex: &str) -> usize {
    let (mut groups, mut classes, mut deepest) = (0_usize, 0_usize, 0);
    let mut bytes = regex.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'(' => groups += 1,
            b'[' => classes += 1,
            b']' => classes = classes.saturating_sub(1),
            b')' if classes == 0 => groups = groups.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(groups + classes);
    }
    deepest
}
