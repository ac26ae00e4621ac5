//! A part as Node's console would print its value.

use super::{Kind, MOST_DEPTH, Part, layout};
use crate::text::{cut_at_end, joined_lines};

/// How many levels Node opens below a value.
const AT_A_GLANCE: usize = 2;
const LONGEST_GLANCE: usize = 2000;

impl Part {
    pub fn printed(&self) -> String {
        cut_at_end(&self.print(0, AT_A_GLANCE), LONGEST_GLANCE)
    }

    pub fn printed_whole(&self) -> String {
        self.print(0, MOST_DEPTH)
    }

    /// On one line. A list that does not fit begins with its length.
    pub fn preview(&self, width: usize) -> String {
        self.shortened(&self.print(0, 1), width)
    }

    /// `printed` is this value's text.
    pub fn shortened(&self, printed: &str, width: usize) -> String {
        let is_plain_list = self.kind == Kind::List && self.text.is_empty();
        let line = one_line(printed);
        match is_plain_list && (line.chars().count() > width || self.left_out() > 0) {
            true if self.inside.is_empty() => format!("({}) [ … ]", self.count),
            // Without the padding of Node's columns.
            true => {
                let items =
                    self.inside.iter().take(width).map(|it| one_line(&it.print(1, AT_A_GLANCE)));
                let rest = (self.left_out() > 0).then(|| "…".to_owned());
                cut_at_end(
                    &format!(
                        "({}) [ {} ]",
                        self.count,
                        items.chain(rest).collect::<Vec<_>>().join(", ")
                    ),
                    width,
                )
            }
            false => cut_at_end(&line, width),
        }
    }

    /// As the key of an entry of `owner`.
    pub fn as_key(&self, owner: Kind) -> String {
        let is_word = self.text.starts_with(|first: char| !first.is_ascii_digit())
            && self.text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        match (owner, self.kind) {
            (Kind::Object, Kind::String) if is_word => self.text.clone(),
            (Kind::Object, Kind::Atom) => format!("[{}]", self.text),
            _ => one_line(&self.print(0, 1)),
        }
    }

    fn print(&self, depth: usize, deepest: usize) -> String {
        let (open, close, class) = match self.kind {
            Kind::Literal | Kind::Date | Kind::Atom => return self.text.clone(),
            Kind::String => {
                let quoted =
                    layout::string(&self.text.encode_utf16().collect::<Vec<_>>(), 2 * depth);
                return match self.count {
                    0 => quoted,
                    rest => format!("{quoted}... {}", layout::counted(rest, "more character")),
                };
            }
            Kind::List => ('[', ']', "Array"),
            Kind::Set | Kind::Map | Kind::Object => ('{', '}', "Object"),
        };
        if self.count > 0 && (depth > deepest || self.inside.is_empty()) {
            return format!("[{}]", if self.text.is_empty() { class } else { &self.text });
        }
        let head = match (self.kind, self.text.as_str()) {
            (_, "") => open.to_string(),
            (Kind::Object, label) => format!("{label} {open}"),
            (_, label) => format!("{label}({}) {open}", self.count),
        };
        let entry = |(key, value): (Option<&Self>, &Self)| {
            let between = if self.kind == Kind::Map { " => " } else { ": " };
            let key = key.map(|it| it.as_key(self.kind) + between).unwrap_or_default();
            key + &value.print(depth + 1, deepest)
        };
        let mut entries: Vec<_> = self.entries().map(entry).collect();
        let is_cut = self.left_out() > 0;
        entries.extend(
            is_cut.then(|| format!("... {}", layout::counted(self.left_out(), "more item"))),
        );
        let is_number = |it: &Self| it.kind == Kind::Literal && it.text.parse::<f64>().is_ok();
        let rows = (self.kind == Kind::List)
            .then(|| layout::rows(&entries, is_cut, self.inside.iter().all(is_number), 2 * depth));
        match rows.flatten() {
            Some(rows) => layout::bracket(&head, &rows, close, 2 * depth, false),
            None => layout::bracket(
                &head,
                &entries,
                close,
                2 * depth,
                self.depth().min(deepest + 1 - depth.min(deepest)) <= 3,
            ),
        }
    }
}

/// Without anything that a terminal or an editor would act on.
pub fn one_line(text: &str) -> String {
    let is_unprintable = |it: char| it.is_control() || matches!(it, '\u{2028}' | '\u{2029}');
    joined_lines(text).replace(is_unprintable, " ")
}
