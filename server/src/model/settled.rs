//! Which variables can be read earlier or later without a program being able to tell.

use rustc_hash::FxHashSet;

use super::{Binding, BindingKind, FileKind, Model};
use crate::syntax::{Field, Kind, Node, NodeId};

/// What can change a variable in this file.
#[derive(Debug, Default)]
pub struct Writes {
    /// By declaration.
    assigned: FxHashSet<NodeId>,
    /// The undeclared names that are assigned.
    globals: FxHashSet<String>,
    /// In sloppy code, a function in a block also assigns a `var` of its name.
    block_functions: FxHashSet<String>,
    /// In sloppy code, `arguments` is a second way to their parameters.
    aliasing_functions: FxHashSet<NodeId>,
    /// Whether a composite assigns to an argument, which could be any variable.
    through_composites: bool,
}

impl Writes {
    fn new(model: &Model) -> Self {
        let mut writes = Self { through_composites: model.composites_assign(), ..Self::default() };
        let is_sloppy = !model.is_module();
        for node in model.tree.root().descendants() {
            let target = match node.kind() {
                Kind::Assignment | Kind::AugmentedAssignment => node.child(Field::Left),
                Kind::Update => node.child(Field::Argument),
                Kind::ForIn if node.child(Field::Kind).is_none_or(|it| it.text() == "var") => {
                    node.child(Field::Left)
                }
                Kind::Declarator if node.parent_kind() == Kind::Var => node.child(Field::Name),
                Kind::FunctionDeclaration | Kind::Def if is_sloppy && is_in_plain_block(node) => {
                    writes
                        .block_functions
                        .extend(node.child(Field::Name).map(|it| it.name().into()));
                    None
                }
                Kind::Identifier | Kind::Shorthand if is_sloppy && node.name() == "arguments" => {
                    let function = node.ancestors().find(|it| it.rebinds_this());
                    writes.aliasing_functions.extend(function.and_then(Node::parent).map(Node::id));
                    None
                }
                _ => None,
            };
            for name in target.into_iter().flat_map(Node::declared_names) {
                let Some(binding) = model.scopes().resolve(name) else {
                    writes.globals.insert(name.name().into());
                    continue;
                };
                // The test of a later `case` runs before the statements above it.
                let runs_once = node.is(Kind::Declarator)
                    && binding.declaration == name.id()
                    && !node
                        .ancestors()
                        .take_while(|it| !it.is_deferred())
                        .any(|it| it.kind().is_loop() || it.is(Kind::SwitchBody));
                writes.assigned.extend((!runs_once).then_some(binding.declaration));
            }
        }
        writes
    }
}

fn is_in_plain_block(function: Node) -> bool {
    function.parent().is_some_and(|it| !it.is(Kind::Program) && !it.is_deferred())
}

/// In a cycle of imports, `export default function () {}` can be called early too.
fn is_hoisted(node: Node) -> bool {
    matches!(node.kind(), Kind::FunctionDeclaration | Kind::Def | Kind::Composite)
        || (node.is(Kind::Function) && node.parent_kind() == Kind::Export)
}

impl Model {
    /// Whether the file is certainly a module, and so is strict and has a top level of its own.
    pub fn is_module(&self) -> bool {
        *self.is_module.get_or_init(|| match self.options.kind {
            FileKind::Pipe | FileKind::Module => true,
            FileKind::Script if !self.options.grammar.has_types() => false,
            FileKind::Script | FileKind::Either => self.tree.root().has_module_syntax(),
        })
    }

    /// Whether a direct `eval` or a `with` could change any variable, or what a name refers to.
    pub(super) fn has_dynamic_scope(&self) -> bool {
        *self.has_dynamic_scope.get_or_init(|| {
            let has = |word: &str| {
                memchr::memmem::find(self.text().as_bytes(), word.as_bytes()).is_some()
            };
            let is_dynamic = |it: Node| it.is(Kind::With) || it.is_direct_eval();
            (has("eval") || has(r"\u") || (!self.is_module() && has("with")))
                && self.tree.root().descendants().any(is_dynamic)
        })
    }

    /// Whether reading the variable `name` at `place` cannot throw, and gives what it will give at
    /// any later time.
    pub fn is_settled(&self, name: Node, place: Node) -> bool {
        if self.has_dynamic_scope() {
            return false;
        }
        match self.scopes().resolve(name) {
            Some(binding) if self.is_ambient(binding) => false,
            Some(binding) => self.is_initialised(binding, place) && self.is_fixed(binding, name),
            None => matches!(name.text(), "undefined" | "NaN" | "Infinity"),
        }
    }

    /// Whether the variable `name` keeps the value that its declaration gives it.
    pub fn never_changes(&self, name: Node) -> bool {
        let binding = self.scopes().resolve(name).filter(|it| it.kind != BindingKind::Import);
        !self.has_dynamic_scope() && binding.is_some_and(|it| self.is_fixed(it, name))
    }

    /// Whether this file may assign the variable `name`, apart from where it declares it.
    pub fn is_assigned(&self, name: Node) -> bool {
        let writes = self.writes.get_or_init(|| Writes::new(self));
        let is_target = match self.scopes().resolve(name) {
            Some(it) if matches!(it.kind, BindingKind::Const | BindingKind::Import) => {
                return false;
            }
            Some(it) => writes.assigned.contains(&it.declaration),
            None => writes.globals.contains(name.name().as_ref()),
        };
        is_target || writes.through_composites || self.has_dynamic_scope()
    }

    /// Whether it is only declared to exist, and so is a global like any other.
    pub(super) fn is_ambient(&self, binding: Binding) -> bool {
        self.options.grammar.has_types()
            && self.node(binding.declaration).ancestors().any(|it| it.is(Kind::Ambient))
    }

    fn is_fixed(&self, binding: Binding, name: Node) -> bool {
        if self.may_be_reactive(binding) {
            return false;
        }
        if binding.kind == BindingKind::Const && self.is_module() {
            return true;
        }
        let writes = self.writes.get_or_init(|| Writes::new(self));
        let scope = self.node(binding.scope);
        let is_shared = (!self.is_module() && scope.is(Kind::Program))
            || scope.parent_kind() == Kind::Namespace;
        let can_change = match binding.kind {
            BindingKind::Const => false,
            BindingKind::Parameter if writes.aliasing_functions.contains(&binding.scope) => true,
            _ => {
                is_shared
                    || writes.through_composites
                    || writes.assigned.contains(&binding.declaration)
            }
        };
        !can_change && !writes.block_functions.contains(name.name().as_ref())
    }

    fn is_initialised(&self, binding: Binding, place: Node) -> bool {
        use BindingKind as Is;
        let scope = self.node(binding.scope);
        let mut between = place.ancestors().take_while(|&it| it != scope);
        match binding.kind {
            Is::Function | Is::Def => true,
            Is::Parameter => between.last().is_some_and(|it| it.field() == Field::Body),
            Is::Var | Is::Let | Is::Const | Is::Class => {
                let around = self.node(binding.declaration).ancestors().find(|it| {
                    matches!(
                        it.kind(),
                        Kind::Declarator | Kind::ForIn | Kind::Class | Kind::ClassDeclaration
                    )
                });
                let declared = around.map(|it| it.child(Field::Right).unwrap_or(it));
                // A `case` can be jumped to, and a hoisted function can be called early.
                declared.is_some_and(|it| it.span().end <= place.span().start)
                    && !scope.is(Kind::SwitchBody)
                    && !between.any(is_hoisted)
            }
            _ => false,
        }
    }
}
