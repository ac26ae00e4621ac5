mod fixes;
mod meaning;
mod refactorings;
mod typescript;

use super::{Action, actions};
use crate::{
    analysis::Analysis,
    model::Dialect,
    testing::{analyse_as, marked},
    text::Span,
};

/// The actions at the cursor or the marked span.
fn offered(dialect: Dialect, source: &str) -> (Analysis, Vec<Action>) {
    let marked = marked(source);
    let analysis = analyse_as(dialect, &marked.text);
    let found =
        actions(&analysis, marked.spans.first().copied().unwrap_or(Span::empty(marked.cursor)));
    (analysis, found)
}

#[test]
fn actions_and_hover_answer_at_every_offset_of_every_cut_example() {
    let mut edits = 0;
    for example in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = example.unwrap().path();
        if path.extension().is_none_or(|it| it != "pipe") {
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        for (cut, _) in text.char_indices() {
            let analysis = crate::testing::analyse(&text[..cut]);
            // An earlier statement is the same in every later cut, and is tried while it is the last.
            let last =
                analysis.model().tree.root().children().next_back().map_or(0, |it| it.span().start);
            for offset in (last..=cut).filter(|&it| text.is_char_boundary(it)) {
                crate::ide::hover(&analysis, offset, crate::lower::Form::Nested);
                for action in actions(&analysis, Span::empty(offset)) {
                    assert_ne!(crate::text::apply(analysis.text(), &action.edits), analysis.text());
                    edits += 1;
                }
            }
        }
    }
    assert!(edits > 1000);
}
