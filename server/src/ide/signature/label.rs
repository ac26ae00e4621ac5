//! Writes the signature of a declaration on one line.

use crate::{
    model::Model,
    syntax::{Field, Kind, Node},
    text::{Span, excerpt},
};

const MAX_PART_CHARACTERS: usize = 80;
/// Also ends a cycle of classes that extend each other.
const MAX_BASE_CLASSES: usize = 32;

#[derive(Debug)]
pub struct Signature {
    pub label: String,
    /// Where each parameter lies in `label`.
    pub parameters: Vec<Span>,
    /// The position of the rest parameter.
    pub rest: Option<usize>,
}

/// `None` unless `name` is declared as something to call.
pub fn declared_by(model: &Model, name: Node) -> Option<Signature> {
    let callable = callable(name)?;
    let (keyword, function) = match callable.kind() {
        Kind::Class | Kind::ClassDeclaration => ("class ", constructor(model, callable)),
        Kind::Def => ("def ", Some(callable)),
        Kind::Composite => ("composite ", Some(callable)),
        _ => ("", Some(callable)),
    };
    let label = format!("{keyword}{}(", name.text());
    let mut signature = Signature { label, parameters: Vec::new(), rest: None };
    for (index, parameter) in function.into_iter().flat_map(parameters).enumerate() {
        signature.label += if index > 0 { ", " } else { "" };
        let start = signature.label.len();
        signature.label += &excerpt(parameter.text(), MAX_PART_CHARACTERS);
        signature.parameters.push(Span::new(start, signature.label.len()));
        if parameter.child(Field::Pattern).unwrap_or(parameter).is(Kind::Rest) {
            signature.rest = Some(index);
        }
    }
    signature.label += ")";
    if let Some(returned) = callable.child(Field::ReturnType) {
        signature.label += &format!(" -> {}", excerpt(returned.text(), MAX_PART_CHARACTERS));
    }
    Some(signature)
}

fn callable(name: Node) -> Option<Node> {
    let owner = name.parent().filter(|_| name.field() == Field::Name)?;
    let value = match owner.kind() {
        Kind::Declarator => owner.child(Field::Value)?.without_parentheses(),
        _ => owner,
    };
    let is_class = matches!(value.kind(), Kind::Class | Kind::ClassDeclaration);
    (is_class || value.kind().is_function()).then_some(value)
}

fn parameters(function: Node) -> impl Iterator<Item = Node> {
    let listed = function.child(Field::Parameters).into_iter().flat_map(Node::operands);
    listed.chain(function.child(Field::Parameter)).filter(|it| !it.is(Kind::Error))
}

/// The class's own, or the nearest that it inherits within the file.
fn constructor<'m>(model: &'m Model, class: Node<'m>) -> Option<Node<'m>> {
    let base = |class: &Node<'m>| {
        let heritage = class.children().find(|it| it.is(Kind::ClassHeritage))?;
        let name = heritage.operands().next().filter(|it| it.is_variable())?;
        callable(model.node(model.scopes().resolve(name)?.declaration))
    };
    std::iter::successors(Some(class), base).take(MAX_BASE_CLASSES).find_map(|class| {
        if class.kind().is_function() {
            return Some(class);
        }
        class.child(Field::Body)?.operands().find(|member| {
            member.is(Kind::Method)
                && member.token("static").is_none()
                && member.child(Field::Name).is_some_and(|it| it.text() == "constructor")
        })
    })
}
