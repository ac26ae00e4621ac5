//! Diagnostics as a person or a script reads them.

use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet, Title};
use serde_json::{Value, json};

use super::{excerpt::Excerpt, output::printable};
use crate::{
    diagnostics::{Diagnostic, Severity},
    eval::Failure,
    project,
    text::{LineIndex, Position, Span},
};

/// Wider than any excerpt, which is already cut around the place that matters.
const NEVER_CUT: usize = 10_000;

/// A text that diagnostics point into.
pub struct Source<'a> {
    path: &'a Path,
    text: &'a str,
    lines: &'a LineIndex,
}

impl<'a> Source<'a> {
    pub fn new(path: &'a Path, text: &'a str, lines: &'a LineIndex) -> Self {
        Self { path, text, lines }
    }

    /// The message, the source underlined, each related place, and a blank line.
    pub fn human(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Hint => Level::NOTE,
        };
        let title = level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name());
        let mut rendered = self.place(colour, title, diagnostic.span);
        for related in &diagnostic.related {
            let title = Level::NOTE.secondary_title(printable(&related.message));
            rendered += &self.place(colour, title, related.span);
        }
        rendered + "\n"
    }

    /// As `human`, for the end of an evaluation.
    pub fn failure(&self, failure: &Failure, colour: bool) -> String {
        let title = Level::ERROR.primary_title(printable(&failure.message)).id(failure.kind.name());
        self.place(colour, title, failure.span) + "\n"
    }

    fn place(&self, colour: bool, title: Title, span: Span) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let renderer = renderer.term_width(NEVER_CUT);
        let name = if project::is_standard_input(self.path) {
            "<stdin>".into()
        } else {
            printable(&self.path.to_string_lossy())
        };
        if self.text.is_empty() {
            return renderer.render(&[title.element(Origin::path(name))]) + "\n";
        }
        let start = self.position(span.start);
        let (line, column) = (start.line + 1, start.character + 1);
        let excerpt = Excerpt::new(self.text, self.lines, span);
        let label = excerpt.continues_to.map(|last| format!("and so on, to line {}", last + 1));
        let snippet = Snippet::source(&excerpt.text)
            .path(&name)
            .line_start(line)
            .fold(false)
            .annotation(AnnotationKind::Primary.span(excerpt.marked.clone()).label(label));
        let rendered = renderer.render(&[title.element(snippet)]) + "\n";
        // The renderer counts the column from where the excerpt begins, not the line.
        let heading = |column| format!("{name}:{line}:{column}\n");
        let counted = excerpt.text[..excerpt.marked.start].chars().count() + 1;
        rendered.replacen(&heading(counted), &heading(column), 1)
    }

    pub fn json(&self, diagnostic: &Diagnostic) -> Value {
        let mut entry = json!({
            "path": self.path.to_string_lossy(),
            "code": diagnostic.code.name(),
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message,
            "range": self.range(diagnostic.span),
        });
        if !diagnostic.related.is_empty() {
            entry["related"] = (diagnostic.related.iter())
                .map(|place| json!({"message": place.message, "range": self.range(place.span)}))
                .collect();
        }
        entry
    }

    /// A workflow command, which GitHub Actions shows as an annotation on the line.
    pub fn github(&self, diagnostic: &Diagnostic) -> String {
        let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        let path = self.path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        let file = data(path.trim_start_matches("./")).replace(':', "%3A").replace(',', "%2C");
        let (start, end) =
            (self.position(diagnostic.span.start), self.position(diagnostic.span.end));
        let mut place = format!("line={},endLine={}", start.line + 1, end.line + 1);
        // GitHub takes columns only within one line.
        if start.line == end.line {
            place += &format!(",col={},endColumn={}", start.character + 1, end.character + 1);
        }
        let level = if diagnostic.is_error() { "error" } else { "warning" };
        let (title, message) = (diagnostic.code.name(), data(&diagnostic.message));
        format!("::{level} file={file},{place},title={title}::{message}\n")
    }

    fn range(&self, span: Span) -> Value {
        json!({"start": self.position(span.start), "end": self.position(span.end)})
    }

    fn position(&self, offset: usize) -> Position {
        self.lines.file_position(self.text, offset)
    }
}
