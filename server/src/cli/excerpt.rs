//! The part of a text that is worth showing around a span.
//!
//! annotate-snippets knows no lone CR, and its work grows with all the text it is given.

use std::ops::Range;

use super::output::printable;
use crate::text::{BYTE_ORDER_MARK, LineIndex, Span};

const MAX_LINES: usize = 6;
/// A longer line is cut. Both count characters.
const MAX_WIDTH: usize = 120;
const LEAD_IN: usize = 40;

pub struct Excerpt {
    /// The span's lines: cut to length, safe to print, and each ended by LF.
    pub text: String,
    /// Where the span lies in `text`.
    pub marked: Range<usize>,
    /// The span's last line, if `text` stops before it.
    pub continues_to: Option<usize>,
}

impl Excerpt {
    pub fn new(source: &str, lines: &LineIndex, span: Span) -> Self {
        let first = lines.line_of(span.start);
        let end = lines.line_of(span.end.saturating_sub(1)).max(first);
        let last_line = end.min(first + MAX_LINES - 1);
        let mut text = String::new();
        let mut marked = 0..0;
        for number in first..=last_line {
            let line = lines.line_span(source, number);
            let shown = window(source, line, span.start.clamp(line.start, line.end));
            let [from, to] = [span.start, span.end]
                .map(|offset| source.floor_char_boundary(offset.clamp(shown.start, shown.end)));
            let piece = |start, end| printable(&source[start..end]).replace(BYTE_ORDER_MARK, "");
            if shown.start > line.start {
                text.push('…');
            }
            text += &piece(shown.start, from);
            if number == first {
                marked.start = text.len();
            }
            text += &piece(from, to);
            marked.end = text.len();
            text += &piece(to, shown.end);
            text += if shown.end < line.end { "…\n" } else { "\n" };
        }
        Self { text, marked, continues_to: (end > last_line).then_some(end) }
    }
}

/// The whole line if it is short, or else a stretch that begins a little before `focus`.
fn window(source: &str, line: Span, focus: usize) -> Span {
    let stretch = |start: usize| {
        let rest = &source[start..line.end];
        Span::new(start, rest.char_indices().nth(MAX_WIDTH).map_or(line.end, |(at, _)| start + at))
    };
    if stretch(line.start) == line {
        return line;
    }
    let before = &source[line.start..source.floor_char_boundary(focus)];
    stretch(line.start + before.char_indices().nth_back(LEAD_IN - 1).map_or(0, |(at, _)| at))
}
