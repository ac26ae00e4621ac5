//! Inlay hints for what the source leaves unsaid: where the topic goes, and which parameter of a
//! composite an argument fills.

#[cfg(test)]
mod tests;

use crate::{
    analysis::Analysis,
    model::{Argument, Callee, Invocation, Model, Pipeline, Step, Style},
    syntax::{Field, Kind, Node},
    text::Span,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: usize,
    pub label: String,
    pub is_parameter_name: bool,
}

/// The hints in `within` or at its edges, in the order in which they are read.
pub fn hints(analysis: &Analysis, within: Span) -> Vec<Hint> {
    let model = analysis.recovered_model();
    let is_wanted = |node: Node| node.span().meets(within) && !model.is_plain(node);
    let mut hints = Vec::new();
    for node in model.tree.root().descendants_where(is_wanted) {
        if let Some(pipeline) = model.pipeline(node) {
            for stage in &pipeline.stages {
                let is_first = pipeline.is_def && stage.id.index == 1;
                let steps = stage.step.leaves();
                hints.extend(steps.filter_map(|step| topic(model, pipeline, step, is_first)));
            }
        } else if let Some(invocation) = model.invocation(node) {
            hints.extend(parameter_names(model, invocation));
        }
    }
    hints.retain(|hint| within.touches(hint.offset));
    hints.sort_by_key(|hint| (hint.offset, hint.is_parameter_name));
    hints
}

fn topic(model: &Model, pipeline: &Pipeline, step: &Step, is_first_of_def: bool) -> Option<Hint> {
    // Without a topic token every stage is a call, and there is nothing to show it with.
    model.options.dialect.topic()?;
    let node = model.node(step.node);
    let topic = model.topic_text(pipeline);
    let parameters = || {
        let list = pipeline.whole(&model.tree).child(Field::Parameters);
        list.into_iter().flat_map(Node::operands).filter(|it| it.is(Kind::DefParameter))
    };
    let (offset, label) = match step.style {
        Style::TacitFunction | Style::TacitConstructor if node.is_broken() => return None,
        Style::TacitFunction | Style::TacitConstructor if is_first_of_def => {
            let names: Vec<_> = parameters().map(parameter_label).collect();
            (node.span().end, format!("({})", names.join(", ")))
        }
        Style::TacitFunction | Style::TacitConstructor => (node.span().end, format!("({topic})")),
        Style::TopicFirst if !is_first_of_def || parameters().next().is_some() => {
            let list = node.argument_list()?;
            let has_more = list.operands().any(|it| !it.span().is_empty());
            (list.token("(")?.span().end, format!("{topic}{}", if has_more { ", " } else { "" }))
        }
        _ => return None,
    };
    Some(Hint { offset, label, is_parameter_name: false })
}

/// A pattern has no name, and may be many lines long.
fn parameter_label(parameter: Node) -> String {
    let pattern = parameter.child(Field::Pattern).unwrap_or(parameter);
    match pattern.kind() {
        Kind::ObjectPattern => "{…}".into(),
        Kind::ArrayPattern => "[…]".into(),
        _ => pattern.text().split_whitespace().collect(),
    }
}

fn parameter_names(model: &Model, invocation: &Invocation) -> Vec<Hint> {
    let Callee::Composite(index) = invocation.callee else { return Vec::new() };
    let pairs = invocation.arguments.iter().zip(&model.composites[index].parameters);
    pairs
        .filter_map(|(argument, parameter)| {
            let Argument::Written(id) = *argument else { return None };
            let span = model.node(id).span();
            let label = format!("{}:", parameter.name);
            (!span.is_empty()).then_some(Hint {
                offset: span.start,
                label,
                is_parameter_name: true,
            })
        })
        .collect()
}
