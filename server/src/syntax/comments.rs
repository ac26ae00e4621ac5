//! Which comments describe a node.

use super::{Kind, Node};
use crate::text::{Span, line_breaks};

impl Node<'_> {
    /// The comments between the token before this node and the node, the nearest first.
    fn comments_before(self) -> impl Iterator<Item = Span> {
        let (text, mut next) = (self.tree().text(), self.span().start);
        let comments = self.tree().comments_in(Span::new(0, next)).iter().rev().copied();
        comments.take_while(move |it| {
            text[it.end..std::mem::replace(&mut next, it.start)].trim_end().is_empty()
        })
    }

    /// From the first of the comments before this node up to the node; empty without any.
    pub fn leading_comments(self) -> Span {
        self.up_to_here(self.comments_before())
    }

    /// As [`Node::leading_comments`], for those that tools read as being about this expression and
    /// not about a larger one that begins with it: a bundler's annotation, or JSDoc on a function
    /// or on the parentheses of a cast.
    pub fn own_annotations(self) -> Span {
        let takes_jsdoc = self.text().starts_with('(')
            || matches!(self.kind(), Kind::Function | Kind::Arrow | Kind::Class);
        let is_own = |comment: &Span| {
            let text = &self.tree().text()[comment.range()];
            let begins_statement = || self.statement().span().start == self.span().start;
            has_mark(text, "__PURE__")
                || has_mark(text, "__NO_SIDE_EFFECTS__")
                || (takes_jsdoc
                    && text.starts_with("/**")
                    && (text.contains("@type ") || !begins_statement()))
        };
        self.up_to_here(self.comments_before().take_while(is_own))
    }

    /// Whether a `/*#__PURE__*/` stands before this node.
    pub fn is_marked_pure(self) -> bool {
        self.comments_before().any(|it| has_mark(&self.tree().text()[it.range()], "__PURE__"))
    }

    /// Whether a bundler is told that no call of this function has an effect.
    pub fn is_marked_free_of_effects(self) -> bool {
        let text = self.tree().text();
        self.comments_before().any(|it| has_mark(&text[it.range()], "__NO_SIDE_EFFECTS__"))
    }

    /// Whether a comment stands before this node with no empty line between them. JSDoc and a
    /// bundler's annotation reach across empty lines.
    pub fn is_described(self) -> bool {
        // Above any other first statement it is the file's heading.
        let takes_jsdoc = self.previous_sibling().is_some()
            || matches!(
                self.kind(),
                Kind::Export | Kind::Lexical | Kind::Var | Kind::ClassDeclaration
            );
        let text = self.tree().text();
        self.comments_before().next().is_some_and(|it| {
            let comment = &text[it.range()];
            let is_near = line_breaks(&text[it.end..self.span().start]).count() < 2;
            (takes_jsdoc && comment.starts_with("/**")) || (is_near && !comment.starts_with("#!"))
        }) || self.is_marked_pure()
            || self.is_marked_free_of_effects()
    }

    fn up_to_here(self, comments: impl Iterator<Item = Span>) -> Span {
        let end = self.span().start;
        Span::new(comments.last().map_or(end, |it| it.start), end)
    }
}

fn has_mark(comment: &str, mark: &str) -> bool {
    comment.match_indices(mark).any(|(at, _)| comment[..at].ends_with(['#', '@']))
}
