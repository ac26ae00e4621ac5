//! What decides how a text is read: its dialect and its kind of file.

use std::{fmt, path::Path};

use serde::{Deserialize, Serialize};

use crate::syntax::Grouping;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Options {
    pub dialect: Dialect,
    pub kind: FileKind,
    /// Whether a configuration may hide another dialect.
    pub is_guess: bool,
}

impl Options {
    pub fn new(dialect: Dialect, kind: FileKind) -> Self {
        Self { dialect, kind, is_guess: false }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Dialect {
    #[default]
    Pipe,
    Smart,
    Hack(TopicToken),
    Minimal,
    Fsharp,
}

impl Dialect {
    pub const NAMES: [&str; 5] = ["pipe", "smart", "hack", "minimal", "fsharp"];

    /// Only `hack` has a choice of topic, and defaults to `%`.
    pub fn named(name: &str, topic: Option<TopicToken>) -> Option<Self> {
        Some(match name {
            "pipe" => Self::Pipe,
            "smart" => Self::Smart,
            "hack" => Self::Hack(topic.unwrap_or(TopicToken::Percent)),
            "minimal" => Self::Minimal,
            "fsharp" => Self::Fsharp,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Pipe => "pipe",
            Self::Smart => "smart",
            Self::Hack(_) => "hack",
            Self::Minimal => "minimal",
            Self::Fsharp => "fsharp",
        }
    }

    pub fn topic(self) -> Option<TopicToken> {
        match self {
            Self::Pipe | Self::Smart => Some(TopicToken::Hash),
            Self::Hack(token) => Some(token),
            Self::Minimal | Self::Fsharp => None,
        }
    }

    pub fn grouping(self) -> Grouping {
        Grouping {
            conditional_head_splits: self != Self::Pipe,
            conditional_stage_splits: !matches!(self, Self::Pipe | Self::Hack(_)),
            arrow_stage_ends_at_pipe: self == Self::Fsharp,
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TopicToken {
    Hash,
    Percent,
    Caret,
    DoubleCaret,
    DoubleAt,
}

impl TopicToken {
    pub const ALL: [Self; 5] =
        [Self::Hash, Self::Percent, Self::Caret, Self::DoubleCaret, Self::DoubleAt];

    pub fn spelled(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|token| token.text() == text)
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::Hash => "#",
            Self::Percent => "%",
            Self::Caret => "^",
            Self::DoubleCaret => "^^",
            Self::DoubleAt => "@@",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum FileKind {
    /// A module that may hold `#` comments.
    #[default]
    Pipe,
    Module,
    Script,
    /// A module or a script, whichever parses.
    Either,
}

impl FileKind {
    /// `None` for a file that is not source by its extension, in whatever case.
    pub fn recognise(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "pipe" => Some(Self::Pipe),
            "mjs" => Some(Self::Module),
            "cjs" => Some(Self::Script),
            "js" | "jsx" => Some(Self::Either),
            _ => None,
        }
    }

    pub fn of(path: &Path) -> Self {
        Self::recognise(path).unwrap_or(Self::Either)
    }
}
