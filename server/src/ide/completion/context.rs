//! Whether a variable can stand at a cursor.

use super::{cursor::Cursor, mend, types::is_inside_type};
use crate::{
    syntax::{Field, Kind, Node, Tree},
    text::{Span, is_in_word},
};

/// Whether `offset` is in a comment, a string, a regular expression or JSX text.
pub fn is_in_prose(tree: &Tree, offset: usize) -> bool {
    let comments = tree.comments_in(tree.root().span());
    let started = &comments[..comments.partition_point(|it| it.start < offset)];
    let is_in_comment = started.last().is_some_and(|it| {
        offset < it.end || offset == it.end && !tree.text()[it.range()].starts_with("/*")
    });
    is_in_comment || is_in_literal(tree, offset) || is_in_unclosed(tree, offset)
}

fn is_in_literal(tree: &Tree, offset: usize) -> bool {
    let around = tree.covering(Span::new(offset.saturating_sub(1), offset + 1));
    let verdict = around.ancestors().find_map(|node| match node.kind() {
        _ if node.span().start == offset => None,
        Kind::String | Kind::Template | Kind::Regex | Kind::JsxElement => Some(true),
        Kind::Substitution | Kind::JsxExpression => Some(false),
        _ => None,
    });
    verdict.unwrap_or(false)
}

/// A string or comment that is not closed yet is only loose tokens in the tree.
fn is_in_unclosed(tree: &Tree, offset: usize) -> bool {
    if !tree.root().is_unparsed() {
        return false;
    }
    let text = tree.text();
    let is_comment = text[..offset].rfind("/*").is_some_and(|start| {
        let slash = tree.covering(Span::new(start, start + 1));
        slash.is(Kind::Token) || slash.is(Kind::Error)
    });
    let open = mend::unclosed(tree.root());
    let innermost = open.iter().rfind(|it| it.span().end <= offset);
    is_comment
        || innermost.is_some_and(|it| match it.text() {
            "\"" | "'" => !text[it.span().end..offset].contains(['\n', '\r']),
            opener => opener == "`",
        })
}

pub fn takes_variable(cursor: Cursor) -> bool {
    let Cursor { typed, place, .. } = cursor;
    if place.is(Kind::Identifier) && place.parent_kind() == Kind::TypeQuery {
        return true;
    }
    let is_other_word = !typed.is_empty()
        && !place.kind().is_name()
        && !matches!(
            place.kind(),
            Kind::Topic | Kind::Token | Kind::This | Kind::KeywordLiteral | Kind::Error
        );
    !is_other_word
        && !follows_dot_or_declarer(cursor)
        && !is_declared(place)
        && !is_inside_type(cursor)
        && !is_in_bodiless_header(cursor)
}

/// Until its body is typed, a function's parameters are only loose tokens.
pub fn is_in_bodiless_header(cursor: Cursor) -> bool {
    const MAX_TOKENS: usize = 200;
    let tree = cursor.place.tree();
    let begins_parameter =
        |it: &Node| it.kind().is_name() || matches!(it.text(), "(" | "," | "..." | ":");
    let last = cursor.previous.filter(|it| tree.root().is_unparsed() && begins_parameter(it));
    let backwards = std::iter::successors(last, |it| tree.token_before(it.span().start));
    let mut tokens = backwards.take(MAX_TOKENS).map(Node::text);
    let mut depth = 0;
    let opener = tokens.find(|&it| {
        depth += i32::from(matches!(it, ")" | "]" | "}"));
        depth -= i32::from(matches!(it, "(" | "[" | "{" | "${"));
        depth < 0
    });
    opener == Some("(")
        && match [(); 2].map(|()| tokens.find(|&it| it != "*")) {
            [Some("function"), _] => true,
            [Some(name), Some("function" | "def" | "composite")] => name.starts_with(is_in_word),
            _ => false,
        }
}

fn follows_dot_or_declarer(cursor: Cursor) -> bool {
    let Some(previous) = cursor.previous else { return false };
    let between = &previous.tree().text()[previous.span().end..cursor.typed.start];
    match previous.text() {
        "." | "?." => true,
        "const" | "var" | "function" | "class" => previous.is(Kind::Token),
        "*" => matches!(previous.parent_kind(), Kind::Function | Kind::FunctionDeclaration),
        // These are plain names until one follows.
        "as" | "let" | "using" | "def" | "composite" | "type" | "interface" | "namespace"
        | "enum" => !between.is_empty() && !between.contains(['\n', '\r']),
        _ => false,
    }
}

fn is_declared(place: Node) -> bool {
    use Kind::*;
    let is_in_pattern = |node: &Node| match node.parent_kind() {
        ArrayPattern | ObjectPattern | Rest | ImportSpecifier => true,
        PairPattern => node.field() != Field::Key,
        AssignmentPattern => node.field() != Field::Right,
        DefParameter | CompositeParameter | TypedParameter => node.field() != Field::Value,
        _ => false,
    };
    let Some(node) = place.ancestors().find(|it| !is_in_pattern(it)) else { return false };
    let Some(parent) = node.parent() else { return false };
    match (parent.kind(), node.field()) {
        (Parameters | ClassBody | EnumBody, _) | (_, Field::Parameter) => true,
        (Lexical | Var, _) => node.is(Declarator),
        (ForIn, Field::Left) => parent.child(Field::Kind).is_some(),
        (kind, Field::Name)
            if kind.declares()
                || kind.declares_in_typescript()
                || matches!(kind, Function | Class) =>
        {
            true
        }
        _ => parent.ancestors().any(|it| matches!(it.kind(), Import | Type)),
    }
}
