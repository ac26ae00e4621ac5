//! What each name and topic refers to, from the model's meanings and scopes.

use std::{borrow::Cow, cell::OnceCell};

use super::{hoisting::Hoisted, merging::Merged, unclosed::Unclosed};
use crate::{
    analysis::Analysis,
    model::{Binding, BindingKind, Meaning, Model, StageId},
    syntax::{Field, Kind, Node},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Referent<'a> {
    Declared(Binding),
    /// A name that the file does not declare.
    Global(Cow<'a, str>),
    /// The value that enters this stage.
    Topic(StageId),
}

pub struct Names<'a> {
    pub analysis: &'a Analysis,
    pub model: &'a Model,
    hoisted: OnceCell<Hoisted>,
    merged: OnceCell<Merged>,
    unclosed: OnceCell<Unclosed>,
}

impl<'a> Names<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        Self {
            analysis,
            model: analysis.model(),
            hoisted: OnceCell::new(),
            merged: OnceCell::new(),
            unclosed: OnceCell::new(),
        }
    }

    /// The name or topic that a cursor touches.
    pub fn at(&self, offset: usize) -> Option<(Node<'a>, Referent<'a>)> {
        self.model.tree.tokens_at(offset).find_map(|token| {
            let node = token.parent().filter(|it| it.is(Kind::Topic)).unwrap_or(token);
            Some((node, self.referent(node)?))
        })
    }

    pub fn referent(&self, node: Node<'a>) -> Option<Referent<'a>> {
        Some(match self.own_referent(node)? {
            Referent::Declared(binding) => Referent::Declared(self.merged().whole(binding)),
            other => other,
        })
    }

    /// As [`Names::referent`], but a type stays apart from the value that it is one with.
    pub fn own_referent(&self, node: Node<'a>) -> Option<Referent<'a>> {
        let is_name = node.is_variable() || node.is(Kind::TypeName);
        match self.model.meaning(node) {
            Some(Meaning::Topic { stage }) => Some(Referent::Topic(stage)),
            // Also as a property name, which is how an `attribute` parameter is used.
            Some(
                Meaning::Capture { .. } | Meaning::Composite { .. } | Meaning::Parameter { .. },
            ) => self.model.scopes().resolve(node).map(Referent::Declared),
            None if node.is(Kind::PropertyName) => self.member(node).map(Referent::Declared),
            None if is_name && !node.span().is_empty() => match self.binding(node) {
                Some(binding) if binding.kind == BindingKind::DefTopic => None,
                Some(binding) => Some(Referent::Declared(binding)),
                None => Some(Referent::Global(node.name())),
            },
            _ => None,
        }
    }

    fn merged(&self) -> &Merged {
        self.merged.get_or_init(|| Merged::new(self.model))
    }

    /// The member of an enum or a namespace that a property's name stands for.
    fn member(&self, name: Node<'a>) -> Option<Binding> {
        self.model.options.grammar.has_types().then_some(())?;
        let parent = name.parent()?;
        if parent.is(Kind::EnumMember) {
            return self.merged().resolve(name, None);
        }
        (name.field() == Field::Property).then_some(())?;
        let qualifier = parent.child(Field::Module);
        let owner = qualifier.or(parent.child(Field::Object))?;
        let is_path = owner.is(Kind::Member) || owner.child(Field::Module).is_some();
        let owner = owner.child(Field::Property).filter(|_| is_path).unwrap_or(owner);
        let Referent::Declared(owner) = self.referent(owner)? else { return None };
        self.merged().member(self.model.node(owner.declaration), name, qualifier.is_some())
    }

    fn binding(&self, name: Node) -> Option<Binding> {
        let found = if name.is(Kind::TypeName) { self.of_type(name) } else { self.of_value(name) };
        let found = self.merged().resolve(name, found);
        self.unclosed.get_or_init(|| Unclosed::new(&self.model.tree)).resolve(name, found)
    }

    fn of_type(&self, name: Node) -> Option<Binding> {
        let scopes = self.model.scopes();
        let outer = |it: &Binding| scopes.lookup_type(&name.name(), self.model.node(it.scope));
        std::iter::successors(scopes.resolve(name), outer)
            .find(|&it| name.field() != Field::Module || self.merged().can_qualify(it))
    }

    fn of_value(&self, name: Node) -> Option<Binding> {
        let scopes = self.model.scopes();
        let found = scopes.resolve(name).map(|binding| match binding.kind {
            // In `catch (e) { var e = 1 }` one name stands for both variables, so they are one.
            BindingKind::Var => {
                scopes.resolve(self.model.node(binding.declaration)).unwrap_or(binding)
            }
            _ => binding,
        });
        self.hoisted.get_or_init(|| Hoisted::new(self.analysis)).resolve(name, found)
    }

    /// Everything that refers to `referent`, in source order.
    pub fn occurrences(&self, referent: &Referent) -> Vec<Node<'a>> {
        let model = self.model;
        let name = match referent {
            Referent::Declared(binding) => model.node(binding.declaration).name(),
            Referent::Global(name) => name.clone(),
            Referent::Topic(stage) => {
                let reads = model.stage(*stage).topic_reads.iter().map(|&id| model.node(id));
                return reads.filter(|&it| self.referent(it).as_ref() == Some(referent)).collect();
            }
        };
        // The spelling only saves resolving names that cannot match.
        let could_match = |node: &Node| {
            (node.kind().is_name() || matches!(node.kind(), Kind::PropertyName | Kind::TypeName))
                && node.name() == name
        };
        let candidates = model.tree.root().descendants().filter(could_match);
        candidates.filter(|&it| self.referent(it).as_ref() == Some(referent)).collect()
    }
}
