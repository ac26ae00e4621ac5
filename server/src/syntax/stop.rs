//! Where a parse first cannot go on. A tree does not say: its error node may begin far before that
//! place and end far after it. Only the parser's log does.

use std::{
    cell::Cell,
    ops::ControlFlow,
    sync::{Arc, Mutex},
};

use tree_sitter::{LogType, ParseOptions, ParseState, Parser};

use super::{Grammar, parser::new_parser, runaway::Watch};
use crate::sync::lock;

/// The text is handed out in small pieces, so that it can be made to end soon after an error.
const BYTES_A_READ: usize = 32;

/// Finds the first error in one text after another.
pub struct StopFinder {
    parser: Parser,
    grammar: Grammar,
    progress: Arc<Mutex<Progress>>,
}

#[derive(Default)]
struct Progress {
    /// The furthest row and column that any reading of the text has reached.
    place: (usize, usize),
    has_stopped: bool,
}

impl Progress {
    fn note(&mut self, entry: &str) {
        if self.has_stopped {
            return;
        }
        // Recovery resumes a reading only when all have failed.
        self.has_stopped = entry.starts_with("resume version");
        if entry.starts_with("process version") {
            let mut numbers = entry.rsplit(',').map(|it| it.rsplit_once(':')?.1.parse().ok());
            if let (Some(Some(column)), Some(Some(row))) = (numbers.next(), numbers.next()) {
                self.place = self.place.max((row, column));
            }
        }
    }
}

impl StopFinder {
    pub fn new(grammar: Grammar) -> Self {
        let (mut parser, progress) = (new_parser(grammar), Arc::<Mutex<Progress>>::default());
        let shared = Arc::clone(&progress);
        parser.set_logger(Some(Box::new(move |kind, entry| {
            if kind == LogType::Parse {
                lock(&shared).note(entry);
            }
        })));
        Self { parser, grammar, progress }
    }

    /// The end of the last token or comment that the grammar accepts. `None` if the text parses.
    pub fn stop_in(&mut self, text: &str) -> Option<usize> {
        *lock(&self.progress) = Progress::default();
        let has_stopped = || lock(&self.progress).has_stopped;
        let (mut watch, handed_out) = (Watch::new(text, self.grammar), Cell::new(0));
        let mut read = |offset: usize, _| {
            if !has_stopped() {
                handed_out.set(text.len().min(handed_out.get().max(offset + BYTES_A_READ)));
            }
            text.as_bytes().get(offset..handed_out.get()).unwrap_or_default()
        };
        let mut go_on = |state: &ParseState| match has_stopped()
            || watch.look(state.current_byte_offset()).is_err()
        {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let options = ParseOptions::new().progress_callback(&mut go_on);
        let tree = self.parser.parse_with_options(&mut read, None, Some(options));
        self.parser.reset();
        if tree.is_some() && !has_stopped() {
            return None;
        }
        let (row, column) = lock(&self.progress).place;
        let mut line_ends = memchr::memchr_iter(b'\n', text.as_bytes());
        let line_start = row.checked_sub(1).and_then(|it| line_ends.nth(it)).map_or(0, |it| it + 1);
        Some(text.floor_char_boundary(line_start + column))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::marked;

    #[test]
    fn the_stop_is_after_the_last_token_that_fits() {
        let mut finder = StopFinder::new(Grammar::JavaScript);
        for source in
            ["‸)", "a;\r\nb = ['é', 1‸ 2];", "function f() {\n  a;‸\n", "(a, b) => /* c */‸ ; d"]
        {
            let marked = marked(source);
            assert_eq!(finder.stop_in(&marked.text), Some(marked.cursor), "{source}");
            assert_eq!(finder.stop_in(&"'ééé' |> f(#);".repeat(9)), None);
        }
    }
}
