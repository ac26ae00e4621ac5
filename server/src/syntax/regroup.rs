//! One grammar serves every dialect. This turns its left-nested chains into flat pipelines of
//! `Stage` nodes, and regroups them where a dialect binds `|>` otherwise.

use super::{Field, Kind, NodeId, build::Builder};
use crate::text::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Grouping {
    /// `c ? a : b |> f` pipes only `b`.
    pub conditional_head_splits: bool,
    /// `x |> f ? a : b` tests `x |> f`.
    pub conditional_stage_splits: bool,
    /// `x |> y => y + 1 |> f` has two stages.
    pub arrow_stage_ends_at_pipe: bool,
    /// In TypeScript, `x as name |> f` is no assertion.
    pub has_captures: bool,
}

impl Builder<'_> {
    /// `chain` is expressions with `|>`, `as` and capture names between them.
    pub fn pipeline(&mut self, chain: &[NodeId]) -> NodeId {
        let mut conditionals = Vec::new();
        let mut items = Vec::with_capacity(chain.len());
        let mut pending: Vec<_> = chain.iter().rev().copied().collect();
        while let Some(item) = pending.pop() {
            if !items.is_empty()
                && self.swallows_later_stages(item)
                && let Some((stage, rest)) = self.cut_at_pipe(item)
            {
                pending.extend(rest.into_iter().rev());
                items.push(stage);
            } else if let Some([test, middle @ .., alternative]) =
                self.splitting_conditional(item, items.is_empty()).as_deref()
            {
                items.push(*test);
                let test = self.flat_pipeline(&std::mem::take(&mut items));
                conditionals.push([&[self.with_field(test, Field::Condition)], middle].concat());
                pending.extend(self.unchained(*alternative).into_iter().rev());
            } else {
                items.push(item);
            }
        }
        let mut result = self.flat_pipeline(&items);
        for mut children in conditionals.into_iter().rev() {
            children.push(self.with_field(result, Field::Alternative));
            result = self.group(Kind::Ternary, &children);
        }
        result
    }

    pub fn def_body(&mut self, span: Span, children: &[NodeId]) -> NodeId {
        let mut items = Vec::with_capacity(children.len());
        for &child in children {
            items.extend(self.lift_capture(child));
        }
        let stages = self.stages(&items);
        self.add(Kind::DefBody, span, &stages)
    }

    pub fn is_separator(&self, id: NodeId) -> bool {
        let node = self.tree.node(id);
        node.is_token("|>") || node.is_token("|")
    }

    fn flat_pipeline(&mut self, items: &[NodeId]) -> NodeId {
        if let [only] = items {
            return *only;
        }
        let stages = self.stages(items);
        self.group(Kind::Pipeline, &stages)
    }

    fn stages(&mut self, mut items: &[NodeId]) -> Vec<NodeId> {
        let mut children = Vec::new();
        while let [first, ..] = items {
            let length = items.iter().take_while(|&&id| !self.is_separator(id)).count();
            if length == 0 {
                children.push(*first);
            } else {
                self.with_field(*first, Field::Value);
                children.push(self.group(Kind::Stage, &items[..length]));
            }
            items = &items[length.max(1)..];
        }
        children
    }

    /// The items that a pipeline was made from; any other node is its own one item.
    fn unchained(&self, id: NodeId) -> Vec<NodeId> {
        let node = self.tree.node(id);
        if node.kind() != Kind::Pipeline {
            return vec![id];
        }
        let mut items = Vec::new();
        for child in node.children() {
            match child.kind() {
                Kind::Stage => items.extend_from_slice(child.child_ids()),
                _ => items.push(child.id()),
            }
        }
        items
    }

    fn splitting_conditional(&self, id: NodeId, is_head: bool) -> Option<Vec<NodeId>> {
        let node = self.tree.node(id);
        let splits = if is_head {
            self.grouping.conditional_head_splits
        } else {
            self.grouping.conditional_stage_splits
        };
        (splits && node.kind() == Kind::Ternary).then(|| node.child_ids().to_vec())
    }

    /// `yield` is a name outside generators; inside them such a stage is refused anyway.
    fn swallows_later_stages(&self, id: NodeId) -> bool {
        match self.tree.node(id).kind() {
            Kind::Arrow => self.grouping.arrow_stage_ends_at_pipe,
            kind => kind == Kind::Yield,
        }
    }

    /// Splits an expression at the first `|>` on its right edge.
    fn cut_at_pipe(&mut self, id: NodeId) -> Option<(NodeId, Vec<NodeId>)> {
        use Kind::*;
        let node = self.tree.node(id);
        match node.kind() {
            Pipeline => {
                let mut rest = self.unchained(id);
                Some((rest.remove(0), rest))
            }
            Arrow | Assignment | AugmentedAssignment | Yield => {
                let (last, rest) = self.cut_at_pipe(*node.child_ids().last()?)?;
                Some((self.with_last_child(id, last), rest))
            }
            Ternary => {
                let mut children = node.child_ids().to_vec();
                match self.cut_at_pipe(children[0]) {
                    // Regrouping put earlier stages into the test: they come first.
                    Some((head, mut rest)) => {
                        let test = rest.pop()?;
                        children[0] = self.with_field(test, Field::Condition);
                        rest.push(self.group(Ternary, &children));
                        Some((head, rest))
                    }
                    None => {
                        let (last, rest) = self.cut_at_pipe(*children.last()?)?;
                        Some((self.with_last_child(id, last), rest))
                    }
                }
            }
            _ => None,
        }
    }

    /// A trailing `as` in a stage of a `def` belongs to that stage, not to the expression in it.
    fn lift_capture(&mut self, id: NodeId) -> Vec<NodeId> {
        let node = self.tree.node(id);
        match (node.kind(), node.child_ids().last()) {
            (Kind::ConditionalStage, Some(&alternative)) => {
                let mut items = self.lift_capture(alternative);
                items[0] = self.with_last_child(id, items[0]);
                items
            }
            (Kind::Pipeline, _) => match self.unchained(id).as_slice() {
                [value @ .., keyword, name] if self.tree.node(*keyword).is_token("as") => {
                    vec![self.flat_pipeline(value), *keyword, *name]
                }
                _ => vec![id],
            },
            _ => vec![id],
        }
    }

    pub fn with_last_child(&mut self, id: NodeId, last: NodeId) -> NodeId {
        let node = self.tree.node(id);
        let (kind, mut children) = (node.kind(), node.child_ids().to_vec());
        let field = match kind {
            Kind::Arrow => Field::Body,
            Kind::Ternary | Kind::ConditionalStage => Field::Alternative,
            Kind::Yield => Field::Other,
            _ => Field::Right,
        };
        children.pop();
        children.push(self.with_field(last, field));
        self.group(kind, &children)
    }

    pub fn with_field(&mut self, id: NodeId, field: Field) -> NodeId {
        self.data_mut(id).field = field;
        id
    }

    pub fn group(&mut self, kind: Kind, children: &[NodeId]) -> NodeId {
        let spans = children.iter().map(|&id| self.tree.node(id).span());
        self.add(kind, spans.reduce(Span::cover).unwrap_or_default(), children)
    }
}
