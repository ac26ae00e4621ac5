//! `x |> f |> g(#, 1)` to `g(f(x), 1)`, where no value needs a name.

use super::{
    Action, Selection,
    splice::{Snippet, comments, replace},
};
use crate::{
    lower::inlining,
    model::{Model, Stage, Style, is_def_step},
    syntax::{Kind, Node, Precedence},
    text::{Span, edited},
};

pub fn pipeline_to_calls(selection: &Selection) -> Option<Action> {
    let model = selection.model;
    let node = selection.expressions().find(|it| it.is(Kind::Pipeline))?;
    let pipeline = model.pipeline(node)?;
    if is_def_step(node)
        || pipeline.stages.iter().any(|it| it.capture.is_some())
        || inlining::depends_on_place(model, pipeline, node)
    {
        return None;
    }
    let mut code = Snippet::of(model.node(pipeline.stages[0].step.node));
    for pair in pipeline.stages.windows(2) {
        let (previous, stage) = (&pair[0], &pair[1]);
        let value = model.node(stage.step.node);
        if !inlining::can_inline(model, pipeline, previous)
            || !inlining::has_stable_callees(model, stage)
        {
            return None;
        }
        let between = Span::new(model.node(previous.node).span().end, value.span().start);
        code = with_topic(model, stage, code, &comments(model, between, ""))?;
    }
    Some(Action::rewrite("Convert the pipeline to nested calls", vec![replace(model, node, code)]))
}

/// The comments that stood between the two stages follow the topic's value, once.
fn with_topic(model: &Model, stage: &Stage, topic: Snippet, comments: &str) -> Option<Snippet> {
    let node = model.node(stage.step.node);
    let argument = || format!("({}{comments})", topic.clone().at_least(Precedence::Assignment));
    let reads: Vec<_> = match stage.step.style {
        Style::TacitFunction if node.is_eval() => {
            return Some(Snippet::new(
                format!("(0, {}){}", node.text(), argument()),
                Precedence::Call,
            ));
        }
        Style::TacitFunction => {
            return Some(Snippet::new(
                Snippet::of(node).at_least(Precedence::Call) + &argument(),
                Precedence::Call,
            ));
        }
        Style::TacitConstructor => {
            return Some(Snippet::new(format!("{}{}", node.text(), argument()), Precedence::Call));
        }
        Style::Await => {
            let text = format!("await {}{comments}", topic.at_least(Precedence::Unary));
            return Some(Snippet::new(text, Precedence::Unary));
        }
        Style::Partial => {
            node.argument_list()?.operands().filter(|it| it.is(Kind::Placeholder)).collect()
        }
        _ => stage.topic_reads.iter().map(|&id| model.node(id)).collect(),
    };
    let is_unsafe = |read: &Node| {
        read.is_operand_of("delete")
            || read.text().len() > model.topic_text(&model.pipelines[stage.id.pipeline]).len()
    };
    if reads.iter().any(is_unsafe)
        || (reads.len() > 1 && matches!(stage.step.style, Style::Partial))
    {
        return None;
    }
    if reads == [node] {
        return Some(Snippet::new(topic.text + comments, topic.precedence));
    }
    let edits = reads.iter().enumerate().map(|(index, &read)| {
        let mut edit = replace(model, read, topic.clone());
        edit.text += if index == 0 { comments } else { "" };
        edit
    });
    let text = edited(model.text(), node.span(), &edits.collect::<Vec<_>>());
    // A call in the topic's place makes the whole a call, which `new` must not take apart.
    Some(Snippet::new(text, node.precedence().min(Precedence::Call)))
}
