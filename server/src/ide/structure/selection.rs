//! The steps by which a selection grows.

use crate::{analysis::Analysis, syntax::Kind, text::Span};

/// From the innermost to the whole text, each inside the next.
pub fn selection_ranges(analysis: &Analysis, offset: usize) -> Vec<Span> {
    let tree = &analysis.model().tree;
    let whole = Span::new(0, tree.text().len());
    let comments = tree.comments_in(whole);
    let comment = comments.get(comments.partition_point(|it| it.end < offset)).copied();
    // Between a word and punctuation, the word is meant.
    let token = tree.tokens_at(offset).min_by_key(|it| it.is(Kind::Token));
    let innermost = token.unwrap_or_else(|| tree.covering(Span::empty(offset)));

    let mut steps = Vec::from_iter(comment.filter(|_| token.is_none()));
    for node in innermost.ancestors() {
        steps.push(node.span());
        if let Some(pipeline) = node.parent().filter(|_| node.is(Kind::Stage)) {
            // The pipeline up to here is a value too, though no node.
            steps.push(Span::new(pipeline.span().start, node.span().end));
        }
    }
    steps.retain(|it| it.touches(offset));
    steps.push(whole);
    steps.dedup_by(|outer, inner| outer == inner || !outer.contains(*inner));
    steps
}
