//! What a stage, a topic, a capture, a `def` or an invocation means.

use std::collections::BTreeSet;

use super::markdown::{block, inline};
use crate::{
    analysis::Analysis,
    lower::{self, Form},
    model::{BindingKind, Meaning, Model, Stage, StageId, Style},
    syntax::{Field, Kind, Node},
    text::Span,
};

#[derive(Debug)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
}

pub fn hover(analysis: &Analysis, offset: usize, form: Form) -> Option<Hover> {
    let model = analysis.recovered_model();
    model.tree.tokens_at(offset).find_map(|token| {
        let of_name = name(model, token, form);
        let of_stage = explained_stage(model, token).map(|it| stage(model, it, form));
        let sections: Vec<_> = of_name.into_iter().chain(of_stage).collect();
        (!sections.is_empty())
            .then(|| Hover { span: token.span(), markdown: sections.join("\n\n---\n\n") })
    })
}

/// The stage after a separator, or the one whose implicit call `token` is part of.
fn explained_stage<'m>(model: &'m Model, token: Node<'m>) -> Option<&'m Stage> {
    let stage = model.stage_at(token)?;
    if token.is_separator() {
        return Some(stage);
    }
    let is_def = model.pipelines[stage.id.pipeline].is_def;
    let is_in_name = stage.step.leaves().any(|step| {
        let node = model.node(step.node);
        let name =
            node.child(Field::Callee).filter(|_| !matches!(step.style, Style::TacitFunction));
        let name = name.unwrap_or(node).without_type_arguments();
        (step.style.is_implicit() || is_def)
            && if name.is_dotted_name() {
                Span::new(node.span().start, name.span().end).contains(token.span())
            } else {
                token.parent() == Some(node)
            }
    });
    let is_frame = is_def
        && token.is(Kind::Token)
        && token
            .parent()
            .is_some_and(|it| it.id() == stage.step.node || it.is(Kind::ConditionalStage));
    let is_topic = matches!(model.meaning(token), Some(Meaning::Topic { .. }));
    ((is_in_name || is_frame) && !is_topic).then_some(stage)
}

fn stage(model: &Model, stage: &Stage, form: Form) -> String {
    let pipeline = &model.pipelines[stage.id.pipeline];
    let (style, why) = explanation(model, stage);
    let mut sections = vec![format!("**{style}**: {why}")];
    if !model.node(stage.node).is_broken() {
        sections.push(block("pipe", &lower::stage(model, stage)));
    }
    let whole = pipeline.whole(&model.tree);
    if !whole.is_broken() {
        sections.push(format!(
            "The whole {}, desugared:",
            if pipeline.is_def { "`def`" } else { "pipeline" }
        ));
        sections.push(desugared(model, whole, form));
    }
    sections.join("\n\n")
}

fn explanation(model: &Model, stage: &Stage) -> (&'static str, String) {
    let pipeline = &model.pipelines[stage.id.pipeline];
    let topic = model.topic_text(pipeline);
    let called = match pipeline.is_def && stage.id.index == 1 {
        true => "as the first stage, it is called with all the parameters.",
        false => "it is called with the topic.",
    };
    let captures: BTreeSet<_> =
        stage.capture_reads.iter().map(|&id| inline(model.node(id).text())).collect();
    let reads = match Vec::from_iter(captures).as_slice() {
        [one] if stage.topic_reads.is_empty() => format!("the capture {one}"),
        [others @ .., last] if stage.topic_reads.is_empty() => {
            format!("the captures {} and {last}", others.join(", "))
        }
        _ => format!("`{topic}`"),
    };
    match &stage.step.unasserted().style {
        _ if model.node(stage.node).is_broken() => {
            ("Unfinished stage", "it does not parse yet.".to_owned())
        }
        Style::Head => ("Head", "its value is the first topic.".to_owned()),
        Style::TacitFunction | Style::Asserted(_) => ("Tacit function", called.to_owned()),
        Style::TacitConstructor => ("Tacit constructor", called.to_owned()),
        Style::Topical if pipeline.is_def => {
            ("Topical stage", format!("it reads {reads}, so the topic is not put in."))
        }
        Style::Topical => ("Topical stage", format!("it reads {reads}, and runs as written.")),
        Style::Partial => ("Partial application", "the topic goes in at the `?`.".to_owned()),
        Style::Await => ("Await", "it waits for the topic.".to_owned()),
        Style::TopicFirst => (
            "Implicit first argument",
            "the call reads neither `$$` nor a capture, so the topic is put in first.".to_owned(),
        ),
        Style::FanOut(_) => (
            "Fan-out",
            "each item is a stage on the same topic, and the value is the array.".to_owned(),
        ),
        Style::Conditional(_) => (
            "Conditional stage",
            format!("only the chosen branch runs. {}", branches(model, stage)),
        ),
        Style::TopicMissing => ("Topical stage", format!("but it never reads `{topic}`.")),
        Style::NeedsParentheses => ("Not a stage", "it needs parentheses.".to_owned()),
    }
}

/// Which branches of a conditional stage have the topic put in.
fn branches(model: &Model, stage: &Stage) -> String {
    let (implicit, written): (Vec<_>, Vec<_>) =
        stage.step.leaves().partition(|it| it.style.is_implicit());
    let named: Vec<_> = implicit.iter().map(|it| inline(model.node(it.node).text())).collect();
    match (implicit.is_empty(), written.is_empty()) {
        (true, _) => "Each runs as written, and the topic is not put in.".to_owned(),
        (_, true) => "The topic is put into each.".to_owned(),
        _ => {
            format!("The topic is put into {}, and the rest runs as written.", named.join(" and "))
        }
    }
}

fn desugared(model: &Model, node: Node, form: Form) -> String {
    let language = if model.options.grammar.has_types() { "typescript" } else { "javascript" };
    block(language, &lower::fragment(model, node, form))
}

fn name(model: &Model, token: Node, form: Form) -> Option<String> {
    let call = token.parent().filter(|_| token.field() == Field::Callee).unwrap_or(token);
    match model.meaning(token) {
        Some(Meaning::Topic { stage }) => {
            Some(value(model, &format!("**Topic** {}", inline(token.text())), stage.previous()))
        }
        Some(Meaning::Capture { made_by, .. }) => Some(capture(model, token, made_by)),
        Some(Meaning::Composite { .. }) if model.invocation(call).is_some() => {
            Some(invocation(model, call))
        }
        Some(Meaning::Composite { index }) => {
            Some(block("pipe", model.node(model.composites[index].node).text()))
        }
        Some(Meaning::Parameter { composite, index }) => Some(block(
            "pipe",
            model.node(model.composites[composite].parameters[index].node).text(),
        )),
        Some(_) => None,
        None if token.is_in_capture_clause() => {
            let stage = model.stage_around(token)?;
            Some(capture(model, model.node(stage.capture?), stage.id))
        }
        None => def(model, token, form),
    }
}

fn capture(model: &Model, name: Node, made_by: StageId) -> String {
    value(model, &format!("**Capture** {}", inline(name.text())), made_by)
}

/// Shows the expression that the value of a stage comes from.
fn value(model: &Model, title: &str, id: StageId) -> String {
    let stage = model.stage(id);
    let (place, code) = match id.index {
        0 if model.pipelines[id.pipeline].is_def => {
            ("the first parameter".to_owned(), model.node(stage.node).text().to_owned())
        }
        0 => ("the head".to_owned(), model.node(stage.step.node).text().to_owned()),
        index => (format!("stage {index}"), model.node(stage.step.node).text().to_owned()),
    };
    let mut sections = vec![format!("{title}: the value of {place}."), block("pipe", &code)];
    if stage.step.leaves().any(|it| it.style.is_implicit()) {
        sections.push(format!("That is {}.", inline(&lower::stage(model, stage))));
    }
    sections.join("\n\n")
}

fn invocation(model: &Model, call: Node) -> String {
    let (expanded, folded) =
        (lower::expansion(model, call, false), lower::expansion(model, call, true));
    let mut sections =
        vec!["**Composite**: this invocation expands to".to_owned(), block("pipe", &expanded)];
    if folded != expanded {
        sections.extend(["which is folded at build time to".to_owned(), block("pipe", &folded)]);
    }
    sections.join("\n\n")
}

fn def(model: &Model, token: Node, form: Form) -> Option<String> {
    let def = match token.parent().filter(|it| it.is(Kind::Def)) {
        Some(def) => Some(def).filter(|_| token.field() == Field::Name || token.is_token("def"))?,
        None if token.is_variable() && model.pipelines.iter().any(|it| it.is_def) => {
            let binding = model.scopes().resolve(token).filter(|it| it.kind == BindingKind::Def)?;
            model.node(binding.declaration).parent()?
        }
        None => return None,
    };
    (!def.is_broken())
        .then(|| format!("This `def` is the function\n\n{}", desugared(model, def, form)))
}

#[cfg(test)]
mod tests;
