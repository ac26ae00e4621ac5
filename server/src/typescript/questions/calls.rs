//! The call hierarchy. A tacit stage is a call in the shadow, and so is one here.

use serde_json::{Value, json};

use super::Question;
use crate::typescript::scrub;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Incoming,
    Outgoing,
}

impl Question<'_> {
    /// LSP's `CallHierarchyItem`s.
    pub fn callables(&self, offset: usize) -> Option<Vec<Value>> {
        let found =
            self.request("prepareCallHierarchy", json!({"position": self.word_at(offset)?.1}))?;
        Some(found.as_array()?.iter().filter_map(|it| self.callable(it)).collect())
    }

    /// LSP's calls, for the `data` of one of our items.
    pub fn calls(&self, direction: Direction, data: &Value) -> Option<Vec<Value>> {
        let (method, other) = match direction {
            Direction::Incoming => ("callHierarchy/incomingCalls", "from"),
            Direction::Outgoing => ("callHierarchy/outgoingCalls", "to"),
        };
        let item = &data["typescript"];
        let calls = self.wait(self.connection.request(method, json!({"item": item})))?;
        let map = |call: &Value| {
            let caller = if direction == Direction::Incoming { &call[other] } else { item };
            let uri = caller["uri"].as_str()?;
            let ranges = call["fromRanges"].as_array()?.iter();
            let mut ranges: Vec<_> =
                ranges.filter_map(|it| Some(self.place(uri, it)?.range)).collect();
            ranges.sort_by_key(|it| {
                (it["start"]["line"].as_u64(), it["start"]["character"].as_u64())
            });
            ranges.dedup();
            (!ranges.is_empty()).then_some(())?;
            Some(json!({other: self.callable(&call[other])?, "fromRanges": ranges}))
        };
        Some(calls.as_array()?.iter().filter_map(map).collect())
    }

    fn callable(&self, original: &Value) -> Option<Value> {
        let (uri, mut item) = (original["uri"].as_str()?, original.clone());
        let name = self.place(uri, &original["selectionRange"])?;
        if let Some(shadow) = self.shadow_at(uri) {
            let name = shadow.exact_span(&original["selectionRange"])?;
            let (whole, _) = shadow.blamed_span(&original["range"])?;
            item["range"] = shadow.source_range(whole.cover(name));
        }
        scrub::all(&mut item, self.topic());
        item["uri"] = name.uri.into();
        item["selectionRange"] = name.range;
        item["data"] = json!({"uri": self.shadow.source.uri, "typescript": original});
        Some(item)
    }
}
