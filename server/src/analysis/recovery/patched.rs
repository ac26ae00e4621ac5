//! A text after some edits, and the way between the two.

use crate::text::{Edit, Span};

#[derive(Debug)]
pub struct Patch {
    /// Where in the source the patched text begins.
    start: usize,
    /// In order.
    seams: Vec<Seam>,
}

/// One edit: the text that it has `added` to the patched text, and `removed` from the source.
#[derive(Clone, Copy, Debug)]
pub struct Seam {
    pub added: Span,
    pub removed: Span,
}

impl Patch {
    /// The part of `source` in `within`, after `edits`, which lie in it, in order and apart.
    pub fn apply(source: &str, within: Span, edits: &[Edit]) -> (String, Self) {
        let (mut text, mut seams, mut done) = (String::new(), Vec::new(), within.start);
        for edit in edits {
            text.push_str(&source[done..edit.span.start]);
            let added = Span::new(0, edit.text.len()).shifted(text.len());
            seams.push(Seam { added, removed: edit.span });
            text.push_str(&edit.text);
            done = edit.span.end;
        }
        (text + &source[done..within.end], Self { start: within.start, seams })
    }

    pub fn seams(&self) -> &[Seam] {
        &self.seams
    }

    /// Added text has no width in the source.
    pub fn in_source(&self, span: Span) -> Span {
        self.traced(span, |seam| seam.removed.start)
    }

    /// The same edit to the source. It takes in what the text that it replaces had replaced.
    pub fn edit_of_source(&self, edit: &Edit) -> Edit {
        Edit::replace(self.traced(edit.span, |seam| seam.removed.end), edit.text.clone())
    }

    fn traced(&self, span: Span, end_in_added: impl Fn(&Seam) -> usize) -> Span {
        let past = |seam: Option<&Seam>, offset: usize| match seam {
            Some(seam) => seam.removed.end + offset - seam.added.end,
            None => self.start + offset,
        };
        let end = match self.last_seam(|it| it.added.start < span.end) {
            Some(seam) if span.end <= seam.added.end => end_in_added(seam),
            seam => past(seam, span.end),
        };
        let start = match self.last_seam(|it| it.added.start <= span.start) {
            _ if span.is_empty() => end,
            Some(seam) if span.start < seam.added.end => seam.removed.start,
            seam => past(seam, span.start),
        };
        Span::new(start.min(end), end)
    }

    /// Where an offset of the source now is. What was removed has no width.
    pub fn forward(&self, offset: usize) -> usize {
        match self.last_seam(|it| it.removed.start < offset) {
            Some(seam) => seam.added.end + offset.saturating_sub(seam.removed.end),
            None => offset.saturating_sub(self.start),
        }
    }

    /// The text that stands for `removed`, the span of an edit that a later one may have taken in.
    pub fn added_for(&self, removed: Span) -> impl Iterator<Item = Span> {
        let later = &self.seams[self.seams.partition_point(|it| it.removed.end < removed.end)..];
        later.iter().take_while(move |it| it.removed.contains(removed)).map(|it| it.added)
    }

    fn last_seam(&self, is_before: impl Fn(&Seam) -> bool) -> Option<&Seam> {
        self.seams[..self.seams.partition_point(is_before)].last()
    }
}

/// Adds `edit` to `edits`, which stay in order and apart: it takes the place of those it overlaps.
pub fn add_edit(edits: &mut Vec<Edit>, mut edit: Edit) {
    let first = edits.partition_point(|it| it.span.end <= edit.span.start);
    let end = first.max(edits.partition_point(|it| it.span.start < edit.span.end));
    edit.span = edits[first..end].iter().fold(edit.span, |span, it| span.cover(it.span));
    edits.splice(first..end, [edit]);
}
