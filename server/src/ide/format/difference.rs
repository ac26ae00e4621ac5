//! Small edits from a text to its formatted self, so that an editor keeps its cursor and marks.

use crate::text::{BYTE_ORDER_MARK, Edit, Span};

/// The texts may differ only in white space, and in where separators stand among comments.
pub fn edits(before: &str, after: &str) -> Vec<Edit> {
    let can_move = |it: char| it.is_whitespace() || matches!(it, '|' | '>' | BYTE_ORDER_MARK);
    let run = |text: &str| text.len() - text.trim_start_matches(can_move).len();
    let (mut old, mut new) = (before, after);
    let mut edits = Vec::new();
    loop {
        let start = before.len() - old.len();
        let (old_run, old_rest) = old.split_at(run(old));
        let (new_run, new_rest) = new.split_at(run(new));
        if old_run != new_run {
            edits.push(Edit::replace(Span::new(start, start + old_run.len()), new_run));
        }
        let Some(fixed) = old_rest.chars().next() else { return edits };
        let Some(rest) = new_rest.strip_prefix(fixed) else { return Vec::new() };
        (old, new) = (&old_rest[fixed.len_utf8()..], rest);
    }
}
