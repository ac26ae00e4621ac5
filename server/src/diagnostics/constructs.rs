//! Syntax that the grammar accepts, and the dialect, the kind of file or Pipe itself does not.

use super::{Code, Diagnostic, Report};
use crate::{
    model::{Dialect, FileKind, Style},
    syntax::{Field, Kind, Node, Precedence},
    text::Span,
};

pub const DO_EXPRESSION: &str = "`do` expressions are another proposal, which Pipe does not \
                                 support. Write a conditional or a function.";

/// `subject` ends in its verb.
pub fn of_another_proposal(subject: &str, remedy: &str) -> String {
    format!("{subject} another proposal, which Pipe does not support. {remedy}")
}

pub fn misplaced_decorator() -> String {
    of_another_proposal("A decorator outside a class is", "Call it as a function.")
}

pub(super) fn check(report: &mut Report) {
    let model = report.model;
    let root = model.tree.root();
    let stages = model.pipelines.iter().flat_map(|it| &it.stages).map(|it| model.node(it.node));
    stages.filter(|it| it.is(Kind::Stage)).for_each(|stage| capture(report, stage));
    for node in model.constructs.iter().map(|&id| model.node(id)) {
        match node.kind() {
            Kind::Def | Kind::Composite if model.options.dialect != Dialect::Pipe => {
                let keyword = if node.is(Kind::Def) { "def" } else { "composite" };
                let end = node.child(Field::Name).unwrap_or(node).span().end;
                not_in_dialect(report, node, Span::new(node.span().start, end), keyword);
            }
            Kind::Placeholder if !is_in_partial_stage(report, node) => unsupported(
                report,
                node,
                "Partial application, a `?` argument, is supported only as a whole stage in the \
                 dialects `minimal` and `fsharp`. Write an arrow function.",
            ),
            Kind::DoExpression => {
                unsupported(report, node.token("do").unwrap_or(node), DO_EXPRESSION)
            }
            Kind::Bind => unsupported(
                report,
                node.token("::").unwrap_or(node),
                &of_another_proposal(
                    "The bind operator `::` is",
                    "Write `.bind(…)` or `.call(…)`.",
                ),
            ),
            _ => {}
        }
    }
    if model.options.kind != FileKind::Pipe {
        report.found.extend(model.tree.hash_comments_in(root.span()).iter().map(|comment| {
            Diagnostic::new(
                Code::TopicUnbound,
                Span::new(comment.start, comment.start + 1),
                "`#` is the topic, and no stage is around it. It begins a comment only in a \
                 `.pipe` file: here, write `//` for a comment, or `$$` for the topic of a `def`.",
            )
        }));
    }
}

fn capture(report: &mut Report, stage: Node) {
    let mut keywords = stage.children().filter(|it| it.is_token("as"));
    let Some(keyword) = keywords.next() else { return };
    let lines = &report.model.lines;
    let value_end = stage.children().next().unwrap_or(stage).span().end;
    let clause = Span::new(keyword.span().start, stage.span().end);
    let message = if stage.next_sibling().is_none() && stage.parent().is_some_and(is_left_operand) {
        "A capture ends its stage. Go on with `|>`, or end the statement with `;`."
    } else if stage.parent().is_some_and(|it| it.is(Kind::Pipeline) && it.children().len() == 1) {
        "`as` names a value for the later stages of a pipeline, and here there is no `|>`. \
         Remove it, or declare a `const`."
    } else if report.model.options.dialect != Dialect::Pipe {
        // Those of a `def` are covered by the diagnostic on the `def`.
        if stage.parent_kind() == Kind::Pipeline {
            not_in_dialect(report, stage, clause, "as");
        }
        return;
    } else if keywords.next().is_some() {
        "A stage has one capture at most. Remove one `as`."
    } else if lines.line_of(value_end) != lines.line_of(keyword.span().start) {
        "`as` must stand on the line where its stage ends. Move it up."
    } else {
        return;
    };
    report.add(stage, Diagnostic::new(Code::Syntax, clause, message));
}

/// The grammar reads `x |> f as y + 1` as a sum.
pub(super) fn is_left_operand(pipeline: Node) -> bool {
    pipeline.is(Kind::Pipeline)
        && pipeline.parent_kind() != Kind::Stage
        && pipeline.required_precedence() > Precedence::Pipeline
}

fn not_in_dialect(report: &mut Report, node: Node, span: Span, keyword: &str) {
    let dialect = report.model.options.dialect;
    let message = format!(
        "The dialect `{dialect}` has no `{keyword}`. Use the dialect `pipe`, or a `.pipe` file."
    );
    report.add(node, Diagnostic::new(Code::NotInDialect, span, message));
}

fn unsupported(report: &mut Report, node: Node, message: &str) {
    report.error(Code::UnsupportedSyntax, node, message);
}

/// A stage that lacks its topic has a diagnostic of its own, which speaks of the `?`.
fn is_in_partial_stage(report: &Report, placeholder: Node) -> bool {
    let call = placeholder.ancestors().nth(2).map(Node::id);
    report.model.stage_around(placeholder).is_some_and(|stage| {
        matches!(stage.step.style, Style::Partial | Style::TopicMissing)
            && Some(stage.step.node) == call
    })
}
