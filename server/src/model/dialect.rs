//! What decides how a text is read: its dialect and its kind of file.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{FileKind, FileType, Host};
use crate::syntax::{Grammar, Grouping};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Options {
    pub dialect: Dialect,
    pub kind: FileKind,
    pub grammar: Grammar,
    /// Whether a configuration may hide another dialect.
    pub is_guess: bool,
    /// For the script of a component.
    pub host: Option<Host>,
}

impl Options {
    #[cfg(any(test, fuzzing))]
    pub fn new(dialect: Dialect, kind: FileKind) -> Self {
        Self::for_file(dialect, FileType { kind, ..FileType::default() })
    }

    pub fn for_file(dialect: Dialect, FileType { kind, grammar }: FileType) -> Self {
        Self { dialect, kind, grammar, is_guess: false, host: None }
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
            has_captures: self == Self::Pipe,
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
