use ropey::{Rope, RopeSlice};
use tree_sitter::{InputEdit, Point};

use super::{Encoding, Position, line_breaks};

/// A text being edited. A clone is cheap, and later edits do not change it.
#[derive(Clone, Debug)]
pub struct Buffer {
    rope: Rope,
    /// Whether the rope may end lines where LSP does not. oxc turns on its `unicode_lines`.
    has_other_breaks: bool,
}

impl Buffer {
    pub fn new(text: &str) -> Self {
        Self { rope: Rope::from_str(text), has_other_breaks: has_other_breaks(text) }
    }

    pub fn text(&self) -> String {
        String::from(&self.rope)
    }

    /// In bytes.
    pub fn len(&self) -> usize {
        self.rope.len_bytes()
    }

    /// Replaces what lies between two positions, and describes the change for tree-sitter.
    pub fn replace(&mut self, ends: [Position; 2], encoding: Encoding, text: &str) -> InputEdit {
        let [first, second] = ends.map(|position| self.char_index(position, encoding));
        let (start, end) = (first.min(second), first.max(second));
        let start_byte = self.rope.char_to_byte(start);
        let start_position = self.rope.slice(..start).chunks().fold(Point::default(), advance);
        let edit = InputEdit {
            start_byte,
            old_end_byte: self.rope.char_to_byte(end),
            new_end_byte: start_byte + text.len(),
            start_position,
            old_end_position: self.rope.slice(start..end).chunks().fold(start_position, advance),
            new_end_position: advance(start_position, text),
        };
        self.rope.remove(start..end);
        self.rope.insert(start, text);
        self.has_other_breaks |= has_other_breaks(text);
        edit
    }

    /// Clamps as `LineIndex::offset` does; the rope would panic instead.
    fn char_index(&self, position: Position, encoding: Encoding) -> usize {
        let Some(start) = self.line_start(position.line) else { return self.rope.len_chars() };
        let end = self.line_start(position.line + 1).unwrap_or(self.rope.len_chars());
        let line = without_ending(self.rope.slice(start..end));
        let column = match encoding {
            Encoding::Utf8 => line.byte_to_char(position.character.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(position.character.min(line.len_utf16_cu())),
        };
        start + column
    }

    fn line_start(&self, line: usize) -> Option<usize> {
        if !self.has_other_breaks || line == 0 {
            return (line < self.rope.len_lines()).then(|| self.rope.line_to_char(line));
        }
        // No chunk ends between CR and LF.
        let mut end = 0;
        let mut starts = self.rope.chunks().flat_map(|chunk| {
            let start = end;
            end += chunk.len();
            line_breaks(chunk).map(move |it| start + it)
        });
        starts.nth(line - 1).map(|it| self.rope.byte_to_char(it))
    }
}

fn has_other_breaks(text: &str) -> bool {
    let holds = |it: &str| memchr::memmem::find(text.as_bytes(), it.as_bytes()).is_some();
    ["\u{b}", "\u{c}", "\u{85}", "\u{2028}", "\u{2029}"].into_iter().any(holds)
}

fn without_ending(line: RopeSlice) -> RopeSlice {
    let length = line.len_chars();
    let ending = line.chars_at(length).reversed().take_while(|c| matches!(c, '\n' | '\r')).count();
    line.slice(..length - ending)
}

/// Tree-sitter ends a row only at LF, so the rope's own line numbers will not do.
pub(super) fn advance(point: Point, text: impl AsRef<[u8]>) -> Point {
    let bytes = text.as_ref();
    match memchr::memrchr(b'\n', bytes) {
        Some(last) => Point {
            row: point.row + memchr::memchr_iter(b'\n', bytes).count(),
            column: bytes.len() - last - 1,
        },
        None => Point { row: point.row, column: point.column + bytes.len() },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::LineIndex;

    #[test]
    fn random_edits_agree_with_a_plain_string() {
        const PIECES: [&str; 9] = ["a", "é", "€", "😀", "\n", "\r", "\r\n", "\u{2028}", "\u{c}"];
        let mut random = fastrand::Rng::with_seed(1);
        let mut text = "é😀\r\n".repeat(300);
        let mut buffer = Buffer::new(&text);
        for _ in 0..2_000 {
            let encoding = if random.bool() { Encoding::Utf8 } else { Encoding::Utf16 };
            let lines = LineIndex::new(&text);
            let line = random.usize(..lines.line_of(text.len()) + 3);
            let ends = [(); 2].map(|()| Position {
                line: line + random.usize(..2),
                character: random.usize(..10),
            });
            let inserted: String =
                (0..random.usize(..5)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
            let [first, second] = ends.map(|position| lines.offset(&text, position, encoding));
            let (start, end) = (first.min(second), first.max(second));

            let edit = buffer.replace(ends, encoding, &inserted);
            assert_eq!((edit.start_byte, edit.old_end_byte), (start, end));
            assert_eq!(edit.start_position, point(&text[..start]));
            assert_eq!(edit.old_end_position, point(&text[..end]));
            text.replace_range(start..end, &inserted);
            assert_eq!(edit.new_end_position, point(&text[..edit.new_end_byte]));
            assert_eq!(buffer.text(), text);
        }
    }

    fn point(before: &str) -> Point {
        Point::new(before.matches('\n').count(), before.rsplit('\n').next().unwrap().len())
    }
}
