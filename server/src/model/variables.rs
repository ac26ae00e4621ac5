//! Facts about the names of a whole file.

use rustc_hash::FxHashSet;

use super::{BindingKind, Model};
use crate::syntax::Kind;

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
