//! The record of a pipeline. `|>` and `def` are two spellings of it.

use super::Model;
use crate::syntax::{Field, Kind, Node, NodeId, Tree};

#[derive(Debug)]
pub struct Pipeline {
    /// The pipeline, or the body of the `def`.
    pub node: NodeId,
    pub is_def: bool,
    /// Begins with the head. That of a `def` is its first parameter, or its empty parentheses.
    pub stages: Vec<Stage>,
}

impl Pipeline {
    /// The pipeline, or the whole `def`.
    pub fn whole<'t>(&self, tree: &'t Tree) -> Node<'t> {
        let node = tree.node(self.node);
        node.parent().filter(|_| self.is_def).unwrap_or(node)
    }

    /// Whether this is a `def` whose tacit first stage gets the topic and nothing else.
    pub fn has_one_parameter(&self, tree: &Tree) -> bool {
        let head = tree.node(self.stages[0].node);
        head.child(Field::Pattern).is_some_and(|it| !it.is(Kind::Rest))
            && head.parent().is_some_and(|list| list.operands().count() == 1)
    }
}

impl Model {
    /// The stage after a separator, and for any other node the one around it.
    pub fn stage_at(&self, node: Node) -> Option<&Stage> {
        self.stage_around(if node.is_separator() { node.next_sibling()? } else { node })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StageId {
    pub pipeline: usize,
    pub index: usize,
}

impl StageId {
    /// The stage or head whose value is this stage's topic.
    pub fn previous(self) -> Self {
        Self { index: self.index - 1, ..self }
    }
}

#[derive(Debug)]
pub struct Stage {
    pub id: StageId,
    /// The expression with its capture.
    pub node: NodeId,
    pub step: Step,
    /// The name after `as`.
    pub capture: Option<NodeId>,
    /// Where the stage reads its own topic, in source order.
    pub topic_reads: Vec<NodeId>,
    /// Where it reads captures of its own pipeline.
    pub capture_reads: Vec<NodeId>,
}

impl Stage {
    pub fn uses_topic(&self) -> bool {
        !self.topic_reads.is_empty() || self.step.leaves().any(|step| step.style.is_implicit())
    }
}

/// An expression and how the topic reaches it: a stage, or a branch or item of one.
#[derive(Debug)]
pub struct Step {
    pub node: NodeId,
    pub style: Style,
}

impl Step {
    /// This step, or the items and branches that it is made of.
    pub fn leaves(&self) -> impl Iterator<Item = &Step> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                let step = pending.pop()?;
                match &step.style {
                    Style::FanOut(items) => pending.extend(items.iter().rev()),
                    Style::Conditional(branches) => pending.extend(branches.iter().rev()),
                    Style::Asserted(inner) => pending.push(inner),
                    _ => return Some(step),
                }
            }
        })
    }

    /// The step whose result this one asserts a type for, or this one.
    pub fn unasserted(&self) -> &Step {
        if let Style::Asserted(inner) = &self.style { inner.unasserted() } else { self }
    }
}

#[derive(Debug)]
pub enum Style {
    Head,
    /// Called with the topic: `f`, `a.b.f`, and any expression in `minimal` and `fsharp`.
    TacitFunction,
    /// `new C`
    TacitConstructor,
    /// As written.
    Topical,
    /// `f(?, 1)`
    Partial,
    /// The bare `await` of `fsharp`.
    Await,
    /// A call in a `def` that gets the topic as its first argument.
    TopicFirst,
    FanOut(Vec<Step>),
    /// The branch taken when the test holds, and the other.
    Conditional(Box<[Step; 2]>),
    /// `f as T` or `f satisfies T`, which is about the result of `f`.
    Asserted(Box<Step>),
    /// A mistake: nothing says where the topic goes.
    TopicMissing,
    /// A mistake: the dialect wants this expression in parentheses.
    NeedsParentheses,
}

impl Style {
    /// Whether the topic is used without being written.
    pub fn is_implicit(&self) -> bool {
        use Style::*;
        matches!(self, TacitFunction | TacitConstructor | Partial | Await | TopicFirst)
    }
}
