use std::{fmt, path::Path};

use super::is_standard_input;
use crate::model::{Dialect, FileKind, Options, TopicToken};

/// What the user asked for, by flag or by editor setting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Overrides {
    pub dialect: Option<Dialect>,
    pub topic: Option<TopicToken>,
}

impl Overrides {
    fn resolve(&self) -> Option<Dialect> {
        match (self.dialect, self.topic) {
            (Some(Dialect::Hack(_)), Some(topic)) => Some(Dialect::Hack(topic)),
            (Some(dialect), _) => Some(dialect),
            // Three dialects have `#`, but only one has the other tokens.
            (None, None | Some(TopicToken::Hash)) => None,
            (None, Some(topic)) => Some(Dialect::Hack(topic)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub dialect: Dialect,
    pub reason: Reason,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Overridden,
    PipeFile,
    Default,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Overridden => "chosen in the settings",
            Self::PipeFile => "a .pipe file",
            Self::Default => "the default",
        })
    }
}

/// The one place that orders the sources of a dialect.
pub fn choose_dialect(kind: FileKind, overrides: &Overrides) -> Choice {
    let (dialect, reason) = match overrides.resolve() {
        Some(dialect) => (dialect, Reason::Overridden),
        None if kind == FileKind::Pipe => (Dialect::Pipe, Reason::PipeFile),
        None => (Dialect::Pipe, Reason::Default),
    };
    Choice { dialect, reason }
}

/// Text without a file, standard input included, counts as a `.pipe` file.
pub fn options_for(path: Option<&Path>, overrides: &Overrides) -> Options {
    let kind = path.filter(|path| !is_standard_input(path)).map_or(FileKind::Pipe, FileKind::of);
    Options { dialect: choose_dialect(kind, overrides).dialect, kind }
}
