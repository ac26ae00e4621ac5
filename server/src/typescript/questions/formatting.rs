//! TypeScript's layout of the code around and inside pipelines.

use serde_json::json;

use super::Question;
use crate::{
    ide::format::Layout,
    lower,
    text::{Edit, Span},
    typescript::edits::{Shown, with_line_ends_of},
};

impl Question<'_> {
    /// Changes of white space, in order. They are made for a text with JavaScript's tokens in the
    /// place of Pipe's, so beside such a token, unless it is a topic, only indentation is kept.
    pub fn spacing(&self, layout: &Layout) -> Option<Vec<Edit>> {
        let model = self.shadow.analysis().model();
        let mut masked = lower::mask(model).ok()?;
        // Conditionals would be indented like stairs, and the operands of one operator are not.
        let separators =
            masked.text.match_indices("?0:").map(|(at, it)| Span::new(at, at + it.len()));
        for span in
            separators.filter(|&it| masked.map.copied_from(it).is_none()).collect::<Vec<_>>()
        {
            masked.text.replace_range(span.range(), "|| ");
        }
        let options = json!({"tabSize": layout.tab_width, "insertSpaces": layout.indent != "\t"});
        let pending =
            self.send_about(&masked.text, || self.send("formatting", json!({"options": options})))?;
        let shown = Shown::new(&masked.text, self.context.encoding);
        let source_of = |at: usize| {
            let byte = Span::new(at, at + 1);
            let is_operand = masked.text.as_bytes().get(at) == Some(&b'_');
            masked
                .map
                .copied_from(byte)
                .or_else(|| is_operand.then(|| masked.map.source_span(byte)))
        };
        let map = |edit| {
            let Edit { span, text } = shown.edit(edit)?;
            let start = span.start.checked_sub(1).map_or(Some(0), |at| Some(source_of(at)?.end))?;
            let is_last = span.end == masked.text.len();
            let end = match masked.text[..span.start].ends_with('\n') {
                _ if is_last => model.text().len(),
                // The lines inside a stage are indented from this one, so it must move with them.
                true => masked.map.origin(span.end).offset,
                false => source_of(span.end)?.start,
            };
            let old = model.text().get(start..end)?;
            (old == &masked.text[span.range()] && old.trim().is_empty() && text.trim().is_empty())
                .then(|| {
                    Edit::replace(Span::new(start, end), with_line_ends_of(model.text(), &text))
                })
        };
        let mut edits: Vec<_> = self.wait(pending)?.as_array()?.iter().filter_map(map).collect();
        edits.sort_by_key(|it| it.span);
        edits.is_sorted_by(|a, b| a.span.end <= b.span.start).then_some(edits)
    }
}
