//! The full value of the stage, topic or capture at a cursor.

use super::Values;
use crate::{
    analysis::Analysis,
    model::{BindingKind, Meaning, Model, Stage},
    syntax::{Kind, Node},
    text::Span,
};

/// The token at `offset`, and Markdown about it.
pub fn hover(analysis: &Analysis, values: &Values, offset: usize) -> Option<(Span, String)> {
    let model = analysis.model();
    // At the end of a word, the rest of the hover is about that word too.
    let token = model.tree.tokens_at(offset).min_by_key(|it| it.is(Kind::Token))?;
    let read = stage_read_by(model, token);
    let stage = read.or_else(|| model.stage_at(token))?;
    let code = model.node(stage.step.node);
    let name = match (read, stage.id.index) {
        (None, _) => "this stage".to_owned(),
        (_, 0) => "the head".to_owned(),
        (_, index) => format!("stage {index}"),
    };
    let outcomes = values.all().iter().filter(|it| it.span == code.span());
    let sections: Vec<_> = outcomes.map(|it| it.markdown(&name)).collect();
    let is_shown = !sections.is_empty() && (read.is_some() || !has_own_value(model, token, code));
    is_shown.then(|| (token.span(), sections.join("\n\n")))
}

fn stage_read_by<'m>(model: &'m Model, token: Node<'m>) -> Option<&'m Stage> {
    match model.meaning(token)? {
        Meaning::Topic { stage } => Some(model.stage(stage.previous())),
        Meaning::Capture { made_by, .. } => Some(model.stage(made_by)),
        _ => None,
    }
}

/// Whether `token` is a parameter, or in a callback, where the stage's value would pass for its own.
fn has_own_value(model: &Model, token: Node, stage: Node) -> bool {
    if token == stage || stage.is(Kind::DefParameter) || !stage.span().contains(token.span()) {
        return false;
    }
    let mut around = token.ancestors().take_while(|it| !it.is(Kind::Stage));
    let binding = || token.is_variable().then(|| model.scopes().resolve(token))?;
    around.any(|it| it.kind().is_function())
        || binding().is_some_and(|it| it.kind == BindingKind::Parameter)
}
