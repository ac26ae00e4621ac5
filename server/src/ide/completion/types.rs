//! Where the name of a type can stand, and which ones are in scope.

use rustc_hash::FxHashSet;

use super::{context::is_in_bodiless_header, cursor::Cursor};
use crate::{
    model::{Binding, Model},
    syntax::{Field, Kind, Node, can_name_capture},
};

/// The types to offer, the nearest first, if a type stands at the cursor.
pub fn offered<'m>(model: &'m Model, cursor: Cursor) -> Option<Vec<(&'m str, Binding)>> {
    let Cursor { place, typed, previous } = cursor;
    // After a bare `as`, it is open whether a capture or a type follows.
    let may_be_capture = typed.is_empty()
        && previous.is_some_and(|it| it.is_token("as") && it.is_in_capture_clause());
    let is_declared = place.field() == Field::Name && place.parent_kind() != Kind::Type;
    let is_type = match place.kind() {
        Kind::TypeName => !is_declared && place.span().start == typed.start,
        // One of TypeScript's own words, which may be the start of a name.
        Kind::Other | Kind::Token if !typed.is_empty() => is_inside_type(cursor),
        _ => previous.is_some_and(|it| match it.text() {
            "," => it.parent_kind() == Kind::TypeArguments,
            text => text == ":" && is_in_bodiless_header(cursor),
        }),
    };
    if !model.options.grammar.has_types() || !(is_type || may_be_capture) {
        return None;
    }
    let scopes = model.scopes();
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    for scope in place.ancestors().skip(1) {
        let mut names: Vec<_> = scopes.types_declared_in(scope).collect();
        names.sort_unstable_by_key(|&(name, _)| name);
        found.extend(names.into_iter().filter(|&(name, binding)| {
            !(name.is_empty() || may_be_capture && can_name_capture(name))
                && scopes.lookup_type(name, place) == Some(binding)
                && seen.insert(name)
        }));
    }
    Some(found)
}

/// Whether the cursor is in syntax that holds no expression.
pub fn is_inside_type(cursor: Cursor) -> bool {
    use Kind::*;
    let Cursor { place, typed, .. } = cursor;
    let holds = |it: &Node| it.span().start < typed.start && typed.start < it.span().end;
    place.ancestors().filter(holds).any(|it| {
        matches!(it.kind(), TypeAnnotation | TypeArguments | TypeParameters | ObjectType)
            || matches!(it.kind(), TypeAlias | Interface)
    })
}

/// Whether `name` is declared by `import type`, and so is no value.
pub fn is_imported_as_type(name: Node) -> bool {
    let mut around = name.ancestors().take_while(|it| !it.is(Kind::Program));
    around.any(|it| {
        matches!(it.kind(), Kind::Import | Kind::ImportSpecifier | Kind::ImportAlias)
            && it.token("type").is_some()
    })
}

/// Whether a variable at the cursor must exist when the program runs.
pub fn needs_value(cursor: Cursor) -> bool {
    !matches!(cursor.place.parent_kind(), Kind::TypeQuery | Kind::ExportSpecifier)
}
