//! Reads a text that does not parse by repairing it. Tree-sitter's own recovery can lose the rest of
//! a file to one bracket, and oxc gives up at its first error.
//!
//! Each repair gets one diagnostic. All else that is said of the text comes from the repaired one.

mod large_repairs;
mod layout;
mod patched;
mod proposals;
mod report;
mod search;
mod site;
mod small_repairs;
mod tokens;
mod trials;
mod window;

use std::{collections::HashSet, sync::OnceLock};

use self::{
    patched::Patch,
    search::{Fault, Search},
};
use super::{Analysis, annotations, echoes::Broken, javascript, verdict::Verdict};
use crate::{
    diagnostics::{Code, Diagnostic},
    model::Model,
    syntax::{Kind, Node, NodeId, Tree},
    text::Span,
};

#[derive(Debug)]
pub struct Recovery {
    repaired: Analysis,
    patch: Patch,
    faults: Vec<Fault>,
    model: OnceLock<Model>,
}

impl Recovery {
    /// `None` for valid code, for a text in another language, and where nothing can be repaired.
    pub(super) fn of(analysis: &Analysis) -> Option<Self> {
        let model = analysis.model();
        let first = javascript::first_error(model)?.errors.pop()?;
        if first.code == Code::LimitExceeded {
            return None;
        }
        let most_if_typed = first.is_about_types().then(|| annotations::most_faults(model, &first));
        let mut search = Search::new(model);
        let (mut faults, mut typed) = (Vec::new(), 0);
        while let Some(mut fault) = search.next_fault() {
            if faults.is_empty() && most_if_typed.is_some() {
                fault.diagnostic = Some(first.clone());
            }
            if fault.diagnostic.as_ref().is_some_and(Diagnostic::is_about_types) {
                typed += 1;
                fault.diagnostic.take_if(|_| typed > 1);
            }
            faults.push(fault);
            // One stray `:` is a slip. More types than that, and the text is not JavaScript at all.
            if most_if_typed.is_some_and(|most| typed > 1 || faults.len() > most) {
                return None;
            }
        }
        faults.iter().find(|it| it.diagnostic.is_some())?;
        let whole = Span::new(0, model.text().len());
        let (text, patch) = Patch::apply(model.text(), whole, &search.repairs);
        let repaired = analysis.revised(text).without_recovery();
        repaired.exceeded.is_none().then(|| Self {
            repaired,
            patch,
            faults,
            model: OnceLock::new(),
        })
    }

    pub fn repaired(&self) -> &Analysis {
        &self.repaired
    }

    /// Where a span of the text as written is in the repaired one.
    pub fn in_repaired(&self, span: Span) -> Span {
        Span::new(self.patch.forward(span.start), self.patch.forward(span.end))
    }

    /// The way back. What a repair has added has no width.
    pub fn as_written(&self, span: Span) -> Span {
        self.patch.in_source(span)
    }

    /// What the repairs have cut from the text as written, in order.
    pub fn removed(&self) -> impl Iterator<Item = Span> {
        self.patch.seams().iter().map(|it| it.removed).filter(|it| !it.is_empty())
    }

    /// The repaired text's syntax, at the places of the text as `written`.
    pub(super) fn model(&self, written: &str) -> &Model {
        self.model.get_or_init(|| {
            let (tree, options) = (self.tree(), self.repaired.model().options);
            let broken = self.faults.iter().flat_map(|it| self.nodes_of(it, written)).map(Node::id);
            Model::new(tree.laid_over(written.into(), |it| self.as_written(it), broken), options)
        })
    }

    pub(super) fn verdict(&self, written: &str) -> Verdict {
        let (mut broken, mut errors) = (Broken::default(), Vec::new());
        let mut reported = HashSet::<NodeId>::new();
        let mut last_reported = None::<Span>;
        for fault in &self.faults {
            let nodes = self.nodes_of(fault, written);
            let line = &written[tokens::line_around(written, fault.repaired.start).range()];
            nodes.iter().for_each(|&it| broken.add_repair(it, line));
            let statements: Vec<_> = nodes.into_iter().filter_map(Broken::statement_of).collect();
            // Two repairs side by side are for one mistake, whatever statements they leave.
            let is_repeat = statements.iter().any(|it| reported.contains(&it.id()))
                || last_reported.is_some_and(|it| are_adjacent(written, it, fault.repaired));
            if let Some(diagnostic) = &fault.diagnostic {
                errors.extend((!is_repeat).then(|| diagnostic.clone()));
                reported.extend(statements.iter().map(|it| it.id()));
                last_reported = Some(fault.repaired);
            }
            statements.into_iter().for_each(|it| broken.add(it));
            broken.add_names(&written[fault.repaired.range()]);
        }
        let inner = self.repaired.verdict();
        let kept = |found: &[Diagnostic]| {
            let found = found.iter().filter(|it| !broken.is_echo(self.tree(), it));
            Vec::from_iter(found.filter_map(|it| it.moved(|span| Some(self.as_written(span)))))
        };
        errors.extend(kept(&inner.from_lowering));
        let verdict = Verdict::new(kept(&inner.from_model), errors);
        Verdict { is_unparsed: true, is_module: inner.is_module, ..verdict }
    }

    fn tree(&self) -> &Tree {
        &self.repaired.model().tree
    }

    /// The nodes of the repaired text that a fault lies in.
    fn nodes_of(&self, fault: &Fault, written: &str) -> Vec<Node<'_>> {
        let tree = self.tree();
        let mut nodes: Vec<_> =
            self.patch.added_for(fault.repaired).flat_map(|it| nodes_at(tree, it)).collect();
        // The repair may have made two statements of one.
        let reach = fault.repaired.cover(Span::empty(fault.stop.start));
        if !fault.stop.is_empty() && !written[reach.range()].contains(['\n', '\r']) {
            let stop = self.in_repaired(Span::new(fault.stop.end, fault.stop.end));
            let is_kept = !fault.repaired.contains(fault.stop);
            nodes.extend(tree.token_before(stop.start).filter(|_| is_kept));
        }
        nodes
    }
}

fn are_adjacent(text: &str, one: Span, other: Span) -> bool {
    let between = text.get(one.end.min(other.end)..one.start.max(other.start));
    between.is_none_or(|it| it.trim_matches([' ', '\t']).is_empty())
}

/// The first and last token of the text that a repair has `added`, or else the node around it.
fn nodes_at(tree: &Tree, added: Span) -> Vec<Node<'_>> {
    let code = &tree.text()[added.range()];
    if code.trim().is_empty() {
        return vec![around_gap(tree, added)];
    }
    let first = tree.tokens_at(added.end - code.trim_start().len()).next();
    first.into_iter().chain(tree.token_before(added.start + code.trim_end().len())).collect()
}

/// What a removed token stood in: the node around it, or the statement that it kept from ending.
fn around_gap(tree: &Tree, gap: Span) -> Node<'_> {
    let before = tree.token_before(gap.start);
    let is_open = |it: &Node| {
        !matches!(it.text(), ";" | "{" | "}")
            && !tree.text()[it.span().end..gap.start].contains('\n')
    };
    let start = before.map_or(gap.start, |it| it.span().start);
    let around = tree.covering(Span::new(start, (gap.end + 1).min(tree.text().len())));
    before.filter(is_open).filter(|_| !around.is(Kind::Pipeline)).unwrap_or(around)
}

#[cfg(test)]
mod tests;
