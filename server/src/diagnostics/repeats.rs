//! A lost `|>` leaves every topic of its stage unbound, and may cut a statement in two.

use std::collections::HashSet;

use super::{Code, Diagnostic, Report};
use crate::syntax::Node;

/// Keeps an unbound topic only if it is the first sign of a mistake in its statement.
pub(super) fn drop_unbound_topics(report: &mut Report) {
    let model = report.model;
    let statement_of = |it: &Diagnostic| model.tree.covering(it.span).statement();
    let broken = report.found.iter().filter(|it| it.code == Code::Syntax);
    let broken: HashSet<_> = broken.map(|it| statement_of(it).id()).collect();
    let is_rest_of_broken = |statement: Node| {
        statement.previous_sibling().is_some_and(|previous| {
            let line_of = |offset| model.lines.line_of(offset);
            let shares_line = line_of(previous.span().end) == line_of(statement.span().start);
            broken.contains(&previous.id()) && (shares_line || previous.lacks_semicolon())
        })
    };
    let mut seen = HashSet::new();
    report.found.sort_by_key(|it| it.span);
    report.found.retain(|it| {
        if it.code != Code::TopicUnbound || !model.tree.covering(it.span).is_leaf() {
            return true;
        }
        let statement = statement_of(it);
        !broken.contains(&statement.id())
            && !is_rest_of_broken(statement)
            && seen.insert(statement.id())
    });
}
