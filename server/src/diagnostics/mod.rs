//! Mistakes, worded for a person: what is wrong, and what to write instead.

mod captures;
mod code;
mod composites;
mod constructs;
mod grouping;
mod repeats;
mod stages;
mod topics;
mod unfinished;

pub use code::{Code, Severity};
pub use constructs::{DO_EXPRESSION, misplaced_decorator, of_another_proposal};
pub use grouping::implied_groups;
pub use unfinished::missing_after;

use crate::{
    model::Model,
    syntax::{Exceeded, Limit, Node},
    text::{Change, Span, excerpt},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub related: Vec<Related>,
    pub cause: Option<Cause>,
}

/// What a quick fix or an editor needs to know, where neither the code nor the broken tree tells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The `)` of a call is missing after this token.
    UnclosedCall,
    /// No stage follows this `|>` or `|`.
    TrailingSeparator,
    /// `#name` for `#.name`.
    PrivateNameForProperty,
    /// Types in a file that is read as JavaScript.
    Types,
    /// An editor fades it.
    Unused,
    /// An editor strikes it through.
    Deprecated,
}

/// Another place that explains a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub message: String,
    /// Whether the diagnostic was moved away from here.
    is_in_body: bool,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity(),
            span,
            message: message.into(),
            related: Vec::new(),
            cause: None,
        }
    }

    pub fn caused_by(self, cause: Cause) -> Self {
        Self { cause: Some(cause), ..self }
    }

    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into(), is_in_body: false });
        self
    }

    /// Moves a mistake that shows in a composite's body to the invocation that causes it.
    pub fn reported_at(mut self, invocation: Option<Span>) -> Self {
        match invocation {
            Some(span) if !span.contains(self.span) => {
                let message = "here, in the composite's body".to_owned();
                self.related.push(Related { span: self.span, message, is_in_body: true });
                Self { span, ..self }
            }
            _ => self,
        }
    }

    /// The span that [`Diagnostic::reported_at`] moved this from.
    pub fn place_in_body(&self) -> Option<Span> {
        self.related.last().filter(|it| it.is_in_body).map(|it| it.span)
    }

    /// Whether the file's pipelines cannot be trusted to mean what the model says.
    pub fn blocks_rewriting(&self) -> bool {
        self.is_error() && (self.code != Code::UnsupportedSyntax || self.is_about_types())
    }

    pub fn is_about_types(&self) -> bool {
        self.cause == Some(Cause::Types)
    }

    /// For a user who is only looking at the file: another tool may compile what Pipe cannot run.
    pub fn when_not_running(&self) -> Self {
        let severity =
            if self.code == Code::UnsupportedSyntax { Severity::Warning } else { self.severity };
        Self { severity, ..self.clone() }
    }

    /// The same in a later version of the text, unless the change touches it.
    pub fn carried_over(&self, change: Change) -> Option<Self> {
        self.moved(|span| change.forward(span))
    }

    /// The same in another text, unless its place is not there.
    pub fn moved(&self, place: impl Fn(Span) -> Option<Span>) -> Option<Self> {
        let related = self.related.iter();
        let related =
            related.filter_map(|it| Some(Related { span: place(it.span)?, ..it.clone() }));
        Some(Self { span: place(self.span)?, related: related.collect(), ..self.clone() })
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<Exceeded> for Diagnostic {
    fn from(Exceeded { limit, span }: Exceeded) -> Self {
        let most = limit.value();
        let message = match limit {
            Limit::SourceBytes => format!("This file is larger than {} MiB. Split it.", most >> 20),
            Limit::Brackets => format!(
                "Brackets are nested more than {most} deep here. Give an inner part a name."
            ),
            Limit::Stages => format!("This pipeline has more than {most} stages. Split it."),
            Limit::NestedPipelines => format!(
                "Pipelines are nested more than {most} deep here. Give an inner part a name."
            ),
            Limit::Depth => format!(
                "This code is nested or chained more than {most} deep. Give a part of it a name."
            ),
        };
        Self::new(Code::LimitExceeded, span, message)
    }
}

/// The mistakes that the model shows without lowering.
pub fn check(model: &Model) -> Vec<Diagnostic> {
    let mut report = Report { model, found: Vec::new() };
    unfinished::check(&mut report);
    constructs::check(&mut report);
    stages::check(&mut report);
    grouping::check(&mut report);
    topics::check(&mut report);
    captures::check(&mut report);
    composites::check(&mut report);
    repeats::drop_unbound_topics(&mut report);
    report.found
}

struct Report<'m> {
    model: &'m Model,
    found: Vec<Diagnostic>,
}

impl Report<'_> {
    fn error(&mut self, code: Code, node: Node, message: impl Into<String>) {
        self.add(node, Diagnostic::new(code, node.span(), message));
    }

    /// In a statement that does not parse, what looks like a mistake is mostly an echo of that.
    fn add(&mut self, node: Node, diagnostic: Diagnostic) {
        if !node.is_in_broken_statement() {
            self.found.push(diagnostic);
        }
    }
}

/// Source text, short enough to stand in a message.
pub fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text, 48))
}

#[cfg(test)]
mod tests;
