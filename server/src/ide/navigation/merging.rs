//! TypeScript's declarations that are one thing: a value and a type that one word can name, and the
//! blocks of a namespace or an enum, which see each other's members.

use std::collections::HashMap;

use super::exports::{declaration_of, is_member};
use crate::{
    model::{Binding, BindingKind, Model},
    syntax::{Field, Kind, Node, NodeId},
};

#[derive(Default)]
pub struct Merged {
    /// For a value and a type that are one, the earlier of the two.
    first: HashMap<NodeId, Binding>,
    members: HashMap<Path, Member>,
}

/// The block that declares the outermost name, and the names from there inwards.
type Path = (NodeId, Vec<String>);

#[derive(Default)]
struct Member {
    as_value: Option<Binding>,
    as_type: Option<Binding>,
}

impl Merged {
    pub fn new(model: &Model) -> Self {
        let mut merged = Self::default();
        if model.options.grammar.has_types() {
            for name in model.tree.root().descendants().filter(|it| it.is_leaf()) {
                merged.join(model, name);
                merged.add_member(model, name);
            }
        }
        merged
    }

    fn join(&mut self, model: &Model, name: Node) -> Option<()> {
        (name.is_variable() && names_value_and_type(name)).then_some(())?;
        let value = model.scopes().lookup(&name.name(), name)?;
        let of_type = model.scopes().lookup_type(&name.name(), name)?;
        (value.scope == of_type.scope).then_some(())?;
        let both = [value, of_type];
        let first = both.into_iter().min_by_key(|it| model.node(it.declaration).span())?;
        self.first.extend(both.map(|it| (it.declaration, first)));
        Some(())
    }

    fn add_member(&mut self, model: &Model, name: Node) -> Option<()> {
        let name = name.parent().filter(|it| it.is(Kind::String)).unwrap_or(name);
        is_member(name).then_some(())?;
        let path = path(name)?;
        let kind = match name.parent_kind() {
            Kind::EnumMember => BindingKind::EnumMember,
            _ => BindingKind::Namespace,
        };
        let own = Binding { kind, declaration: name.id(), scope: name.parent()?.id() };
        let found = model.scopes().resolve(name).filter(|_| !name.is(Kind::PropertyName));
        let binding = found.unwrap_or(own);
        let member = self.members.entry(path).or_default();
        if !name.is(Kind::TypeName) {
            member.as_value.get_or_insert(binding);
        }
        if name.is(Kind::TypeName) || names_value_and_type(name) {
            member.as_type.get_or_insert(binding);
        }
        Some(())
    }

    /// One binding for all that merge with this one.
    pub fn whole(&self, binding: Binding) -> Binding {
        self.first.get(&binding.declaration).copied().unwrap_or(binding)
    }

    /// What `name` refers to, given what the blocks alone have `found`.
    pub fn resolve(&self, name: Node, found: Option<Binding>) -> Option<Binding> {
        if self.members.is_empty() {
            return found;
        }
        let is_type = name.is(Kind::TypeName);
        let is_shared = found.is_some_and(|it| is_member(name.tree().node(it.declaration)));
        for block in name.ancestors() {
            let is_own = found.is_some_and(|it| it.scope == block.id());
            if (is_shared || !is_own)
                && let Some(owner) = owner_of(block)
                && let Some(member) =
                    names_of(owner).rev().find_map(|it| self.member(it, name, is_type))
            {
                return Some(member);
            }
            if is_own {
                break;
            }
        }
        found
    }

    /// The member `name` of the namespace or enum that `owner` declares.
    pub fn member(&self, owner: Node, name: Node, is_type: bool) -> Option<Binding> {
        if self.members.is_empty() {
            return None;
        }
        let mut path = path(owner)?;
        path.1.push(spelling(name));
        let member = self.members.get(&path)?;
        if is_type { member.as_type } else { member.as_value }
    }

    /// Whether this type is also a namespace, or may be one.
    pub fn can_qualify(&self, binding: Binding) -> bool {
        binding.kind != BindingKind::Type || self.first.contains_key(&binding.declaration)
    }
}

fn names_value_and_type(name: Node) -> bool {
    use Kind::*;
    match name.parent_kind() {
        ClassDeclaration | Enum | EnumMember | ImportAlias => name.field() == Field::Name,
        kind => matches!(kind, Namespace | Export | ExportSpecifier),
    }
}

fn owner_of(block: Node) -> Option<Node> {
    let is_owner = |it: &Node| matches!(it.kind(), Kind::Namespace | Kind::Enum);
    block.parent().filter(|it| block.field() == Field::Body && is_owner(it))
}

/// Several for `namespace A.B`.
fn names_of(owner: Node) -> impl DoubleEndedIterator<Item = Node> {
    owner.operands().filter(|it| it.field() != Field::Body)
}

fn spelling(name: Node) -> String {
    name.name().trim_matches(['"', '\'']).to_owned()
}

/// Where the declared `name` stands among the namespaces. All its declarations have one path.
fn path(name: Node) -> Option<Path> {
    let declaration = declaration_of(name).or(name.parent())?;
    let is_block = |it: &Node| matches!(it.kind(), Kind::Block | Kind::EnumBody | Kind::Program);
    let block = declaration.ancestors().find(is_block)?;
    let outer = match name.previous_sibling().filter(|it| it.is_token(".")) {
        Some(dot) => dot.previous_sibling(),
        None => owner_of(block).filter(|_| is_member(name)).and_then(|it| names_of(it).next_back()),
    };
    let mut path = outer.map_or(Some((block.id(), Vec::new())), path)?;
    path.1.push(spelling(name));
    Some(path)
}
