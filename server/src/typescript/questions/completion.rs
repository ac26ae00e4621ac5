//! TypeScript's completion: members, globals, automatic imports, paths and JSDoc templates.

use serde_json::{Value, json};

use super::Question;
use crate::{
    lower::GENERATED,
    project::specifiers,
    text::{Edit, word_at},
    typescript::scrub,
};

/// LSP's kind of an item that is only a word.
const TEXT: u64 = 1;

/// What is known of an item only once it is resolved.
pub struct Description {
    pub detail: Value,
    pub documentation: Value,
    /// The import that the item needs.
    pub edits: Vec<Edit>,
}

/// Whether the item with this `data` is of no use without the edits of its [`Description`].
pub fn needs_import(data: &Value) -> bool {
    data.get("autoImport").is_some()
}

impl Question<'_> {
    /// LSP's `CompletionItem`s. TypeScript judges whether the `trigger` calls for any.
    pub fn completion(&self, offset: usize, trigger: Option<&str>) -> Option<Vec<Value>> {
        // An alias that leads to a Pipe file has been replaced, and is completed as it is written.
        let text = self.shadow.analysis().text();
        let is_in_alias =
            !self.shadow.aliases.is_empty() && specifiers::all(text).any(|it| it.touches(offset));
        let as_written = is_in_alias.then(|| self.shadow.with_own_specifiers());
        let shadow = as_written.as_ref().unwrap_or(&self.shadow);
        let mut params = json!({"position": shadow.after_typed(offset)?});
        if let Some(trigger) = trigger {
            params["context"] = json!({"triggerKind": 2, "triggerCharacter": trigger});
        }
        let mut answer =
            self.wait(self.send_about(&shadow.text, || self.send("completion", params))?)?;
        let Value::Array(items) = answer.get_mut("items").map(Value::take).unwrap_or(answer) else {
            return None;
        };
        let map = |mut item: Value| {
            let is_ours = |label: &str| {
                scrub::is_generated(label)
                    || label.trim_end_matches(".js").trim_start_matches('.') == GENERATED
            };
            item["label"].as_str().filter(|it| !is_ours(it))?;
            // In JavaScript it lists every word of the file, the half-typed one too.
            (item["kind"] != TEXT || item["label"] != word_at(text, offset)).then_some(())?;
            if let Some(range) = item.pointer_mut("/textEdit/range") {
                let (span, _) = shadow.blamed_span(range)?;
                let is_at_cursor = span.touches(offset) && !text[span.range()].contains('\n');
                *range = self.shadow.source_range(Some(span).filter(|_| is_at_cursor)?);
            }
            if let Some(Value::Array(edits)) = item.get_mut("additionalTextEdits") {
                let mapped = shadow.source_edits(edits, self.context.encoding)?.into_iter();
                let edit = |it: Edit| json!({"range": self.shadow.source_range(it.span), "newText": it.text});
                *edits = mapped.map(edit).collect();
            }
            scrub::all(&mut item, self.topic());
            Some(item)
        };
        Some(items.into_iter().filter_map(map).collect())
    }

    /// About an item from [`Question::completion`].
    pub fn describe(&self, item: Value) -> Option<Description> {
        let mut resolved = self.wait(self.connection.request("completionItem/resolve", item))?;
        let edits = resolved.as_object()?.get("additionalTextEdits").and_then(Value::as_array);
        let edits = edits.and_then(|it| self.shadow.source_edits(it, self.context.encoding));
        scrub::all(&mut resolved, self.topic());
        Some(Description {
            detail: resolved["detail"].take(),
            documentation: resolved["documentation"].take(),
            edits: edits.unwrap_or_default(),
        })
    }
}
