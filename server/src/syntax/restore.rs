//! Lays the tree of a repaired text over the text as it was written.

use super::{NodeId, Tree, tree::NodeData};
use crate::text::Span;

impl Tree {
    /// `place` gives a span's place in `text`, which is empty for a token that a repair has added.
    /// A token that one has removed is in no node. The `broken` nodes count as unparsed.
    pub fn laid_over(
        &self,
        text: String,
        place: impl Fn(Span) -> Span,
        broken: impl IntoIterator<Item = NodeId>,
    ) -> Self {
        let moved = |data: &NodeData| {
            let span = place(Span::new(data.start as usize, data.end as usize));
            NodeData { start: span.start as u32, end: span.end as u32, ..*data }
        };
        let mut nodes: Vec<_> = self.nodes.iter().map(moved).collect();
        let root = &mut nodes[self.root.0 as usize];
        (root.start, root.end) = (0, text.len() as u32);
        for node in broken.into_iter().flat_map(|it| self.node(it).ancestors()) {
            nodes[node.id().0 as usize].unparsed = true;
        }
        let placed = |spans: &[Span]| spans.iter().map(|&it| place(it)).collect();
        Self {
            text,
            nodes,
            children: self.children.clone(),
            root: self.root,
            comments: placed(&self.comments),
            hash_comments: placed(&self.hash_comments),
            pieces: Vec::new(),
        }
    }
}
