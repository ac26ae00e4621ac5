//! What colour each piece of a text has: the grammar's highlights query, refined by the model.

mod colour;
mod highlighter;
mod query;
mod refine;

use std::cmp::Reverse;

pub use colour::{Colour, Modifier, Paint};

use crate::{analysis::Analysis, text::Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub paint: Paint,
}

/// A claim on a span. An inner one covers an outer one, and on one span the highest rank wins.
struct Layer {
    span: Span,
    rank: usize,
    paint: Option<Paint>,
}

/// The tokens that reach into `within`, in order. None overlaps another or holds a line break.
/// `analysis` must have kept tree-sitter's tree.
pub fn tokens(analysis: &Analysis, within: Span) -> Vec<Token> {
    let Some(recovery) = analysis.recovery() else { return as_parsed(analysis, within) };
    let repaired = as_parsed(recovery.repaired(), recovery.in_repaired(within)).into_iter();
    let mut tokens: Vec<_> =
        repaired.map(|it| Token { span: recovery.as_written(it.span), ..it }).collect();
    // What a repair has cut out is coloured as well as the grammar can.
    let removed: Vec<_> = recovery.removed().filter(|it| it.meets(within)).collect();
    if let Some(all) = removed.iter().copied().reduce(Span::cover) {
        let is_removed = |it: &Token| {
            let next = removed.get(removed.partition_point(|cut| cut.end < it.span.end));
            next.is_some_and(|cut| cut.contains(it.span))
        };
        tokens.extend(as_parsed(analysis, all).into_iter().filter(is_removed));
        tokens.sort_by_key(|it| it.span);
    }
    let mut done = 0;
    tokens.retain(|Token { span, .. }| {
        let is_kept = done <= span.start && span.start < within.end && within.start < span.end;
        let is_kept =
            is_kept && !span.is_empty() && !analysis.text()[span.range()].contains(['\n', '\r']);
        done = if is_kept { span.end } else { done };
        is_kept
    });
    tokens
}

fn as_parsed(analysis: &Analysis, within: Span) -> Vec<Token> {
    let Some(parsed) = analysis.parsed().filter(|_| has_syntax(analysis)) else {
        return Vec::new();
    };
    let text = analysis.text();
    // Whole lines, since what cuts a token short can lie outside `within`.
    let line_at = |offset| analysis.lines().line_span(text, analysis.lines().line_of(offset));
    let lines = line_at(within.start).cover(line_at(within.end));
    refined(analysis, query::layers(parsed, analysis.model().options.grammar, text, lines), within)
}

/// The same for a whole text, by `tree-sitter-highlight`, which parses it anew. A text with a
/// mistake, or with a very long chain, is left to [`tokens`].
pub fn highlighted(analysis: &Analysis) -> Vec<Token> {
    let (text, grammar) = (analysis.text(), analysis.model().options.grammar);
    let whole = Span::new(0, text.len());
    let parsed = analysis.parsed().filter(|it| has_syntax(analysis) && !it.root_node().has_error());
    match parsed.and_then(|it| highlighter::layers(it, grammar, text)) {
        Some(layers) => refined(analysis, layers, whole),
        None => tokens(analysis, whole),
    }
}

fn refined(analysis: &Analysis, mut layers: Vec<Layer>, within: Span) -> Vec<Token> {
    let text = analysis.text();
    let refined = refine::refinements(analysis.model()).into_iter();
    layers.extend(refined.map(|(span, paint)| Layer { span, rank: usize::MAX, paint }));
    layers.sort_by_key(|it| (it.span.start, Reverse(it.span.end), it.rank));

    let mut tokens = Vec::new();
    flatten(&layers, |span, paint| {
        let lines =
            lines_of(text, span).filter(|it| it.start < within.end && within.start < it.end);
        tokens.extend(lines.map(|span| Token { span, paint }));
    });
    tokens
}

/// False past a limit, and for JavaScript that the grammar misreads: its colours would be wrong.
fn has_syntax(analysis: &Analysis) -> bool {
    let tree = &analysis.model().tree;
    !tree.root().is_leaf() || !tree.comments_in(tree.root().span()).is_empty()
}

/// Gives each stretch of text the paint of the topmost layer over it.
fn flatten(sorted: &[Layer], mut emit: impl FnMut(Span, Paint)) {
    let mut open: Vec<&Layer> = Vec::new();
    let mut done = 0;
    for next in sorted.iter().map(Some).chain([None]) {
        let until = next.map_or(usize::MAX, |it| it.span.start);
        while let Some(top) = open.last() {
            let end = top.span.end.min(until);
            if let Some(paint) = top.paint.filter(|_| done < end) {
                emit(Span::new(done, end), paint);
            }
            done = done.max(end);
            if top.span.end > until {
                break;
            }
            open.pop();
        }
        done = until;
        open.extend(next);
    }
}

fn lines_of(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut start = span.start;
    let lines = text[span.range()].split(['\n', '\r']).map(move |line| {
        let span = Span::new(start, start + line.len());
        start = span.end + 1;
        span
    });
    lines.filter(|it| !it.is_empty())
}

#[cfg(test)]
mod tests;
