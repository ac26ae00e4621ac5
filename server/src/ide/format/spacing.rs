//! Lays out pipelines after a formatter that knows nothing of them has spaced the code.

use std::collections::BTreeMap;

use super::{
    Layout, difference, format,
    indentation::{indent_at, leading_space},
    joint::{Joint, joints},
    obstacle,
    prettier::kept_indent,
    reads_the_same,
};
use crate::{
    analysis::Analysis,
    model::{Model, Pipeline},
    syntax::Kind,
    text::{self, Edit, Span, line_breaks},
};

/// As [`format`], with the other formatter's `spacing`, unless that would change the program.
pub fn format_after(
    spacing: &[Edit],
    analysis: &Analysis,
    within: Span,
    layout: &Layout,
) -> Vec<Edit> {
    let original = analysis.model();
    let apply = |text: &str, edits: &[Edit]| {
        let edited = Analysis::new(text::apply(text, edits), original.options);
        reads_the_same(original, edited.model()).then_some(edited)
    };
    let spacing: Vec<_> = spacing.iter().filter(|it| within.contains(it.span)).cloned().collect();
    let is_sound = !original.tree.root().is_broken() && obstacle(analysis).is_none();
    let spaced =
        (is_sound && !spacing.is_empty()).then(|| apply(original.text(), &spacing)).flatten();
    let spaced = spaced.and_then(|spaced| {
        match back_to_own_style(original, spaced.model(), layout).as_slice() {
            [] => Some(spaced),
            edits => apply(spaced.text(), edits),
        }
    });
    let Some(spaced) = spaced else { return format(analysis, within, layout) };
    let within = Span::new(within.start, within.end + spaced.text().len() - original.text().len());
    let formatted = text::apply(spaced.text(), &format(&spaced, within, layout));
    difference::edits(original.text(), &formatted)
}

/// Stages stand where Prettier puts them or one level in, and go on doing so.
fn back_to_own_style(original: &Model, spaced: &Model, layout: &Layout) -> Vec<Edit> {
    let step = |model: &Model, pipeline: &Pipeline| {
        let first = joints(model, pipeline).into_iter().find(Joint::has_line_break)?.span;
        let head = indent_at(model, model.node(pipeline.node).span().start);
        Some((first.start, indent_at(model, first.end).len() as isize - head.len() as isize))
    };
    let (text, mut shifts) = (spaced.text(), BTreeMap::<usize, isize>::new());
    for (old, new) in original.pipelines.iter().zip(&spaced.pipelines).filter(|(it, _)| !it.is_def)
    {
        let Some(((_, old_step), (start, new_step))) = step(original, old).zip(step(spaced, new))
        else {
            continue;
        };
        let is_flush =
            old_step == 0 && kept_indent(original, old, &joints(original, old)).is_some();
        let wanted = if is_flush { 0 } else { layout.indent.len() as isize };
        for line in line_breaks(&text[start..spaced.node(new.node).span().end]) {
            *shifts.entry(start + line).or_default() += wanted - new_step;
        }
    }
    let can_move = |line: usize| {
        let node = spaced.tree.covering(Span::new(line - 1, line));
        !matches!(node.kind(), Kind::String | Kind::StringFragment | Kind::Template)
            && !text[line..].starts_with(['\n', '\r'])
    };
    let shift = |(line, by): (usize, isize)| {
        let old = leading_space(&text[line..]).len();
        Edit::replace(
            Span::new(line, line + old),
            layout.indent[..1].repeat(old.saturating_add_signed(by)),
        )
    };
    shifts.into_iter().filter(|&(line, by)| by != 0 && can_move(line)).map(shift).collect()
}
