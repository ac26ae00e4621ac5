//! The word after `as`. A capture's name is new, and a suggestion would replace it at the next Enter.

use super::cursor::Cursor;
use crate::{
    model::Model,
    syntax::{Kind, Node, can_name_capture, is_type_word, type_words},
};

/// Whether the word at the cursor is a capture's name, or becomes one if a `|>` follows.
pub fn may_be_named(model: &Model, cursor: Cursor) -> bool {
    let Some(keyword) = cursor.previous.filter(|it| is_as(*it, cursor)) else { return false };
    let typed = &model.text()[cursor.typed.range()];
    !keyword.ancestors().any(|it| matches!(it.kind(), Kind::Import | Kind::ExportSpecifier))
        && (!model.options.grammar.has_types() || can_name_capture(typed) || is_type_word(typed))
}

/// TypeScript's own words that go on from what is typed, where that is not known to be a capture.
pub fn type_words_for<'m>(model: &'m Model, cursor: Cursor) -> impl Iterator<Item = &'m str> {
    let typed = &model.text()[cursor.typed.range()];
    let is_in_pipeline = cursor.previous.is_some_and(follows_stage);
    let is_open = model.options.grammar.has_types() && !is_in_pipeline;
    type_words().filter(move |it| is_open && it.starts_with(typed)).map(|it| -> &str { it })
}

/// It is a plain name until a word follows, unless it comes after a value on its line.
fn is_as(token: Node, cursor: Cursor) -> bool {
    let between = &token.tree().text()[token.span().end..cursor.typed.start];
    token.text() == "as" && !between.is_empty() && !between.contains(['\n', '\r'])
}

fn follows_stage(keyword: Node) -> bool {
    let mut around = keyword.ancestors().skip(1).take(3);
    around.any(|it| matches!(it.kind(), Kind::Pipeline | Kind::DefBody | Kind::Stage))
}
