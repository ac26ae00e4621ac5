//! Where in the tree a cursor stands, when what belongs there is not typed yet.

use super::mend;
use crate::{
    analysis::Analysis,
    model::Model,
    syntax::{Kind, Node, Tree},
    text::{Span, is_in_word},
};

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    /// The part of a word or topic that lies before the cursor.
    pub typed: Span,
    /// The token before that.
    pub previous: Option<Node<'t>>,
    /// The word, or else a node that sees the names that a word here would see.
    pub place: Node<'t>,
}

/// Answers from the text, or from a mended copy if only that parses. They agree up to `offset`.
pub fn at<T>(
    analysis: &Analysis,
    offset: usize,
    answer: impl FnOnce(&Model, Cursor) -> Option<T>,
) -> Option<T> {
    let model = analysis.model();
    let cursor = Cursor::new(&model.tree, offset)?;
    let has_types = model.options.grammar.has_types();
    for angles in 0..=if has_types { cursor.open_angles() } else { 0 } {
        if cursor.is_misread()
            && let Some(text) = mend::mended(&model.tree, cursor.typed, has_types, angles)
            && let mended = analysis.revised(text)
            && let Some(cursor) = Cursor::new(&mended.model().tree, offset)
            && !cursor.place.ancestors().any(|it| it.is(Kind::Error))
            && !(has_types && cursor.is_in_unclosed_angles())
        {
            return answer(mended.model(), cursor);
        }
    }
    answer(model, cursor)
}

impl<'t> Cursor<'t> {
    fn new(tree: &'t Tree, offset: usize) -> Option<Self> {
        let is_word = |it: &Node| it.is(Kind::Topic) || it.text().starts_with(is_in_word);
        let word = tree.tokens_at(offset).filter(is_word).last();
        let typed = Span::new(word.map_or(offset, |it| it.span().start), offset);
        let previous = tree.token_before(typed.start);
        let place = word.or_else(|| gap(tree, previous, offset))?;
        Some(Self { typed, previous, place })
    }

    /// How many `<` on the line may be open, up to a few.
    fn open_angles(self) -> usize {
        let before = &self.place.tree().text()[..self.typed.start];
        let line = before.rsplit('\n').next().unwrap_or(before);
        line.matches('<').take(3).count()
    }

    fn is_in_unclosed_angles(self) -> bool {
        let is_list = |it: &Node| matches!(it.kind(), Kind::TypeArguments | Kind::TypeParameters);
        self.previous.is_some_and(|it| it.is_token("<") && it.parent_kind() == Kind::Error)
            || self.place.ancestors().filter(is_list).any(|it| !it.text().ends_with('>'))
    }

    fn is_misread(self) -> bool {
        let is_unparsed = |node: Node| node.top_level_statement().is_unparsed();
        self.previous.is_some_and(is_unparsed) || is_unparsed(self.place)
    }
}

fn gap<'t>(tree: &'t Tree, previous: Option<Node<'t>>, offset: usize) -> Option<Node<'t>> {
    let Some(previous) = previous else { return tree.root().children().next() };
    let is_closer = matches!(previous.text(), ")" | "]" | "}" | ";");
    let expects_more = previous.is(Kind::Token) && !is_closer;
    let Some(next) = previous.ancestors().find_map(Node::next_sibling) else {
        return Some(previous.top_level_statement());
    };
    // What is unfinished has no width, and may lie before the cursor.
    if expects_more || next.is(Kind::Unfinished) || next.span().start >= offset && next.is_leaf() {
        let first = std::iter::successors(Some(next), |it| it.children().next()).last();
        return first.filter(|it| it.is(Kind::Unfinished)).or(Some(next));
    }
    next.previous_sibling()
}
