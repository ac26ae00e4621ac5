//! Where a remark on a piece of code can stand without seeming to be part of the text.

use crate::{
    model::Model,
    syntax::{Kind, Node},
    text::Span,
};

/// The end of the code on the line of `offset`, before any comment, which might push a remark out
/// of sight. If that is inside a literal, the end of the line on which the literal closes.
pub fn line_end(model: &Model, mut offset: usize) -> usize {
    loop {
        let end = end_of_code(model, offset);
        let holds = |it: &Node| it.span().start < end && end < it.span().end;
        let is_literal = |it: &Node| matches!(it.kind(), Kind::Template | Kind::String);
        match model.tree.covering(Span::empty(end)).ancestors().filter(is_literal).find(holds) {
            Some(literal) => offset = literal.span().end,
            None => return end,
        }
    }
}

fn end_of_code(model: &Model, offset: usize) -> usize {
    let text = model.text();
    let trimmed = |end: usize| text[..end].trim_end().len().max(offset);
    let mut end = trimmed(model.lines.line_span(text, model.lines.line_of(offset)).end);
    let later = model.tree.comments_in(Span::new(offset, text.len()));
    for comment in later[..later.partition_point(|it| it.start < end)].iter().rev() {
        if comment.end < end {
            break;
        }
        end = trimmed(comment.start);
    }
    end
}
