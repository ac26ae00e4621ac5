//! The languages that pipelines are written in.

use std::sync::Once;

use serde::{Deserialize, Serialize};
use tree_sitter::Language;
use tree_sitter_language::LanguageFn;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Grammar {
    /// With JSX.
    #[default]
    JavaScript,
    /// Without JSX: `<T>x` is an assertion.
    TypeScript,
    Tsx,
    /// A `.d.ts` file, in which nothing has a body or runs.
    Declarations,
}

unsafe extern "C" {
    fn tree_sitter_pipe() -> *const ();
    fn tree_sitter_pipe_tsx() -> *const ();
    fn tree_sitter_pipe_typescript() -> *const ();
}

impl Grammar {
    pub fn has_types(self) -> bool {
        self != Self::JavaScript
    }

    pub fn has_jsx(self) -> bool {
        matches!(self, Self::JavaScript | Self::Tsx)
    }

    pub fn language(self) -> Language {
        // SAFETY: the build script compiles these functions, which return static languages.
        let load = |function| Language::from(unsafe { LanguageFn::from_raw(function) });
        match self {
            Self::JavaScript => load(tree_sitter_pipe),
            Self::Tsx => load(tree_sitter_pipe_tsx),
            Self::TypeScript | Self::Declarations => {
                // Its first call fills in the language, and must not meet another.
                static FIRST_CALL: Once = Once::new();
                FIRST_CALL.call_once(|| drop(load(tree_sitter_pipe_typescript)));
                load(tree_sitter_pipe_typescript)
            }
        }
    }
}
