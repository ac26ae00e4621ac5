use std::ops::ControlFlow;

use tree_sitter::{Language, ParseOptions, ParseState, Parser};
use tree_sitter_language::LanguageFn;

use super::{Exceeded, Limit, runaway::Watch};
use crate::text::Span;

/// Tree-sitter's tree, or the limit that stopped the parse. A clone is cheap.
pub type Parsed = Result<tree_sitter::Tree, Exceeded>;

/// Above this size, work on the whole text is too slow to do for each keystroke.
pub const LARGE_TEXT_BYTES: usize = 32 << 10;

unsafe extern "C" {
    fn tree_sitter_pipe() -> *const ();
}

pub fn language() -> Language {
    // SAFETY: the build script compiles this function from tree-sitter's own output.
    unsafe { LanguageFn::from_raw(tree_sitter_pipe) }.into()
}

pub(super) fn new_parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language()).expect("the grammar's ABI suits the linked tree-sitter");
    parser
}

/// Parses `text`, reusing what is unchanged in an `edited` tree.
pub fn parse(text: &str, edited: Option<&tree_sitter::Tree>) -> Parsed {
    Limit::SourceBytes.check(text.len(), Span::empty(0))?;
    let (mut watch, mut verdict) = (Watch::new(text), Ok(()));
    let mut progress = |state: &ParseState| {
        verdict = watch.look(state.current_byte_offset());
        if verdict.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let tree = new_parser().parse_with_options(
        &mut |offset, _| text.as_bytes().get(offset..).unwrap_or_default(),
        edited,
        Some(ParseOptions::new().progress_callback(&mut progress)),
    );
    verdict.map(|()| tree.expect("only a limit stops a parse"))
}

/// How tree-sitter recovers from an error depends on the nodes it reuses. So that an answer depends
/// on the text alone, broken text is parsed afresh, unless it is large.
pub fn reparse(text: &str, edited: Option<&tree_sitter::Tree>) -> Parsed {
    let parsed = parse(text, edited);
    if edited.is_some() && text.len() <= LARGE_TEXT_BYTES && has_error(&parsed) {
        return parse(text, None);
    }
    parsed
}

pub fn has_error(parsed: &Parsed) -> bool {
    parsed.as_ref().is_ok_and(|tree| tree.root_node().has_error())
}
