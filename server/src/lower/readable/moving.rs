//! Whether a value can be computed before or after the code around the place that uses it.
//!
//! Unlike the form `js`, this takes the lookup of a callee `f` or `o.f` for no effect, unless the
//! file assigns it.

use crate::{
    model::{BindingKind, Effect, Meaning, Model},
    syntax::{Field, Kind, Node},
};

/// What computing a value involves.
#[derive(Clone, Copy)]
pub struct Moved {
    pub effect: Effect,
    /// Whether it may `await` or `yield`, so that a declaration can run meanwhile.
    pub suspends: bool,
}

impl Moved {
    pub fn of(model: &Model, value: Node) -> Self {
        // Any expression may come to stand for one of these.
        let is_open = |it: Node| {
            model.expands(it) || matches!(model.meaning(it), Some(Meaning::Topic { .. }))
        };
        if value.descendants_where(|it| !it.is_deferred()).any(is_open) {
            return Self { effect: Effect::Any, suspends: true };
        }
        Self { effect: effect(model, value), suspends: value.suspension().is_some() }
    }

    /// Whether `place` runs exactly once when `whole` does, and what runs before it can as well
    /// run after this value.
    pub fn can_wait_for(self, model: &Model, place: Node, whole: Node) -> bool {
        let mut between = place.ancestors().take_while(|&it| it != whole);
        let head = between.find(|it| it.parent_kind() == Kind::Stage);
        let before = model.evaluated_before(place, head.unwrap_or(whole));
        before.is_some_and(|nodes| nodes.into_iter().all(|it| self.can_pass(model, it)))
            && head.and_then(Node::parent).is_none_or(|stage| {
                stage.previous_sibling().is_none()
                    && stage.parent().is_some_and(|it| self.can_wait_for(model, it, whole))
            })
    }

    fn can_pass(self, model: &Model, node: Node) -> bool {
        let is_target = node.field() == Field::Left && node.parent_kind() == Kind::Assignment;
        match node.kind() {
            _ if node.field() == Field::Callee => self.can_pass_callee(model, node),
            Kind::Identifier if is_target => !model.expands(node),
            Kind::OptionalChain => true,
            Kind::Parenthesized | Kind::Pair | Kind::Array | Kind::Object if !is_target => {
                node.operands().all(|it| self.can_pass(model, it))
            }
            _ if is_target => self.effect == Effect::Inert,
            _ => {
                self.effect.commutes_with(effect(model, node))
                    || (!self.suspends && is_constant_from_above(model, node))
            }
        }
    }

    pub fn can_pass_callee(self, model: &Model, callee: Node) -> bool {
        let callee = callee.unwrapped();
        if self.effect == Effect::Inert || model.effect(callee) == Effect::Inert {
            return true;
        }
        let key = callee.child(Field::Property).filter(|_| callee.is_dotted_name());
        let name = key.and(callee.child(Field::Object)).unwrap_or(callee);
        if !name.is(Kind::Identifier) || key.into_iter().chain([name]).any(|it| model.expands(it)) {
            return false;
        }
        let is_hoisted = model.scopes().resolve(name).is_none_or(|it| {
            use BindingKind::*;
            !matches!(it.kind, Var | Let | Const | Class)
        });
        let may_be_declared_meanwhile =
            self.suspends && !is_hoisted && !is_declared_above(model, name);
        let properties = model.assigned_properties();
        let is_assigned = model.is_assigned(name)
            || properties.has_global(name)
            || key.is_some_and(|key| properties.has(name, key));
        self.effect == Effect::Reads || !(is_assigned || may_be_declared_meanwhile)
    }
}

/// Two names may trade places, even where they are globals.
fn effect(model: &Model, node: Node) -> Effect {
    let is_name = node.kind().is_name() && !model.expands(node);
    model.effect(node).min(if is_name { Effect::Reads } else { Effect::Any })
}

/// Not yet settled, since a hoisted function can read it early. Then it fails in either order.
fn is_constant_from_above(model: &Model, node: Node) -> bool {
    node.kind().is_name() && is_declared_above(model, node) && model.never_changes(node)
}

fn is_declared_above(model: &Model, name: Node) -> bool {
    let declaration = model.scopes().resolve(name).map(|it| model.node(it.declaration));
    let declares = |it: &Node| matches!(it.kind(), Kind::Declarator | Kind::ClassDeclaration);
    let whole = declaration
        .filter(|it| it.parent_kind() != Kind::CompositeParameter)
        .and_then(|it| it.ancestors().take_while(|it| !it.is_deferred()).find(declares));
    whole.is_some_and(|it| it.span().end <= name.span().start)
}
