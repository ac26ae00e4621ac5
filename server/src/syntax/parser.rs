use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState, Parser};

use super::{Exceeded, Grammar, Limit, runaway::Watch};
use crate::text::Span;

/// Tree-sitter's tree, or the limit that stopped the parse. A clone is cheap.
pub type Parsed = Result<tree_sitter::Tree, Exceeded>;

/// Above this size, work on the whole text is too slow to do for each keystroke.
pub const LARGE_TEXT_BYTES: usize = 32 << 10;

pub(super) fn new_parser(grammar: Grammar) -> Parser {
    let mut parser = Parser::new();
    parser
        .set_language(&grammar.language())
        .expect("the grammar's ABI suits the linked tree-sitter");
    parser
}

/// Parses `text`, reusing what is unchanged in an `edited` tree.
pub fn parse(text: &str, grammar: Grammar, edited: Option<&tree_sitter::Tree>) -> Parsed {
    Limit::SourceBytes.check(text.len(), Span::empty(0))?;
    let (mut watch, mut verdict) = (Watch::new(text, grammar), Ok(()));
    let mut progress = |state: &ParseState| {
        verdict = watch.look(state.current_byte_offset());
        if verdict.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let tree = new_parser(grammar).parse_with_options(
        &mut |offset, _| text.as_bytes().get(offset..).unwrap_or_default(),
        edited,
        Some(ParseOptions::new().progress_callback(&mut progress)),
    );
    verdict.map(|()| tree.expect("only a limit stops a parse"))
}

/// How tree-sitter recovers from an error depends on the nodes it reuses. So that an answer depends
/// on the text alone, broken text is parsed afresh, unless it is large.
pub fn reparse(text: &str, grammar: Grammar, edited: Option<&tree_sitter::Tree>) -> Parsed {
    let parsed = parse(text, grammar, edited);
    if edited.is_some() && text.len() <= LARGE_TEXT_BYTES && has_error(&parsed) {
        return parse(text, grammar, None);
    }
    parsed
}

pub fn has_error(parsed: &Parsed) -> bool {
    parsed.as_ref().is_ok_and(|tree| tree.root_node().has_error())
}
