//! Which declaration a name refers to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::type_scopes::TypeScopes;
use crate::syntax::{Field, Kind, Node, NodeId, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    Var,
    Let,
    Const,
    Function,
    Class,
    Import,
    Parameter,
    Def,
    /// The `$$` of a `def`, declared by its body.
    DefTopic,
    Capture,
    Composite,
    CompositeParameter,
    Enum,
    EnumMember,
    Namespace,
    /// An interface, an alias or a type parameter.
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub kind: BindingKind,
    /// The name where it is first declared.
    pub declaration: NodeId,
    pub scope: NodeId,
}

/// The declarations of each scope by name. Several share a name only as captures, or as a
/// function expression and its parameter.
#[derive(Debug, Default)]
pub struct Scopes {
    values: FxHashMap<NodeId, FxHashMap<String, Vec<Binding>>>,
    /// A class, an enum, a namespace and an import are in both, with one binding.
    types: TypeScopes,
}

impl Scopes {
    pub(super) fn new(tree: &Tree, has_types: bool) -> Self {
        let mut scopes = Self::default();
        for node in tree.root().descendants().filter(|it| !it.is_leaf()) {
            scopes.declare_from(node);
            if has_types {
                scopes.types.declare_from(node);
            }
        }
        scopes
    }

    /// `name` is a variable or the name of a type.
    pub fn resolve(&self, name: Node) -> Option<Binding> {
        let as_type = || self.lookup_type(&name.name(), name);
        match (name.kind(), name.parent_kind()) {
            (Kind::TypeName, _) => as_type(),
            (_, Kind::Export | Kind::ExportSpecifier) => {
                self.lookup(&name.name(), name).or_else(as_type)
            }
            _ => self.lookup(&name.name(), name),
        }
    }

    pub fn lookup_type(&self, name: &str, place: Node) -> Option<Binding> {
        self.types.lookup(name, place)
    }

    /// What `name` would refer to if it stood at `place`. That can be a capture made too late.
    pub fn lookup(&self, name: &str, place: Node) -> Option<Binding> {
        for inner in place.ancestors() {
            let scope = inner.parent()?;
            if !is_scope(scope.kind()) {
                continue;
            }
            if let Some(bindings) = self.values.get(&scope.id()).and_then(|names| names.get(name)) {
                let own = bindings.iter().find(|it| it.declaration == place.id());
                if let Some(found) = own.or_else(|| visible(bindings, inner, scope)) {
                    return Some(*found);
                }
            }
            if name == "arguments" && inner.rebinds_this() {
                break;
            }
        }
        None
    }

    /// Every binding declared by `scope` itself.
    pub fn declared_in(&self, scope: Node) -> impl Iterator<Item = (&str, Binding)> {
        let names = self.values.get(&scope.id()).into_iter().flatten();
        names.flat_map(|(name, bindings)| bindings.iter().map(|it| (name.as_str(), *it)))
    }

    pub fn types_declared_in(&self, scope: Node) -> impl Iterator<Item = (&str, Binding)> {
        self.types.declared_in(scope.id())
    }

    /// Every binding of one of these names, in any scope.
    pub fn named(&self, wanted: &FxHashSet<&str>) -> impl Iterator<Item = Binding> {
        let names =
            self.values.values().flatten().filter(|(name, _)| wanted.contains(name.as_str()));
        names.flat_map(|(_, bindings)| bindings).copied()
    }

    fn declare_from(&mut self, node: Node) {
        use BindingKind as Is;
        let name = || node.child(Field::Name);
        match node.kind() {
            Kind::Declarator => {
                let keyword = node.parent().and_then(|it| it.children().next());
                self.declare_variables(name(), keyword, node);
            }
            Kind::ForIn => {
                let keyword = node.child(Field::Kind);
                self.declare_variables(keyword.and(node.child(Field::Left)), keyword, node);
            }
            Kind::FunctionDeclaration | Kind::FunctionSignature => {
                self.declare_hoisted(name(), Is::Function, node)
            }
            Kind::Def => self.declare_hoisted(name(), Is::Def, node),
            Kind::Composite => self.declare_all(name(), Is::Composite, block_around(node)),
            Kind::ClassDeclaration => self.declare_all(name(), Is::Class, block_around(node)),
            Kind::Class => self.declare_all(name(), Is::Class, node),
            Kind::CompositeParameter => {
                let composite = node.ancestors().nth(2).unwrap_or(node);
                self.declare_all(name(), Is::CompositeParameter, composite);
            }
            Kind::Import => {
                for name in node.descendants().filter(|it| it.is_variable()) {
                    self.declare(name, Is::Import, block_around(node));
                }
            }
            Kind::ImportAlias => self.declare_all(name(), Is::Import, block_around(node)),
            Kind::Enum => self.declare_all(name(), Is::Enum, block_around(node)),
            Kind::Namespace => self.declare_all(name(), Is::Namespace, block_around(node)),
            Kind::EnumMember => {
                if let (Some(name), Some(body)) = (name(), node.parent()) {
                    self.declare(name, Is::EnumMember, body);
                }
            }
            Kind::Stage => self.declare_all(name(), Is::Capture, node.parent().unwrap_or(node)),
            Kind::DefBody => {
                let topic =
                    Binding { kind: Is::DefTopic, declaration: node.id(), scope: node.id() };
                self.values.entry(node.id()).or_default().insert("$$".to_owned(), vec![topic]);
            }
            _ => {}
        }
        if node.kind().is_function() || node.kind().is_signature() || node.is(Kind::Catch) {
            let parameters = node.child(Field::Parameters).or(node.child(Field::Parameter));
            self.declare_all(parameters, Is::Parameter, node);
            // After the parameters, which shadow it for all but the name itself.
            if let Some(name) = name().filter(|_| node.is(Kind::Function)) {
                let own = Binding { kind: Is::Function, declaration: name.id(), scope: node.id() };
                let names = self.values.entry(node.id()).or_default();
                names.entry(name.name().into()).or_default().push(own);
            }
        }
    }

    fn declare_variables(&mut self, pattern: Option<Node>, keyword: Option<Node>, at: Node) {
        let lexical_scope = || if at.is(Kind::ForIn) { at } else { block_around(at) };
        match keyword.map(Node::text) {
            Some("var") => self.declare_in_function(pattern, BindingKind::Var, function_body(at)),
            Some("let") => self.declare_all(pattern, BindingKind::Let, lexical_scope()),
            _ => self.declare_all(pattern, BindingKind::Const, lexical_scope()),
        }
    }

    fn declare_hoisted(&mut self, name: Option<Node>, kind: BindingKind, at: Node) {
        match block_around(at) {
            body if body.is_deferred() => self.declare_in_function(name, kind, body),
            block => self.declare_all(name, kind, block),
        }
    }

    /// A `var` or function with the name of a parameter is that parameter.
    fn declare_in_function(&mut self, pattern: Option<Node>, kind: BindingKind, body: Node) {
        for name in pattern.into_iter().flat_map(Node::declared_names) {
            let outer = self.lookup(&name.name(), body);
            let function = body.parent().map(Node::id);
            if !outer
                .is_some_and(|it| it.kind == BindingKind::Parameter && Some(it.scope) == function)
            {
                self.declare(name, kind, body);
            }
        }
    }

    fn declare_all(&mut self, pattern: Option<Node>, kind: BindingKind, scope: Node) {
        for name in pattern.into_iter().flat_map(Node::declared_names) {
            self.declare(name, kind, scope);
        }
    }

    fn declare(&mut self, name: Node, kind: BindingKind, scope: Node) {
        let bindings =
            self.values.entry(scope.id()).or_default().entry(name.name().into()).or_default();
        if bindings.first().is_none_or(|first| first.kind == BindingKind::Capture) {
            bindings.push(Binding { kind, declaration: name.id(), scope: scope.id() });
        }
    }
}

fn is_scope(kind: Kind) -> bool {
    use Kind::*;
    kind.is_function()
        || kind.is_signature()
        || matches!(
            kind,
            Program
                | Block
                | SwitchBody
                | For
                | ForIn
                | Catch
                | Class
                | Pipeline
                | DefBody
                | EnumBody
        )
}

/// Which of a scope's bindings of one name is seen from its child `inner`.
fn visible<'b>(bindings: &'b [Binding], inner: Node, scope: Node) -> Option<&'b Binding> {
    match scope.kind() {
        Kind::Pipeline if scope.children().next() == Some(inner) => None,
        Kind::Pipeline | Kind::DefBody => {
            let end = |it: &Binding| scope.tree().node(it.declaration).span().end;
            let made = bindings.partition_point(|it| end(it) <= inner.span().start);
            bindings.get(made.saturating_sub(1))
        }
        // A method's computed key, and a declaration's own name, are outside the function.
        kind if (kind.is_function() || kind.is_signature())
            && !inner.is_deferred()
            && inner.field() != Field::ReturnType =>
        {
            None
        }
        _ => bindings.first(),
    }
}

pub(super) fn block_around(node: Node) -> Node {
    use Kind::*;
    let is_block = |it: &Node| match it.kind() {
        For => node.parent().is_some_and(|parent| parent.field() == Field::Initializer),
        kind => matches!(kind, Block | SwitchBody),
    };
    node.ancestors().skip(1).find(is_block).unwrap_or(node.tree().root())
}

fn function_body(node: Node) -> Node {
    node.ancestors().find(|it| it.is_deferred()).unwrap_or(node.tree().root())
}
