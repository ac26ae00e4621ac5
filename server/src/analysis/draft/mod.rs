//! The diagnostics after a keystroke in a large file, from an excerpt around it.

mod excerpt;
mod omissions;

use std::sync::Arc;

use self::excerpt::Excerpt;
use super::{Analysis, Verdict};
use crate::{
    diagnostics::{self, Diagnostic},
    text::{Change, Changes, LineIndex},
};

/// The diagnostics in a replaced stretch cannot be carried over, and would flicker.
const MOST_BYTES_REPLACED: usize = 4 << 10;
/// An excerpt is parsed from nothing, so one above this share of the text saves no time.
const LEAST_TEXT_FOR_EACH_BYTE: usize = 4;

/// The model's diagnostics for the code that changed, and all others as last known.
#[derive(Debug)]
pub struct Draft {
    /// The last version that was analysed whole. Its tree says where statements begin.
    base: Arc<Analysis>,
    changes: Changes,
    text: String,
    lines: LineIndex,
    verdict: Verdict,
}

/// A version of a text whose diagnostics are known.
#[derive(Clone)]
pub enum Diagnosed {
    Wholly(Arc<Analysis>),
    InDraft(Arc<Draft>),
}

impl Draft {
    /// `None` where the whole text has to be analysed.
    pub fn new(text: String, earlier: &Diagnosed) -> Option<Self> {
        let (base, changes, old_text, known) = match earlier {
            Diagnosed::Wholly(it) => (it, &Changes::default(), it.text(), it.verdict()),
            Diagnosed::InDraft(it) => (&it.base, &it.changes, it.text(), &it.verdict),
        };
        let change = Change::between(old_text, &text);
        if base.exceeded.is_some() || change.replaced().len() > MOST_BYTES_REPLACED {
            return None;
        }
        let changes = changes.then(change);
        let excerpt = Excerpt::new(&text, omissions::find(base, &changes));
        if excerpt.text.len() * LEAST_TEXT_FOR_EACH_BYTE > text.len() {
            return None;
        }
        let part = Analysis::new(excerpt.text.clone(), base.model.options);
        if part.exceeded.is_some() || excerpt.has_gap_in_construct(&part.model.tree) {
            return None;
        }

        let carried = |list: &[Diagnostic]| -> Vec<_> {
            list.iter().filter_map(|it| it.carried_over(change)).collect()
        };
        let mut from_model = carried(&known.from_model);
        from_model.retain(|it| excerpt.omits(it.span));
        let found = diagnostics::check(&part.model);
        from_model.extend(found.iter().filter_map(|it| it.moved(|span| excerpt.in_whole(span))));
        let mut from_lowering = carried(&known.from_lowering);
        if base.verdict().is_unparsed && !part.model.tree.root().is_unparsed() {
            from_lowering.retain(|it| excerpt.omits(it.span));
        }
        let verdict = Verdict::new(from_model, from_lowering);
        Some(Self { base: base.clone(), changes, lines: LineIndex::new(&text), text, verdict })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn lines(&self) -> &LineIndex {
        &self.lines
    }

    /// In source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.verdict.diagnostics
    }
}

#[cfg(test)]
mod tests;
