//! Reading indentation: of one line, and the style of a whole file.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{comments, joint::joints, pipelines_in};
use crate::{
    analysis::Analysis,
    model::Model,
    syntax::Kind,
    text::{BYTE_ORDER_MARK, Span, line_breaks},
};

pub fn leading_space(line: &str) -> &str {
    let line = line.trim_start_matches(BYTE_ORDER_MARK);
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

pub fn indent_at(model: &Model, offset: usize) -> &str {
    let line = model.lines.line_span(model.text(), model.lines.line_of(offset));
    leading_space(&model.text()[line.range()])
}

/// Whether a line, not the first, begins inside a comment, a string, a template or JSX text.
pub fn is_literal(model: &Model, line_start: usize) -> bool {
    let comments = comments(model);
    let before = &comments[..comments.partition_point(|it| it.start < line_start)];
    let node = model.tree.covering(Span::new(line_start - 1, line_start));
    before.last().is_some_and(|it| it.end > line_start)
        || matches!(node.kind(), Kind::JsxElement | Kind::JsxText)
        || node.ancestors().any(|it| matches!(it.kind(), Kind::String | Kind::Template))
}

/// One level of indentation in the file's own style. Formatting with it leaves the answer the
/// same, because the code outside pipelines is asked first.
pub fn indent_of_file(analysis: &Analysis) -> String {
    let model = analysis.model();
    let default = if model.pipelines.iter().any(|it| it.is_def) { "    " } else { "  " };
    outside_pipelines(model).or_else(|| inside_pipelines(model)).unwrap_or(default).to_owned()
}

fn step<'m>(outer: &str, inner: &'m str) -> Option<&'m str> {
    let step = inner.strip_prefix(outer)?;
    (step == "\t" || ((2..=8).contains(&step.len()) && !step.contains('\t'))).then_some(step)
}

fn outside_pipelines(model: &Model) -> Option<&str> {
    let text = model.text();
    let mut pipelines = model.pipelines.iter().map(|it| it.whole(&model.tree).span()).peekable();
    let mut counts = BTreeMap::<&str, usize>::new();
    let mut outer = leading_space(text);
    for start in line_breaks(text) {
        while pipelines.next_if(|it| it.end <= start).is_some() {}
        let inner = leading_space(&text[start..]);
        let is_blank = text[start + inner.len()..].chars().next().is_none_or(char::is_whitespace);
        let is_inside = pipelines.peek().is_some_and(|it| it.start < start);
        if inner != outer && !is_blank && !is_inside && !is_literal(model, start) {
            if let Some(step) = step(outer, inner) {
                *counts.entry(step).or_default() += 1;
            }
            outer = inner;
        }
    }
    counts.into_iter().min_by_key(|&(_, count)| Reverse(count)).map(|(step, _)| step)
}

fn inside_pipelines(model: &Model) -> Option<&str> {
    pipelines_in(model, Span::new(0, model.text().len())).into_iter().find_map(|index| {
        let pipeline = &model.pipelines[index];
        let joint = joints(model, pipeline).into_iter().find(|it| it.has_line_break())?;
        let start = pipeline.whole(&model.tree).span().start;
        step(indent_at(model, start), indent_at(model, joint.span.end))
    })
}
