//! Replaces an invocation of a composite by its expansion.

use super::{
    Action, ActionKind, Selection,
    splice::{Snippet, comments, replace},
};
use crate::{
    lower,
    model::{Meaning, is_def_step},
    syntax::{Kind, Precedence},
};

pub fn expand_composite(selection: &Selection) -> Option<Action> {
    let model = selection.model;
    let node = selection.expressions().find(|&it| model.invocation(it).is_some())?;
    let (text, precedence) = lower::expansion_in_place(model, node)?;
    let mut code = Snippet::new(text, precedence);

    // A stage's style depends on what it reads, so that must survive the expansion.
    if let Some(stage) = model.stage_around(node).filter(|it| it.id.index > 0) {
        let topic = model.topic_text(&model.pipelines[stage.id.pipeline]);
        let mut reads = node.descendants().filter(|&it| {
            matches!(model.meaning(it), Some(Meaning::Topic { .. } | Meaning::Capture { .. }))
        });
        let is_implicit =
            stage.step.leaves().any(|it| it.node == node.id() && it.style.is_implicit());
        if reads.any(|it| !code.text.contains(it.text()))
            || (is_implicit && (stage.step.node != node.id() || !code.text.contains(topic)))
            || (is_def_step(node) && stage.step.node != node.id())
        {
            return None;
        }
        let is_in_def_stage = model.pipelines[stage.id.pipeline].is_def;
        let looks_tacit = node.parent_kind() == Kind::Stage && !code.text.contains(topic);
        if looks_tacit
            || (is_in_def_stage && (code.text.contains(['|', '=']) || code.text.starts_with('[')))
        {
            code = Snippet::new(format!("({})", code.text), Precedence::Member);
        }
    }
    let comments = comments(model, node.span(), &code.text);
    if !comments.is_empty() {
        code = Snippet::new(format!("({}{comments})", code.text), Precedence::Member);
    }
    let edits = vec![replace(model, node, code)];
    Some(Action { title: "Expand the composite here".to_owned(), kind: ActionKind::Inline, edits })
}
