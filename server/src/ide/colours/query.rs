//! Runs the grammar's highlights query.

use std::sync::OnceLock;

use tree_sitter::{Node, Query, QueryCursor, StreamingIterator, Tree};

use super::{Colour, Layer, Paint};
use crate::{syntax::Grammar, text::Span};

const HIGHLIGHTS: &str = include_str!("../../../../tree-sitter-pipe/queries/highlights.scm");
const TYPED_HIGHLIGHTS: &str =
    include_str!("../../../../tree-sitter-pipe/typescript/queries/highlights.scm");

/// Compiled when first needed. TypeScript has the same nodes with and without JSX, so one serves both.
fn query(grammar: Grammar) -> &'static Query {
    static PLAIN: OnceLock<Query> = OnceLock::new();
    static TYPED: OnceLock<Query> = OnceLock::new();
    let query = if grammar.has_types() { &TYPED } else { &PLAIN };
    query.get_or_init(|| {
        Query::new(&grammar.language(), &source(grammar)).expect("the query suits its own grammar")
    })
}

pub(super) fn source(grammar: Grammar) -> String {
    [HIGHLIGHTS, if grammar.has_types() { TYPED_HIGHLIGHTS } else { "" }].concat()
}

/// A query keeps a state for each level that it is inside, and a long chain has a level for each
/// link. Running it on this many levels at a time keeps the work linear.
const LEVELS: u32 = 32;

pub(super) fn layers(tree: &Tree, grammar: Grammar, text: &str, within: Span) -> Vec<Layer> {
    let query = query(grammar);
    let paints: Vec<_> = query.capture_names().iter().map(|it| Paint::of_capture(it)).collect();
    let mut cursor = QueryCursor::new();
    // An end of zero would mean no end.
    cursor.set_byte_range(within.start..within.end.max(1));
    cursor.set_max_start_depth(Some(LEVELS - 1));
    let mut layers = Vec::new();
    for root in roots(tree, within) {
        let mut matches = cursor.matches(query, root, text.as_bytes());
        while let Some(found) = matches.next() {
            for capture in found.captures() {
                let span = span_of(capture.node);
                let paint = paints[capture.index as usize];
                // Only the model knows whether a `$$` stands in a `def`.
                if paint != Some(Colour::Topic.plain()) || &text[span.range()] != "$$" {
                    layers.push(Layer { span, rank: found.pattern_index, paint });
                }
            }
        }
    }
    layers
}

/// The nodes in reach of `within` whose depth is a multiple of [`LEVELS`].
fn roots(tree: &Tree, within: Span) -> Vec<Node<'_>> {
    let (mut roots, mut cursor, mut depth) = (Vec::new(), tree.walk(), 0);
    loop {
        if span_of(cursor.node()).meets(within) {
            roots.extend((depth % LEVELS == 0).then(|| cursor.node()));
            if cursor.goto_first_child() {
                depth += 1;
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return roots;
            }
            depth -= 1;
        }
    }
}

fn span_of(node: Node) -> Span {
    Span::new(node.start_byte(), node.end_byte())
}
