//! The record of a composite and of its invocations.

use rustc_hash::FxHashMap;

use super::{Meaning, Model, StageId};
use crate::syntax::{Field, Kind, Node, NodeId, Tree};

impl Model {
    /// Whether other code takes the place of `node`: a composite's body, or an argument.
    pub fn expands(&self, node: Node) -> bool {
        self.invocation(node).is_some()
            || matches!(self.meaning(node), Some(Meaning::Parameter { .. }))
    }

    /// Whether an expansion can assign to, or delete, what a composite is given or returns.
    pub(super) fn composites_assign(&self) -> bool {
        let parameters = self.meanings().filter(|(_, it)| matches!(it, Meaning::Parameter { .. }));
        let invocations = self.invocations.keys().map(|&id| self.node(id));
        parameters.map(|(name, _)| name).chain(invocations).any(|it| {
            let member = it
                .wrapped()
                .parent()
                .filter(|it| matches!(it.kind(), Kind::Member | Kind::Subscript));
            member.into_iter().chain([it]).any(|it| it.is_written() || it.is_operand_of("delete"))
        })
    }

    /// Whether `node` is an argument, a default or the result of a composite, which an expansion
    /// can call, name or assign.
    pub fn is_placed_by_composite(&self, node: Node) -> bool {
        let node = node.wrapped();
        node.parent().is_some_and(|parent| match parent.kind() {
            Kind::Arguments => parent.parent().is_some_and(|it| self.invocation(it).is_some()),
            Kind::Return => node.enclosing_function().is_some_and(|it| it.is(Kind::Composite)),
            kind => kind == Kind::CompositeParameter,
        })
    }
}

#[derive(Debug)]
pub struct Composite {
    pub node: NodeId,
    pub name: String,
    pub parameters: Vec<Parameter>,
    /// The declarators of the body's `const`s.
    pub constants: Vec<NodeId>,
    /// What the body returns.
    pub result: Option<NodeId>,
}

#[derive(Debug)]
pub struct Parameter {
    pub node: NodeId,
    pub name: String,
    pub kind: ParameterKind,
    /// The `number` of `expression<number>`.
    pub declared_type: Option<String>,
    pub default: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    Expression,
    Type,
    Function,
    Attribute,
    Operator,
}

impl ParameterKind {
    pub const ALL: [Self; 5] =
        [Self::Expression, Self::Type, Self::Function, Self::Attribute, Self::Operator];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Expression => "expression",
            Self::Type => "type",
            Self::Function => "function",
            Self::Attribute => "attribute",
            Self::Operator => "operator",
        }
    }
}

#[derive(Debug)]
pub struct Invocation {
    /// The call, or the name in a tacit stage.
    pub node: NodeId,
    pub callee: Callee,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Composite(usize),
    /// An `operator` parameter of the composite that the invocation stands in, by position.
    Operator(usize),
}

#[derive(Clone, Copy, Debug)]
pub enum Argument {
    Written(NodeId),
    /// The implicit topic of this stage.
    Topic(StageId),
    /// A parameter of the `def` whose first stage is the invocation.
    DefParameter(NodeId),
}

impl Composite {
    pub(super) fn read(node: Node) -> Option<Self> {
        let statements = node.child(Field::Body)?.operands();
        let constants =
            statements.clone().filter(|it| it.is(Kind::Lexical)).flat_map(Node::operands);
        let result = statements.clone().find(|it| it.is(Kind::Return));
        Some(Self {
            node: node.id(),
            name: node.child(Field::Name)?.name().into_owned(),
            parameters: node
                .child(Field::Parameters)?
                .operands()
                .filter_map(Parameter::read)
                .collect(),
            constants: constants.map(Node::id).collect(),
            result: result.and_then(|it| it.operands().next()).map(Node::id),
        })
    }

    /// The fewest arguments that an invocation can have.
    pub fn required_arguments(&self) -> usize {
        self.parameters.iter().rposition(|it| it.default.is_none()).map_or(0, |last| last + 1)
    }
}

impl Parameter {
    fn read(node: Node) -> Option<Self> {
        let kind = ParameterKind::named(node.child(Field::Kind)?.text());
        Some(Self {
            node: node.id(),
            name: node.child(Field::Name)?.name().into_owned(),
            kind: kind.unwrap_or(ParameterKind::Expression),
            declared_type: node.child(Field::Type).map(|it| it.text().to_owned()),
            default: node.child(Field::Value).map(Node::id),
        })
    }
}

/// The invocations that close a cycle in a depth-first walk from composite to composite.
pub(super) fn cycles(
    tree: &Tree,
    composites: &[Composite],
    invocations: &FxHashMap<NodeId, Invocation>,
) -> Vec<(NodeId, usize)> {
    let calls_of = |index: usize| {
        tree.node(composites[index].node).descendants().filter_map(|node| {
            match invocations.get(&node.id())?.callee {
                Callee::Composite(target) => Some((node.id(), target)),
                Callee::Operator(_) => None,
            }
        })
    };
    let mut closing = Vec::new();
    let (mut seen, mut on_path) = (vec![false; composites.len()], vec![false; composites.len()]);
    for start in 0..composites.len() {
        let mut path = Vec::new();
        let mut next = Some(start);
        loop {
            if let Some(index) = next.take().filter(|&index| !seen[index]) {
                (seen[index], on_path[index]) = (true, true);
                path.push((index, calls_of(index)));
            }
            let Some((index, calls)) = path.last_mut() else { break };
            match calls.next() {
                Some(call @ (_, target)) if on_path[target] => closing.push(call),
                Some((_, target)) => next = Some(target),
                None => {
                    on_path[*index] = false;
                    path.pop();
                }
            }
        }
    }
    closing
}
