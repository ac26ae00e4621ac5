//! Runs the grammar's queries through `tree-sitter-highlight`, as other tree-sitter tools do.

use tree_sitter::Tree;
use tree_sitter_highlight::{HighlightConfiguration, HighlightEvent, Highlighter};

use super::{Layer, Paint, query};
use crate::{syntax::Grammar, text::Span};

const INJECTIONS: &str = include_str!("../../../../tree-sitter-pipe/queries/injections.scm");
/// The crate's time grows with the square of a tree's depth, and a chain has a level for each link.
const DEEPEST: usize = 200;

/// `None` for a tree that is too deep.
pub(super) fn layers(tree: &Tree, grammar: Grammar, text: &str) -> Option<Vec<Layer>> {
    is_shallow(tree).then_some(())?;
    // Only the model knows whether a `$$` stands in a `def`, so that pattern is to match nothing.
    let highlights = query::source(grammar).replace(r#""$$""#, r#""""#);
    // The model tells what a name refers to, in place of the query for locals.
    let mut configuration =
        HighlightConfiguration::new(grammar.language(), "pipe", &highlights, INJECTIONS, "")
            .ok()?;
    let names: Vec<_> = configuration.names().iter().map(|&it| it.to_owned()).collect();
    configuration.configure(&names);

    let mut highlighter = Highlighter::new();
    let events =
        highlighter.highlight(&configuration, text.as_bytes(), None, None, |_| None).ok()?;
    let (mut layers, mut open, mut at) = (Vec::new(), Vec::new(), 0);
    for event in events {
        match event.ok()? {
            HighlightEvent::HighlightStart(highlight) => open.push((at, highlight.0)),
            HighlightEvent::Source { end, .. } => at = end,
            HighlightEvent::HighlightEnd => {
                let (start, name) = open.pop()?;
                let (span, paint) = (Span::new(start, at), Paint::of_capture(&names[name]));
                layers.push(Layer { span, rank: open.len(), paint });
            }
        }
    }
    Some(layers)
}

fn is_shallow(tree: &Tree) -> bool {
    let (mut cursor, mut depth) = (tree.walk(), 0);
    while depth < DEEPEST {
        if cursor.goto_first_child() {
            depth += 1;
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return true;
            }
            depth -= 1;
        }
    }
    false
}
