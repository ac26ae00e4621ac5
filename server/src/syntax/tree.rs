use std::{fmt, ops::Range};

use super::{Field, Kind, reuse::Piece};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

#[derive(Debug)]
pub(super) struct NodeData {
    pub kind: Kind,
    pub field: Field,
    pub unparsed: bool,
    pub unfinished: bool,
    pub has_pipe_syntax: bool,
    pub height: u32,
    pub start: u32,
    pub end: u32,
    pub parent: NodeId,
    pub first_child: u32,
    pub child_count: u32,
}

/// A text and its syntax. Comments are listed apart, so no node has one among its children.
#[derive(Debug)]
pub struct Tree {
    pub(super) text: String,
    pub(super) nodes: Vec<NodeData>,
    pub(super) children: Vec<NodeId>,
    pub(super) root: NodeId,
    pub(super) comments: Vec<Span>,
    pub(super) hash_comments: Vec<Span>,
    pub(super) pieces: Vec<Piece>,
}

impl Tree {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn root(&self) -> Node<'_> {
        self.node(self.root)
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { tree: self, id }
    }

    /// The comments of every style that lie inside `span`.
    pub fn comments_in(&self, span: Span) -> &[Span] {
        inside(&self.comments, span)
    }

    pub fn hash_comments_in(&self, span: Span) -> &[Span] {
        inside(&self.hash_comments, span)
    }

    /// The innermost node that covers `span`.
    pub fn covering(&self, span: Span) -> Node<'_> {
        let mut node = self.root();
        loop {
            let children = node.child_ids();
            let after = children.partition_point(|&id| self.node(id).span().start <= span.start);
            match after.checked_sub(1).map(|index| self.node(children[index])) {
                Some(child) if child.span().contains(span) => node = child,
                _ => return node,
            }
        }
    }

    /// The last token that ends at or before `offset`.
    pub fn token_before(&self, offset: usize) -> Option<Node<'_>> {
        self.root().token_before(offset)
    }

    /// The tokens that a cursor at `offset` touches: the one after it first.
    pub fn tokens_at(&self, offset: usize) -> impl Iterator<Item = Node<'_>> {
        let before = offset.checked_sub(1).map(|start| Span::new(start, offset));
        [Some(Span::new(offset, offset + 1)), before]
            .into_iter()
            .flatten()
            .map(|span| self.covering(span))
            .filter(|node| node.is_leaf() && node.kind() != Kind::Program)
    }
}

fn inside(sorted: &[Span], span: Span) -> &[Span] {
    let rest = &sorted[sorted.partition_point(|it| it.start < span.start)..];
    &rest[..rest.partition_point(|it| it.end <= span.end)]
}

#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    id: NodeId,
}

impl<'t> Node<'t> {
    fn data(self) -> &'t NodeData {
        &self.tree.nodes[self.id.0 as usize]
    }

    pub(super) fn child_ids(self) -> &'t [NodeId] {
        let data = self.data();
        &self.tree.children[data.first_child as usize..][..data.child_count as usize]
    }

    pub fn id(self) -> NodeId {
        self.id
    }

    pub fn tree(self) -> &'t Tree {
        self.tree
    }

    pub fn kind(self) -> Kind {
        self.data().kind
    }

    /// The field that this node fills in its parent.
    pub fn field(self) -> Field {
        self.data().field
    }

    pub fn span(self) -> Span {
        Span::new(self.data().start as usize, self.data().end as usize)
    }

    pub fn text(self) -> &'t str {
        &self.tree.text[self.span().range()]
    }

    /// Whether something in this node failed to parse or is not yet typed.
    pub fn is_broken(self) -> bool {
        self.data().unparsed || self.data().unfinished
    }

    /// Whether something in this node failed to parse.
    pub fn is_unparsed(self) -> bool {
        self.data().unparsed
    }

    pub fn has_pipe_syntax(self) -> bool {
        self.data().has_pipe_syntax
    }

    pub fn is_leaf(self) -> bool {
        self.data().child_count == 0
    }

    pub fn is_token(self, text: &str) -> bool {
        self.kind() == Kind::Token && self.text() == text
    }

    pub fn parent(self) -> Option<Self> {
        (self.id != self.tree.root).then(|| self.tree.node(self.data().parent))
    }

    pub fn parent_kind(self) -> Kind {
        self.parent().map_or(Kind::Other, Node::kind)
    }

    /// This node, then each node around it.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        std::iter::successors(Some(self), |node| node.parent())
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        self.child_ids().iter().map(move |&id| self.tree.node(id))
    }

    pub fn child_at(self, index: usize) -> Option<Self> {
        self.child_ids().get(index).map(|&id| self.tree.node(id))
    }

    /// The positions of the children that overlap `span` or share an edge with it.
    pub fn children_meeting(self, span: Span) -> Range<usize> {
        let (ids, span_of) = (self.child_ids(), |id: &NodeId| self.tree.node(*id).span());
        let first = ids.partition_point(|id| span_of(id).end < span.start);
        first..ids.partition_point(|id| span_of(id).start <= span.end)
    }

    fn token_before(self, offset: usize) -> Option<Self> {
        if self.is_leaf() {
            return (!self.span().is_empty() && self.span().end <= offset).then_some(self);
        }
        let started =
            self.child_ids().partition_point(|&id| self.tree.node(id).span().start < offset);
        self.children().take(started).rev().find_map(|child| child.token_before(offset))
    }

    pub fn previous_sibling(self) -> Option<Self> {
        self.sibling(-1)
    }

    pub fn next_sibling(self) -> Option<Self> {
        self.sibling(1)
    }

    fn sibling(self, step: isize) -> Option<Self> {
        let siblings = self.parent()?.child_ids();
        let first =
            siblings.partition_point(|&id| self.tree.node(id).span().start < self.span().start);
        // Empty nodes share their start with the next one.
        let index = first + siblings[first..].iter().position(|&id| id == self.id)?;
        siblings.get(index.checked_add_signed(step)?).map(|&id| self.tree.node(id))
    }

    /// The children that are not keywords or punctuation.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.children().filter(|child| child.kind() != Kind::Token)
    }

    pub fn child(self, field: Field) -> Option<Self> {
        self.children().find(|child| child.field() == field)
    }

    pub fn token(self, text: &str) -> Option<Self> {
        self.children().find(|child| child.is_token(text))
    }

    /// This node and all inside it, in source order.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.descendants_where(|_| true)
    }

    /// As [`Node::descendants`], but looks inside only the nodes that `enter` accepts.
    pub fn descendants_where(
        self,
        enter: impl Fn(Self) -> bool + Clone,
    ) -> impl Iterator<Item = Self> + Clone {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            if enter(node) {
                pending.extend(node.children().rev());
            }
            Some(node)
        })
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?}@{:?}", self.kind(), self.span().range())
    }
}
