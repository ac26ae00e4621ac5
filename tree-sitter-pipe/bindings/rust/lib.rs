//! The tree-sitter grammar of Pipe, which is JavaScript with pipelines.
//!
//! ```
//! let mut parser = tree_sitter::Parser::new();
//! parser.set_language(&tree_sitter_pipe::LANGUAGE.into()).unwrap();
//! let tree = parser.parse("1 |> # + 2", None).unwrap();
//! assert!(!tree.root_node().has_error());
//! ```

pub mod typescript;

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_pipe() -> *const ();
}

/// The grammar, for `Parser::set_language`.
// SAFETY: tree-sitter generated this function, and it returns a static language.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_pipe) };

/// Every kind of node, with its fields and children, as JSON.
pub const NODE_TYPES: &str = include_str!("../../src/node-types.json");

/// Colours, under Neovim's capture names.
pub const HIGHLIGHTS_QUERY: &str = include_str!("../../queries/highlights.scm");
/// Scopes, definitions and references.
pub const LOCALS_QUERY: &str = include_str!("../../queries/locals.scm");
/// Other languages inside templates, regular expressions and comments.
pub const INJECTIONS_QUERY: &str = include_str!("../../queries/injections.scm");
/// Regions that an editor may fold.
pub const FOLDS_QUERY: &str = include_str!("../../queries/folds.scm");
/// Indentation, as nvim-treesitter reads it.
pub const INDENTS_QUERY: &str = include_str!("../../queries/indents.scm");
/// Definitions and calls, for code navigation.
pub const TAGS_QUERY: &str = include_str!("../../queries/tags.scm");
