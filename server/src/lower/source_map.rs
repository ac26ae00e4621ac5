use crate::text::Span;

/// Where each byte of lowered text comes from.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    pub(super) segments: Vec<Segment>,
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

impl SourceMap {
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

    fn segment_at(&self, lowered: usize) -> Option<&Segment> {
        let after = self.segments.partition_point(|it| it.start <= lowered);
        self.segments.get(after.checked_sub(1)?)
    }
}
