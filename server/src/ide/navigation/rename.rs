//! The edits of a rename, and the names that cannot be renamed to anything.

use super::{
    conflicts,
    names::{Names, Referent},
    new_name,
};
use crate::{
    analysis::Analysis,
    model::{Binding, BindingKind, Model},
    syntax::{Field, Kind, Node},
    text::{Edit, Span},
};

struct Target<'a> {
    at_cursor: Node<'a>,
    occurrences: Vec<Node<'a>>,
}

/// The name that a rename would change, if there is one. The error is a message for the user.
pub fn prepare_rename(analysis: &Analysis, offset: usize) -> Result<Option<Span>, String> {
    Ok(target(&Names::new(analysis), offset)?.map(|it| it.at_cursor.span()))
}

/// The edits are in source order. The error is a message for the user.
pub fn rename(analysis: &Analysis, offset: usize, new: &str) -> Result<Vec<Edit>, String> {
    let names = Names::new(analysis);
    let target = target(&names, offset)?.ok_or("There is no variable here to rename.")?;
    if target.at_cursor.name() == new {
        return Ok(Vec::new());
    }
    new_name::check(new)?;
    let is_tag = |it: &&Node| matches!(it.parent_kind(), Kind::JsxTag | Kind::JsxSelfClosing);
    if let Some(&tag) = target.occurrences.iter().find(is_tag)
        && new.starts_with(|first: char| first.is_ascii_lowercase())
    {
        return Err(format!(
            "The JSX tag on line {} would become an HTML element, because `{new}` begins in lower case.",
            line(names.model, tag)
        ));
    }
    let edits: Vec<_> =
        target.occurrences.iter().map(|&it| Edit::replace(it.span(), spelling(it, new))).collect();
    conflicts::check(&names, &edits, new)?;
    Ok(edits)
}

/// Refuses edits from elsewhere that would change what a variable in this file refers to.
pub fn check_rename(analysis: &Analysis, edits: &[Edit], new: &str) -> Result<(), String> {
    let tree = &analysis.model().tree;
    if !edits.iter().any(|it| tree.covering(it.span).is_variable()) {
        return Ok(());
    }
    new_name::check(new)?;
    conflicts::check(&Names::new(analysis), edits, new)
}

fn target<'a>(names: &Names<'a>, offset: usize) -> Result<Option<Target<'a>>, String> {
    let Some((at_cursor, referent)) = names.at(offset) else { return Ok(None) };
    let (model, name) = (names.model, at_cursor.text());
    let binding = match referent {
        Referent::Declared(binding) => binding,
        Referent::Global(_) => return Err(format!("`{name}` is not declared in this file.")),
        Referent::Topic(_) => {
            return Err(
                "The topic cannot be renamed. To name its value, capture it with `as`.".into()
            );
        }
    };
    let occurrences = names.occurrences(&referent);
    if occurrences.iter().any(|&it| is_exported_declaration(it)) {
        return Err(format!(
            "`{name}` is exported under this name, which other files may use. Export it with `export {{ {name} }}` first."
        ));
    }
    if let Some(call) = direct_eval(model, binding) {
        let line = line(model, call);
        return Err(format!("The direct `eval` on line {line} may use `{name}` by name."));
    }
    if let Some(&inside) = occurrences.iter().find(|&&it| is_behind_with(it, binding)) {
        let line = line(model, inside);
        return Err(format!("`{name}` on line {line} may be a property of the object of `with`."));
    }
    Ok(Some(Target { at_cursor, occurrences }))
}

/// Where one word is both the variable and a name seen from outside, the outside name stays.
fn spelling(node: Node, new: &str) -> String {
    let old = node.text();
    let parent = node.parent().unwrap_or(node);
    let has_alias = || parent.child(Field::Alias).is_some();
    match (node.kind(), parent.kind()) {
        // `__proto__: x` would set the prototype.
        (Kind::Shorthand, Kind::Object) if node.name() == "__proto__" => {
            format!("[\"__proto__\"]: {new}")
        }
        (Kind::Shorthand, _) => format!("{old}: {new}"),
        (_, Kind::ImportSpecifier) if !has_alias() => format!("{old} as {new}"),
        (_, Kind::ExportSpecifier) if !has_alias() => format!("{new} as {old}"),
        _ => new.to_owned(),
    }
}

pub(super) fn is_exported_declaration(name: Node) -> bool {
    let Some(declaration) = name.ancestors().find(|it| it.kind().declares()) else { return false };
    let statement = declaration.parent().filter(|_| declaration.is(Kind::Declarator));
    let export = statement.unwrap_or(declaration).parent().filter(|it| it.is(Kind::Export));
    export.is_some_and(|it| it.token("default").is_none())
        && declaration.child(Field::Name).is_some_and(|pattern| {
            pattern.span().contains(name.span()) && pattern.declared_names().any(|it| it == name)
        })
}

/// A direct `eval` sees every variable around it, but no capture.
fn direct_eval(model: &Model, binding: Binding) -> Option<Node<'_>> {
    if binding.kind == BindingKind::Capture {
        return None;
    }
    model.node(binding.scope).descendants().find(|&node| {
        node.is(Kind::Call)
            && !node.is_optional()
            && node.argument_list().is_some()
            && node.child(Field::Callee).is_some_and(Node::is_eval)
    })
}

fn is_behind_with(name: Node, binding: Binding) -> bool {
    let mut between = name.ancestors().take_while(|it| it.id() != binding.scope);
    between.any(|it| it.field() == Field::Body && it.parent_kind() == Kind::With)
}

fn line(model: &Model, node: Node) -> usize {
    model.line_number(node.span().start)
}
