//! What an evaluation found out about one version of a text.

use crate::{ide::markdown::block, text::Span};

#[derive(Debug)]
pub enum Outcome {
    /// The last value, as printed.
    Value {
        text: String,
        runs: u64,
    },
    Failure {
        message: String,
    },
}

impl Outcome {
    /// `stage` says whose value it is.
    pub(super) fn markdown(&self, stage: &str) -> String {
        let (title, language, text) = match self {
            Self::Value { text, runs: ..=1 } => {
                (format!("**Value of {stage}**"), "javascript", text)
            }
            Self::Value { text, runs } => {
                (format!("**Value of {stage}**, the last of {runs}"), "javascript", text)
            }
            Self::Failure { message } => ("**Failed**".to_owned(), "text", message),
        };
        format!("{title}\n\n{}", block(language, text))
    }
}

/// Outcomes with the code they belong to: a stage without its capture, or whatever else failed.
#[derive(Debug, Default)]
pub struct Values(Vec<(Span, Outcome)>);

impl Values {
    pub fn new(mut outcomes: Vec<(Span, Outcome)>) -> Self {
        outcomes.sort_by_key(|(span, _)| (span.end, span.len()));
        Self(outcomes)
    }

    /// In the order in which their code ends, inner before outer.
    pub(super) fn all(&self) -> &[(Span, Outcome)] {
        &self.0
    }
}
