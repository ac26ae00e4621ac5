//! Puts new code in place of old without changing how the code around it parses.

use std::collections::HashSet;

use super::assertions::ends_like_capture;
use crate::{
    model::{Dialect, Meaning, Model, StageId},
    syntax::{Field, Kind, Node, Precedence},
    text::{Edit, Span, is_in_word, line_breaks},
};

/// Text that binds as tightly as `precedence` says.
#[derive(Clone)]
pub struct Snippet {
    pub text: String,
    pub precedence: Precedence,
}

impl Snippet {
    pub fn new(text: impl Into<String>, precedence: Precedence) -> Self {
        Self { text: text.into(), precedence }
    }

    pub fn of(node: Node) -> Self {
        Self::new(node.text(), node.precedence())
    }

    /// With the comments in `span` before it, where a call around it cannot take them over, and
    /// their line breaks cannot end a `return`.
    pub fn led_by(self, model: &Model, span: Span) -> Self {
        match model.tree.comments_as_prefix(span) {
            prefix if prefix.is_empty() => self,
            prefix if line_breaks(&prefix).next().is_some() => {
                Self::new(format!("({prefix}{})", self.text), Precedence::Member)
            }
            prefix => Self::new(prefix + &self.text, self.precedence.min(Precedence::Unary)),
        }
    }

    /// `node` as what a call can follow.
    pub fn callee(node: Node) -> Self {
        Self::new(node.text(), node.without_type_arguments().precedence())
    }

    pub fn at_least(self, required: Precedence) -> String {
        if self.precedence < required { format!("({})", self.text) } else { self.text }
    }
}

/// Adds parentheses or a space where the place needs one.
pub fn replace(model: &Model, node: Node, code: Snippet) -> Edit {
    replace_from(model, node.span().start, node, code)
}

/// As [`replace`], and takes away the comments from `start` on.
pub fn replace_from(model: &Model, start: usize, node: Node, code: Snippet) -> Edit {
    let regroups = code.precedence == Precedence::Pipeline
        && (node.parent_kind() == Kind::Ternary && node.field() == Field::Alternative
            || model.options.dialect == Dialect::Fsharp
                && node.ancestors().any(|it| it.is(Kind::Stage))
                && node.required_precedence() > Precedence::Sequence);
    let mut text = code.text;
    let would_capture = model.options.dialect == Dialect::Pipe
        && model.text()[model.tree.code_after(node.span().end)..].starts_with('|')
        && ends_like_capture(model, &text);
    if regroups || would_capture || node.needs_parentheses(&text, code.precedence) {
        text = format!("({text})");
    }
    spaced(model, Span::new(start, node.span().end), &text)
}

/// A replacement that does not fuse with the tokens beside it.
pub fn spaced(model: &Model, span: Span, text: &str) -> Edit {
    let space = |left: Option<char>, right: Option<char>| match left.zip(right) {
        Some((left, right)) if (is_in_word(left) || left == '#') && is_in_word(right) => " ",
        Some((left @ ('+' | '-' | '^' | '/'), right)) if left == right => " ",
        Some(('/', '*') | ('<', '!')) => " ",
        _ => "",
    };
    let before = space(model.text()[..span.start].chars().next_back(), text.chars().next());
    let after = space(text.chars().next_back(), model.text()[span.end..].chars().next());
    Edit::replace(span, format!("{before}{text}{after}"))
}

pub fn wrap(node: Node) -> Vec<Edit> {
    vec![Edit::insert(node.span().start, "("), Edit::insert(node.span().end, ")")]
}

pub fn has_comments(model: &Model, span: Span) -> bool {
    !model.tree.comments_in(span).is_empty()
}

/// The comments in `span` that `kept` lacks, ready to follow an expression.
pub fn comments(model: &Model, span: Span, kept: &str) -> String {
    let comments = model.tree.comments_in(span).iter().map(|it| &model.text()[it.range()]);
    let ending = |comment: &str| {
        if comment.starts_with("/*") { String::new() } else { new_line(model, span.end) }
    };
    comments
        .filter(|it| !kept.contains(it))
        .map(|comment| format!(" {comment}{}", ending(comment)))
        .collect()
}

/// The file's line ending, and the indentation of the line at `offset`.
pub fn new_line(model: &Model, offset: usize) -> String {
    let text = model.text();
    let line = &text[model.lines.line_span(text, model.lines.line_of(offset)).range()];
    let ending = &text[model.lines.line_span(text, 0).end..model.lines.line_span(text, 1).start];
    let indent = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
    format!("{}{indent}", if ending.is_empty() { "\n" } else { ending })
}

/// Whether `node` reads the topic of a `|>` stage around it, which a new stage would take over.
pub fn reads_outer_topic(model: &Model, node: Node) -> bool {
    let is_outside = |stage: StageId| {
        !node.span().contains(model.node(model.pipelines[stage.pipeline].node).span())
    };
    let topics = node.descendants_where(Node::has_pipe_syntax).filter(|it| it.is(Kind::Topic));
    topics.into_iter().any(
        |it| !matches!(model.meaning(it), Some(Meaning::Topic { stage }) if !is_outside(stage)),
    )
}

/// `stem`, with a number if the file has that name anywhere.
pub fn unused_name(model: &Model, stem: &str) -> String {
    let places = model
        .text()
        .match_indices(stem)
        .map(|(at, _)| model.tree.covering(Span::new(at, at + stem.len())));
    let taken: HashSet<_> = places.filter(|it| it.kind().is_name()).map(Node::text).collect();
    let mut candidates =
        std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}{number}")));
    candidates.find(|it| !taken.contains(it.as_str())).unwrap_or_default()
}
