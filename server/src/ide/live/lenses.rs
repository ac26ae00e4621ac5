//! Where to offer an evaluation.

use crate::{analysis::Analysis, syntax::Kind, text::Span};

/// Each outermost pipeline and `def`. An unfinished one counts, so that lines do not jump about
/// during typing. One in a composite does not: it runs only where it is expanded.
pub fn lenses(analysis: &Analysis) -> Vec<Span> {
    let model = analysis.model();
    let mut spans: Vec<Span> = Vec::new();
    for whole in model.pipelines.iter().map(|it| it.whole(&model.tree)) {
        let is_inner = spans.last().is_some_and(|outer| outer.contains(whole.span()));
        if !is_inner && !whole.ancestors().any(|it| it.is(Kind::Composite)) {
            spans.push(whole.span());
        }
    }
    spans
}
