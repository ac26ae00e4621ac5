//! The comments that go along when an expression is moved.

use super::{Kind, Node, Tree};
use crate::text::{Span, line_breaks};

impl Node<'_> {
    /// From the first comment that goes with this expression up to the expression: an annotation,
    /// or a `/* */` on its line that does not lead a larger expression or a statement.
    pub fn attached_comments(self) -> Span {
        let (leading, start) = (self.leading_comments(), self.span().start);
        let mut begun = self.ancestors().skip(1).take_while(|it| it.span().start == start);
        // Bundlers give an annotation to the last call of a chain.
        if leading.is_empty() || begun.clone().any(|it| it.is(Kind::Call)) {
            return Span::empty(start);
        }
        let begins_more =
            begun.any(|it| !matches!(it.kind(), Kind::Stage | Kind::Pipeline | Kind::DefBody));
        let is_inline = |it: &&Span| {
            let text = &self.tree().text()[it.start..start];
            !begins_more && text.starts_with("/*") && line_breaks(text).next().is_none()
        };
        let inline = self.tree().comments_in(leading).iter().find(is_inline);
        inline.into_iter().fold(self.own_annotations(), |own, it| own.cover(*it))
    }

    /// Whether a `/*#__PURE__*/` is about this expression, and not a chain that begins with it.
    pub fn is_annotated(self) -> bool {
        self.is_marked_pure() && !self.attached_comments().is_empty()
    }
}

impl Tree {
    /// The comments in `span`, ready to lead an expression, with no line break that can be spared.
    pub fn comments_as_prefix(&self, span: Span) -> String {
        let prefix = |comment: &Span| match &self.text()[comment.range()] {
            text if !text.starts_with("/*") => format!("{text}\n"),
            text if comment.end == span.end => text.to_owned(),
            text => format!("{text} "),
        };
        self.comments_in(span).iter().map(prefix).collect()
    }

    /// Where the first token at or after `offset` begins.
    pub fn code_after(&self, offset: usize) -> usize {
        let text = self.text();
        let past_space = |at: usize| text.len() - text[at..].trim_start().len();
        let mut at = past_space(offset);
        for comment in self.comments_in(Span::new(at, text.len())) {
            if comment.start != at {
                break;
            }
            at = past_space(comment.end);
        }
        at
    }
}

/// Generated `code` from its first token on.
pub fn without_leading_comments(mut code: &str) -> &str {
    while let Some((_, rest)) = code.strip_prefix("/*").and_then(|it| it.split_once("*/")) {
        code = rest.trim_start();
    }
    code
}
