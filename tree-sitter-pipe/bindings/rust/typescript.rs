//! The grammar of TypeScript with pipelines. Each query holds JavaScript's patterns, then its own.
//!
//! ```
//! let mut parser = tree_sitter::Parser::new();
//! parser.set_language(&tree_sitter_pipe::typescript::LANGUAGE_TSX.into()).unwrap();
//! let tree = parser.parse("const n: number = text |> parse<number>", None).unwrap();
//! assert!(!tree.root_node().has_error());
//! ```

use std::sync::Once;

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_pipe_tsx() -> *const ();
    fn tree_sitter_pipe_typescript() -> *const ();
}

extern "C" fn without_jsx() -> *const () {
    static FIRST_CALL: Once = Once::new();
    // SAFETY: only the first call writes, and no other overlaps it.
    unsafe {
        FIRST_CALL.call_once(|| _ = tree_sitter_pipe_typescript());
        tree_sitter_pipe_typescript()
    }
}

/// For `.tpipe` and `.tsx` files.
// SAFETY: tree-sitter generated this function, and it returns a static language.
pub const LANGUAGE_TSX: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_pipe_tsx) };

/// For `.ts`, `.mts` and `.cts` files, where `<T>x` is an assertion.
// SAFETY: the function returns a static language.
pub const LANGUAGE_TYPESCRIPT: LanguageFn = unsafe { LanguageFn::from_raw(without_jsx) };

/// Every kind of node of both languages, with its fields and children, as JSON.
pub const NODE_TYPES: &str = include_str!("../../typescript/src/node-types.json");

macro_rules! query {
    ($file:literal) => {
        concat!(
            include_str!(concat!("../../queries/", $file)),
            include_str!(concat!("../../typescript/queries/", $file)),
        )
    };
}

/// Colours, under Neovim's capture names.
pub const HIGHLIGHTS_QUERY: &str = query!("highlights.scm");
/// Scopes, definitions and references of values.
pub const LOCALS_QUERY: &str = query!("locals.scm");
/// Other languages inside templates, regular expressions and comments.
pub const INJECTIONS_QUERY: &str = query!("injections.scm");
/// Regions that an editor may fold.
pub const FOLDS_QUERY: &str = query!("folds.scm");
/// Indentation, as nvim-treesitter reads it.
pub const INDENTS_QUERY: &str = query!("indents.scm");
/// Definitions and references, for code navigation.
pub const TAGS_QUERY: &str = query!("tags.scm");
