use tree_sitter::{InputEdit, Point};

use super::{Span, buffer::advance};

/// The one stretch in which two versions of a text differ.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    old: Span,
    new: Span,
}

/// Whole blocks compare many times faster than single bytes.
const BLOCK: usize = 256;

impl Change {
    pub fn between(old: &str, new: &str) -> Self {
        let same_start = old.floor_char_boundary(common_start(old.as_bytes(), new.as_bytes()));
        let from = |start: usize| {
            let kept = common_end(&old.as_bytes()[start..], &new.as_bytes()[start..]);
            let kept = old.len() - old.ceil_char_boundary(old.len() - kept);
            Self {
                old: Span::new(start, old.len() - kept),
                new: Span::new(start, new.len() - kept),
            }
        };
        // A line put in before one that begins alike is the whole line, and no part of the next.
        let shortest = from(same_start);
        let of_lines = from(old[..same_start].rfind('\n').map_or(0, |at| at + 1));
        if of_lines.old.len() == shortest.old.len() { of_lines } else { shortest }
    }

    pub fn of_edit(edit: &InputEdit) -> Self {
        let from_start = |end| Span::new(edit.start_byte, end);
        Self { old: from_start(edit.old_end_byte), new: from_start(edit.new_end_byte) }
    }

    /// The change between two texts, as tree-sitter wants to be told of it.
    pub fn edit_between(old: &str, new: &str) -> InputEdit {
        let change = Self::between(old, new);
        let start_position = advance(Point::default(), &old.as_bytes()[..change.old.start]);
        InputEdit {
            start_byte: change.old.start,
            old_end_byte: change.old.end,
            new_end_byte: change.new.end,
            start_position,
            old_end_position: advance(start_position, &old.as_bytes()[change.old.range()]),
            new_end_position: advance(start_position, &new.as_bytes()[change.new.range()]),
        }
    }

    /// The stretch of the old text that is gone.
    pub fn replaced(self) -> Span {
        self.old
    }

    /// What stands in its place in the new text.
    pub fn inserted(self) -> Span {
        self.new
    }

    /// As `forward`, but a span that the change touches takes in the new text.
    pub fn stretched(self, span: Span) -> Span {
        let joined = span.cover(self.old);
        let stretched = || Span::new(joined.start, joined.end - self.old.end + self.new.end);
        self.forward(span).unwrap_or_else(stretched)
    }

    /// Where a span of the old text now is, unless the change touches it.
    pub fn forward(self, span: Span) -> Option<Span> {
        carry(span, self.old, self.new)
    }

    /// Where a span of the new text was, unless the change touches it.
    pub fn backward(self, span: Span) -> Option<Span> {
        carry(span, self.new, self.old)
    }
}

/// The stretches in which a text has come to differ from an earlier version.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    /// In order, and apart from each other.
    all: Vec<Change>,
    newest: Span,
}

impl Changes {
    /// `next` is a change of the text that these have led to.
    pub fn then(&self, next: Change) -> Self {
        let first = self.all.partition_point(|it| it.new.end < next.old.start);
        let end = self.all.partition_point(|it| it.new.start <= next.old.end);
        let joined = self.all[first..end].iter().fold(next.old, |span, it| span.cover(it.new));
        let back = |offset: usize, before: &[Change]| {
            before.last().map_or(offset, |it| offset - it.new.end + it.old.end)
        };
        let on = |offset: usize| offset + next.new.end - next.old.end;
        let merged = Change {
            old: Span::new(
                back(joined.start, &self.all[..first]),
                back(joined.end, &self.all[..end]),
            ),
            new: Span::new(joined.start, on(joined.end)),
        };
        let later = self.all[end..].iter();
        let later =
            later.map(|&it| Change { new: Span::new(on(it.new.start), on(it.new.end)), ..it });
        let all = self.all[..first].iter().copied().chain([merged]).chain(later).collect();
        Self { all, newest: merged.old }
    }

    /// The stretches of the earlier version that are gone.
    pub fn replaced(&self) -> impl Iterator<Item = Span> {
        self.all.iter().map(|it| it.old)
    }

    /// The one of those that the last change lies in.
    pub fn newest(&self) -> Span {
        self.newest
    }

    /// What is left of a span of the earlier version, with what was put inside it. `None` if nothing is.
    pub fn remains(&self, span: Span) -> Option<Span> {
        let later = &self.all[self.all.partition_point(|it| it.old.end <= span.start)..];
        let inside = &later[..later.partition_point(|it| it.old.start < span.end)];
        let earlier = &self.all[..self.all.len() - later.len()];
        let shifted = |offset: usize, last: Option<&Change>| {
            last.map_or(offset, |it| offset - it.old.end + it.new.end)
        };
        let start = match inside.first().filter(|it| it.old.start <= span.start) {
            Some(change) if change.old.end >= span.end => return None,
            Some(change) => change.new.end,
            None => shifted(span.start, earlier.last()),
        };
        let end = match inside.last().filter(|it| it.old.end >= span.end) {
            Some(change) => change.new.start,
            None => shifted(span.end, inside.last().or(earlier.last())),
        };
        Some(Span::new(start, end))
    }

    /// Where an offset of the earlier version now is. It must not lie inside a replaced stretch.
    pub fn forward(&self, offset: usize) -> usize {
        let before = &self.all[..self.all.partition_point(|it| it.old.end < offset)];
        before.last().map_or(offset, |it| offset - it.old.end + it.new.end)
    }
}

fn carry(span: Span, from: Span, to: Span) -> Option<Span> {
    if span.end < from.start {
        return Some(span);
    }
    (span.start > from.end)
        .then(|| Span::new(span.start - from.end + to.end, span.end - from.end + to.end))
}

fn common_start(old: &[u8], new: &[u8]) -> usize {
    common(old.chunks(BLOCK), new.chunks(BLOCK), |a, b| equal_run(a.iter(), b.iter()))
}

fn common_end(old: &[u8], new: &[u8]) -> usize {
    common(old.rchunks(BLOCK), new.rchunks(BLOCK), |a, b| equal_run(a.iter().rev(), b.iter().rev()))
}

fn common<'t>(
    old: impl Iterator<Item = &'t [u8]>,
    new: impl Iterator<Item = &'t [u8]>,
    within: impl Fn(&[u8], &[u8]) -> usize,
) -> usize {
    let mut length = 0;
    for (a, b) in old.zip(new) {
        if a != b {
            return length + within(a, b);
        }
        length += a.len();
    }
    length
}

fn equal_run<'t>(a: impl Iterator<Item = &'t u8>, b: impl Iterator<Item = &'t u8>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changed<'t>(old: &'t str, new: &'t str) -> [&'t str; 2] {
        let change = Change::between(old, new);
        [&old[change.old.range()], &new[change.new.range()]]
    }

    #[test]
    fn a_change_is_of_whole_characters_and_if_it_can_be_of_whole_lines() {
        assert_eq!(changed("aéb", "aèb"), ["é", "è"]);
        assert_eq!(changed("aÉb", "aɉb"), ["É", "ɉ"]);
        assert_eq!(changed("x\nlet a;", "x\nlet b;\nlet a;"), ["", "let b;\n"]);
        assert_eq!(changed("let a;", "let ab;"), ["", "b"]);
    }

    #[test]
    fn changes_add_up_to_the_last_text() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let first: String = (0..40).map(|_| random.alphabetic()).collect();
            let (mut text, mut changes) = (first.clone(), Changes::default());
            for _ in 0..6 {
                let (before, start) = (text.clone(), random.usize(..text.len() - 3));
                text.replace_range(start..start + random.usize(..4), &"123"[random.usize(..4)..]);
                changes = changes.then(Change::between(&before, &text));
            }
            for change in changes.all.iter().rev() {
                text.replace_range(change.new.range(), &first[change.old.range()]);
            }
            assert_eq!(text, first);
        }
    }
}
