//! Declarations whose name is seen from outside their scope.

use crate::{
    model::{Binding, BindingKind, Model},
    syntax::{Field, Grammar, Kind, Node},
    text::word_spans,
};

/// The declaration that has `name` as its name, or in its pattern.
pub fn declaration_of(name: Node) -> Option<Node> {
    let declares = |it: &Node| it.kind().declares() || it.kind().declares_in_typescript();
    name.ancestors().find(declares).filter(|declaration| {
        declaration.child(Field::Name).is_some_and(|pattern| {
            pattern == name
                || (pattern.span().contains(name.span())
                    && pattern.declared_names().any(|it| it == name))
        })
    })
}

/// What stands around the declaration of `name`, which may be an `export` or a block.
fn holder(name: Node) -> Option<Node> {
    let is_part = |it: &Node| matches!(it.kind(), Kind::Lexical | Kind::Var | Kind::Ambient);
    declaration_of(name)?.ancestors().skip(1).find(|it| !is_part(it))
}

pub fn is_exported_declaration(name: Node) -> bool {
    holder(name).is_some_and(|it| it.is(Kind::Export) && it.token("default").is_none())
}

pub fn exports_name(model: &Model, name: &str) -> bool {
    let is_exported = |it: Node| {
        let is_outer_name =
            it.parent_kind() == Kind::ExportSpecifier && it.next_sibling().is_none();
        it.text() == name && (is_outer_name || is_exported_declaration(it) && !is_member(it))
    };
    word_spans(model.text(), name).any(|it| is_exported(model.tree.covering(it)))
}

/// Whether `name` declares a member of an enum or a namespace.
pub fn is_member(name: Node) -> bool {
    let is_in_namespace = |it: Node| it.parent_kind() == Kind::Namespace;
    match name.parent_kind() {
        Kind::EnumMember => name.field() == Field::Name,
        Kind::Namespace if name.is(Kind::PropertyName) => true,
        _ if !name.kind().is_name() && !name.is(Kind::TypeName) => false,
        _ => holder(name).is_some_and(|holder| match holder.kind() {
            Kind::Export => holder.parent().is_some_and(is_in_namespace),
            _ => is_in_namespace(holder) && holder.ancestors().any(|it| it.is(Kind::Ambient)),
        }),
    }
}

/// Why TypeScript knows this binding by its name elsewhere too, as the rest of a sentence.
pub fn outside_use(model: &Model, binding: Binding) -> Option<&'static str> {
    let name = model.node(binding.declaration);
    let is_ambient = model.options.grammar == Grammar::Declarations
        || name.ancestors().any(|it| it.is(Kind::Ambient));
    if is_member(name) {
        Some("is a member of an enum or a namespace, and so a property")
    } else if is_parameter_property(name) {
        Some("is also a property of its class")
    } else if is_ambient && binding.kind != BindingKind::Import && declaration_of(name).is_some() {
        Some("is only declared here, and is defined elsewhere under this name")
    } else {
        None
    }
}

fn is_parameter_property(name: Node) -> bool {
    name.parent_kind() == Kind::TypedParameter
        && name.previous_sibling().is_some_and(Node::is_modifier)
}
