use super::Span;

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
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        Self { starts: std::iter::once(0).chain(line_breaks(text)).collect() }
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
        let before = &text[self.starts[line]..offset];
        let character = match encoding {
            Encoding::Utf16 if !before.is_ascii() => before.encode_utf16().count(),
            _ => before.len(),
        };
        Position { line, character }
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
    fn positions_outside_the_text_are_clamped() {
        let text = "😀\r\nb";
        let lines = LineIndex::new(text);
        assert_eq!(lines.offset(text, at(0, 1), Encoding::Utf16), 0);
        assert_eq!(lines.offset(text, at(0, 99), Encoding::Utf16), 4);
        assert_eq!(lines.offset(text, at(99, 0), Encoding::Utf8), text.len());
    }
}
