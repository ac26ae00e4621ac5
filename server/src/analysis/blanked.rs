//! Lowered text with some statements blanked out, and all others at their offsets.

use super::echoes::Broken;
use crate::{
    syntax::{Field, Grammar, Grouping, Kind, Node, Tree},
    text::Span,
};

/// The text is read again after each statement. This bounds the bytes of all those readings.
const MOST_BYTES_READ: usize = 64 << 20;

pub struct Blanked {
    tree: Tree,
    text: String,
    bytes_read: usize,
}

impl Blanked {
    pub fn new(text: &str, grammar: Grammar) -> Self {
        let (tree, _) = Tree::parse(text.into(), grammar, Grouping::default());
        Self { tree, text: text.into(), bytes_read: 0 }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Blanks the code around `error`, and gives what it was. `None` if that would not help.
    pub fn blank(&mut self, error: Span) -> Option<&str> {
        self.bytes_read += self.text.len();
        if self.bytes_read > MOST_BYTES_READ || error.end > self.text.len() {
            return None;
        }
        let node = self.tree.covering(error);
        let before = || Broken::statement_of(self.tree.token_before(error.end)?);
        let statement = Broken::statement_of(node).or_else(before)?;
        let inside = node.ancestors().take_while(|&it| it != statement);
        // A mistake in a header leaves the body to be checked.
        let header = inside.filter_map(|it| Some((it.span(), empty_header(it)?)));
        let (span, filler) =
            header.chain([(statement.span(), ";")]).find_map(|(span, filler)| {
                let filler = filler.to_owned() + &" ".repeat(span.len().checked_sub(filler.len())?);
                (self.text[span.range()].trim() != filler.trim()).then_some((span, filler))
            })?;
        self.text.replace_range(span.range(), &filler);
        Some(&self.tree.text()[span.range()])
    }
}

fn empty_header(node: Node) -> Option<&'static str> {
    match (node.kind(), node.field()) {
        (Kind::Parameters, _) => Some("()"),
        (Kind::Parenthesized, Field::Condition) => Some("(0)"),
        _ => None,
    }
}
