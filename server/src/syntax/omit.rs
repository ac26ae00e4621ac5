//! A tree of only what an edit has touched. Every other statement is one `Omitted` leaf.

use tree_sitter::TreeCursor;

use super::{
    Exceeded, Grouping, Kind, Node, NodeId, Parsed, Tree,
    build::{Builder, kind_of},
    reuse::Previous,
};
use crate::text::Span;

impl Tree {
    /// `needed` are the places in `previous`, in order, that are copied though they are unchanged.
    /// `previous` may itself be such a tree.
    pub fn of_change(
        text: String,
        parsed: &Parsed,
        grouping: Grouping,
        previous: &Tree,
        needed: &[Span],
    ) -> (Self, Option<Exceeded>) {
        let mut builder = Builder::new(text, grouping, Some(previous));
        builder.needed = Some(needed);
        builder.build(parsed)
    }
}

impl Builder<'_> {
    /// Adds a leaf for the member of a list at `cursor`, if the previous tree has it unchanged.
    pub(super) fn omit(&mut self, cursor: &TreeCursor, needed: &[Span]) -> Option<NodeId> {
        let Previous { tree: old, change } = self.previous.as_ref()?;
        let is_listed =
            matches!(self.open_kind(), Kind::Program | Kind::Block | Kind::ClassBody | Kind::Error);
        // What a name means inside one of Pipe's constructs depends on all of that construct.
        let node = (is_listed && !self.is_in_construct()).then(|| cursor.node())?;
        // A field is no statement: whether its mistakes are shown depends on the whole class.
        if node.child_count() == 0 || matches!(kind_of(node), Kind::Error | Kind::FieldDefinition) {
            return None;
        }
        let span = Span::new(node.start_byte(), node.end_byte());
        let old_span = change.backward(span)?;
        let next_needed = needed.get(needed.partition_point(|it| it.start < old_span.start));
        let is_needed = next_needed.is_some_and(|&it| old_span.contains(it));
        let before = old.covering(old_span);
        let mut around = before.ancestors().filter(|it| it.span() != old_span);
        let is_construct =
            |it: Node| matches!(it.kind(), Kind::Pipeline | Kind::Def | Kind::Composite);
        if is_needed || before.span() != old_span || around.any(is_construct) {
            return None;
        }
        let is_broken = before.is_broken();
        let omitted = self.add(Kind::Omitted, span, &[]);
        self.data_mut(omitted).unfinished = is_broken;
        Some(omitted)
    }
}
