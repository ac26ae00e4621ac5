//! Facts about the names of a whole file.

use rustc_hash::FxHashSet;

use super::{BindingKind, Model};
use crate::syntax::{Field, Kind, Node, Tree};

/// The names that a new variable must not take. A composite's constants are not among them, since
/// each expansion names those anew.
#[derive(Debug, Default)]
pub struct Variables {
    pub ordinary: FxHashSet<String>,
    pub captures: FxHashSet<String>,
}

impl Variables {
    pub(super) fn new(model: &Model) -> Self {
        let mut variables = Self::default();
        for node in model.tree.root().descendants().filter(|it| it.kind().is_name()) {
            let name = node.name();
            if variables.ordinary.contains(name.as_ref()) || !node.is_variable() {
                continue;
            }
            let names = match model.scopes().resolve(node) {
                Some(it) if model.node(it.scope).parent_kind() == Kind::Composite => continue,
                Some(it) if it.kind == BindingKind::Capture => &mut variables.captures,
                _ => &mut variables.ordinary,
            };
            names.insert(name.into_owned());
        }
        variables
    }
}

/// The names that something in the file may assign a second time.
pub(super) fn reassigned_names(tree: &Tree) -> FxHashSet<String> {
    let mut declared_vars = FxHashSet::default();
    let mut reassigned = FxHashSet::default();
    for node in tree.root().descendants() {
        let is_var = node.is(Kind::Declarator) && node.parent_kind() == Kind::Var;
        let target = match node.kind() {
            Kind::Assignment | Kind::AugmentedAssignment => node.child(Field::Left),
            Kind::Update => node.child(Field::Argument),
            Kind::ForIn if node.child(Field::Kind).is_none_or(|it| it.text() == "var") => {
                node.child(Field::Left)
            }
            _ if is_var => node.child(Field::Name),
            _ => None,
        };
        for name in target.into_iter().flat_map(Node::declared_names) {
            let runs_once = is_var
                && declared_vars.insert(name.name())
                && !node.ancestors().any(|it| it.kind().is_loop());
            if !runs_once {
                reassigned.insert(name.name().into_owned());
            }
        }
    }
    reassigned
}
