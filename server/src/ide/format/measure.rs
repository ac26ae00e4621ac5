//! Finds the pipelines whose lines are too long.

use std::collections::{HashMap, HashSet};

use unicode_width::UnicodeWidthChar;

use super::{Layout, indentation::indent_at, joint};
use crate::{model::Model, text::Span};

pub fn columns(text: &str, layout: &Layout) -> usize {
    let tab = layout.tab_width.max(1);
    text.chars().fold(0, |column, character| match character {
        '\t' => column + tab - column % tab,
        _ => column + character.width().unwrap_or(0),
    })
}

/// The outermost and first pipeline of each long line. Breaking it may make room for the others.
pub fn next_to_break(model: &Model, chosen: &[usize], layout: &Layout) -> HashSet<usize> {
    let mut is_long = HashMap::new();
    let mut found = HashSet::new();
    for &index in chosen {
        let pipeline = &model.pipelines[index];
        let joints = joint::joints(model, pipeline);
        let indent = indent_at(model, pipeline.whole(&model.tree).span().start);
        // Past the width a break gains nothing, and minified code would drift right for ever.
        let has_room = columns(indent, layout) + columns(&layout.indent, layout) < layout.width;
        if !has_room || joint::spans_lines(&joints) {
            continue;
        }
        for joint in joints.iter().filter(|it| it.is_between_stages()) {
            let line = model.lines.line_of(joint.span.start);
            let measure = || columns(code_on(model, line), layout) > layout.width;
            if std::mem::take(is_long.entry(line).or_insert_with(measure)) {
                found.insert(index);
            }
        }
    }
    found
}

/// A line without the comments at its end, which no break would shorten.
fn code_on(model: &Model, line: usize) -> &str {
    let text = model.text();
    let span = model.lines.line_span(text, line);
    let mut code = text[span.range()].trim_end();
    for comment in model.tree.comments_in(Span::new(span.start, span.end + 1)).iter().rev() {
        if comment.end < span.start + code.len() {
            break;
        }
        code = text[span.start..comment.start].trim_end();
    }
    code
}
