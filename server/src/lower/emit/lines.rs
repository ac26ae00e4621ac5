//! Keeps each line on its line number: line breaks between Pipe's tokens are carried over, and
//! those in text that moves, such as a composite's body, are taken out.

use super::Emitter;
use crate::{
    syntax::{Field, Kind, Node},
    text::Span,
};

fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

impl<'m> Emitter<'m> {
    /// Emits the white space and comments between two children of `parent`.
    pub fn gap(&mut self, parent: Node, gap: Span) {
        if !self.position.one_line || !self.model.text()[gap.range()].contains(is_line_break) {
            self.copy(gap);
        } else if !parent.is(Kind::JsxElement) {
            self.out.space(gap);
        }
    }

    /// As [`Emitter::gap`], for a span that has simple tokens in it too.
    pub fn gap_with_tokens(&mut self, span: Span) {
        let mut at = span.start;
        for &comment in self.model.tree.comments_in(span).iter().filter(|_| self.position.one_line)
        {
            self.out.copy(Span::new(at, comment.start));
            at = comment.end;
        }
        self.copy(Span::new(at, span.end));
    }

    /// Carries over the comments and line breaks that stand before each of these children of
    /// `parent`, where the tokens around them are dropped or replaced.
    pub fn lead_in(&mut self, parent: Node, children: impl Iterator<Item = Node<'m>>) {
        for child in children {
            let start = child.previous_sibling().map_or(parent.span().start, |it| it.span().end);
            let gap = Span::new(start.min(child.span().start), child.span().start);
            if !self.position.one_line && self.model.text()[gap.range()].contains(|it| it != ' ') {
                self.copy(gap);
            }
        }
    }

    /// Carries over a span of comments and white space, unless it would break a joined line.
    pub(super) fn carry_comments(&mut self, span: Span, are_annotations: bool) {
        if !self.position.one_line || !self.model.text()[span.range()].contains(is_line_break) {
            if are_annotations { self.out.copy(span) } else { self.copy(span) }
        }
    }

    pub fn pad_to_line_of(&mut self, offset: usize) {
        let missing = self.lines_behind(offset);
        self.out.write(Span::empty(offset), &"\n".repeat(missing));
    }

    /// How many lines the output has yet to go to reach the line of `offset`.
    pub fn lines_behind(&self, offset: usize) -> usize {
        match self.output.keeps_lines() && !self.position.one_line {
            true => self.model.lines.line_of(offset).saturating_sub(self.out.line),
            false => 0,
        }
    }

    pub fn token(&mut self, token: Node) {
        let text = token.text();
        // A tag sees the raw text, so there meaning comes before line numbers.
        let is_tagged = || token.parent().is_some_and(|it| it.field() == Field::Arguments);
        if !self.position.one_line || !text.contains(is_line_break) || is_tagged() {
            return self.copy(token.span());
        }
        let joined = match (token.kind(), token.parent_kind()) {
            (Kind::Escape, _) => String::new(),
            (Kind::StringFragment, Kind::Template) => {
                text.replace("\r\n", "\n").replace(is_line_break, "\\n")
            }
            (Kind::JsxText, _) => join_jsx_lines(text),
            _ => return self.copy(token.span()),
        };
        self.out.write_exactly(token.span(), &joined);
    }
}

/// JSX drops the white space around a line break, and joins what is left with one space.
fn join_jsx_lines(text: &str) -> String {
    let last = text.matches(is_line_break).count();
    let lines = text.split(is_line_break).enumerate().map(|(index, mut line)| {
        if index > 0 {
            line = line.trim_start_matches([' ', '\t']);
        }
        if index < last { line.trim_end_matches([' ', '\t']) } else { line }
    });
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}
