//! Source maps.

mod compose;
mod portable;
mod splice;

use crate::text::Span;

/// Where each byte of lowered text comes from.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    segments: Vec<Segment>,
    /// Of the lowered text.
    length: usize,
}

/// A run of lowered text, which lasts until the next segment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub start: usize,
    pub source: Span,
    /// Whether the run is `source` byte for byte, and not only generated for it.
    pub is_copy: bool,
    pub invocation: Option<Span>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    pub offset: usize,
    /// For text from a composite's body, the invocation that put it here.
    pub invocation: Option<Span>,
}

/// A piece of lowered text with one origin.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub lowered: Span,
    pub source: Span,
    pub is_copy: bool,
    pub invocation: Option<Span>,
}

impl SourceMap {
    pub(super) fn new(segments: Vec<Segment>, length: usize) -> Self {
        Self { segments, length }
    }

    pub fn origin(&self, lowered: usize) -> Origin {
        let Some(segment) = self.segment_at(lowered) else { return Origin::default() };
        let offset = match segment.is_copy {
            true => (segment.source.start + lowered - segment.start).min(segment.source.end),
            false => segment.source.start,
        };
        Origin { offset, invocation: segment.invocation }
    }

    /// The source of a lowered span. Generated text stands for all of the construct it serves.
    pub fn source_span(&self, lowered: Span) -> Span {
        let start = self.origin(lowered.start).offset;
        let last = self.segment_at(lowered.end.saturating_sub(1).max(lowered.start));
        let end = last.map_or(start, |segment| match segment.is_copy {
            true => (segment.source.start + lowered.end - segment.start).min(segment.source.end),
            false => segment.source.end,
        });
        Span::new(start, end.max(start))
    }

    /// The source that a lowered span is an exact copy of.
    pub fn copied_from(&self, lowered: Span) -> Option<Span> {
        let segment = self.segment_at(lowered.start).filter(|it| it.is_copy)?;
        let start = segment.source.start + lowered.start - segment.start;
        let span = Span::new(start, start + lowered.len());
        // A later insertion leaves a segment's source longer than the segment.
        let is_whole = self
            .segment_at(lowered.end.saturating_sub(1).max(lowered.start))
            .is_some_and(|last| last.start == segment.start);
        is_whole.then_some(span)
    }

    /// Where the first copy of a span of the source begins.
    pub fn copy_of(&self, source: Span) -> Option<usize> {
        self.runs().find_map(|(segment, run)| {
            let copied = Span::new(segment.source.start, segment.source.start + run.len());
            (segment.is_copy && copied.contains(source))
                .then(|| run.start + source.start - copied.start)
        })
    }

    /// The first text that is generated for exactly this span of the source.
    pub fn generated_for(&self, source: Span) -> Option<Span> {
        self.runs()
            .find(|(segment, _)| !segment.is_copy && segment.source == source)
            .map(|(_, run)| run)
    }

    /// In the order of the lowered text.
    pub fn all_runs(&self) -> impl Iterator<Item = Run> {
        self.runs().map(|(&Segment { source, is_copy, invocation, .. }, lowered)| {
            let end = if is_copy { source.start + lowered.len() } else { source.end };
            Run { lowered, source: Span::new(source.start, end), is_copy, invocation }
        })
    }

    /// Each segment with its span in the lowered text.
    fn runs(&self) -> impl Iterator<Item = (&Segment, Span)> {
        let ends = self.segments.iter().skip(1).map(|it| it.start).chain([self.length]);
        self.segments
            .iter()
            .zip(ends)
            .map(|(segment, end)| (segment, Span::new(segment.start, end)))
    }

    fn segment_at(&self, lowered: usize) -> Option<&Segment> {
        let after = self.segments.partition_point(|it| it.start <= lowered);
        self.segments.get(after.checked_sub(1)?)
    }
}
