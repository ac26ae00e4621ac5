use std::sync::OnceLock;

use super::{BYTE_ORDER_MARK, Span};

const BLOCK: usize = 256;

/// The unit in which a column is counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    pub fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
        }
    }
}

/// A zero-based line and column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

/// The offset after each line ending. As in LSP, a line ends at LF, CRLF or CR.
pub fn line_breaks(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
        .map(|at| at + 1)
}

/// Where the lines of one text begin.
#[derive(Debug)]
pub struct LineIndex {
    starts: Vec<usize>,
    /// The UTF-16 length of the text before each multiple of [`BLOCK`], so that a column in a long
    /// line costs no more than in a short one.
    units_before: OnceLock<Vec<usize>>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        Self {
            starts: std::iter::once(0).chain(line_breaks(text)).collect(),
            units_before: OnceLock::new(),
        }
    }

    /// As JavaScript counts lines, in stack traces and source maps: U+2028 and U+2029 end one too.
    pub fn of_javascript(text: &str) -> Self {
        let mut index = Self::new(text);
        for separator in ["\u{2028}", "\u{2029}"] {
            let found = memchr::memmem::find_iter(text.as_bytes(), separator);
            index.starts.extend(found.map(|at| at + separator.len()));
        }
        index.starts.sort_unstable();
        index
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The line without its ending; past the last line, the end of the text.
    pub fn line_span(&self, text: &str, line: usize) -> Span {
        let Some(&start) = self.starts.get(line) else { return Span::empty(text.len()) };
        let next = self.starts.get(line + 1).copied().unwrap_or(text.len());
        Span::new(start, start + text[start..next].trim_end_matches(['\n', '\r']).len())
    }

    pub fn position(&self, text: &str, offset: usize, encoding: Encoding) -> Position {
        let offset = text.floor_char_boundary(offset);
        let line = self.line_of(offset);
        let start = self.starts[line];
        let character = match encoding {
            Encoding::Utf8 => offset - start,
            Encoding::Utf16 if offset - start < BLOCK => {
                utf16_units(&text.as_bytes()[start..offset])
            }
            Encoding::Utf16 => self.units_to(text, offset) - self.units_to(text, start),
        };
        Position { line, character }
    }

    fn units_to(&self, text: &str, offset: usize) -> usize {
        let before = self.units_before.get_or_init(|| {
            let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
                *total += utf16_units(block);
                Some(*total)
            });
            std::iter::once(0).chain(totals).collect()
        });
        before[offset / BLOCK] + utf16_units(&text.as_bytes()[offset - offset % BLOCK..offset])
    }

    /// Clamps to the end of the line or text, and to the start of a split character.
    pub fn offset(&self, text: &str, position: Position, encoding: Encoding) -> usize {
        let line = self.line_span(text, position.line);
        let mut column = 0;
        for (at, character) in text[line.range()].char_indices() {
            column += encoding.width(character);
            if column > position.character {
                return line.start + at;
            }
        }
        line.end
    }

    /// The position as editors and engines count it in a file: in UTF-16, and without a column for
    /// the byte-order mark.
    pub fn file_position(&self, text: &str, offset: usize) -> Position {
        let Position { line, character } = self.position(text, offset, Encoding::Utf16);
        Position { line, character: character.saturating_sub(mark_width(text, line)) }
    }

    /// The reverse of [`Self::file_position`].
    pub fn file_offset(&self, text: &str, Position { line, character }: Position) -> usize {
        let character = character.saturating_add(mark_width(text, line));
        self.offset(text, Position { line, character }, Encoding::Utf16)
    }
}

fn mark_width(text: &str, line: usize) -> usize {
    usize::from(line == 0 && text.starts_with(BYTE_ORDER_MARK))
}

/// Counts each character at its first byte, so `bytes` may begin or end inside one.
fn utf16_units(bytes: &[u8]) -> usize {
    let units = |byte: &u8| match byte {
        0x80..0xC0 => 0,
        0xF0.. => 2,
        _ => 1,
    };
    bytes.iter().map(units).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: usize, character: usize) -> Position {
        Position { line, character }
    }

    #[test]
    fn lines_end_only_where_lsp_ends_them() {
        let text = "a\nb\r\nc\rd\u{2028}e\u{c}f";
        let lines = LineIndex::new(text);
        let spans: Vec<_> = (0..5).map(|line| &text[lines.line_span(text, line).range()]).collect();
        assert_eq!(spans, ["a", "b", "c", "d\u{2028}e\u{c}f", ""]);
    }

    #[test]
    fn columns_follow_the_encoding() {
        let text = "😀é!";
        let lines = LineIndex::new(text);
        assert_eq!(lines.position(text, 6, Encoding::Utf16), at(0, 3));
        assert_eq!(lines.position(text, 6, Encoding::Utf8), at(0, 6));
        assert_eq!(lines.offset(text, at(0, 3), Encoding::Utf16), 6);
    }

    #[test]
    fn a_byte_order_mark_has_no_column_in_a_file() {
        let text = "\u{feff}ab\ncd";
        let lines = LineIndex::new(text);
        for (offset, position) in [(3, at(0, 0)), (4, at(0, 1)), (7, at(1, 1))] {
            assert_eq!(lines.file_position(text, offset), position);
            assert_eq!(lines.file_offset(text, position), offset);
        }
    }

    #[test]
    fn columns_are_right_all_along_a_long_line() {
        let text = format!("é\n{}", "a😀é€".repeat(200));
        let lines = LineIndex::new(&text);
        for (offset, _) in text.char_indices().skip(2) {
            let expected = at(1, text[3..offset].encode_utf16().count());
            assert_eq!(lines.position(&text, offset, Encoding::Utf16), expected);
        }
    }

    #[test]
    fn positions_outside_the_text_are_clamped() {
        let text = "😀\r\nb";
        let lines = LineIndex::new(text);
        assert_eq!(lines.offset(text, at(0, 1), Encoding::Utf16), 0);
        assert_eq!(lines.offset(text, at(0, 99), Encoding::Utf16), 4);
        assert_eq!(lines.offset(text, at(99, 0), Encoding::Utf8), text.len());
    }
}
