//! Captures that are read too early, assigned or never read, and values that get lost.

use std::collections::HashSet;

use super::{Code, Diagnostic, Report, constructs::is_left_operand, quoted};
use crate::{
    model::{Dialect, Meaning, Pipeline, StageId, Style},
    syntax::{Kind, Node},
};

pub(super) fn check(report: &mut Report) {
    let model = report.model;
    if model.options.dialect != Dialect::Pipe {
        return;
    }
    let mut read = HashSet::new();
    let mut misread_pipelines = HashSet::new();
    for (node, meaning) in model.meanings() {
        if let Meaning::Capture { made_by, is_forward } = meaning {
            read.insert(made_by);
            if let Some(diagnostic) = misread(report, node, made_by, is_forward) {
                misread_pipelines.insert(made_by.pipeline);
                report.add(node, diagnostic);
            }
        }
    }
    for (index, pipeline) in model.pipelines.iter().enumerate() {
        let mut steps = pipeline.stages.iter().flat_map(|it| it.step.leaves());
        let is_sound = !misread_pipelines.contains(&index)
            && pipeline.stages.len() > 1
            && !is_left_operand(model.node(pipeline.node))
            && !steps.any(|it| matches!(it.style, Style::TopicMissing | Style::NeedsParentheses));
        // Next to an error, these warnings would only repeat it.
        if is_sound {
            warn(report, pipeline, &read);
        }
    }
}

fn misread(report: &Report, node: Node, made_by: StageId, is_forward: bool) -> Option<Diagnostic> {
    let model = report.model;
    let stage = model.node(model.stage(made_by).node);
    let clause = stage.token("as")?.span().cover(stage.children().next_back()?.span());
    let name = quoted(node.text());
    let is_keyword_argument = node.parent().is_some_and(|assignment| {
        let call =
            assignment.ancestors().nth(2).filter(|_| assignment.parent_kind() == Kind::Arguments);
        let stage = model.stage_around(node).filter(|it| model.pipelines[it.id.pipeline].is_def);
        assignment.is(Kind::Assignment)
            && node.is_written()
            && stage.is_some_and(|it| {
                it.step.leaves().any(|leaf| Some(leaf.node) == call.map(Node::id))
            })
    });
    let (code, message, note) = if is_keyword_argument {
        return None;
    } else if is_forward && stage.span().contains(node.span()) {
        let remedy = "Rename the capture if an outer variable is meant.";
        (
            Code::ForwardCapture,
            format!("{name} is read in the stage that is to capture it. {remedy}"),
            "only here",
        )
    } else if is_forward {
        let remedy = "Capture it earlier, or rename the capture if an outer variable is meant.";
        (
            Code::ForwardCapture,
            format!("{name} is read before it is captured. {remedy}"),
            "only here",
        )
    } else if node.is_written() {
        let remedy = "Capture the new value with another `as`.";
        (Code::CaptureNotAssignable, format!("The capture {name} is a constant. {remedy}"), "here")
    } else {
        return None;
    };
    let note = format!("{name} is captured {note}");
    Some(Diagnostic::new(code, node.span(), message).with_related(clause, note))
}

fn warn(report: &mut Report, pipeline: &Pipeline, read: &HashSet<StageId>) {
    let model = report.model;
    for stage in &pipeline.stages {
        if let Some(name) = stage.capture.map(|id| model.node(id))
            && !read.contains(&stage.id)
            && !name.name().starts_with('_')
        {
            let message = format!(
                "No later stage reads the capture {}. Remove it, or begin its name with `_`.",
                quoted(name.text())
            );
            report.error(Code::CaptureUnused, name, message);
        }
        if !stage.capture_reads.is_empty()
            && !stage.uses_topic()
            && model.stage(stage.id.previous()).capture.is_none()
        {
            let message = format!(
                "This stage reads only captures, so the value before it is lost. Use `{}`, or \
                 capture that value with `as`.",
                model.topic_text(pipeline)
            );
            report.error(Code::ValueDropped, model.node(stage.step.node), message);
        }
    }
}
