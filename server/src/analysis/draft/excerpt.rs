//! A text with stretches left out, and the way back to the whole.

use super::omissions::{Omission, is_construct};
use crate::{syntax::Tree, text::Span};

pub struct Excerpt {
    pub text: String,
    gaps: Vec<Gap>,
}

struct Gap {
    /// In the whole text.
    omitted: Span,
    /// What stands for it in the excerpt.
    filler: Span,
}

impl Excerpt {
    pub fn new(whole: &str, omissions: Vec<Omission>) -> Self {
        let (mut text, mut gaps, mut done) = (String::new(), Vec::new(), 0);
        for Omission { span, filler } in omissions {
            text.push_str(&whole[done..span.start]);
            gaps.push(Gap {
                omitted: span,
                filler: Span::new(text.len(), text.len() + filler.len()),
            });
            text.push_str(filler);
            done = span.end;
        }
        Self { text: text + &whole[done..], gaps }
    }

    /// `span` is of the whole text.
    pub fn omits(&self, span: Span) -> bool {
        let after = self.gaps.partition_point(|it| it.omitted.start <= span.start);
        self.gaps[..after].last().is_some_and(|it| it.omitted.contains(span))
    }

    /// `None` for a span that begins in a filler.
    pub fn in_whole(&self, span: Span) -> Option<Span> {
        let past = |gap: Option<&Gap>, offset: usize| match gap {
            Some(gap) => Some(gap.omitted.end + offset.checked_sub(gap.filler.end)?),
            None => Some(offset),
        };
        let before_start = self.gaps.partition_point(|it| it.filler.start <= span.start);
        let before_end = self.gaps.partition_point(|it| it.filler.start < span.end);
        let start = past(self.gaps[..before_start].last(), span.start)?;
        Some(Span::new(start, past(self.gaps[..before_end].last(), span.end)?.max(start)))
    }

    /// Whether an edit has put omitted code into a stage, whose meaning then depends on it.
    pub fn has_gap_in_construct(&self, tree: &Tree) -> bool {
        self.gaps.iter().any(|it| tree.covering(it.filler).ancestors().any(is_construct))
    }
}
