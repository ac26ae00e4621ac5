//! What a file's name says about how it is read.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::syntax::Grammar;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum FileKind {
    /// A `.pipe` or `.tpipe` file: a module that may hold `#` comments.
    #[default]
    Pipe,
    Module,
    Script,
    /// A module or a script, whichever parses.
    Either,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FileType {
    pub kind: FileKind,
    pub grammar: Grammar,
}

impl FileType {
    /// `None` for a file that is not source by its extension, in whatever case.
    pub fn recognise(path: &Path) -> Option<Self> {
        use {FileKind::*, Grammar::*};
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let (stem, extension) = name.rsplit_once('.').filter(|(stem, _)| !stem.is_empty())?;
        // As in `a.d.ts` and `a.d.css.ts`.
        let declares = stem.ends_with(".d") || (extension == "ts" && stem.contains(".d."));
        let typescript = if declares { Declarations } else { TypeScript };
        let (kind, grammar) = match extension {
            "pipe" => (Pipe, JavaScript),
            "mjs" => (Module, JavaScript),
            "cjs" => (Script, JavaScript),
            "js" | "jsx" => (Either, JavaScript),
            "tpipe" => (Pipe, Tsx),
            "mts" => (Module, typescript),
            "cts" => (Script, typescript),
            "ts" => (Either, typescript),
            "tsx" => (Either, Tsx),
            _ => return None,
        };
        Some(Self { kind, grammar })
    }

    pub fn of(path: &Path) -> Self {
        Self::recognise(path).unwrap_or(Self { kind: FileKind::Either, ..Self::default() })
    }

    /// By the name that an editor gives the language, for a text whose own name says nothing.
    pub fn of_language(id: &str) -> Self {
        let kind = if matches!(id, "pipe" | "tpipe") { FileKind::Pipe } else { FileKind::Either };
        let grammar = match id {
            "typescript" | "tpipe-ts" => Grammar::TypeScript,
            "tpipe" | "typescriptreact" => Grammar::Tsx,
            _ => Grammar::JavaScript,
        };
        Self { kind, grammar }
    }
}
