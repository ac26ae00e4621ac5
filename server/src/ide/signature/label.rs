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
    let generics = callable.child(Field::TypeParameters).map_or("", Node::text);
    let label = format!("{keyword}{}{}(", name.text(), excerpt(generics, MAX_PART_CHARACTERS));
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
        signature.label += match callable.kind() {
            Kind::Def => " -> ",
            Kind::FunctionType => ": ",
            _ => "",
        };
        signature.label += &excerpt(returned.text(), MAX_PART_CHARACTERS);
    }
    Some(signature)
}

/// The names of the signatures without a body that begin at `name`.
pub fn overloads(name: Node) -> impl Iterator<Item = Node> {
    let statements = std::iter::successors(Some(name.statement()), |it| it.next_sibling());
    statements.map_while(move |statement| {
        let parts = std::iter::successors(Some(statement), |it| it.child(Field::Declaration));
        let signature = parts.last().filter(|it| it.is(Kind::FunctionSignature))?;
        signature.child(Field::Name).filter(|it| it.text() == name.text())
    })
}

fn callable(name: Node) -> Option<Node> {
    let owner = name.parent().filter(|_| name.field() == Field::Name)?;
    let value = match owner.kind() {
        Kind::Declarator => {
            let annotated = owner.child(Field::Type).and_then(|it| it.operands().next());
            let annotated = annotated.filter(|it| it.is(Kind::FunctionType));
            annotated.or_else(|| owner.child(Field::Value))?.unwrapped()
        }
        _ => owner,
    };
    let is_class = matches!(value.kind(), Kind::Class | Kind::ClassDeclaration);
    (is_class || value.kind().is_function() || value.kind().is_signature()).then_some(value)
}

fn parameters(function: Node) -> impl Iterator<Item = Node> {
    let listed = function.child(Field::Parameters).into_iter().flat_map(Node::operands);
    let is_receiver = |it: &Node| it.child(Field::Pattern).is_some_and(|it| it.is(Kind::This));
    let all = listed.chain(function.child(Field::Parameter));
    all.filter(move |it| !it.is(Kind::Error) && !is_receiver(it))
}

/// The class's own, or the nearest that it inherits within the file.
fn constructor<'m>(model: &'m Model, class: Node<'m>) -> Option<Node<'m>> {
    let base = |class: &Node<'m>| {
        let heritage = class.children().find(|it| it.is(Kind::ClassHeritage))?;
        let name = heritage.operands().next().map(Node::unwrapped).filter(|it| it.is_variable())?;
        callable(model.node(model.scopes().resolve(name)?.declaration))
    };
    std::iter::successors(Some(class), base).take(MAX_BASE_CLASSES).find_map(|class| {
        if class.kind().is_function() {
            return Some(class);
        }
        class.child(Field::Body)?.operands().find(|member| {
            matches!(member.kind(), Kind::Method | Kind::MethodSignature)
                && member.token("static").is_none()
                && member.child(Field::Name).is_some_and(|it| it.text() == "constructor")
        })
    })
}
