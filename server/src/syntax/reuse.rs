//! Takes the statements that an edit has not touched from the previous tree. Walking tree-sitter's
//! nodes costs many times more than copying ours.

use std::ops::Range;

use super::{NodeId, Tree, build::Builder, tree::NodeData};
use crate::text::{Change, Span};

/// What tells that two statements with the same text have the same syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signature {
    pub span: Span,
    pub kind: u16,
    pub descendants: usize,
}

impl Signature {
    pub fn of(node: tree_sitter::Node) -> Self {
        let span = Span::new(node.start_byte(), node.end_byte());
        Self { span, kind: node.kind_id(), descendants: node.descendant_count() }
    }
}

/// How much of each of a tree's lists has been filled.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub nodes: usize,
    children: usize,
    pieces: usize,
}

/// A statement that can be reused. Nodes are added children first, so all of it lies in one run of
/// each list, and the statement itself is the last node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub signature: Signature,
    pub from: Extent,
    pub to: Extent,
    /// The brackets and pipelines that were open around it, within which it kept the limits.
    pub nesting: (usize, usize),
}

pub(super) struct Previous<'t> {
    pub tree: &'t Tree,
    pub change: Change,
}

impl Tree {
    pub(super) fn extent(&self) -> Extent {
        Extent { nodes: self.nodes.len(), children: self.children.len(), pieces: self.pieces.len() }
    }
}

impl Builder<'_> {
    /// Adds the previous tree's statement with this signature, if it has one.
    pub(super) fn reuse(
        &mut self,
        signature: Signature,
        nesting: (usize, usize),
    ) -> Option<NodeId> {
        let &Previous { tree: old, change } = self.previous.as_ref()?;
        let span = change.backward(signature.span)?;
        // Pieces are in the order of their ends, the inner before the outer.
        let candidates =
            &old.pieces[old.pieces.partition_point(|it| it.signature.span.end < span.end)..];
        let mut candidates = candidates.iter().take_while(|it| it.signature.span.end == span.end);
        let piece = candidates.find(|it| it.signature == Signature { span, ..signature })?;
        if nesting.0 > piece.nesting.0 || nesting.1 > piece.nesting.1 {
            return None;
        }
        // A statement's own piece comes after those inside it.
        let to = Extent { pieces: piece.to.pieces + 1, ..piece.to };
        self.append(old, piece.from..to, span, signature.span.start);
        Some(NodeId(self.tree.nodes.len() as u32 - 1))
    }

    /// Adds the `part` of another tree that covers `span` there, and begins at `start` here.
    pub(super) fn append(&mut self, old: &Tree, part: Range<Extent>, span: Span, start: usize) {
        let (from, to, here) = (part.start, part.end, self.tree.extent());
        let offset = |it: usize| it + start - span.start;
        let moved = |it: &Span| Span::new(offset(it.start), offset(it.end));
        let node = |it: &NodeId| NodeId((it.0 as usize + here.nodes - from.nodes) as u32);
        let extent = |it: Extent| Extent {
            nodes: it.nodes + here.nodes - from.nodes,
            children: it.children + here.children - from.children,
            pieces: it.pieces + here.pieces - from.pieces,
        };
        self.tree.nodes.extend(old.nodes[from.nodes..to.nodes].iter().map(|it| NodeData {
            start: offset(it.start as usize) as u32,
            end: offset(it.end as usize) as u32,
            parent: node(&it.parent),
            first_child: (it.first_child as usize + here.children - from.children) as u32,
            ..*it
        }));
        self.tree.children.extend(old.children[from.children..to.children].iter().map(node));
        self.tree.comments.extend(old.comments_in(span).iter().map(moved));
        self.tree.hash_comments.extend(old.hash_comments_in(span).iter().map(moved));
        self.tree.pieces.extend(old.pieces[from.pieces..to.pieces].iter().map(|it| Piece {
            signature: Signature { span: moved(&it.signature.span), ..it.signature },
            from: extent(it.from),
            to: extent(it.to),
            nesting: it.nesting,
        }));
    }
}

#[cfg(test)]
pub(super) mod tests {
    use crate::{
        model::Dialect,
        syntax::{self, Tree},
        text::Span,
    };

    pub const PROGRAM: &str = "# one
const first = items |> #.map(item => item.price /* two */) as prices |> sum(prices);
function outer(a, b) {
  if (a) { return a |> f ? a : b |> g(#, 'a long enough statement to be kept'); }
  const inner = () => { log(`${a |> [#, #]} and some more text, to fill the line up`); }; // three
}
def bill(price) = discount(20) as net | # four
  tax(net) if net > 0 else String
";

    pub fn described(tree: &Tree) -> Vec<String> {
        let nodes = tree.root().descendants();
        let nodes =
            nodes.map(|it| format!("{it:?} {:?} {:?} {}", it.field(), it.parent(), it.is_broken()));
        let whole = Span::new(0, tree.text().len());
        nodes
            .chain([format!("{:?} {:?}", tree.comments_in(whole), tree.hash_comments_in(whole))])
            .collect()
    }

    #[test]
    fn a_tree_made_from_the_previous_one_equals_a_fresh_one() {
        for (seed, dialect) in (0..300).zip([Dialect::Pipe, Dialect::Fsharp].into_iter().cycle()) {
            let mut random = fastrand::Rng::with_seed(seed);
            let build = |text: &str, previous: Option<&Tree>| {
                let parsed = syntax::parse(text, syntax::Grammar::JavaScript, None);
                Tree::new(text.to_owned(), &parsed, dialect.grouping(), previous).0
            };
            let mut text = PROGRAM.repeat(2);
            let mut tree = build(&text, None);
            assert!(tree.pieces.len() > 6);
            for _ in 0..4 {
                let start = random.usize(..text.len());
                let end = text.len().min(start + random.choice([0, 0, 1, 9]).unwrap());
                text.replace_range(
                    start..end,
                    random.choice(["", "x", "\n", " |> ", "{", "}", "(", ".", "/*", "`"]).unwrap(),
                );
                tree = build(&text, Some(&tree));
                assert_eq!(
                    described(&tree),
                    described(&build(&text, None)),
                    "seed {seed}:\n{text}"
                );
            }
        }
    }
}
