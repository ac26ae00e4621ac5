//! Finds the pipelines that a bundler would drop, if unused, were they nested calls.

use super::Emitter;
use crate::{
    model::{Meaning, Model, Pipeline, Style},
    syntax::{Field, Kind, Node},
};

/// Bundlers know that reading these, or a property of one, has no effect.
const BUILT_INS: [&str; 52] = [
    "Array",
    "ArrayBuffer",
    "BigInt",
    "BigInt64Array",
    "BigUint64Array",
    "Boolean",
    "DataView",
    "Date",
    "Error",
    "EvalError",
    "Float32Array",
    "Float64Array",
    "Function",
    "Infinity",
    "Int16Array",
    "Int32Array",
    "Int8Array",
    "Intl",
    "JSON",
    "Map",
    "Math",
    "NaN",
    "Number",
    "Object",
    "Promise",
    "Proxy",
    "RangeError",
    "ReferenceError",
    "Reflect",
    "RegExp",
    "Set",
    "String",
    "Symbol",
    "SyntaxError",
    "TypeError",
    "URIError",
    "Uint16Array",
    "Uint32Array",
    "Uint8Array",
    "Uint8ClampedArray",
    "WeakMap",
    "WeakSet",
    "decodeURI",
    "decodeURIComponent",
    "encodeURI",
    "encodeURIComponent",
    "globalThis",
    "isFinite",
    "isNaN",
    "parseFloat",
    "parseInt",
    "undefined",
];

impl<'m> Emitter<'m> {
    pub(super) fn could_be_dropped(&mut self, pipeline: &'m Pipeline) -> bool {
        let node = self.model.node(pipeline.node);
        if !self.output.is_shipped() || self.is_expanding() || node.ancestors().any(runs_later) {
            return false;
        }
        let unit = node.ancestors().find(|it| it.is(Kind::Declarator)).unwrap_or(node.statement());
        if self.droppable.is_none_or(|(last, _)| last != unit.id()) {
            self.droppable = Some((unit.id(), is_droppable(self.model, unit)));
        }
        self.droppable.is_some_and(|(_, answer)| answer)
    }
}

fn runs_later(node: Node) -> bool {
    node.is_deferred() && node.parent().is_some_and(|it| !is_static_field(it))
}

fn is_static_field(node: Node) -> bool {
    node.is(Kind::FieldDefinition) && node.token("static").is_some()
}

fn is_droppable(model: &Model, unit: Node) -> bool {
    let statement = unit.top_level_statement();
    let inside = || unit.descendants_where(|it| !runs_later(it)).filter(|&it| !runs_later(it));
    // The function that the constants stand in would change what these mean.
    let needs_its_place = || unit.suspension().is_some() || inside().any(Node::is_eval);
    statement == unit.statement()
        && !statement.kind().is_loop()
        && inside().all(|it| !has_effect(model, it) || is_in_marked_callee(model, it))
        && !needs_its_place()
}

/// Of the node alone. What runs a getter or converts a value counts, as it does for esbuild.
fn has_effect(model: &Model, node: Node) -> bool {
    use Kind::*;
    let is_built_in =
        |it: Node| BUILT_INS.contains(&it.text()) && model.scopes().resolve(it).is_none();
    match node.kind() {
        Stage => model.stage_around(node).is_some_and(|stage| {
            !matches!(stage.step.style, Style::Head | Style::Topical)
                && !model.node(stage.step.node).is_marked_pure()
                && !is_harmless_callee(model, model.node(stage.step.node))
        }),
        New if node.argument_list().is_none_or(|it| it.operands().next().is_none()) => {
            !node.is_marked_pure() && !node.child(Field::Callee).is_some_and(is_built_in)
        }
        Call | New => {
            !node.is_marked_pure()
                && !node.child(Field::Callee).is_some_and(|it| is_harmless_callee(model, it))
        }
        Member => !node.child(Field::Object).is_some_and(|it| {
            is_built_in(it) || (it.text() == "Object.prototype" && !has_effect(model, it))
        }),
        Identifier | Shorthand => match model.meaning(node) {
            Some(meaning) => matches!(meaning, Meaning::Composite { .. }),
            None => {
                node.is_variable()
                    && !is_built_in(node)
                    && !node.is_operand_of("typeof")
                    && model.scopes().resolve(node).is_none()
            }
        },
        Unary => node.operator() == "delete",
        kind => matches!(
            kind,
            Subscript
                | Assignment
                | AugmentedAssignment
                | Update
                | Throw
                | ThrowStatement
                | If
                | SwitchBody
        ),
    }
}

/// Whether bundlers drop its calls without a mark on each.
fn is_harmless_callee(model: &Model, callee: Node) -> bool {
    if !callee.is(Kind::Identifier) {
        return callee.text() == "Object.freeze" && !has_effect(model, callee);
    }
    model.scopes().resolve(callee).is_some_and(|binding| {
        let name = model.node(binding.declaration);
        let value = name.parent().and_then(|it| it.child(Field::Value));
        let declaration = name.ancestors().take_while(|it| !it.is(Kind::Program));
        declaration.chain(value).any(Node::is_marked_free_of_effects)
    })
}

/// A marked call is dropped with its callee.
fn is_in_marked_callee(model: &Model, node: Node) -> bool {
    let is_tacit = |it: Node| {
        it.wrapped().parent_kind() == Kind::Stage
            && model
                .stage_around(it)
                .is_some_and(|it| matches!(it.step.unasserted().style, Style::TacitFunction))
    };
    node.ancestors().any(|it| match it.field() {
        Field::Callee => it.parent().is_some_and(Node::is_marked_pure),
        _ => is_tacit(it) && it.is_marked_pure(),
    })
}
