//! The edits of a rename, and the names that cannot be renamed to anything.

use super::{
    conflicts,
    exports::{is_exported_declaration, outside_use},
    names::{Names, Referent},
    new_name,
};
use crate::{
    analysis::Analysis,
    model::{Binding, BindingKind, Dialect, Model},
    syntax::{Field, Kind, Node, can_name_capture, is_type_word},
    text::{Edit, Span, word_spans},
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
    if names.model.options.grammar.has_types() {
        check_for_typescript(names.model, &target, new)?;
    }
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
    let mut changed = edits.iter().map(|it| tree.covering(it.span));
    if let Some(other) = changed.clone().find_map(|it| namesake(it, new)) {
        return Err(format!(
            "There is already a property `{new}`, on line {}.",
            line(analysis.model(), other)
        ));
    }
    if !changed.any(|it| it.is_variable() || it.is(Kind::TypeName)) {
        return Ok(());
    }
    new_name::check(new)?;
    conflicts::check(&Names::new(analysis), edits, new)
}

/// Another member named `new` of the class, object or interface that `property` is a member of.
fn namesake<'a>(property: Node<'a>, new: &str) -> Option<Node<'a>> {
    fn owner(name: Node<'_>) -> Option<Node<'_>> {
        let member = if name.is(Kind::Shorthand) { name } else { name.parent()? };
        if !member.is(Kind::Member) {
            return member.parent();
        }
        member.child(Field::Object).filter(|it| it.is(Kind::This))?;
        member.ancestors().find(|it| matches!(it.kind(), Kind::ClassBody))
    }
    let is_property =
        |it: &Node| matches!(it.kind(), Kind::PropertyName | Kind::PrivateName | Kind::Shorthand);
    // The variable of a shorthand can be what is renamed.
    let own = Some(property)
        .filter(|it| is_property(it) && !it.is(Kind::Shorthand) && it.text() != new)
        .and_then(owner)?;
    let is_pattern =
        own.ancestors().any(|it| matches!(it.field(), Field::Name | Field::Pattern | Field::Left));
    let others = word_spans(own.text(), new).map(|it| own.span().start + it.start);
    let mut others = others.filter_map(|at| {
        own.descendants_where(|it| it.span().touches(at))
            .find(|it| it.span().start == at && is_property(it))
    });
    others.find(|&it| !is_pattern && owner(it) == Some(own))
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
    if let Some(reason) = outside_use(model, binding) {
        return Err(format!("`{name}` {reason}."));
    }
    if let Some(other) = merged_generic(names, model.node(binding.declaration)) {
        let line = line(model, other);
        return Err(format!("`{name}` must have the same name in the declaration on line {line}."));
    }
    let occurrences = names.occurrences(&referent);
    if occurrences.iter().any(|&it| is_exported_declaration(it)) {
        return Err(format!(
            "`{name}` is exported under this name, which other files may use. Export it with `export {{ {name} }}` first."
        ));
    }
    if let Some(call) = direct_eval(model, binding, &occurrences) {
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

/// The other declaration that must have a type parameter of the same name.
fn merged_generic<'a>(names: &Names<'a>, name: Node<'a>) -> Option<Node<'a>> {
    let owner = name.ancestors().nth(3).filter(|_| name.parent_kind() == Kind::TypeParameter)?;
    let merges = |kind| matches!(kind, Kind::Interface | Kind::ClassDeclaration);
    let own = owner.child(Field::Name).filter(|_| merges(owner.kind()))?;
    let mut others = names.occurrences(&names.referent(own)?).into_iter();
    others.find(|&it| it != own && it.field() == Field::Name && merges(it.parent_kind()))
}

/// TypeScript reads some words as types.
fn check_for_typescript(model: &Model, target: &Target, new: &str) -> Result<(), String> {
    let is_type = |it: &Node| {
        it.is(Kind::TypeName) || matches!(it.parent_kind(), Kind::ClassDeclaration | Kind::Enum)
    };
    if target.occurrences.iter().any(|it| it.is_in_capture_clause()) && !can_name_capture(new) {
        Err(format!("In TypeScript, `as {new}` would assert a type, and capture nothing."))
    } else if target.occurrences.iter().any(is_type) && is_type_word(new) {
        Err(format!("`{new}` is one of TypeScript's own types."))
    } else if let Some(&name) = target.occurrences.iter().find(|&&it| ends_stage_as_type(it))
        && model.options.dialect == Dialect::Pipe
        && can_name_capture(new)
    {
        Err(format!("`as {new}` on line {} would become a capture.", line(model, name)))
    } else {
        Ok(())
    }
}

fn ends_stage_as_type(name: Node) -> bool {
    let mut ended = name.ancestors().take_while(|it| it.span().end == name.span().end);
    name.previous_sibling().is_some_and(|it| it.is_token("as"))
        && name.parent_kind() == Kind::Assertion
        && ended.any(|it| it.is(Kind::Stage) && it.next_sibling().is_some())
}

/// A direct `eval` sees every variable around it, but no capture and no type.
fn direct_eval<'m>(model: &'m Model, binding: Binding, occurrences: &[Node]) -> Option<Node<'m>> {
    if binding.kind == BindingKind::Capture || occurrences.iter().all(|it| it.is(Kind::TypeName)) {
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
