//! Topics that are misplaced, misspelled or assigned.

use super::{Code, Report};
use crate::{
    model::{Meaning, Model, Stage, Style, TopicToken},
    syntax::{Field, Kind, Node},
};

pub(super) fn check(report: &mut Report) {
    let model = report.model;
    for (node, meaning) in model.meanings() {
        if let Some((code, message)) = mistake(model, node, meaning) {
            report.error(code, node, message);
        }
    }
}

fn mistake(model: &Model, node: Node, meaning: Meaning) -> Option<(Code, String)> {
    let token = node.text();
    Some(match meaning {
        Meaning::ForeignTopic => foreign(model, node),
        Meaning::Topic { .. } | Meaning::UnboundTopic | Meaning::HiddenTopic if is_assigned(model, node) => (
            Code::TopicNotAssignable,
            format!("The topic `{token}` is a constant: it cannot be assigned or declared. Use a variable."),
        ),
        Meaning::UnboundTopic => (Code::TopicUnbound, unbound(node)),
        Meaning::HiddenTopic => (
            Code::TopicUnbound,
            "In the dialect `smart`, the body of a `function` or class hides the topic. Write an \
             arrow function."
                .to_owned(),
        ),
        Meaning::Topic { .. } if is_caret_run(model, node) => (
            Code::Syntax,
            "Three `^` in a row are ambiguous. Put a space between the topic `^^` and the operator `^`."
                .to_owned(),
        ),
        _ => return None,
    })
}

/// `x |> # = 1` already has `stage-needs-parens`.
fn is_assigned(model: &Model, topic: Node) -> bool {
    let needs_parentheses = |it: &Stage| matches!(it.step.style, Style::NeedsParentheses);
    let is_declared = topic.field() == Field::Name;
    (topic.is_written() || is_declared) && !model.stage_around(topic).is_some_and(needs_parentheses)
}

fn is_caret_run(model: &Model, topic: Node) -> bool {
    let (before, after) = (&model.text()[..topic.span().start], &model.text()[topic.span().end..]);
    model.options.dialect.topic() == Some(TopicToken::DoubleCaret)
        && (before.ends_with('^') || after.starts_with('^'))
}

fn unbound(topic: Node) -> String {
    let token = topic.text();
    let is_in = |kind| topic.ancestors().any(|it| it.is(kind));
    if token == "$$" {
        "This `def` has no parameter, so its first stage has no topic. Give it one.".to_owned()
    } else if is_in(Kind::DefBody) {
        format!("In a `def` the topic is `$$`. Write that in place of `{token}`.")
    } else if is_in(Kind::Pipeline) {
        format!("The head of a pipeline has no topic yet: `{token}` has a value only after `|>`.")
    } else {
        format!("The topic `{token}` has a value only in a stage, as in `x |> f({token})`.")
    }
}

fn foreign(model: &Model, topic: Node) -> (Code, String) {
    let (dialect, token) = (model.options.dialect, topic.text());
    let stage = model.stage_around(topic).map(|stage| &model.pipelines[stage.id.pipeline]);
    let message = match (stage, dialect.topic()) {
        (None, _) if token == "#" => return (Code::TopicUnbound, unbound(topic)),
        (None, _) => return (Code::Syntax, format!("Expected an expression before `{token}`.")),
        (Some(pipeline), Some(_)) => format!(
            "Here the topic is `{}`, not `{token}`. Write that, or choose the dialect `hack` with \
             the topic `{token}`.",
            model.topic_text(pipeline)
        ),
        (Some(_), None) => format!(
            "The dialect `{dialect}` has no topic `{token}`: each stage is a function that is \
             called with the value. Write `(x => …)`, or choose another dialect."
        ),
    };
    (Code::NotInDialect, message)
}
