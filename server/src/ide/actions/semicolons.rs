//! Keeps an edited statement apart from its neighbours, in code without semicolons.

use crate::{
    model::Model,
    syntax::{Kind, Node, without_leading_comments},
    text::{Edit, Span, continues_expression, is_in_word},
};

/// Adds a `;` to each edit that would join two statements. Only those inside `within` count.
pub fn keep_statements_apart(model: &Model, within: Span, edits: &mut [Edit]) {
    edits.sort_by_key(|it| it.span);
    for same_start in edits.chunk_by_mut(|a, b| a.span.start == b.span.start) {
        let first = &mut same_start[0];
        if continues_expression(without_leading_comments(&first.text))
            && begins_after_open_statement(model, within, first.span.start)
        {
            first.text.insert(0, ';');
        }
    }
    for same_end in edits.chunk_by_mut(|a, b| a.span.end == b.span.end) {
        if let Some(last) = same_end.last_mut()
            && ends_before_continuation(model, within, last.span.end)
        {
            last.text.push(';');
        }
    }
}

fn begins_after_open_statement(model: &Model, within: Span, offset: usize) -> bool {
    let start = model.tree.code_after(offset);
    let statement = model.tree.tokens_at(start).next().map(Node::statement);
    statement.is_some_and(|it| {
        it.span().start == start
            && within.contains(it.span())
            && it.previous_sibling().is_some_and(|previous| previous.span().end < offset)
            && it.follows_open_statement()
    })
}

/// A statement that ends in `=> {}`, `++` or a bare `await` takes in less than one that ends in `)`.
fn ends_before_continuation(model: &Model, within: Span, offset: usize) -> bool {
    let next = &model.text()[model.tree.code_after(offset)..];
    let word = next.split(|it| !is_in_word(it)).next();
    let continues =
        (continues_expression(next) && !next.starts_with("++") && !next.starts_with("--"))
            || matches!(word, Some("in" | "instanceof"));
    let ended = model.tree.token_before(offset).into_iter().flat_map(Node::ancestors);
    continues
        && ended
            .take_while(|it| it.span().end == offset && within.contains(it.span()))
            .any(|it| it.lacks_semicolon() || it.is(Kind::DefBody))
}
