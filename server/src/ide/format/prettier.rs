//! Recognises Prettier's layout, so that neither formatter undoes the other.

use super::{
    indentation::{indent_at, leading_space},
    joint::Joint,
};
use crate::{
    model::{Model, Pipeline},
    syntax::Kind,
    text::BYTE_ORDER_MARK,
};

/// The indentation of the stages, if Prettier could have given it to them.
///
/// Prettier indents a stage as far as the code around the pipeline. Under a head that begins its
/// line, that is the head's own column. Under any other it depends on more than lines can tell.
pub fn kept_indent<'m>(model: &'m Model, pipeline: &Pipeline, joints: &[Joint]) -> Option<&'m str> {
    let indent = indent_at(model, joints.first()?.span.end);
    let is_alike = |joint: &Joint| {
        let written = model.text()[joint.span.range()].replace('\r', "");
        // Prettier does not align comments.
        !written.starts_with("  ")
            && written == joint.on_two_lines(true, "\n", indent).replace('\r', "")
    };
    if pipeline.is_def || !joints.iter().all(is_alike) {
        return None;
    }
    let node = model.node(pipeline.node);
    let start = node.span().start;
    let line = model.lines.line_span(model.text(), model.lines.line_of(start));
    let before = &model.text()[line.start..start];
    let is_possible = if before.chars().all(|it| it.is_whitespace() || it == BYTE_ORDER_MARK) {
        leading_space(before) == indent
    } else {
        !node.parent().is_some_and(|it| moves_head_down(it.kind())) || before.ends_with("*/ ")
    };
    is_possible.then_some(indent)
}

/// Where Prettier begins a broken pipeline on a new line.
fn moves_head_down(parent: Kind) -> bool {
    parent.is_assignment()
        || matches!(
            parent,
            Kind::Arguments | Kind::Arrow | Kind::Declarator | Kind::Pair | Kind::Return
        )
}
