//! Each outcome in short, at the end of its line.

use super::{Finding, Outcome, Values, line_end::line_end};
use crate::{
    analysis::Analysis,
    model::Model,
    text::{Span, excerpt},
};

/// How many characters a value gets, alone on its line and in company.
const ALONE: usize = 60;
const SHARED: usize = 24;
const MESSAGE: usize = 80;
const STAGE: usize = 16;

#[derive(Debug)]
pub struct Hint {
    pub offset: usize,
    pub label: String,
    /// Markdown.
    pub tooltip: String,
}

/// The hints that stand in `within`. Those at one offset are in the order of their stages.
pub fn hints(analysis: &Analysis, values: &Values, within: Span) -> Vec<Hint> {
    let model = analysis.model();
    let placed: Vec<_> = (values.all().iter())
        .map(|it| (line_end(model, it.span.end), it.span, it))
        .filter(|(offset, ..)| within.touches(*offset))
        .collect();
    let mut hints = Vec::new();
    for line in placed.chunk_by(|a, b| a.0 == b.0) {
        let width = if line.len() == 1 { ALONE } else { SHARED };
        // Order tells the stages of one pipeline apart. Those of several need their code as well.
        let is_mixed = line.windows(2).any(|it| owner(model, it[0].1) != owner(model, it[1].1));
        hints.extend(line.iter().map(|&(offset, span, finding)| {
            let mut label = label(finding, width);
            if is_mixed {
                label = format!("‹{}› {label}", excerpt(&model.text()[span.range()], STAGE));
            }
            Hint { offset, label, tooltip: finding.markdown("this stage") }
        }));
    }
    hints
}

fn owner(model: &Model, span: Span) -> Option<usize> {
    model.stage_around(model.tree.covering(span)).map(|stage| stage.id.pipeline)
}

fn label(Finding { outcome, is_old, .. }: &Finding, width: usize) -> String {
    let count = if outcome.runs() > 1 { format!(" ×{}", outcome.runs()) } else { String::new() };
    let age = if *is_old { " (old)" } else { "" };
    match outcome {
        Outcome::Value { .. } => format!("→ {}{count}{age}", outcome.shortened(width)),
        Outcome::Failure { .. } => format!("✗ {}{count}{age}", outcome.shortened(MESSAGE)),
    }
}
