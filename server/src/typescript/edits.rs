//! TypeScript's edits of a shadow, as edits of the user's text.

use serde::Deserialize;
use serde_json::{Value, json};

use super::{
    scrub::{self, SHADOW_EXTENSIONS},
    shadow::Shadow,
};
use crate::{
    syntax::Kind,
    text::{Edit, Encoding, LineIndex, Position, Span, is_in_word, line_breaks},
};

/// A text that TypeScript has, with its positions.
pub struct Shown<'t> {
    text: &'t str,
    lines: LineIndex,
    encoding: Encoding,
}

#[derive(Deserialize)]
struct Point {
    line: usize,
    character: usize,
}

impl<'t> Shown<'t> {
    pub fn new(text: &'t str, encoding: Encoding) -> Self {
        Self { text, lines: LineIndex::new(text), encoding }
    }

    pub fn span(&self, range: &Value) -> Option<Span> {
        let offset = |end: &str| {
            let Point { line, character } = Point::deserialize(&range[end]).ok()?;
            Some(self.lines.offset(self.text, Position { line, character }, self.encoding))
        };
        Some(Span::new(offset("start")?, offset("end")?)).filter(|it| it.start <= it.end)
    }

    pub fn range(&self, span: Span) -> Value {
        let position = |offset| self.lines.position(self.text, offset, self.encoding);
        json!({"start": position(span.start), "end": position(span.end)})
    }

    /// One of LSP's `TextEdit`s.
    pub fn edit(&self, edit: &Value) -> Option<Edit> {
        Some(Edit::replace(self.span(&edit["range"])?, edit["newText"].as_str()?))
    }
}

impl Shadow {
    /// LSP's `TextEdit`s, in order. `None` if any of them would land on generated text, or bring some.
    pub fn source_edits(&self, edits: &[Value], encoding: Encoding) -> Option<Vec<Edit>> {
        let (shown, source) = (Shown::new(&self.text, encoding), self.analysis().text());
        let map = |edit| {
            let Edit { span, text } = shown.edit(edit)?;
            (!text.split(|it| !is_in_word(it)).any(scrub::is_generated)).then_some(())?;
            let text = with_line_ends_of(source, &as_written(&text, source));
            match span.is_empty() {
                true => self.insertion(&shown, span.start, text),
                false => Some(Edit::replace(self.original(&shown, span)?, text)),
            }
        };
        let mut edits: Vec<_> = edits.iter().map(map).collect::<Option<_>>()?;
        edits.sort_by_key(|it| it.span);
        edits.is_sorted_by(|a, b| a.span.end <= b.span.start).then_some(edits)
    }

    /// The user's text that reads as `span` does, but for the names of shadows.
    fn original(&self, shown: &Shown, span: Span) -> Option<Span> {
        let (original, invocation) = self.blamed_span(&shown.range(span))?;
        let written = self.analysis().text().get(original.range())?;
        let is_same = with_real_names(written) == with_real_names(&self.text[span.range()]);
        (is_same && invocation.is_none()).then_some(original)
    }

    /// A stage's neighbours in the shadow are not its neighbours in the source, so an insertion
    /// keeps to the text that it belongs to.
    fn insertion(&self, shown: &Shown, at: usize, text: String) -> Option<Edit> {
        let source = self.analysis().text();
        let previous = self.text[..at].chars().next_back();
        let previous = Span::new(at - previous.map_or(0, char::len_utf8), at);
        let (blamed, _) = self.blamed_span(&shown.range(previous))?;
        if at == 0 || blamed == Span::empty(0) {
            let below_hashbang = source.starts_with("#!").then(|| line_breaks(source).next());
            return Some(Edit::insert(below_hashbang.unwrap_or(Some(0))?, text));
        }
        if blamed == Span::empty(source.len()) && self.text[..at].ends_with('\n') {
            let line_end = if source.ends_with('\n') { "" } else { line_end_of(source) };
            return Some(Edit::insert(source.len(), format!("{line_end}{text}")));
        }
        let after = self.original(shown, previous).map(|it| it.end);
        let before = self.exact_span(&shown.range(Span::empty(at))).map(|it| it.start);
        let is_in_pipeline = |offset: usize| {
            let mut around =
                self.analysis().model().tree.covering(Span::new(offset - 1, offset)).ancestors();
            around.any(|it| matches!(it.kind(), Kind::Pipeline | Kind::Def))
        };
        let offset = match text.ends_with('.') {
            true => before,
            false => after.filter(|&it| after == before || !is_in_pipeline(it)),
        };
        Some(Edit::insert(offset?, text))
    }
}

fn with_real_names(text: &str) -> String {
    SHADOW_EXTENSIONS.iter().fold(text.to_owned(), |text, (shown, real)| text.replace(shown, real))
}

/// With Pipe files under their own names. A real `date.pipe.js` that `source` imports keeps its.
fn as_written(text: &str, source: &str) -> String {
    let piece = |piece: &str| {
        let real = with_real_names(piece);
        let is_users = |quote| source.contains(&format!("{quote}{piece}"));
        if real != piece && ['"', '\''].into_iter().any(is_users) { piece.to_owned() } else { real }
    };
    text.split_inclusive(['"', '\'']).map(piece).collect()
}

fn line_end_of(source: &str) -> &'static str {
    let first = line_breaks(source).next();
    if first.is_some_and(|end| source[..end].ends_with("\r\n")) { "\r\n" } else { "\n" }
}

pub fn with_line_ends_of(source: &str, text: &str) -> String {
    text.replace("\r\n", "\n").replace('\n', line_end_of(source))
}
