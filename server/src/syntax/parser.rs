use tree_sitter::{Language, Parser};
use tree_sitter_language::LanguageFn;

use super::MAX_SOURCE_BYTES;

unsafe extern "C" {
    fn tree_sitter_pipe() -> *const ();
}

pub fn language() -> Language {
    // SAFETY: the build script compiles this function from tree-sitter's own output.
    unsafe { LanguageFn::from_raw(tree_sitter_pipe) }.into()
}

/// Parses `text`, reusing what is unchanged in an edited `old` tree. `None` past the size limit.
pub fn parse(text: &str, old: Option<&tree_sitter::Tree>) -> Option<tree_sitter::Tree> {
    if text.len() > MAX_SOURCE_BYTES {
        return None;
    }
    let mut parser = Parser::new();
    parser.set_language(&language()).expect("the grammar's ABI suits the linked tree-sitter");
    parser.parse(text, old)
}
