//! Which declaration the name of a type refers to.

use rustc_hash::FxHashMap;

use super::{Binding, BindingKind, scopes::block_around};
use crate::syntax::{Field, Kind, Node, NodeId};

/// The first declaration of each name, by scope. Later ones merge with it.
#[derive(Debug, Default)]
pub struct TypeScopes(FxHashMap<NodeId, FxHashMap<String, Binding>>);

impl TypeScopes {
    pub fn lookup(&self, name: &str, place: Node) -> Option<Binding> {
        place.ancestors().find_map(|inner| {
            let scope = inner.parent()?;
            let is_outside = match scope.kind() {
                Kind::ConditionalType => matches!(inner.field(), Field::Left | Field::Alternative),
                Kind::Class | Kind::MappedSignature => false,
                _ => inner.field() == Field::Name,
            };
            self.0.get(&scope.id()).filter(|_| !is_outside)?.get(name).copied()
        })
    }

    pub fn declared_in(&self, scope: NodeId) -> impl Iterator<Item = (&str, Binding)> {
        self.0.get(&scope).into_iter().flatten().map(|(name, binding)| (name.as_str(), *binding))
    }

    pub fn declare_from(&mut self, node: Node) {
        use BindingKind as Is;
        let (kind, scope) = match node.kind() {
            Kind::Interface | Kind::TypeAlias => (Is::Type, Some(block_around(node))),
            Kind::ClassDeclaration => (Is::Class, Some(block_around(node))),
            Kind::Enum => (Is::Enum, Some(block_around(node))),
            Kind::Namespace => (Is::Namespace, Some(block_around(node))),
            Kind::ImportAlias => (Is::Import, Some(block_around(node))),
            Kind::Class => (Is::Class, Some(node)),
            Kind::MappedSignature => (Is::Type, Some(node)),
            Kind::TypeParameter => (Is::Type, node.ancestors().nth(2)),
            Kind::InferType => {
                let is_pattern = |it: &Node| {
                    it.field() == Field::Right && it.parent_kind() == Kind::ConditionalType
                };
                (Is::Type, node.ancestors().find(is_pattern).and_then(Node::parent))
            }
            Kind::Import => {
                let names = node.descendants().filter(|it| it.is_variable());
                return names.for_each(|it| self.declare(it, Is::Import, block_around(node)));
            }
            _ => return,
        };
        if let (Some(name), Some(scope)) = (node.child(Field::Name), scope) {
            self.declare(name, kind, scope);
        }
    }

    fn declare(&mut self, name: Node, kind: BindingKind, scope: Node) {
        let binding = Binding { kind, declaration: name.id(), scope: scope.id() };
        self.0.entry(scope.id()).or_default().entry(name.name().into()).or_insert(binding);
    }
}
