//! The answer to a `transform` request with `outline`. Its offsets count UTF-16 units.

use serde_json::{Value, json};

use crate::{analysis::Analysis, ide::outline};

pub fn answer(analysis: &Analysis) -> Value {
    let mut offsets = Offsets { text: analysis.text(), bytes: 0, units: 0 };
    let marks = outline::marks(analysis).map(|marks| {
        let rows = marks.into_iter().map(|it| {
            json!([it.role, offsets.of(it.span.start), offsets.of(it.span.end), it.steps])
        });
        Value::Array(rows.collect())
    });
    let diagnostics = analysis.diagnostics().iter().map(|it| {
        json!({
            "code": it.code.name(),
            "message": it.message,
            "severity": if it.is_error() { "error" } else { "warning" },
            "range": [offsets.of(it.span.start), offsets.of(it.span.end)],
        })
    });
    let mut answer = json!({"diagnostics": diagnostics.collect::<Vec<_>>()});
    answer["marks"] = marks.unwrap_or_default();
    answer
}

/// Counts from the offset before, which is near.
struct Offsets<'t> {
    text: &'t str,
    bytes: usize,
    units: usize,
}

impl Offsets<'_> {
    fn of(&mut self, offset: usize) -> usize {
        let offset = self.text.floor_char_boundary(offset);
        if offset >= self.bytes {
            self.units += self.text[self.bytes..offset].encode_utf16().count();
        } else {
            self.units -= self.text[offset..self.bytes].encode_utf16().count();
        }
        self.bytes = offset;
        self.units
    }
}
