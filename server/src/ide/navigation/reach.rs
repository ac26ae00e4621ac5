//! Whether the answer about a name can lie outside its file.

use super::{
    exports::{is_exported_declaration, outside_use},
    names::{Names, Referent},
};
use crate::{
    analysis::Analysis,
    model::BindingKind,
    syntax::{Field, Kind, Node},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// This file knows all about it.
    File,
    /// Other files know it under a name of its own, which a rename here leaves alone.
    Aliased,
    /// It is imported under the name that it is exported with.
    Import,
    /// An export, a global or a property.
    Project,
}

pub fn reach(analysis: &Analysis, offset: usize) -> Reach {
    let names = Names::new(analysis);
    let binding = match names.at(offset) {
        Some((_, Referent::Declared(binding))) => binding,
        Some((_, Referent::Topic(_))) => return Reach::File,
        _ => return Reach::Project,
    };
    let declaration = names.model.node(binding.declaration);
    let is_exported = |it: Node| matches!(it.parent_kind(), Kind::ExportSpecifier | Kind::Export);
    match binding.kind {
        _ if outside_use(names.model, binding).is_some() => Reach::Project,
        BindingKind::Import
            if declaration.parent_kind() == Kind::ImportSpecifier
                && declaration.field() == Field::Name =>
        {
            Reach::Import
        }
        BindingKind::Import => Reach::Aliased,
        BindingKind::Composite => Reach::File,
        _ if !names.model.node(binding.scope).is(Kind::Program) => Reach::File,
        _ if is_exported_declaration(declaration) => Reach::Project,
        // A script's interfaces and namespaces merge with those of other files.
        BindingKind::Type | BindingKind::Namespace if !names.model.is_module() => Reach::Project,
        _ if declaration.top_level_statement().is(Kind::Export) => Reach::Aliased,
        _ if names.occurrences(&Referent::Declared(binding)).into_iter().any(is_exported) => {
            Reach::Aliased
        }
        _ => Reach::File,
    }
}
