//! Lowered scripts, put back into the file around them.

use super::{Segment, SourceMap};
use crate::{lower::Lowered, text::Span};

impl Lowered {
    /// `source`, with each of `parts` in place of its span. They are in source order.
    pub fn spliced(source: &str, parts: impl Iterator<Item = (Span, Self)>) -> Self {
        let (mut text, mut segments, mut done) = (String::new(), Vec::new(), 0);
        let end =
            (Span::empty(source.len()), Self { text: String::new(), map: Default::default() });
        for (span, part) in parts.chain([end]) {
            let between = Span::new(std::mem::replace(&mut done, span.end), span.start);
            let copy =
                Segment { start: text.len(), source: between, is_copy: true, invocation: None };
            segments.extend((!between.is_empty()).then_some(copy));
            text.push_str(&source[between.range()]);
            segments.extend(part.map.segments.iter().map(|it| Segment {
                start: text.len() + it.start,
                source: it.source.shifted(span.start),
                is_copy: it.is_copy,
                invocation: it.invocation.map(|it| it.shifted(span.start)),
            }));
            text.push_str(&part.text);
        }
        Self { map: SourceMap::new(segments, text.len()), text }
    }
}
