//! Lays out pipelines after a formatter that knows nothing of them has spaced the code.

use std::collections::BTreeMap;

use super::{
    Layout, difference, format,
    indentation::{indent_at, leading_space},
    joint::joints,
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
pub fn format_after(spacing: &[Edit], analysis: &Analysis, within: Span, layout: &Layout) -> Vec<Edit> {
    let original = analysis.model();
    let apply = |text: &str, edits: &[Edit]| {
        let edited = Analysis::new(text::apply(text, edits), original.options);
        reads_the_same(original, edited.model()).then_some(edited)
    };
    let spacing: Vec<_> = spacing.iter().filter(|it| within.contains(it.span)).cloned().collect();
    let is_sound = !original.tree.root().is_broken() && obstacle(analysis).is_none();
    let spaced = (is_sound && !spacing.is_empty()).then(|| apply(original.text(), &spacing)).flatten();
    let spaced = spaced.and_then(|spaced| match back_to_prettier(original, spaced.model()).as_slice() {
        [] => Some(spaced),
        edits => apply(spaced.text(), edits),
    });
    let Some(spaced) = spaced else { return format(analysis, within, layout) };
    let within = Span::new(within.start, within.end + spaced.text().len() - original.text().len());
    let formatted = text::apply(spaced.text(), &format(&spaced, within, layout));
    difference::edits(original.text(), &formatted)
}

/// Takes back the indentation that was added to stages which stood where Prettier puts them.
fn back_to_prettier(original: &Model, spaced: &Model) -> Vec<Edit> {
    let step = |model: &Model, pipeline: &Pipeline| {
        let first = joints(model, pipeline).first()?.span;
        let head = indent_at(model, model.node(pipeline.node).span().start);
        Some((first.start, indent_at(model, first.end).len().checked_sub(head.len())?))
    };
    let (text, mut excess) = (spaced.text(), BTreeMap::<usize, usize>::new());
    for (old, new) in original.pipelines.iter().zip(&spaced.pipelines) {
        let is_kept = kept_indent(original, old, &joints(original, old)).is_some();
        let steps = step(original, old).zip(step(spaced, new)).filter(|_| is_kept);
        let Some(((_, old_step), (start, new_step))) = steps else { continue };
        for line in line_breaks(&text[start..spaced.node(new.node).span().end]) {
            *excess.entry(start + line).or_default() += new_step.saturating_sub(old_step);
        }
    }
    let is_text = |line: usize| {
        let node = spaced.tree.covering(Span::new(line - 1, line));
        matches!(node.kind(), Kind::String | Kind::StringFragment | Kind::Template)
    };
    let lines = excess.into_iter().filter(|&(line, width)| width > 0 && !is_text(line));
    let dedent = |(line, width): (usize, usize)| Span::new(line, line + width.min(leading_space(&text[line..]).len()));
    lines.map(dedent).map(Edit::delete).collect()
}
