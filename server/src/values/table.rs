//! A list of like records, as a table in plain text.

use unicode_width::UnicodeWidthStr;

use super::{Kind, Part, layout};

const MOST_COLUMNS: usize = 12;
const CELL: usize = 32;

impl Part {
    /// `None` unless there are several items, and all are objects with the same keys.
    pub fn table(&self) -> Option<String> {
        // The last ones may not have been opened.
        let opened =
            self.inside.iter().take_while(|it| it.kind != Kind::Object || it.left_out() == 0);
        let records: Vec<_> = opened.collect();
        let [first, _, ..] = records.as_slice() else { return None };
        let keys: Vec<_> = first.entries().filter_map(|(key, _)| key).collect();
        (self.kind == Kind::List && (1..=MOST_COLUMNS).contains(&keys.len())).then_some(())?;
        let row = |(index, record): (usize, &&Self)| {
            (record.kind == Kind::Object && record.count == keys.len()).then_some(())?;
            let cell =
                |key: &&Self| Some(record.entries().find(|it| it.0 == Some(key))?.1.preview(CELL));
            [Some(index.to_string())]
                .into_iter()
                .chain(keys.iter().map(cell))
                .collect::<Option<Vec<_>>>()
        };
        let heading =
            [String::new()].into_iter().chain(keys.iter().map(|it| it.as_key(Kind::Object)));
        let rows = [Some(heading.collect())].into_iter().chain(records.iter().enumerate().map(row));
        let rows: Vec<Vec<String>> = rows.collect::<Option<_>>()?;
        let width = |column: usize| rows.iter().map(|it| it[column].width()).max().unwrap_or(0);
        let widths: Vec<_> = (0..=keys.len()).map(width).collect();
        let line = |row: &Vec<String>| {
            let cells = row
                .iter()
                .zip(&widths)
                .map(|(cell, width)| cell.clone() + &" ".repeat(width - cell.width()));
            cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
        };
        let rest = self.count.saturating_sub(records.len());
        let note = (rest > 0).then(|| format!("... {}", layout::counted(rest, "more item")));
        Some(rows.iter().map(line).chain(note).collect::<Vec<_>>().join("\n"))
    }
}
