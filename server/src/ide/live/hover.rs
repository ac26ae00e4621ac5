//! The full value of the stage, topic or capture at a cursor.

use super::Values;
use crate::{
    analysis::Analysis,
    model::{Meaning, Model, Stage},
    syntax::Node,
    text::Span,
};

/// The token at `offset`, and Markdown about it.
pub fn hover(analysis: &Analysis, values: &Values, offset: usize) -> Option<(Span, String)> {
    let model = analysis.model();
    let token = model.tree.tokens_at(offset).next()?;
    let stage = model.node(source(model, token)?.step.node).span();
    let outcomes = values.all().iter().filter(|(span, _)| *span == stage);
    let sections: Vec<_> = outcomes.map(|(_, outcome)| outcome.markdown()).collect();
    (!sections.is_empty()).then(|| (token.span(), sections.join("\n\n")))
}

/// The stage whose value `token` reads, or else the one it belongs to.
fn source<'m>(model: &'m Model, token: Node<'m>) -> Option<&'m Stage> {
    match model.meaning(token) {
        Some(Meaning::Topic { stage }) => Some(model.stage(stage.previous())),
        Some(Meaning::Capture { made_by, .. }) => Some(model.stage(made_by)),
        _ => model.stage_at(token),
    }
}
