//! What stands between two stages: the separator, white space and comments.

use crate::{
    model::{Model, Pipeline},
    syntax::{Kind, Node},
    text::{Span, line_breaks},
};

pub struct Joint<'m> {
    model: &'m Model,
    pub span: Span,
    /// The stage that follows.
    pub stage: Node<'m>,
    /// Between a `def`'s `=` and its first stage there is none.
    separator: Option<Span>,
}

/// A comment or the separator, with the white space before it.
struct Piece<'m> {
    space: &'m str,
    text: &'m str,
    is_separator: bool,
}

pub fn joints<'m>(model: &'m Model, pipeline: &Pipeline) -> Vec<Joint<'m>> {
    let node = model.node(pipeline.node);
    let opening = node.previous_sibling().filter(|_| pipeline.is_def);
    let mut start = opening.map(|it| it.span().end);
    let (mut joints, mut separator) = (Vec::new(), None);
    for child in node.children() {
        if child.is(Kind::Stage) {
            let span = start.map(|start| Span::new(start, child.span().start));
            joints.extend(span.map(|span| Joint { model, span, stage: child, separator }));
            start = Some(child.span().end);
        } else {
            separator = Some(child.span());
        }
    }
    joints
}

/// Whether a line ends between any two stages.
pub fn spans_lines(joints: &[Joint]) -> bool {
    joints.iter().any(|it| it.is_between_stages() && it.has_line_break())
}

/// Whether the first separator at a line break begins its line.
pub fn separators_lead(joints: &[Joint]) -> bool {
    let first = joints.iter().find(|it| it.is_between_stages() && it.has_line_break());
    first.is_some_and(|joint| {
        let pieces = joint.pieces();
        let on_first_line = &pieces[..first_break(&pieces).unwrap_or(0)];
        !on_first_line.iter().any(|it| it.is_separator)
    })
}

fn first_break(pieces: &[Piece]) -> Option<usize> {
    pieces.iter().position(Piece::begins_line)
}

impl Piece<'_> {
    fn begins_line(&self) -> bool {
        self.space.contains(['\n', '\r', '\u{2028}', '\u{2029}'])
    }

    fn follows_blank_line(&self) -> bool {
        line_breaks(self.space).nth(1).is_some()
    }
}

impl<'m> Joint<'m> {
    pub fn is_between_stages(&self) -> bool {
        self.separator.is_some()
    }

    pub fn has_line_break(&self) -> bool {
        first_break(&self.pieces()).is_some()
    }

    /// The last piece is empty, and stands for the stage.
    fn pieces(&self) -> Vec<Piece<'m>> {
        let text = self.model.text();
        let mut spans = self.model.tree.comments_in(self.span).to_vec();
        spans.extend(self.separator);
        spans.sort();
        spans.push(Span::empty(self.span.end));
        let mut at = self.span.start;
        let piece = |span: Span| {
            // A line comment may hold the first half of a CRLF.
            let written = text[span.range()].trim_end_matches('\r');
            let space = &text[at..span.start];
            at = span.start + written.len();
            Piece { space, text: written, is_separator: Some(span) == self.separator }
        };
        spans.into_iter().map(piece).collect()
    }

    pub fn on_one_line(&self) -> String {
        self.pieces().iter().flat_map(|it| [" ", it.text]).collect()
    }

    /// Comments stay with the stage whose line they share, or on lines of their own.
    pub fn on_two_lines(&self, leads: bool, ending: &str, indent: &str) -> String {
        let pieces = self.pieces();
        let separator = pieces.iter().position(|it| it.is_separator);
        let after_separator = separator.map_or(0, |at| at + 1);
        let first = first_break(&pieces).unwrap_or(after_separator);
        let last = pieces.iter().rposition(Piece::begins_line).unwrap_or(first);
        let mark = separator.map(|at| pieces[at].text);

        let mut result = String::new();
        if let Some(mark) = mark.filter(|_| !leads && after_separator > first) {
            result.extend([" ", mark]);
        }
        for piece in pieces[..first].iter().filter(|it| !(it.is_separator && leads)) {
            let is_padded = !piece.is_separator && !piece.space.is_empty();
            result.extend([if is_padded { piece.space } else { " " }, piece.text]);
        }
        let (mut starts_line, mut is_blank) = (true, false);
        for (at, piece) in pieces.iter().enumerate().skip(first) {
            starts_line |= piece.begins_line();
            is_blank |= piece.follows_blank_line();
            if starts_line && (!piece.is_separator || at == last) {
                result.extend([ending, if is_blank { ending } else { "" }, indent]);
                (starts_line, is_blank) = (false, false);
                if let Some(mark) = mark.filter(|_| leads && at == last) {
                    result.extend([mark, " "]);
                }
            }
            if !piece.is_separator {
                result.push_str(piece.text);
                let shares_line = pieces[at + 1..]
                    .iter()
                    .take_while(|it| !it.begins_line())
                    .any(|it| !it.is_separator);
                result.push_str(if shares_line { " " } else { "" });
            }
        }
        result
    }
}
