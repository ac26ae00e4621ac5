//! Lays out pipelines, and leaves all other code as it is, or to another formatter.
//!
//! Each round rewrites the text and parses it again, so that lines are measured as they really
//! are. The rounds end when no line calls for a break, which is what makes the result stable.

mod alignment;
mod difference;
mod indentation;
mod joint;
mod measure;
mod prettier;
mod rewrite;
mod spacing;
#[cfg(test)]
mod tests;

use std::{borrow::Cow, collections::HashSet};

pub use indentation::indent_of_file;
pub use spacing::format_after;

use crate::{
    analysis::Analysis,
    diagnostics::{Code, Diagnostic},
    model::Model,
    syntax::{Kind, Node},
    text::{self, Edit, Span},
};

#[derive(Clone, Debug)]
pub struct Layout {
    /// The most columns that a line with a pipeline may take.
    pub width: usize,
    /// One level of indentation.
    pub indent: String,
    pub tab_width: usize,
}

/// The first mistake that makes the text's structure uncertain.
pub fn obstacle(analysis: &Analysis) -> Option<&Diagnostic> {
    let mut diagnostics = analysis.diagnostics().iter();
    diagnostics
        .find(|it| matches!(it.code, Code::Syntax | Code::LimitExceeded) || it.is_about_types())
}

/// The edits that lay out each pipeline that `within` reaches into, in source order.
pub fn format(analysis: &Analysis, within: Span, layout: &Layout) -> Vec<Edit> {
    let original = analysis.model();
    let chosen = pipelines_in(original, within);
    if chosen.is_empty() || original.tree.root().is_broken() || obstacle(analysis).is_some() {
        return Vec::new();
    }
    let mut latest: Option<Analysis> = None;
    let mut too_long = HashSet::new();
    loop {
        let model = latest.as_ref().map_or(original, Analysis::model);
        let text = rewrite::rewritten(model, &chosen, &too_long, &layout.indent);
        if text != model.text() {
            let next = Analysis::new(text, original.options);
            // A line break can end a statement, so the parser has the last word.
            if !reads_the_same(original, next.model()) {
                return Vec::new();
            }
            latest = Some(next);
        }
        let model = latest.as_ref().map_or(original, Analysis::model);
        too_long = measure::next_to_break(model, &chosen, layout);
        if too_long.is_empty() {
            let padding = alignment::realign(original, model, &chosen, layout);
            return difference::edits(original.text(), &text::apply(model.text(), &padding));
        }
    }
}

/// Indices into the model's pipelines, which no round changes. Templates are left whole.
fn pipelines_in(model: &Model, within: Span) -> Vec<usize> {
    let overlaps = |span: Span| span.start < within.end && within.start < span.end;
    let is_entered = |node: Node| node.has_pipe_syntax() && !node.is(Kind::Template);
    let nodes = model.tree.root().descendants_where(is_entered);
    nodes
        .filter_map(|node| model.pipeline(node))
        .filter(|it| overlaps(it.whole(&model.tree).span()))
        .filter_map(|it| Some(it.stages.first()?.id.pipeline))
        .collect()
}

fn comments(model: &Model) -> &[Span] {
    model.tree.comments_in(Span::new(0, model.text().len()))
}

fn reads_the_same(before: &Model, after: &Model) -> bool {
    fn shape(model: &Model) -> impl Iterator<Item = (Kind, usize, Cow<'_, str>)> {
        model.tree.root().descendants().map(|it| {
            let text = if it.is_leaf() { it.text() } else { "" };
            (
                it.kind(),
                it.children().len(),
                if it.is(Kind::JsxText) { unindented(text) } else { text.into() },
            )
        })
    }
    fn remarks(model: &Model) -> impl Iterator<Item = Cow<'_, str>> {
        comments(model).iter().map(|it| unindented(model.text()[it.range()].trim_end()))
    }
    shape(before).eq(shape(after)) && remarks(before).eq(remarks(after))
}

/// Without the blanks on either side of a line break.
fn unindented(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('\n') else { return text.into() };
    let (middle, last) = rest.rsplit_once('\n').unwrap_or(("", rest));
    let lines = [first.trim_ascii_end()].into_iter().chain(middle.lines().map(str::trim_ascii));
    lines.chain([last.trim_ascii_start()]).collect::<Vec<_>>().join("\n").into()
}
