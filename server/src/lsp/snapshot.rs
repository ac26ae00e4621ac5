//! One version of a document, analysed on first need, with its positions in the client's terms.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use tower_lsp::lsp_types::{Location, Position, Range, TextEdit, Url};
use tree_sitter::Tree;

use crate::{
    analysis::Analysis,
    diagnostics::Diagnostic,
    model::{FileKind, Options},
    project::Choice,
    syntax,
    text::{self, Buffer, Edit, Encoding, Span},
};

/// What an edit does not change.
#[derive(Clone)]
pub struct Origin {
    pub uri: Url,
    pub kind: FileKind,
    pub choice: Choice,
    pub encoding: Encoding,
}

pub struct Snapshot {
    pub origin: Origin,
    pub version: i32,
    buffer: Buffer,
    /// An earlier version's tree, told of every edit since.
    edited_tree: Option<Tree>,
    /// The newest earlier analysis, and the newest whose diagnostics are known.
    previous: Option<Arc<Analysis>>,
    pub diagnosed: Option<Arc<Analysis>>,
    tree: OnceLock<Option<Tree>>,
    analysis: OnceLock<Arc<Analysis>>,
    /// They come later than our own diagnostics, and can change with other files.
    type_errors: Mutex<Vec<Diagnostic>>,
}

impl Snapshot {
    pub fn new(origin: Origin, version: i32, buffer: Buffer, edited_tree: Option<Tree>) -> Self {
        let (tree, analysis, type_errors) = Default::default();
        Self {
            origin,
            version,
            buffer,
            edited_tree,
            previous: None,
            diagnosed: None,
            tree,
            analysis,
            type_errors,
        }
    }

    /// Lets this version build on what is known of `older`.
    pub fn after(mut self, older: &Self) -> Self {
        self.previous = older.analysis.get().or(older.previous.as_ref()).cloned();
        self.diagnosed = self
            .previous
            .clone()
            .filter(|it| it.has_diagnostics_ready())
            .or(older.diagnosed.clone());
        self
    }

    /// The text, and the newest tree there is without waiting, for the next version to start from.
    pub fn fork(&self) -> (Buffer, Option<Tree>) {
        (self.buffer.clone(), self.tree.get().unwrap_or(&self.edited_tree).clone())
    }

    pub fn text(&self) -> String {
        self.buffer.text()
    }

    /// As `offset`, but never parses, and so may be called on the protocol's thread.
    pub fn offset_unparsed(&self, position: Position) -> usize {
        let here = [text_position(position); 2];
        self.buffer.clone().replace(here, self.origin.encoding, "").start_byte
    }

    /// This may parse, as may the conversions below: call them inside `Server::analyse`.
    pub fn analysis(&self) -> &Arc<Analysis> {
        self.analysis.get_or_init(|| {
            let text = self.buffer.text();
            let tree = self.tree.get_or_init(|| reparse(&text, self.edited_tree.as_ref()));
            let options = Options { dialect: self.origin.choice.dialect, kind: self.origin.kind };
            Arc::new(Analysis::from_parsed(text, tree.as_ref(), options, self.previous.as_deref()))
        })
    }

    /// Tree-sitter's own tree, for queries.
    pub fn parsed(&self) -> Option<&Tree> {
        self.analysis();
        self.tree.get()?.as_ref()
    }

    pub fn type_errors(&self) -> Vec<Diagnostic> {
        self.type_errors.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Says whether they differ from the last.
    pub fn replace_type_errors(&self, errors: Vec<Diagnostic>) -> bool {
        let mut known = self.type_errors.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut *known, errors) != *known
    }

    pub fn offset(&self, position: Position) -> usize {
        let analysis = self.analysis();
        analysis.lines().offset(analysis.text(), text_position(position), self.origin.encoding)
    }

    pub fn position(&self, offset: usize) -> Position {
        let analysis = self.analysis();
        let position = analysis.lines().position(analysis.text(), offset, self.origin.encoding);
        Position::new(position.line as u32, position.character as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        Span::new(start, self.offset(range.end).max(start))
    }

    pub fn text_edits(&self, edits: Vec<Edit>) -> Vec<TextEdit> {
        edits.into_iter().map(|edit| TextEdit::new(self.range(edit.span), edit.text)).collect()
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.origin.uri.clone(), self.range(span))
    }
}

pub fn text_position(position: Position) -> text::Position {
    text::Position { line: position.line as usize, character: position.character as usize }
}

/// How tree-sitter recovers from an error depends on the nodes it reuses. So that an answer depends
/// on the text alone, and not on the edits that led to it, broken text is parsed afresh.
fn reparse(text: &str, edited: Option<&Tree>) -> Option<Tree> {
    edited
        .and_then(|old| syntax::parse(text, Some(old)))
        .filter(|tree| !tree.root_node().has_error())
        .or_else(|| syntax::parse(text, None))
}
