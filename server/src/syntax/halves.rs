//! Reads a large text as two halves, so that two cores can share the work.

use super::{Grammar, Grouping, Kind, NodeId, Tree, build::Builder};
use crate::text::Span;

/// No statement that has ended in `;` or `}` can go on with one of these.
const BEGINNINGS: [&str; 4] = ["export ", "const ", "function ", "class "];

/// The start of a line near the middle that looks like the start of a top-level statement. It is a
/// guess, which [`Tree::of_halves`] checks.
pub fn middle(text: &str) -> Option<usize> {
    let count = |byte, text: &str| memchr::memchr_iter(byte, text.as_bytes()).count();
    let from = text.floor_char_boundary(text.len() / 2);
    let mut starts = text[from..].match_indices('\n').map(|(at, _)| from + at + 1);
    let start = starts.find(|&at| {
        BEGINNINGS.iter().any(|it| text[at..].starts_with(it))
            && text[..at].trim_end().ends_with([';', '}'])
    })?;
    (count(b'{', &text[..start]) == count(b'}', &text[..start])).then_some(start)
}

impl Tree {
    /// `None` unless `text` is a whole program, within the limits.
    pub fn of_half(text: &str, grammar: Grammar, grouping: Grouping) -> Option<Self> {
        let (tree, exceeded) = Self::parse(text.to_owned(), grammar, grouping);
        (exceeded.is_none() && !tree.root().is_broken()).then_some(tree)
    }

    /// The tree of the two texts as one, if they meet between statements. That the first parses
    /// shows that it does not end inside a bracket, a template or a comment.
    pub fn of_halves(first: &Self, second: &Self) -> Option<Self> {
        let last = first.token_before(first.text.len())?;
        if !last.is(Kind::Token) || !matches!(last.text(), ";" | "}") {
            return None;
        }
        let text = [first.text(), second.text()].concat();
        let mut builder = Builder::new(text, Grouping::default(), None);
        builder.reserve(first.nodes.len() + second.nodes.len());
        for (half, start) in [(first, 0), (second, first.text.len())] {
            let whole = Span::new(0, half.text.len());
            let added = builder.tree.extent().nodes as u32;
            builder.append(half, Default::default()..half.extent(), whole, start);
            builder.finished.extend(half.root().child_ids().iter().map(|it| NodeId(it.0 + added)));
        }
        Some(builder.finish())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::reuse::tests::{PROGRAM, described};

    fn joined(text: &str, at: usize) -> Option<Tree> {
        let half = |text| Tree::of_half(text, Grammar::JavaScript, Grouping::default());
        Tree::of_halves(&half(&text[..at])?, &half(&text[at..])?)
    }

    #[test]
    fn two_halves_make_the_tree_of_the_whole() {
        let text = PROGRAM.repeat(3);
        let whole = Tree::of_half(&text, Grammar::JavaScript, Grouping::default()).unwrap();
        let tree = joined(&text, middle(&text).unwrap()).unwrap();
        assert_eq!((tree.text(), described(&tree)), (whole.text(), described(&whole)));
    }

    #[test]
    fn a_wrong_guess_is_found_out() {
        for (before, after) in
            [("`", "`"), ("/*", "*/"), ("'}'; {", "}"), ("await //", ""), ("a |> //", "")]
        {
            let text = format!("{}{before};\nfunction f() {{}}{after}", " ".repeat(20));
            assert!(joined(&text, middle(&text).unwrap()).is_none(), "{before}");
        }
    }
}
