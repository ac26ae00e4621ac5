//! Quick fixes and refactorings. A refactoring keeps comments, and is offered only where it keeps
//! the meaning.

mod assertions;
mod capture_stage;
mod expand_composite;
mod extract_def;
mod fixes;
mod from_calls;
mod from_methods;
mod grouping;
mod migrate;
mod near_miss;
mod semicolons;
mod splice;
mod stage_style;
mod to_calls;

pub use migrate::migrate;

use crate::{
    analysis::Analysis,
    diagnostics::{Code, Diagnostic},
    model::{Model, Stage},
    syntax::{Kind, Node},
    text::{Edit, Span},
};

#[derive(Debug)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<Edit>,
}

#[derive(Debug)]
pub enum ActionKind {
    Fix {
        diagnostic: Diagnostic,
        is_preferred: bool,
    },
    Rewrite,
    Extract,
    Inline,
    /// Changes the whole file.
    Source,
}

impl Action {
    fn rewrite(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self { title: title.into(), kind: ActionKind::Rewrite, edits }
    }
}

/// What a refactoring is asked about.
struct Selection<'m> {
    model: &'m Model,
    span: Span,
    /// The innermost node that holds it.
    node: Node<'m>,
}

impl<'m> Selection<'m> {
    fn new(model: &'m Model, span: Span) -> Self {
        let text = &model.text()[span.range()];
        let start = span.end - text.trim_start().len();
        let span = Span::new(start, start + text.trim().len());
        let word = model.tree.tokens_at(start).min_by_key(|it| it.is(Kind::Token));
        let node = word.filter(|_| span.is_empty()).unwrap_or_else(|| model.tree.covering(span));
        Self { model, span, node }
    }

    fn stage(&self) -> Option<&'m Stage> {
        self.model.stage_at(self.node)
    }

    /// The node here and the expressions around it, up to its statement or function.
    fn expressions(&self) -> impl Iterator<Item = Node<'m>> + Clone {
        let mut was_deferred = false;
        let inside = move |it: &Node| !std::mem::replace(&mut was_deferred, it.is_deferred());
        self.node.ancestors().take_while(|it| !it.is_listed_statement()).take_while(inside)
    }
}

pub fn actions(analysis: &Analysis, span: Span) -> Vec<Action> {
    let model = analysis.model();
    let diagnostics = analysis.diagnostics();
    let mut misspellings = near_miss::Misspellings::default();
    let mut found: Vec<_> = diagnostics
        .iter()
        .filter(|it| it.span.meets(span))
        .flat_map(|it| {
            // Other diagnostics lie in whole statements, which a syntax error may have cost `model`.
            let model = if it.code == Code::Syntax { model } else { analysis.recovered_model() };
            fixes::fixes(model, it, &mut misspellings)
        })
        .collect();

    let selection = Selection::new(model, span);
    let statement = selection.node.statement();
    // Code with a mistake has no meaning to keep.
    let has_error =
        diagnostics.iter().any(|it| it.is_error() && statement.span().contains(it.span));
    if !has_error && !selection.node.is_in_broken_statement() {
        let refactorings = [
            stage_style::make_topical,
            stage_style::make_tacit,
            capture_stage::capture_stage,
            from_calls::calls_to_pipeline,
            from_methods::methods_to_pipeline,
            to_calls::pipeline_to_calls,
            extract_def::extract_def,
            expand_composite::expand_composite,
        ];
        let offered = refactorings.iter().filter_map(|refactoring| refactoring(&selection));
        found.extend(offered.filter(|it| !moves_macro(statement, model, &it.edits)));
    }
    for action in &mut found {
        semicolons::keep_statements_apart(
            model,
            Span::new(0, model.text().len()),
            &mut action.edits,
        );
    }
    found.retain(|it| {
        matches!(it.kind, ActionKind::Fix { .. }) || assertions::keeps_types(analysis, it)
    });
    found.extend(migrate::conversions(analysis, span.start));
    found
}

/// A framework's compiler cares where its macros stand.
fn moves_macro(statement: Node, model: &Model, edits: &[Edit]) -> bool {
    let changed = edits.iter().map(|it| it.span).filter(|&it| statement.span().contains(it));
    let Some(changed) = changed.reduce(Span::cover) else { return false };
    model.options.host.is_some()
        && statement.descendants().any(|it| changed.meets(it.span()) && model.is_macro(it))
}

#[cfg(test)]
mod tests;
