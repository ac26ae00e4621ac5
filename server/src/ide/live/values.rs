//! What is known of the stages of one version of a text.

use std::sync::Arc;

use crate::{
    ide::markdown::block,
    text::{Span, cut_at_end},
    values::{Part, one_line},
};

const LONGEST_IN_HOVER: usize = 8000;

#[derive(Clone, Debug)]
pub enum Outcome {
    /// The last value, as printed.
    Value {
        text: String,
        part: Option<Arc<Part>>,
        runs: u64,
    },
    Failure {
        message: String,
        runs: u64,
    },
}

/// An outcome with the code it belongs to: a stage without its capture, or whatever else failed.
#[derive(Clone, Debug)]
pub struct Finding {
    pub span: Span,
    pub outcome: Outcome,
    /// Whether an edit since may have changed it.
    pub is_old: bool,
    /// Whether it was copied after its run, and so shows any change until then.
    pub is_late: bool,
}

impl Outcome {
    pub fn runs(&self) -> u64 {
        let (Self::Value { runs, .. } | Self::Failure { runs, .. }) = self;
        *runs
    }

    /// As a trace on the command line has it.
    pub fn line(&self) -> String {
        let count = if self.runs() > 1 { format!("  (×{})", self.runs()) } else { String::new() };
        match self {
            Self::Value { text, .. } => format!("→ {text}{count}"),
            Self::Failure { message, .. } => format!("✗ {message}{count}"),
        }
    }

    /// On one line of at most `width` characters.
    pub fn shortened(&self, width: usize) -> String {
        match self {
            Self::Value { text, part: Some(part), .. } => part.shortened(text, width),
            Self::Value { text, .. } | Self::Failure { message: text, .. } => {
                cut_at_end(&one_line(text), width)
            }
        }
    }
}

impl Finding {
    pub fn new(span: Span, outcome: Outcome) -> Self {
        Self { span, outcome, is_old: false, is_late: false }
    }

    /// `stage` says whose value it is.
    pub(super) fn markdown(&self, stage: &str) -> String {
        let (mut title, code) = match &self.outcome {
            Outcome::Value { text, part, .. } => {
                let deeper =
                    || part.as_ref().filter(|it| it.depth() > 3).map(|it| it.printed_whole());
                let whole = part.as_ref().and_then(|it| it.table()).or_else(deeper);
                let whole = whole.map(|it| cut_at_end(&it, LONGEST_IN_HOVER));
                (
                    format!("**Value of {stage}**"),
                    block("javascript", whole.as_ref().unwrap_or(text)),
                )
            }
            Outcome::Failure { message, .. } => ("**Failed**".to_owned(), block("text", message)),
        };
        if self.outcome.runs() > 1 {
            title += &format!(", the last of {}", self.outcome.runs());
        }
        if self.is_late {
            title += ", as it was a while after its run";
        }
        if self.is_old {
            title += " (old: the code has changed since)";
        }
        format!("{title}\n\n{code}")
    }
}

#[derive(Debug, Default)]
pub struct Values(Vec<Finding>);

impl Values {
    pub fn new(mut findings: Vec<Finding>) -> Self {
        findings.sort_by_key(|it| (it.span.end, it.span.len()));
        Self(findings)
    }

    /// In the order in which their code ends, inner before outer.
    pub fn all(&self) -> &[Finding] {
        &self.0
    }
}
