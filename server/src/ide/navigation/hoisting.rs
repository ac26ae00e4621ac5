//! In sloppy mode, a function declared in a block is also a `var` of the function around it.

use std::collections::HashMap;

use crate::{
    analysis::Analysis,
    model::{Binding, BindingKind, FileKind, Scopes},
    syntax::{Field, Kind, Node, NodeId},
};

#[derive(Default)]
pub struct Hoisted {
    /// The variables that such functions make, by name and then by function body.
    variables: HashMap<String, HashMap<NodeId, Binding>>,
    /// The variable that each such function is one with.
    of_declaration: HashMap<NodeId, Binding>,
}

impl Hoisted {
    pub fn new(analysis: &Analysis) -> Self {
        let model = analysis.model();
        let mut hoisted = Self::default();
        if matches!(model.options.kind, FileKind::Pipe | FileKind::Module) {
            return hoisted;
        }
        for function in model.tree.root().descendants().filter(|&it| is_plain_function(it)) {
            hoisted.add(analysis, function);
        }
        hoisted
    }

    fn add(&mut self, analysis: &Analysis, function: Node) -> Option<()> {
        let model = analysis.model();
        let name = function.child(Field::Name)?;
        let own = model.scopes().resolve(name).filter(|it| it.kind == BindingKind::Function)?;
        let block = model.node(own.scope);
        let body = function.ancestors().find(|it| it.is_deferred()).unwrap_or(model.tree.root());
        if block == body || function.ancestors().any(is_strict) || analysis.is_module() {
            return None;
        }
        let variable = match around(model.scopes(), &name.name(), block, body) {
            Some(it) if it.scope == body.id() && is_var_like(it.kind) => it,
            // A parameter, or a lexical name on the way up, keeps the function in its block.
            Some(_) => return None,
            None => Binding { scope: body.id(), ..own },
        };
        let bodies = self.variables.entry(name.name().into_owned()).or_default();
        self.of_declaration.insert(own.declaration, *bodies.entry(body.id()).or_insert(variable));
        Some(())
    }

    /// What `name` refers to, given what block scoping alone has `found`.
    pub fn resolve(&self, name: Node, found: Option<Binding>) -> Option<Binding> {
        let Some(bodies) = self.variables.get(name.name().as_ref()) else { return found };
        let mut inside =
            name.ancestors().take_while(|it| Some(it.id()) != found.map(|it| it.scope));
        let nearer = inside.find_map(|it| bodies.get(&it.id()));
        nearer.or_else(|| self.of_declaration.get(&found?.declaration)).copied().or(found)
    }
}

/// The binding of `name` outside `block` that belongs to the function with this `body`.
fn around(scopes: &Scopes, name: &str, block: Node, body: Node) -> Option<Binding> {
    let binding = scopes.lookup(name, block)?;
    let scope = block.tree().node(binding.scope);
    if scope.is(Kind::Catch)
        && scope.child(Field::Parameter).is_some_and(|it| it.is(Kind::Identifier))
    {
        return around(scopes, name, scope, body);
    }
    let is_parameter = binding.kind == BindingKind::Parameter && body.parent() == Some(scope);
    (is_parameter || scope.ancestors().any(|it| it == body)).then_some(binding)
}

fn is_var_like(kind: BindingKind) -> bool {
    matches!(kind, BindingKind::Var | BindingKind::Function)
}

fn is_plain_function(node: Node) -> bool {
    node.is(Kind::FunctionDeclaration) && node.token("async").or(node.token("*")).is_none()
}

fn is_strict(node: Node) -> bool {
    let has_directives = node.is(Kind::Program) || (node.is(Kind::Block) && node.is_deferred());
    let mut directives = node.operands().map_while(|statement| {
        let value = statement.operands().next()?;
        (statement.is(Kind::ExpressionStatement) && value.is(Kind::String)).then(|| value.text())
    });
    node.is(Kind::ClassBody)
        || (has_directives && directives.any(|it| matches!(it, "'use strict'" | "\"use strict\"")))
}
