//! Keeps the way back to the source when lowered text is changed again.

use super::{Segment, SourceMap};
use crate::{
    lower::Lowered,
    text::{LineIndex, Position, Span},
};

impl Lowered {
    /// `text` is a new print of this text, whose token at each of `to` stood at the same of `from`.
    pub fn reprinted(&self, text: String, to: &[Position], from: &[Position]) -> Self {
        let (starts, origins) = (offsets(&text, to), offsets(&self.text, from));
        let ends = starts.iter().skip(1).copied().chain([text.len()]);
        let mut segments = Vec::new();
        for ((&start, end), origin) in starts.iter().zip(ends).zip(origins) {
            let run = text.get(start..end).unwrap_or_default();
            let same = run.bytes().zip(self.text[origin..].bytes()).take_while(|(a, b)| a == b);
            let same = run.floor_char_boundary(same.count());
            self.map.carry(Span::new(origin, origin + same), start, &mut segments);
            if same < run.len() {
                segments.extend(self.map.generated_at(origin, start + same));
            }
        }
        Self { map: SourceMap::new(segments, text.len()), text }
    }

    /// The edits are in order, and do not overlap.
    pub fn edited(&self, edits: &[(Span, String)]) -> Self {
        let (mut text, mut segments, mut done) = (String::new(), Vec::new(), 0);
        for (span, new) in edits.iter().chain([&(Span::empty(self.text.len()), String::new())]) {
            let kept = Span::new(done, span.start.max(done));
            self.map.carry(kept, text.len(), &mut segments);
            text.push_str(&self.text[kept.range()]);
            if !new.is_empty() {
                segments.extend(self.map.generated_at(span.start, text.len()));
                text.push_str(new);
            }
            done = span.end.max(done);
        }
        Self { map: SourceMap::new(segments, text.len()), text }
    }
}

impl SourceMap {
    /// Adds the segments for a copy of `span` that begins at `start`.
    fn carry(&self, span: Span, start: usize, segments: &mut Vec<Segment>) {
        let first = self.segments.partition_point(|it| it.start <= span.start).saturating_sub(1);
        let touched = self.segments[first..].iter().take_while(|it| it.start < span.end);
        for segment in touched.filter(|_| !span.is_empty()) {
            let from = segment.start.max(span.start);
            let mut source = segment.source;
            if segment.is_copy {
                source.end = source.end.min(source.start + span.end - segment.start);
                source.start = source.end.min(source.start + from - segment.start);
            }
            segments.push(Segment { start: start + from - span.start, source, ..*segment });
        }
    }

    /// The segment for new text at `start` that serves what stood at `offset`.
    fn generated_at(&self, offset: usize, start: usize) -> Option<Segment> {
        let segment = self.segment_at(offset)?;
        let source =
            if segment.is_copy { Span::empty(self.origin(offset).offset) } else { segment.source };
        Some(Segment { start, source, is_copy: false, ..*segment })
    }
}

/// In one pass, since a line can be very long.
fn offsets(text: &str, positions: &[Position]) -> Vec<usize> {
    let lines = LineIndex::of_javascript(text);
    let mut order: Vec<_> = (0..positions.len()).collect();
    order.sort_by_key(|&it| positions[it]);
    let mut found = vec![0; positions.len()];
    let (mut at, mut offset) = (Position::default(), 0);
    for index in order {
        let Position { line, character } = positions[index];
        if line != at.line {
            (at, offset) = (Position { line, character: 0 }, lines.line_span(text, line).start);
        }
        let mut rest = text[offset..].chars();
        while at.character < character
            && let Some(next) = rest.next()
        {
            at.character += next.len_utf16();
            offset += next.len_utf8();
        }
        found[index] = offset;
    }
    found
}
