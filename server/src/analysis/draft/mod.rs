//! The diagnostics after a keystroke in a large file, from an excerpt around it.

mod excerpt;
mod omissions;

use std::sync::Arc;

use self::excerpt::Excerpt;
use super::{Analysis, Verdict};
use crate::{
    diagnostics::{self, Code, Diagnostic},
    model::Model,
    text::{Change, Changes, LineIndex},
};

/// A longer change is no keystroke.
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
        // Two edits at once make one change, with all that lies between them.
        let is_lost = |it: &Diagnostic| {
            change.replaced().start < it.span.start && it.span.end < change.replaced().end
        };
        if base.exceeded.is_some()
            || change.replaced().len() > MOST_BYTES_REPLACED
            || known.from_lowering.iter().any(is_lost)
        {
            return None;
        }
        let changes = changes.then(change);
        let excerpt = Excerpt::new(&text, omissions::find(base, &changes));
        if excerpt.text.len() * LEAST_TEXT_FOR_EACH_BYTE > text.len() {
            return None;
        }
        let part = Analysis::new(excerpt.text.clone(), base.model.options);
        let is_unparsed = part.model.tree.root().is_unparsed();
        if part.exceeded.is_some()
            || excerpt.has_gap_in_construct(&part.model.tree)
            || (is_unparsed && may_end_in_omitted_code(&text[change.inserted().range()]))
        {
            return None;
        }
        let verdict = updated(known, change, &excerpt, &part.model);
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

/// Whether pasted text opens a template or a comment, and has more in it that would pass for code.
fn may_end_in_omitted_code(inserted: &str) -> bool {
    inserted.len() > 2 && (inserted.contains('`') || inserted.contains("/*"))
}

/// `model` is that of the excerpt.
fn updated(known: &Verdict, change: Change, excerpt: &Excerpt, model: &Model) -> Verdict {
    let found = diagnostics::check(model);
    let mut from_model: Vec<_> =
        found.iter().filter_map(|it| it.moved(|span| excerpt.in_whole(span))).collect();
    let is_unparsed = model.tree.root().is_unparsed();
    let has_syntax_error = found.iter().any(|it| it.code == Code::Syntax);
    let stretched = |it: &Diagnostic| it.moved(|span| Some(change.stretched(span)));

    let mut from_lowering = Vec::new();
    for diagnostic in &known.from_model {
        match diagnostic.carried_over(change).filter(|it| excerpt.omits(it.span)) {
            Some(carried) => from_model.push(carried),
            // The model says nothing of code that does not parse, so the last word on it stays.
            None if is_unparsed && !has_syntax_error && diagnostic.code == Code::Syntax => {
                from_lowering.extend(stretched(diagnostic));
            }
            None => {}
        }
    }
    for diagnostic in &known.from_lowering {
        let is_mended = |carried: &Diagnostic| {
            carried.related.len() < diagnostic.related.len()
                || (known.is_unparsed && !excerpt.omits(carried.span))
        };
        from_lowering.extend(match is_unparsed {
            true => stretched(diagnostic),
            false => diagnostic.carried_over(change).filter(|it| !is_mended(it)),
        });
    }
    let is_unparsed = is_unparsed || (known.is_unparsed && !from_lowering.is_empty());
    Verdict { is_unparsed, ..Verdict::new(from_model, from_lowering) }
}

#[cfg(test)]
mod tests;
