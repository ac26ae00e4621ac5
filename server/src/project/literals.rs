//! What an expression in a configuration stands for, as far as its text shows.

use crate::syntax::{Field, Kind, Node};

/// Ends a cycle such as `const a = b, b = a`.
const MOST_STEPS: usize = 8;

/// Looks through names, brackets and properties. A loaded module becomes the string that names it.
pub fn resolve(node: Node) -> Node {
    resolve_within(node, MOST_STEPS)
}

fn resolve_within(node: Node, steps: usize) -> Node {
    let Some(steps) = steps.checked_sub(1) else { return node };
    let next = match node.kind() {
        Kind::Parenthesized => node.operands().next(),
        Kind::Identifier | Kind::Shorthand => declared_value(node),
        Kind::Call => loaded_module(node),
        Kind::Member => member(node, steps),
        _ => None,
    };
    next.map_or(node, |next| resolve_within(next, steps))
}

fn declared_value(name: Node) -> Option<Node> {
    let blocks = name.ancestors().filter(|it| matches!(it.kind(), Kind::Block | Kind::Program));
    blocks.flat_map(Node::operands).find_map(|statement| {
        let statement = statement.child(Field::Declaration).unwrap_or(statement);
        let is_name = |it: Node| it.is(Kind::Identifier) && it.text() == name.text();
        match statement.kind() {
            Kind::Import if statement.descendants().any(is_name) => statement.child(Field::Source),
            Kind::Lexical | Kind::Var => (statement.operands())
                .find(|it| it.child(Field::Name).is_some_and(is_name))?
                .child(Field::Value),
            _ => None,
        }
    })
}

fn loaded_module(call: Node) -> Option<Node> {
    let callee = call.child(Field::Callee)?.text();
    let loads = matches!(callee, "require" | "require.resolve" | "import.meta.resolve");
    call.child(Field::Arguments)?.operands().next().filter(|_| loads)
}

fn member(node: Node, steps: usize) -> Option<Node> {
    let object = resolve_within(node.child(Field::Object)?, steps);
    match node.child(Field::Property)?.text() {
        "default" if object.is(Kind::String) => Some(object),
        key => property(object, key),
    }
}

pub fn string<'t>(node: Node<'t>) -> Option<&'t str> {
    unquoted(resolve(node))
}

fn unquoted<'t>(node: Node<'t>) -> Option<&'t str> {
    let text = node.text();
    let is_quoted = matches!(node.kind(), Kind::String | Kind::Template);
    text.get(1..text.len().checked_sub(1)?).filter(|_| is_quoted)
}

/// The key of a member of an object.
pub fn key<'t>(member: Node<'t>) -> Option<&'t str> {
    match member.kind() {
        Kind::Shorthand => Some(member.text()),
        Kind::Pair => member.child(Field::Key).map(|key| unquoted(key).unwrap_or(key.text())),
        _ => None,
    }
}

pub fn property<'t>(object: Node<'t>, name: &str) -> Option<Node<'t>> {
    let member = object.operands().rfind(|&it| key(it) == Some(name))?;
    Some(member.child(Field::Value).unwrap_or(member))
}
