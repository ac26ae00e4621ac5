//! When a value can be computed where the next stage reads it, with no program able to tell.

use super::{Meaning, Model, Pipeline, Stage, Step, Style};
use crate::syntax::{Field, Kind, Node, Precedence};

/// Past so many stages that are only the topic, that topic stands for any expression.
const MAX_IDENTITIES: usize = 128;

/// What evaluating an expression can do, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Nothing, and it comes out the same at any time.
    Inert,
    /// It reads declared variables, which may change.
    Reads,
    Any,
}

impl Effect {
    /// Whether two expressions with these effects may trade places.
    pub fn commutes_with(self, other: Self) -> bool {
        self.min(other) == Self::Inert || self.max(other) == Self::Reads
    }
}

impl Model {
    /// A topic or a capture counts as the constant that it is.
    pub fn effect(&self, node: Node) -> Effect {
        use Kind::*;
        let of_operands = || greatest(node.operands().map(|it| self.effect(it)));
        match node.kind() {
            _ if self.expands(node) => Effect::Any,
            Identifier | Shorthand => match self.meaning(node) {
                Some(Meaning::Topic { .. } | Meaning::Capture { .. }) => Effect::Inert,
                _ if self.is_settled(node, node) => Effect::Inert,
                // A global can have a getter.
                _ if self.has_dynamic_scope()
                    || self.scopes().resolve(node).is_none_or(|it| self.is_ambient(it)) =>
                {
                    Effect::Any
                }
                _ => Effect::Reads,
            },
            kind if kind.is_type_wrapper() => self.effect(node.unwrapped()),
            // It throws until `super()` has run.
            This => Effect::Reads,
            Parenthesized | Pair | Array | Object | Template | Ternary => of_operands(),
            Unary if matches!(node.operator(), "!" | "void" | "typeof") => of_operands(),
            Unary if node.operator() == "-" && node.operands().all(|it| it.is(Number)) => {
                Effect::Inert
            }
            Binary if matches!(node.operator(), "===" | "!==" | "&&" | "||" | "??") => {
                of_operands()
            }
            Method if !node.children().any(|it| it.is(ComputedKey)) => Effect::Inert,
            Arrow | Function | Regex | Topic | StringFragment | Escape | PropertyName => {
                Effect::Inert
            }
            kind if kind.is_primitive_literal() => Effect::Inert,
            _ => Effect::Any,
        }
    }

    /// What `stage` evaluates before it reads its topic, if it does that exactly once in each run.
    pub fn evaluated_before_topic(&self, stage: &Stage) -> Option<Vec<Node<'_>>> {
        let step = stage.step.unasserted();
        let value = self.node(step.node);
        match (&step.style, stage.topic_reads.as_slice()) {
            _ if self.expands(value) => None,
            (Style::TacitFunction, []) => Some(vec![value]),
            (Style::TacitConstructor | Style::TopicFirst, []) => {
                let callee = value.child(Field::Callee)?;
                (value.is(Kind::New) || value.precedence() != Precedence::Open)
                    .then(|| vec![callee])
            }
            (Style::Await, []) => Some(Vec::new()),
            (Style::Partial, []) | (Style::Topical, [_]) => {
                self.evaluated_before(self.written_topic(stage)?, value)
            }
            _ => None,
        }
    }

    /// The first topic of a stage, or its first `?`.
    pub fn written_topic(&self, stage: &Stage) -> Option<Node<'_>> {
        let arguments = self.node(stage.step.node).argument_list();
        match stage.step.style {
            Style::Partial => arguments?.operands().find(|it| it.is(Kind::Placeholder)),
            _ => stage.topic_reads.first().map(|&id| self.node(id)),
        }
    }

    /// What `whole` evaluates before `read`, if that runs exactly once when `whole` does.
    pub fn evaluated_before<'t>(&self, read: Node<'t>, whole: Node<'t>) -> Option<Vec<Node<'t>>> {
        use Kind::*;
        let mut before = Vec::new();
        for node in read.ancestors().take_while(|&node| node != whole) {
            let parent = node.parent()?;
            if parent.kind().is_type_wrapper() && node.field() == Field::Argument {
                continue;
            }
            let is_first = parent.operands().next() == Some(node);
            let always_runs = match parent.kind() {
                Binary => is_first || !matches!(parent.operator(), "&&" | "||" | "??"),
                Ternary => is_first,
                Call | Subscript => {
                    !self.expands(parent) && (is_first || parent.precedence() != Precedence::Open)
                }
                Assignment => node.field() == Field::Right,
                Parenthesized | Unary | Await | Throw | Yield | Spread | Arguments | Array
                | Object | Pair | ComputedKey | Template | Substitution | Member | New
                | Sequence => true,
                _ => false,
            };
            always_runs.then_some(())?;
            before.extend(parent.operands().take_while(|&it| it != node));
        }
        Some(before)
    }

    /// Whether the expression of `stage`, written at `place`, would act otherwise than its value
    /// does: as a reference, as a name that need not exist, or as a function that gains a name.
    pub fn differs_at(&self, stage: &Stage, place: Node) -> bool {
        let is_anywhere = self.is_placed_by_composite(place);
        let is_referred_to = is_anywhere || place.is_used_as_reference();
        let is_named = is_anywhere || place.is_named_by_its_place();
        let is_tested = place.is_operand_of("typeof");
        let value = (is_referred_to || is_named || is_tested).then(|| self.expression_of(stage));
        let Some(value) = value.flatten() else { return false };
        // Any expression may come to stand for one of these.
        let is_open = self.expands(value)
            || value.is(Kind::Pipeline)
            || matches!(self.meaning(value), Some(Meaning::Topic { .. }));
        let is_reference =
            matches!(value.kind(), Kind::Member | Kind::Subscript | Kind::Identifier);
        (is_referred_to && (is_open || is_reference))
            || (is_tested && (is_open || value.is(Kind::Identifier)))
            || (is_named && (is_open || value.is_anonymous_function()))
    }

    /// The expression that `stage` is once earlier values stand in it; `None` for an implicit call.
    pub fn expression_of(&self, stage: &Stage) -> Option<Node<'_>> {
        let bare = |step: &Step| self.node(step.node).unwrapped();
        // A stage that is only the topic passes on the expression before it.
        let is_identity =
            |it: &&Stage| it.id.index > 0 && it.topic_reads.contains(&bare(&it.step).id());
        let Pipeline { stages, .. } = &self.pipelines[stage.id.pipeline];
        let source = stages[..=stage.id.index]
            .iter()
            .rev()
            .take(MAX_IDENTITIES)
            .find(|it| !is_identity(it))
            .unwrap_or(stage);
        Some(bare(&source.step))
            .filter(|&it| !source.step.unasserted().style.is_implicit() || self.expands(it))
    }
}

/// Stops at the first that can do anything.
pub fn greatest(mut effects: impl Iterator<Item = Effect>) -> Effect {
    let most =
        effects.try_fold(Effect::Inert, |most, it| (it != Effect::Any).then(|| most.max(it)));
    most.unwrap_or(Effect::Any)
}
