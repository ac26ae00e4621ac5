//! Finishes what is being typed, since error recovery loses the scopes around an open bracket.

use crate::{
    syntax::{Kind, Node, Tree},
    text::{Span, is_in_word},
};

/// The text with a name at the cursor and the open brackets closed, first `angles` lists of
/// type arguments. `None` in the middle of an expression, where the mistake lies elsewhere.
pub fn mended(tree: &Tree, typed: Span, has_types: bool, angles: usize) -> Option<String> {
    let (before, after) = tree.text().split_at_checked(typed.end)?;
    let next = after.trim_start_matches([' ', '\t']).chars().next();
    let ends = if has_types { "\r\n)]};,|>={" } else { "\r\n)]};,|" };
    if next.is_some_and(|it| !ends.contains(it)) {
        return None;
    }
    let ends_operand = |it| is_in_word(it) || ")]\"'`".contains(it);
    let name = if typed.is_empty() && !before.ends_with(ends_operand) { "_" } else { "" };
    let mut open = unclosed(tree.root());
    open.retain(|it| it.span().end <= typed.end);
    let closers: String = open.iter().rev().filter_map(|it| closer(it.text())).collect();
    Some([before, name, &">".repeat(angles), &closers, after].concat())
}

/// The brackets and quotes in `node` that nothing closes, in order.
pub fn unclosed(node: Node) -> Vec<Node> {
    let (mut open, mut skipped) = (Vec::<Node>::new(), Vec::new());
    for token in node.descendants_where(Node::is_broken).filter(|it| it.is(Kind::Token)) {
        let text = token.text();
        let closes = |it: &Node| closer(it.text()) == Some(text);
        if open.last().is_some_and(closes) {
            open.pop();
        } else if closer(text).is_some() {
            open.push(token);
        } else if matches!(text, ")" | "]" | "}")
            && let Some(index) = open.iter().rposition(closes)
        {
            skipped.extend(open.drain(index..).skip(1));
        }
    }
    open.extend(skipped);
    open.sort_by_key(|it| it.span());
    open
}

fn closer(opener: &str) -> Option<&str> {
    match opener {
        "(" => Some(")"),
        "[" => Some("]"),
        "{" | "${" => Some("}"),
        "`" | "\"" | "'" => Some(opener),
        _ => None,
    }
}
