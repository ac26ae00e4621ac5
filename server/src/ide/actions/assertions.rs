//! Keeps TypeScript's reading of `as` and `<…>`, which depends on what follows them.

use super::{Action, ActionKind};
use crate::{
    analysis::Analysis,
    model::Model,
    syntax::{Field, Kind, Node, can_name_capture, without_leading_comments},
    text::{apply, is_in_word},
};

/// Whether `code` ends in an assertion that is a capture once a stage follows it.
pub fn ends_like_capture(model: &Model, code: &str) -> bool {
    let before = code.trim_end_matches(is_in_word);
    let is_last_keyword = |(at, _)| {
        !before[..at].ends_with(|it| is_in_word(it) || it == '.')
            && before.len() > at + 2
            && without_leading_comments(before[at + 2..].trim_start()).trim().is_empty()
    };
    model.options.grammar.has_types()
        && can_name_capture(&code[before.len()..])
        && before.rmatch_indices("as").any(is_last_keyword)
}

/// `f` for `f as A satisfies B`.
pub fn unasserted(node: Node) -> Node {
    node.child(Field::Argument).filter(|_| node.is(Kind::Assertion)).map_or(node, unasserted)
}

/// Whether the parser finds the same types after a refactoring. `a < b > (c)` is a call, so no
/// table of precedences can tell.
pub fn keeps_types(analysis: &Analysis, action: &Action) -> bool {
    if !analysis.model().options.grammar.has_types() {
        return true;
    }
    let changed = analysis.revised(apply(analysis.text(), &action.edits));
    let [before, after] = [analysis, &changed].map(|analysis| {
        let root = analysis.model().tree.root();
        let mut types: Vec<_> = root.descendants().filter_map(written_type).collect();
        types.sort_unstable();
        // An expansion repeats them.
        if matches!(action.kind, ActionKind::Inline) {
            types.dedup();
        }
        (types, root.is_broken())
    });
    before == after
}

fn written_type(node: Node<'_>) -> Option<&str> {
    match node.kind() {
        Kind::Assertion | Kind::AngleAssertion => node.child(Field::Type).map(Node::text),
        kind => (kind == Kind::TypeArguments).then(|| node.text()),
    }
}
