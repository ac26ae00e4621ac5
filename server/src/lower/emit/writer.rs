//! Lowered text under construction, with its source map.

use crate::{
    lower::{Lowered, SourceMap, map::Segment},
    text::{Span, is_in_word},
};

/// A place in the output, where text can be put in later.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    offset: usize,
    line: usize,
    /// Orders the marks at one offset.
    serial: usize,
}

struct Insertion {
    mark: Mark,
    text: String,
    segment: Segment,
}

pub struct Writer<'s> {
    source: &'s str,
    text: String,
    segments: Vec<Segment>,
    insertions: Vec<Insertion>,
    marks: usize,
    /// The zero-based line being written.
    pub line: usize,
    /// The invocation that what is written now belongs to.
    pub invocation: Option<Span>,
}

impl<'s> Writer<'s> {
    pub fn new(source: &'s str) -> Self {
        Self {
            source,
            text: String::new(),
            segments: Vec::new(),
            insertions: Vec::new(),
            marks: 0,
            line: 0,
            invocation: None,
        }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn copy(&mut self, span: Span) {
        let text = &self.source[span.range()];
        match self.segments.last_mut() {
            _ if text.is_empty() => return,
            Some(last)
                if last.is_copy
                    && last.source.end == span.start
                    && last.invocation == self.invocation =>
            {
                last.source.end = span.end;
            }
            _ => {
                self.keep_tokens_apart(text, span);
                self.segments.push(self.segment(span, true));
            }
        }
        self.push(text);
    }

    /// Writes code that is generated for `source`.
    pub fn write(&mut self, source: Span, text: &str) {
        self.keep_tokens_apart(text, source);
        self.write_exactly(source, text);
    }

    /// Writes inside a string, where a space would show.
    pub fn write_exactly(&mut self, source: Span, text: &str) {
        if !self.segments.last().is_some_and(|last| !last.is_copy && last.source == source) {
            self.segments.push(self.segment(source, false));
        }
        self.push(text);
    }

    pub fn space(&mut self, source: Span) {
        if !self.text.ends_with([' ', '\t', '\n', '\r', '(']) {
            self.write_exactly(source, " ");
        }
    }

    pub fn mark(&mut self) -> Mark {
        self.marks += 1;
        Mark { offset: self.text.len(), line: self.line, serial: self.marks }
    }

    /// Of two insertions at one mark, the later comes first: it wraps the earlier.
    pub fn insert(&mut self, mark: Mark, source: Span, text: String) {
        self.insertions.push(Insertion { mark, text, segment: self.segment(source, false) });
    }

    /// How the text since `mark` begins.
    pub fn beginning(&self, mark: Mark) -> &str {
        let since = self.insertions.iter().rev().take_while(|it| it.mark.serial >= mark.serial);
        let inserted = since.take(8).find(|it| it.mark.offset == mark.offset);
        inserted.map_or(self.text[mark.offset..].trim_start_matches(' '), |it| &it.text)
    }

    pub fn bytes_since(&self, mark: Mark) -> usize {
        self.text.len() - mark.offset
    }

    pub fn truncate(&mut self, mark: Mark) {
        self.text.truncate(mark.offset);
        self.line = mark.line;
        self.insertions.retain(|it| it.mark.serial < mark.serial);
        self.segments.truncate(self.segments.partition_point(|it| it.start < mark.offset));
        if let Some(last) = self.segments.last_mut().filter(|last| last.is_copy) {
            last.source.end = last.source.start + mark.offset - last.start;
        }
    }

    pub fn finish(mut self) -> Lowered {
        self.insertions.reverse();
        self.insertions.sort_by_key(|it| it.mark.serial);
        let inserted: usize = self.insertions.iter().map(|it| it.text.len()).sum();
        let mut text = String::with_capacity(self.text.len() + inserted);
        let mut segments = Vec::with_capacity(self.segments.len() + 2 * self.insertions.len());
        let mut add = |segment: Segment, run: &str| {
            segments.extend((!run.is_empty()).then_some(Segment { start: text.len(), ..segment }));
            text.push_str(run);
        };

        let mut insertions = self.insertions.iter().peekable();
        let ends = self.segments.iter().skip(1).map(|it| it.start).chain([self.text.len()]);
        for (&(mut segment), end) in self.segments.iter().zip(ends) {
            while let Some(insertion) = insertions.next_if(|it| it.mark.offset < end) {
                let run = &self.text[segment.start..insertion.mark.offset];
                add(segment, run);
                add(insertion.segment, &insertion.text);
                segment.start += run.len();
                segment.source.start += if segment.is_copy { run.len() } else { 0 };
            }
            add(segment, &self.text[segment.start..end]);
        }
        insertions.for_each(|insertion| add(insertion.segment, &insertion.text));
        Lowered { map: SourceMap::new(segments, text.len()), text }
    }

    fn segment(&self, source: Span, is_copy: bool) -> Segment {
        Segment { start: self.text.len(), source, is_copy, invocation: self.invocation }
    }

    fn keep_tokens_apart(&mut self, next: &str, source: Span) {
        let is_word = |it: char| is_in_word(it) || matches!(it, '\\' | '#');
        let (Some(last), Some(first)) = (self.text.chars().next_back(), next.chars().next()) else {
            return;
        };
        let would_fuse =
            matches!((last, first), ('+', '+') | ('-', '-') | ('/', '/' | '*') | ('<', '!'));
        // A script reads `<!--` as a comment, and `/a/in` or `1.in` is one token.
        let opens_comment = first == '-' && self.text.ends_with("<!");
        let extends_literal = matches!(last, '/' | '.') && matches!(next, "in" | "instanceof");
        if would_fuse || opens_comment || extends_literal || (is_word(last) && is_word(first)) {
            self.write_exactly(source, " ");
        }
    }

    fn push(&mut self, text: &str) {
        self.line += crate::text::line_breaks(text).count();
        self.text.push_str(text);
    }
}
