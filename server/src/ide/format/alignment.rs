//! Puts trailing comments back in their column after the code before them has changed.

use std::collections::BTreeMap;

use super::{Layout, comments, measure::columns};
use crate::{
    model::Model,
    text::{Edit, Span},
};

/// A comment that ends a line of code.
struct Trailing {
    padding: Span,
    code_end: usize,
    column: usize,
}

fn trailing(model: &Model, comment: Span, layout: &Layout) -> Option<Trailing> {
    let text = model.text();
    let line = model.lines.line_span(text, model.lines.line_of(comment.start));
    if !text.get(comment.end.min(line.end)..line.end)?.trim_start().is_empty() {
        return None;
    }
    let before = &text[line.start..comment.start];
    let code = before.trim_end_matches([' ', '\t']);
    (!code.is_empty()).then(|| Trailing {
        padding: Span::new(line.start + code.len(), comment.start),
        code_end: columns(code, layout),
        column: columns(before, layout),
    })
}

/// Edits to `after`, which has the same comments as `before`.
pub fn realign(before: &Model, after: &Model, chosen: &[usize], layout: &Layout) -> Vec<Edit> {
    let line_of = |offset| before.lines.line_of(offset);
    let spans = chosen.iter().map(|&index| before.pipelines[index].whole(&before.tree).span());
    let mut lines = spans.map(|it| (line_of(it.start), line_of(it.end))).peekable();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (&old, &new) in comments(before).iter().zip(comments(after)) {
        let line = line_of(old.start);
        while lines.next_if(|&(_, last)| last < line).is_some() {}
        if let Some(&(first, _)) = lines.peek().filter(|&&(first, _)| first <= line)
            && let Some(old) = trailing(before, old, layout)
            && let Some(new) = trailing(after, new, layout)
        {
            groups.entry((first, old.column)).or_default().push(new);
        }
    }
    let mut edits = Vec::new();
    for ((_, column), group) in groups {
        let is_aligned = group.len() > 1 || group[0].column > group[0].code_end + 2;
        if is_aligned && group.iter().any(|it| it.column != column) {
            let column = group.iter().map(|it| it.code_end + 1).fold(column, usize::max);
            let pad = |it: &Trailing| Edit::replace(it.padding, " ".repeat(column - it.code_end));
            edits.extend(group.iter().map(pad));
        }
    }
    edits
}
