//! How little of a text a repair is tried on, so that a trial costs the same in a file of any size.

use super::{
    layout::Misfit,
    site::Site,
    tokens::{Token, indentation_before},
};
use crate::{
    syntax::{Kind, Node, Tree},
    text::{Edit, Span, is_in_word},
};

/// A repair that holds for so long after the stop is taken to be right.
const BYTES_AHEAD: usize = 1500;

/// Whether a top-level statement of `tree` begins at `offset`, or the text ends there.
pub fn is_between_statements(tree: &Tree, offset: usize) -> bool {
    let root = tree.root();
    let mut met = root.children_meeting(Span::empty(offset)).filter_map(|it| root.child_at(it));
    offset == tree.text().len() || met.any(|it| it.span().start == offset && !it.is(Kind::Error))
}

/// Where to look for the next error, from `offset` on, which is between top-level statements.
/// `tree` saves reading those that it already shows to parse.
pub fn next_start(tree: &Tree, offset: usize) -> Option<usize> {
    let root = tree.root();
    let mut met = root.children_meeting(Span::new(offset, tree.text().len()));
    let first = met.find(|&it| root.child_at(it).is_some_and(|it| it.span().start >= offset))?;
    let statements = (first..).map_while(|it| root.child_at(it));
    let broken = first + statements.clone().position(Node::is_unparsed)?;
    // A stray `}` leaves the rest of its function at the top level, where it may parse.
    let margin = |it: Node| indentation_before(tree.text(), it.span().start).map(str::len);
    let outermost = root.child_at(0).and_then(margin);
    let earlier = (first..broken).rev().filter_map(|it| root.child_at(it));
    let mut earlier = earlier.filter(|&it| margin(it).is_some() && margin(it) <= outermost);
    Some(earlier.next().map_or(offset, |it| it.span().start - margin(it).unwrap_or(0)).max(offset))
}

/// The start of the next top-level statement after the one that stopped, if it is near.
pub fn next_statement(text: &str, stop: Token) -> Option<usize> {
    let limit = text.floor_char_boundary(stop.span.end + BYTES_AHEAD);
    let breaks = text[stop.span.end..limit].match_indices('\n');
    let begins_statement = |&at: &usize| {
        let is_clause =
            || matches!(Token::after(text, at).text, "else" | "catch" | "finally" | "while");
        text[at..].starts_with(is_in_word) && !is_clause()
    };
    let mut starts = breaks.map(|(at, _)| stop.span.end + at + 1);
    starts.find(begins_statement).or((limit == text.len()).then_some(limit))
}

/// A place far enough after the stop, and if possible not inside a token.
pub fn cut(text: &str, stop: Token) -> usize {
    let from = text.floor_char_boundary(stop.span.end + BYTES_AHEAD / 2);
    let ahead = &text[from..text.floor_char_boundary(from + 4 * BYTES_AHEAD)];
    let end = ['\n', ';', ','].into_iter().find_map(|it| ahead.find(it));
    from + end.map_or(ahead.len(), |it| it + 1)
}

/// Removes the finished statements and items of `accepted` that have no part in the mistake.
pub fn omissions(accepted: &Tree, site: &Site) -> Vec<Edit> {
    let tokens = site.layout.suspects().flat_map(|it| match it {
        Misfit::Unclosed { opener, next } => [Some(opener), Some(next - 1), Some(next)],
        Misfit::Unopened { closer } => [
            site.layout.header_of(closer, &site.tokens),
            site.layout.places[closer].opener,
            Some(closer),
        ],
        Misfit::LongLiteral { opener } => [Some(opener), None, None],
    });
    let mut needed: Vec<_> = tokens.flatten().map(|it| site.tokens[it].span).collect();
    needed.push(Span::empty(site.gap_before(site.stop_index())));

    let is_needed = |node: Node| needed.iter().any(|it| it.meets(node.span()));
    let mut edits = Vec::<Edit>::new();
    let mut pending = vec![accepted.root()];
    while let Some(list) = pending.pop() {
        let children: Vec<_> = list.children().collect();
        let items = items_of(list, &children);
        // The first of a run may belong to an `if`, and the last may go on.
        let mut omitted = vec![false; children.len()];
        for three in items.windows(3) {
            let (item, next) = (three[1].clone(), three[2].start);
            let is_inner = three[0].end == item.start && item.end == next;
            if is_inner && !children[item.clone()].iter().any(|&it| is_needed(it)) {
                let (first, last) = (children[item.start], children[item.end - 1]);
                let filler = if last.is_token(",") { "" } else { ";" };
                match edits.last_mut().filter(|_| omitted[item.start - 1]) {
                    Some(Edit { span, .. }) => span.end = last.span().end,
                    None => edits.push(Edit::replace(first.span().cover(last.span()), filler)),
                }
                omitted[item].fill(true);
            }
        }
        let kept = children
            .into_iter()
            .zip(omitted)
            .filter(|(it, is_omitted)| !is_omitted && !it.is_leaf());
        pending.extend(kept.map(|(it, _)| it));
    }
    edits.sort_by_key(|it| it.span);
    edits
}

/// The children that are whole members of a list, each with its separator.
fn items_of(list: Node, children: &[Node]) -> Vec<std::ops::Range<usize>> {
    use Kind::*;
    let mut items = Vec::new();
    if !matches!(list.kind(), Program | Block | ClassBody | SwitchBody | Object | Array | Error) {
        return items;
    }
    for (index, &child) in children.iter().enumerate() {
        let ends_with = |text| children.get(index + 1).is_some_and(|it| it.is_token(text));
        if child.is(Token) || child.is_broken() {
            continue;
        } else if ends_with(",") || (child.is(FieldDefinition) && ends_with(";")) {
            items.push(index..index + 2);
        } else if is_statement(child) || matches!(child.kind(), Method | FieldDefinition) {
            items.push(index..index + 1);
        }
    }
    items
}

/// In an error node, only its kind or its end tells a statement from a part of one.
fn is_statement(node: Node) -> bool {
    use Kind::*;
    matches!(node.parent_kind(), Program | Block | SwitchBody)
        || node.kind().is_loop()
        || node.kind().declares_in_typescript()
        || (node.kind().declares() && !node.is(Declarator))
        || node.text().ends_with(';')
        || node.child_at(0).is_some_and(|it| it.is_token("try") || it.is_token("switch"))
        || matches!(node.kind(), ExpressionStatement | Lexical | Var | If | Import | Export)
}
