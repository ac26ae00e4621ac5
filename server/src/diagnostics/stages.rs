//! Mistakes in the form of a stage.

use super::{Code, Report, quoted};
use crate::{
    model::{Dialect, Model, Pipeline, Step, Style},
    syntax::{Field, Kind, Node},
};

pub(super) fn check(report: &mut Report) {
    let model = report.model;
    for pipeline in &model.pipelines {
        for step in pipeline.stages.iter().flat_map(|stage| stage.step.leaves()) {
            check_step(report, pipeline, step);
        }
    }
}

fn check_step(report: &mut Report, pipeline: &Pipeline, step: &Step) {
    let model = report.model;
    let node = model.node(step.node);
    match step.style {
        Style::TopicMissing => {
            report.error(Code::TopicMissing, node, topic_missing(model, pipeline, node))
        }
        Style::NeedsParentheses => {
            report.error(Code::StageNeedsParens, node, needs_parentheses(model, node))
        }
        Style::Head
            if model.options.dialect == Dialect::Smart
                && node.without_parentheses().is(Kind::Sequence) =>
        {
            let message = "In the dialect `smart`, the head of a pipeline cannot be a comma \
                           expression. Give its value a name first.";
            report.error(Code::Syntax, node, message);
        }
        Style::Topical | Style::TopicFirst if pipeline.is_def => keyword_arguments(report, node),
        _ => {}
    }
}

fn topic_missing(model: &Model, pipeline: &Pipeline, stage: Node) -> String {
    let topic = model.topic_text(pipeline);
    let is_def_topic = |it: &Node| it.is(Kind::Identifier) && it.text() == "$$";
    let mut arguments = stage.argument_list().into_iter().flat_map(Node::operands);
    let remedy = if !pipeline.is_def && stage.descendants().any(|it| is_def_topic(&it)) {
        format!("After `|>` the topic is `{topic}`; `$$` is the topic of a `def`.")
    } else if stage.text() == "await" {
        format!("Write `await {topic}`.")
    } else if let Some(rest) = stage.text().strip_prefix("await .") {
        as_remedy(&format!("await {topic}.{rest}"))
            .map_or(format!("Write `{topic}` before the dot."), |it| format!("Write {it}."))
    } else if arguments.any(|it| it.is(Kind::Placeholder)) {
        format!("Write `{topic}` in place of `?`.")
    } else if let Some(call) = call_remedy(model.options.dialect, stage, topic) {
        call
    } else if stage.descendants().any(|it| it.is(Kind::Pipeline)) {
        format!("Write `{topic}` outside the stages of the inner pipeline, which have their own.")
    } else {
        format!("Write `{topic}` where the value should go.")
    };
    format!("This stage never uses its topic. {remedy}")
}

fn call_remedy(dialect: Dialect, stage: Node, topic: &str) -> Option<String> {
    let bare = stage.without_parentheses();
    let (callee, arguments) = match bare.argument_list() {
        Some(list) => (bare.child(Field::Callee)?, &list.text()[1..]),
        None if bare.is(Kind::New) => (bare.child(Field::Callee)?, ")"),
        None if matches!(bare.kind(), Kind::Identifier | Kind::Member | Kind::Subscript) => {
            (bare, ")")
        }
        None if bare.kind().is_function() && bare != stage => (stage, ")"),
        None => return None,
    };
    let name = format!("{}{}", if bare.is(Kind::New) { "new " } else { "" }, callee.text());
    if bare.argument_list().is_some_and(|list| list.operands().next().is_some()) {
        let call = format!("{name}({topic}, {arguments}");
        let has_hole = arguments.trim_start().starts_with(',');
        return Some(match as_remedy(&call).filter(|_| !has_hole) {
            Some(call) => format!("Pass it in, as in {call}."),
            None => format!("Pass `{topic}` as an argument."),
        });
    }
    let call = as_remedy(&format!("{name}({topic})"))?;
    Some(match dialect.can_be_tacit(callee) {
        true => format!("Write {call}, or just {}.", quoted(&name)),
        false => format!("Write {call}."),
    })
}

fn needs_parentheses(model: &Model, stage: Node) -> String {
    let dialect = model.options.dialect;
    let what = match stage.kind() {
        Kind::Arrow => "An arrow function",
        Kind::Yield => "`yield`",
        Kind::Ternary => "A conditional",
        kind if kind.is_assignment() => "An assignment",
        _ if dialect == Dialect::Fsharp => {
            return "In the dialect `fsharp`, `await` is a stage of its own: write \
                    `|> f |> await`. To await the function, put the stage in parentheses."
                .to_owned();
        }
        _ => {
            return format!(
                "In the dialect `{dialect}` a stage cannot begin with `await`. Write \
                 `await (x |> f)` for the result, or `(await f)` for the function."
            );
        }
    };
    match dialect.topic().filter(|_| stage.is(Kind::Arrow)) {
        Some(topic) => format!(
            "{what} as a stage needs parentheses. Put it in them, or write its body with `{}` \
             for the parameter.",
            topic.text()
        ),
        None => format!("{what} as a stage needs parentheses. Put it in them."),
    }
}

fn keyword_arguments(report: &mut Report, call: Node) {
    for argument in call.argument_list().into_iter().flat_map(Node::operands) {
        if argument.is(Kind::Assignment)
            && let Some(key) = argument
                .child(Field::Left)
                .filter(|it| it.is(Kind::Identifier) && it.text() != "$$")
        {
            let value = argument.child(Field::Right).map_or("…", Node::text);
            let object = as_remedy(&format!("{{ {}: {value} }}", key.text()));
            let message = format!(
                "JavaScript has no keyword arguments: this would assign to {}. Pass the value by \
                 position, or in an object{}.",
                quoted(key.text()),
                object.map(|it| format!(": {it}")).unwrap_or_default(),
            );
            report.error(Code::KeywordArgument, argument, message);
        }
    }
}

/// `None` where quoting would shorten the code or join its lines, and so make it invalid.
fn as_remedy(code: &str) -> Option<String> {
    Some(quoted(code)).filter(|it| it[1..it.len() - 1] == *code)
}
