//! Moves the selected stages into a new `def`.

use super::{
    Action, ActionKind, Selection,
    assertions::unasserted,
    splice::{new_line, spaced, unused_name, wrap},
};
use crate::{
    model::{Dialect, Meaning, Model, Pipeline, Stage, Style},
    syntax::{Kind, Node},
    text::{Edit, Span, edited},
};

pub fn extract_def(selection: &Selection) -> Option<Action> {
    let model = selection.model;
    if model.options.dialect != Dialect::Pipe || selection.span.is_empty() {
        return None;
    }
    let pipeline = selection.expressions().find_map(|it| model.pipeline(it))?;
    let is_selected = |stage: &&Stage| {
        let span = model.node(stage.node).span();
        span.start < selection.span.end && selection.span.start < span.end
    };
    let stages: Vec<_> = pipeline.stages[1..].iter().filter(is_selected).collect();
    let (first, last) = (*stages.first()?, *stages.last()?);
    // The capture of the last stage stays behind, on the call.
    let span =
        model.node(first.step.node).attached_comments().cover(model.node(last.step.node).span());
    if !is_self_contained(model, pipeline, &stages, span) {
        return None;
    }

    let node = model.node(pipeline.node);
    let statement =
        [node.top_level_statement(), node.statement()].into_iter().find(|&statement| {
            matches!(statement.parent_kind(), Kind::Program | Kind::Block)
                && statement.enclosing_function().is_none_or(|it| !it.is(Kind::Composite))
                && !leaves_its_setting(model, &stages, node, statement)
                && stages.iter().all(|stage| {
                    means_the_same_at(model, model.node(stage.step.node), span, statement)
                })
        })?;
    let name = unused_name(model, "extracted");
    let body = if pipeline.is_def {
        model.text()[span.range()].to_owned()
    } else {
        as_def_body(model, &stages, span)
    };
    let start = start_with_comments(model, statement);
    let def =
        format!("def {name}({}) = {body};{}", unused_name(model, "input"), new_line(model, start));
    let edits = vec![Edit::insert(start, def), spaced(model, span, &name)];
    Some(Action {
        title: "Extract the stages into a `def`".to_owned(),
        kind: ActionKind::Extract,
        edits,
    })
}

/// Whether no capture crosses the edge of the stages, and they use nothing of the function around.
fn is_self_contained(model: &Model, pipeline: &Pipeline, stages: &[&Stage], span: Span) -> bool {
    let is_moved = |node: Node| span.contains(node.span());
    let reads = pipeline.stages.iter().flat_map(|it| &it.capture_reads).map(|&id| model.node(id));
    let crosses = |read: Node| match model.meaning(read) {
        Some(Meaning::Capture { made_by, .. }) => model
            .stage(made_by)
            .capture
            .is_some_and(|it| is_moved(model.node(it)) != is_moved(read)),
        _ => false,
    };
    let is_bound_to_function = |stage: &&Stage| {
        let value = model.node(stage.step.node);
        value.suspension().is_some()
            || value.reads_this()
            || value.descendants().any(Node::is_eval)
            || (!pipeline.is_def
                && value.descendants().any(|it| it.kind().is_name() && it.text() == "$$"))
    };
    // A first stage's tacit call takes all the parameters, and would take only one.
    let moves_first_stage = pipeline.is_def && stages[0].id.index == 1;
    !reads.into_iter().any(crosses)
        && !stages.iter().any(is_bound_to_function)
        && (!moves_first_stage || pipeline.has_one_parameter(&model.tree))
}

/// Whether `place` is outside a class whose private names the stages use, a `with`, or strict code.
fn leaves_its_setting(model: &Model, stages: &[&Stage], pipeline: Node, place: Node) -> bool {
    let mut parts = stages.iter().flat_map(|it| model.node(it.node).descendants());
    let has_private_name = parts.any(|it| it.is(Kind::PrivateName));
    let could_be_sloppy = !model.is_module();
    let is_directive = |it: Node| it.text().get(1..).is_some_and(|it| it.starts_with("use strict"));
    pipeline.ancestors().take_while(|&it| Some(it) != place.parent()).any(|it| match it.kind() {
        Kind::ClassBody | Kind::ClassHeritage => has_private_name || could_be_sloppy,
        Kind::Block => could_be_sloppy && it.operands().any(is_directive),
        kind => kind == Kind::With,
    })
}

fn means_the_same_at(model: &Model, stage: Node, moved: Span, place: Node) -> bool {
    let names = stage
        .descendants()
        .filter(|it| it.is_variable() || it.is(Kind::TypeName) || model.meaning(*it).is_some());
    names.into_iter().all(|name| {
        let binding = model.scopes().resolve(name);
        match model.meaning(name) {
            Some(Meaning::Attribute) => true,
            Some(Meaning::Topic { stage }) => {
                moved.meets(model.node(model.stage(stage).node).span())
            }
            _ if binding.is_some_and(|it| moved.contains(model.node(it.declaration).span())) => {
                true
            }
            _ if name.is(Kind::TypeName) => {
                model.scopes().lookup_type(&name.name(), place) == binding
            }
            _ => model.scopes().lookup(&name.name(), place) == binding,
        }
    })
}

fn as_def_body(model: &Model, stages: &[&Stage], span: Span) -> String {
    let mut edits = Vec::new();
    for stage in stages {
        let value = model.node(stage.step.node);
        let separator =
            model.node(stage.node).previous_sibling().filter(|it| span.contains(it.span()));
        edits.extend(separator.map(|it| Edit::replace(it.span(), "|")));
        // A type would take in the `|` after it.
        let mut edge = std::iter::successors(Some(value), |it| it.children().next_back());
        let is_open = value.span().end < span.end && edge.any(|it| it.is(Kind::Assertion));
        if matches!(stage.step.style, Style::Topical | Style::Asserted(_))
            && (is_open || reads_otherwise_in_def(value))
        {
            if matches!(stage.step.style, Style::Asserted(_)) {
                edits.push(Edit::insert(unasserted(value).span().end, "($$)"));
            }
            edits.extend(wrap(value));
        }
        edits
            .extend(stage.topic_reads.iter().map(|&id| spaced(model, model.node(id).span(), "$$")));
    }
    edited(model.text(), span, &edits)
}

/// A `def` would see a separator, a fan-out, or a keyword argument.
fn reads_otherwise_in_def(stage: Node) -> bool {
    let is_bracketed =
        |it: Node| matches!(it.kind(), Kind::Parenthesized | Kind::Arguments | Kind::Block);
    let mut arguments = unasserted(stage).argument_list().into_iter().flat_map(Node::operands);
    unasserted(stage).is(Kind::Array)
        || arguments.any(|it| it.is(Kind::Assignment))
        || stage.descendants_where(|it| !is_bracketed(it)).any(|it| it.is_token("|"))
}

/// The start of the comments that stand directly above a statement.
fn start_with_comments(model: &Model, statement: Node) -> usize {
    let lines = &model.lines;
    let previous_end = statement.previous_sibling().map(|it| it.span().end);
    let mut start = statement.span().start;
    for comment in model.tree.comments_in(Span::new(previous_end.unwrap_or(0), start)).iter().rev()
    {
        let trails_previous =
            previous_end.is_some_and(|end| lines.line_of(end) == lines.line_of(comment.start));
        let text = &model.text()[comment.range()];
        let heads_file =
            comment.start == 0 && !text.starts_with("/**") && !text.contains("__PURE__");
        if trails_previous || heads_file || lines.line_of(comment.end) + 1 < lines.line_of(start) {
            break;
        }
        start = comment.start;
    }
    start
}
