//! Carries a finding into a later version of its text, and tells whether it still holds there.

use std::collections::HashMap;

use super::Finding;
use crate::{
    model::Model,
    syntax::{Field, Kind, Node},
    text::{Changes, Span},
};

pub struct Ageing<'m> {
    old: &'m Model,
    changes: &'m Changes,
    /// The stages of the new text, by their start and by their end.
    by_start: HashMap<usize, Vec<Span>>,
    by_end: HashMap<usize, Span>,
    /// `None` if the two differ only in comments and spacing.
    edit: Option<Edited>,
    /// Where the tokens before and after that edit have gone.
    unchanged: Vec<(Span, Span)>,
}

struct Edited {
    /// Of the old text.
    span: Span,
    /// Whether it reaches a declaration that code above can use.
    is_hoisted: bool,
}

impl<'m> Ageing<'m> {
    pub fn new(old: &'m Model, new: &'m Model, changes: &'m Changes) -> Self {
        let (mut by_start, mut by_end) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        for stage in new.pipelines.iter().flat_map(|it| &it.stages) {
            let span = new.node(stage.step.node).span();
            by_start.entry(span.start).or_default().push(span);
            by_end.entry(span.end).or_insert(span);
        }
        let tokens = Tokens::of(old, new);
        Self {
            old,
            changes,
            by_start,
            by_end,
            edit: tokens.edit(),
            unchanged: tokens.unchanged().collect(),
        }
    }

    pub fn is_edited(&self) -> bool {
        self.edit.is_some()
    }

    /// Where the code now is. A stage that was edited is found by either of its ends.
    pub fn place(&self, span: Span) -> Option<Span> {
        // A client that sends whole texts tells of one change, however far apart the edits are.
        let by_tokens = || {
            let first = self.unchanged.binary_search_by_key(&span.start, |it| it.0.start).ok()?;
            let last = self.unchanged.binary_search_by_key(&span.end, |it| it.0.end).ok()?;
            Some(self.unchanged[first].1.cover(self.unchanged[last].1))
        };
        let left = if self.is_edited() {
            self.changes.remains(span).or_else(by_tokens)
        } else {
            by_tokens()
        }?;
        let starting = self.by_start.get(&left.start).into_iter().flatten();
        let stage =
            starting.min_by_key(|it| it.end.abs_diff(left.end)).or(self.by_end.get(&left.end));
        let was_stage = || {
            let stage = self.old.stage_around(self.old.tree.covering(span));
            stage.is_some_and(|it| self.old.node(it.step.node).span() == span)
        };
        Some(stage.copied().filter(|_| was_stage()).unwrap_or(left))
    }

    pub fn carry(&self, finding: &Finding) -> Option<Finding> {
        let is_old =
            finding.is_old || self.edit.as_ref().is_some_and(|it| !self.ran_before(finding, it));
        Some(Finding { span: self.place(finding.span)?, is_old, ..finding.clone() })
    }

    /// Whether the edited code can only have run after this had its one value.
    fn ran_before(&self, finding: &Finding, edit: &Edited) -> bool {
        let node = self.old.tree.covering(finding.span);
        let is_repeated = |it: Node| it.is_deferred() || it.kind().is_loop() || it.is(Kind::Def);
        let stage = self.old.stage_around(node);
        let pipeline = stage.map(|it| self.old.pipelines[it.id.pipeline].whole(&self.old.tree));
        let is_in_later_stage = pipeline.is_some_and(|it| it.span().contains(edit.span));
        finding.outcome.runs() == 1
            && finding.span.end <= edit.span.start
            && (is_in_later_stage || !edit.is_hoisted && !node.ancestors().any(is_repeated))
    }
}

/// Of both texts, with the number that they share at either end.
struct Tokens<'m> {
    before: Vec<Node<'m>>,
    after: Vec<Node<'m>>,
    leading: usize,
    trailing: usize,
}

impl<'m> Tokens<'m> {
    fn of(old: &'m Model, new: &'m Model) -> Self {
        let [before, after] = [old, new]
            .map(|it| it.tree.root().descendants().filter(|it| it.is_leaf()).collect::<Vec<_>>());
        let is_same = |(a, b): &(&Node, &Node)| {
            a.text() == b.text() && (a.kind(), a.parent_kind()) == (b.kind(), b.parent_kind())
        };
        let leading = before.iter().zip(&after).take_while(is_same).count();
        let trailing = before[leading..]
            .iter()
            .rev()
            .zip(after[leading..].iter().rev())
            .take_while(is_same)
            .count();
        Self { before, after, leading, trailing }
    }

    fn unchanged(&self) -> impl Iterator<Item = (Span, Span)> {
        let [before, after] = [&self.before, &self.after]
            .map(|it| it[..self.leading].iter().chain(&it[it.len() - self.trailing..]));
        before.zip(after).map(|(old, new)| (old.span(), new.span()))
    }

    fn edit(&self) -> Option<Edited> {
        let &Self { ref before, ref after, leading, trailing } = self;
        if leading == before.len() && leading == after.len() {
            return None;
        }
        let changed = [before, after].map(|it| &it[leading..it.len() - trailing]);
        let is_hoisted = |token: &Node| {
            let statement = token.top_level_statement();
            let mut declared = [statement].into_iter().chain(statement.operands());
            statement.child(Field::Source).is_some()
                || declared.any(|it| {
                    matches!(
                        it.kind(),
                        Kind::FunctionDeclaration
                            | Kind::Def
                            | Kind::Composite
                            | Kind::Import
                            | Kind::Error
                    )
                })
        };
        // Text that is added after a stage may be part of it, as `.length` is.
        let previous = leading.checked_sub(1).map_or(Span::empty(0), |it| before[it].span());
        let begins_anew = changed[1].first().is_none_or(|it| {
            it.parent().is_some_and(|it| matches!(it.kind(), Kind::Pipeline | Kind::DefBody))
                && it.is(Kind::Token)
                || it.statement().span().start == it.span().start
        });
        let start = if begins_anew && changed[0].is_empty() {
            previous.end
        } else {
            previous.start.max(previous.end.saturating_sub(1))
        };
        let end = changed[0].last().map_or(previous.end, |it| it.span().end);
        Some(Edited {
            span: Span::new(start, end),
            is_hoisted: changed.into_iter().flatten().any(is_hoisted),
        })
    }
}
