//! The diagnostics after a keystroke in a large file, from the statements that it has touched.

use super::{Analysis, Verdict, fault};
use crate::{
    diagnostics::{self, Diagnostic},
    model::Model,
    syntax::{self, Kind, Parsed, Tree},
    text::{Change, LineIndex, Span},
};

/// The diagnostics in a replaced stretch cannot be carried over, and would flicker.
const MOST_BYTES_REPLACED: usize = 4 << 10;

/// The model's diagnostics for the statements that changed, and all others as last known.
#[derive(Debug)]
pub struct Draft {
    /// Of the changed statements only.
    model: Model,
    verdict: Verdict,
    /// Whether any version since the last whole analysis has had one.
    has_pipelines: bool,
}

/// A version of a text whose diagnostics are known.
#[derive(Clone, Copy)]
pub enum Earlier<'a> {
    Analysis(&'a Analysis),
    Draft(&'a Draft),
}

impl Draft {
    /// `None` where the change is no keystroke, or passes a limit.
    pub fn new(text: String, parsed: &Parsed, earlier: Earlier) -> Option<Self> {
        fault::inject(&text);
        let (old, known) = match earlier {
            Earlier::Analysis(analysis) if analysis.exceeded.is_some() => return None,
            Earlier::Analysis(analysis) => (&analysis.model, analysis.verdict()),
            Earlier::Draft(draft) => (&draft.model, &draft.verdict),
        };
        let change = Change::between(old.text(), &text);
        if change.replaced().len() > MOST_BYTES_REPLACED {
            return None;
        }
        let grouping = old.options.dialect.grouping();
        let (tree, None) = Tree::of_change(text, parsed, grouping, &old.tree, &needed(old)) else {
            return None;
        };
        let model = Model::new(tree, old.options);

        let carried = |list: &[Diagnostic]| -> Vec<_> {
            list.iter().filter_map(|it| it.carried_over(change)).collect()
        };
        let mut from_model = carried(&known.from_model);
        let has_pipelines = matches!(earlier, Earlier::Draft(Self { has_pipelines: true, .. }))
            || old.pipelines.len() + model.pipelines.len() > 0;
        // Without a pipeline, only oxc can tell whether the grammar has misread plain JavaScript.
        if has_pipelines {
            from_model.retain(|it| model.tree.covering(it.span).is(Kind::Omitted));
            from_model.extend(diagnostics::check(&model));
        }
        let is_mended = known.is_unparsed && !syntax::has_error(parsed);
        let from_lowering = if is_mended { Vec::new() } else { carried(&known.from_lowering) };
        let verdict = Verdict {
            is_unparsed: known.is_unparsed && !is_mended,
            ..Verdict::new(from_model, from_lowering)
        };
        Some(Self { model, verdict, has_pipelines })
    }

    pub fn text(&self) -> &str {
        self.model.text()
    }

    pub fn lines(&self) -> &LineIndex {
        &self.model.lines
    }

    /// In source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.verdict.diagnostics
    }
}

/// What a changed statement's meaning can depend on: the composites, and whatever shadows one.
fn needed(model: &Model) -> Vec<Span> {
    if model.composites.is_empty() {
        return Vec::new();
    }
    let names = model.composites.iter().map(|it| it.name.as_str()).collect();
    let bindings = model.scopes().named(&names);
    let mut places: Vec<_> = bindings.map(|it| model.node(it.declaration).span()).collect();
    places.sort_unstable();
    places
}

#[cfg(test)]
mod tests;
