//! The languages that pipelines are written in.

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
}

impl Grammar {
    pub fn has_types(self) -> bool {
        self != Self::JavaScript
    }

    pub fn has_jsx(self) -> bool {
        matches!(self, Self::JavaScript | Self::Tsx)
    }

    pub fn language(self) -> Language {
        // SAFETY: the build script compiles this function from tree-sitter's own output.
        unsafe { LanguageFn::from_raw(tree_sitter_pipe) }.into()
    }
}
