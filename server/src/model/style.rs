//! Decides how the topic reaches a stage, from its form and from what it reads.

use super::{Dialect, Step, Style};
use crate::syntax::{Field, Kind, Node, Precedence};

/// The style of a stage after `|>`.
pub fn of_stage(value: Node, dialect: Dialect, reads: bool) -> Style {
    let is_loose = match value.kind() {
        Kind::Arrow => dialect != Dialect::Fsharp,
        Kind::Ternary => dialect != Dialect::Pipe,
        Kind::Yield => value.enclosing_function().is_some_and(|it| it.token("*").is_some()),
        _ => value.precedence() <= Precedence::Assignment,
    };
    match dialect {
        _ if is_loose => Style::NeedsParentheses,
        Dialect::Fsharp if value.text() == "await" => Style::Await,
        Dialect::Minimal | Dialect::Fsharp => applied(value),
        _ if is_bare_await(value) => Style::TopicMissing,
        Dialect::Pipe if let Some(style) = asserted_tacit(value) => style,
        Dialect::Smart if is_simple_reference(value) => Style::TacitFunction,
        _ if reads => Style::Topical,
        _ => Style::TopicMissing,
    }
}

impl Dialect {
    /// Whether a call or `new` of `callee`, with the topic alone, can be written as a tacit stage.
    /// A tacit `eval` would be indirect.
    pub fn can_be_tacit(self, callee: Node) -> bool {
        let has_form = match self {
            Self::Pipe => true,
            Self::Hack(_) => false,
            Self::Smart | Self::Minimal | Self::Fsharp => callee.parent_kind() != Kind::New,
        };
        let name = if self == Self::Smart { callee } else { callee.without_type_arguments() };
        has_form && name.is_dotted_name() && !callee.is_eval()
    }
}

/// Only in a function that is not async can `await` be the name of a function.
fn is_bare_await(value: Node) -> bool {
    value.text() == "await"
        && value.enclosing_function().is_none_or(|it| it.token("async").is_some())
}

fn asserted_tacit(value: Node) -> Option<Style> {
    let Some(inner) = asserted(value) else { return tacit(value) };
    Some(Style::Asserted(Box::new(Step { node: inner.id(), style: asserted_tacit(inner)? })))
}

fn asserted(value: Node) -> Option<Node> {
    value.is(Kind::Assertion).then(|| value.child(Field::Argument))?
}

fn tacit(value: Node) -> Option<Style> {
    let is_constructor = value.is(Kind::New)
        && value.child(Field::Arguments).is_none()
        && value
            .child(Field::Callee)
            .is_some_and(|it| it.without_type_arguments().is_dotted_name());
    if is_constructor {
        return Some(Style::TacitConstructor);
    }
    value.without_type_arguments().is_dotted_name().then_some(Style::TacitFunction)
}

/// Babel decides after it has dropped parentheses, and lets private names through.
fn is_simple_reference(value: Node) -> bool {
    value.without_parentheses().is_dotted_name_with(|_| true)
}

fn applied(value: Node) -> Style {
    let mut left_edge = std::iter::successors(Some(value), |it| it.children().next());
    let mut arguments = value.argument_list().into_iter().flat_map(Node::operands);
    if left_edge.any(|it| it.is(Kind::Await)) || value.text() == "await" {
        Style::NeedsParentheses
    } else if value.is(Kind::Call) && arguments.any(|it| it.is(Kind::Placeholder)) {
        Style::Partial
    } else {
        Style::TacitFunction
    }
}

fn is_call(node: Node) -> bool {
    matches!(node.kind(), Kind::Call | Kind::New) && node.argument_list().is_some()
}

fn is_fan_out(node: Node) -> bool {
    node.is(Kind::Array)
        && node.operands().next().is_some()
        && node.operands().all(|item| is_call(item) || tacit(item).is_some())
}

/// Whether `node` is a stage of a `def`, or a branch or a fan-out item of one.
pub fn is_def_step(node: Node) -> bool {
    node.parent().is_some_and(|parent| match parent.kind() {
        Kind::Stage => parent.parent_kind() == Kind::DefBody,
        Kind::ConditionalStage => node.field() != Field::Condition,
        Kind::Assertion => node.field() == Field::Argument && is_def_step(parent),
        Kind::Array => is_def_step(parent) && is_fan_out(parent),
        _ => false,
    })
}

/// What one stage of a `def` reads.
pub struct DefReads<'r> {
    pub topic: &'r dyn Fn(Node) -> bool,
    pub topic_or_capture: &'r dyn Fn(Node) -> bool,
}

/// What the conditional around a step has settled for it.
#[derive(Clone, Copy, Default)]
struct Settled {
    calls_as_written: bool,
    any_value_goes: bool,
}

impl DefReads<'_> {
    pub fn step(&self, value: Node) -> Step {
        self.step_within(value, Settled::default())
    }

    fn step_within(&self, value: Node, settled: Settled) -> Step {
        let reads = (self.topic_or_capture)(value);
        let is_item = value.parent_kind() == Kind::Array;
        let style = if let Some(branches) = self.branches(value, settled) {
            Style::Conditional(Box::new(branches))
        } else if let Some(inner) = asserted(value) {
            match self.step_within(inner, settled) {
                Step { style: style @ (Style::Topical | Style::TopicMissing), .. } => style,
                inner => Style::Asserted(Box::new(inner)),
            }
        } else if is_fan_out(value) {
            Style::FanOut(value.operands().map(|it| self.step_within(it, settled)).collect())
        } else if (self.topic)(value) || (reads && is_item && value.is(Kind::Identifier)) {
            Style::Topical
        } else if is_bare_await(value) {
            Style::TopicMissing
        } else if let Some(style) = tacit(value) {
            style
        } else if is_call(value) && !reads && !settled.calls_as_written {
            Style::TopicFirst
        } else if reads || settled.any_value_goes {
            Style::Topical
        } else {
            Style::TopicMissing
        };
        Step { node: value.id(), style }
    }

    fn branches(&self, value: Node, outer: Settled) -> Option<[Step; 2]> {
        if !value.is(Kind::ConditionalStage) {
            return None;
        }
        let branches = [value.child(Field::Consequence)?, value.child(Field::Alternative)?];
        // The outermost conditional has looked at the branches of those inside it.
        let is_outermost = value.parent_kind() != Kind::ConditionalStage;
        let settled = Settled {
            calls_as_written: outer.calls_as_written || (is_outermost && self.branch_reads(value)),
            any_value_goes: outer.any_value_goes || (self.topic_or_capture)(value),
        };
        Some(branches.map(|branch| self.step_within(branch, settled)))
    }

    /// In `A if t else B if u else C`, the test `u` is no branch.
    fn branch_reads(&self, value: Node) -> bool {
        if !value.is(Kind::ConditionalStage) {
            return (self.topic_or_capture)(value);
        }
        value.operands().any(|it| it.field() != Field::Condition && self.branch_reads(it))
    }
}

/// Whether the topic of a stage around `node` cannot be read inside it.
pub fn hides_topic(node: Node, dialect: Dialect) -> bool {
    let is_body = || {
        node.is(Kind::Block)
            && matches!(node.parent_kind(), Kind::Function | Kind::FunctionDeclaration)
    };
    dialect == Dialect::Smart && (node.is(Kind::ClassBody) || is_body())
}
