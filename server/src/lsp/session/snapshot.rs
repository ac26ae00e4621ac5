//! One version of a document, analysed on first need, with its positions in the client's terms.

mod scripts;

use std::sync::{Arc, Mutex, OnceLock};

use tower_lsp::lsp_types::{Location, Position, Range, TextEdit, Url};
use tree_sitter::Tree;

use self::scripts::{Placement, Scripts};
use crate::{
    analysis::{Analysis, Diagnosed, Draft},
    diagnostics::Diagnostic,
    markup::Framework,
    model::{FileType, Host, Options},
    project::Choice,
    sync::lock,
    syntax::{self, LARGE_TEXT_BYTES, Parsed},
    text::{self, Buffer, Edit, Encoding, LineIndex, Span},
};

/// What an edit does not change.
#[derive(Clone)]
pub struct Origin {
    pub uri: Url,
    pub file_type: FileType,
    /// Whether the editor calls its language Pipe, so that no other server reads it.
    pub is_ours_alone: bool,
    /// For a component, and for each of its scripts.
    pub framework: Option<Framework>,
    pub choice: Choice,
    pub encoding: Encoding,
    /// Whether the editor can fade what is unused.
    pub shows_tags: bool,
}

pub struct Snapshot {
    pub origin: Origin,
    pub version: i32,
    buffer: Buffer,
    inherited: Inherited,
    parsed: OnceLock<Parsed>,
    analysis: OnceLock<Arc<Analysis>>,
    settled: OnceLock<Arc<Analysis>>,
    /// They come later than our own diagnostics, and can change with other files.
    type_errors: Mutex<Vec<Diagnostic>>,
    scripts: OnceLock<Scripts>,
    /// For the snapshot of one script, whose offsets begin at that script.
    placement: Option<Placement>,
}

/// The newest of each thing that earlier versions have worked out.
#[derive(Default)]
pub struct Inherited {
    /// Told of every edit since.
    pub tree: Option<Tree>,
    analysis: Option<Arc<Analysis>>,
    /// Shared by all versions, so that work which an edit has overtaken still serves the next.
    diagnosed: Arc<Mutex<Option<Diagnosed>>>,
}

impl Inherited {
    /// What still holds in another dialect.
    pub fn tree_alone(self) -> Self {
        Self { tree: self.tree, ..Self::default() }
    }
}

impl Snapshot {
    pub fn new(origin: Origin, version: i32, buffer: Buffer, inherited: Inherited) -> Self {
        let (parsed, analysis, settled, type_errors, scripts, placement) = Default::default();
        Self {
            origin,
            version,
            buffer,
            inherited,
            parsed,
            analysis,
            settled,
            type_errors,
            scripts,
            placement,
        }
    }

    /// The text, and all that is known without waiting, for the next version to start from.
    pub fn fork(&self) -> (Buffer, Inherited) {
        let (older, settled) = (&self.inherited, self.settled.get());
        let parsed = self.parsed.get().and_then(|it| it.as_ref().ok());
        let tree = settled.and_then(|it| it.parsed()).or(parsed).or(older.tree.as_ref());
        let inherited = Inherited {
            tree: tree.cloned(),
            analysis: settled.or(self.analysis.get()).or(older.analysis.as_ref()).cloned(),
            diagnosed: older.diagnosed.clone(),
        };
        (self.buffer.clone(), inherited)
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
            let text = self.text();
            if self.is_component() {
                return Analysis::opaque(text).into();
            }
            let parsed = self.parse(&text).clone();
            self.analyse(text, parsed)
        })
    }

    /// The analysis that a fresh opening of this text would give, with its diagnostics. It differs
    /// from `analysis` only where a large text does not parse; see `syntax::reparse`.
    pub fn settled(&self) -> &Arc<Analysis> {
        self.settled.get_or_init(|| {
            let is_reparsed = self.is_large() && self.inherited.tree.is_some();
            let text = is_reparsed.then(|| self.text());
            let settled = match text.filter(|text| syntax::has_error(self.parse(text))) {
                Some(text) => {
                    let parsed = syntax::parse(&text, self.origin.file_type.grammar, None);
                    self.analyse(text, parsed)
                }
                None => self.analysis().clone(),
            };
            self.analysis.get_or_init(|| settled.clone());
            settled.diagnostics();
            *lock(&self.inherited.diagnosed) = Some(Diagnosed::Wholly(settled.clone()));
            settled
        })
    }

    /// `None` where the settled diagnostics are as soon had.
    pub fn draft(&self) -> Option<Arc<Draft>> {
        if !self.is_large() || self.settled.get().is_some() {
            return None;
        }
        let earlier = lock(&self.inherited.diagnosed).clone()?;
        let draft = Arc::new(Draft::new(self.text(), &earlier)?);
        *lock(&self.inherited.diagnosed) = Some(Diagnosed::InDraft(draft.clone()));
        Some(draft)
    }

    pub fn is_large(&self) -> bool {
        self.buffer.len() > LARGE_TEXT_BYTES && !self.is_component()
    }

    fn parse(&self, text: &str) -> &Parsed {
        self.parsed.get_or_init(|| {
            syntax::reparse(text, self.origin.file_type.grammar, self.inherited.tree.as_ref())
        })
    }

    fn analyse(&self, text: String, parsed: Parsed) -> Arc<Analysis> {
        let previous = self.analysis.get().or(self.inherited.analysis.as_ref());
        Arc::new(Analysis::from_parsed(text, parsed, self.options(), previous.map(Arc::as_ref)))
    }

    fn options(&self) -> Options {
        let options = self.origin.choice.options(self.origin.file_type);
        match &self.placement {
            Some(placement) => placement.script.options(options),
            None => Options { host: Host::of_module(self.origin.uri.path().as_ref()), ..options },
        }
    }

    pub fn type_errors(&self) -> Vec<Diagnostic> {
        lock(&self.type_errors).clone()
    }

    /// Says whether they differ from the last.
    pub fn replace_type_errors(&self, errors: Vec<Diagnostic>) -> bool {
        let mut known = lock(&self.type_errors);
        std::mem::replace(&mut *known, errors) != *known
    }

    pub fn offset(&self, position: Position) -> usize {
        if let Some(placement) = &self.placement {
            return placement.offset(position, self.origin.encoding);
        }
        let analysis = self.analysis();
        analysis.lines().offset(analysis.text(), text_position(position), self.origin.encoding)
    }

    pub fn position(&self, offset: usize) -> Position {
        self.position_in(self.analysis().text(), self.analysis().lines(), offset)
    }

    pub fn range(&self, span: Span) -> Range {
        self.range_in(self.analysis().text(), self.analysis().lines(), span)
    }

    /// As `range`, for a caller that has the lines of this text without its analysis.
    pub fn range_in(&self, text: &str, lines: &LineIndex, span: Span) -> Range {
        Range::new(
            self.position_in(text, lines, span.start),
            self.position_in(text, lines, span.end),
        )
    }

    fn position_in(&self, text: &str, lines: &LineIndex, offset: usize) -> Position {
        let position = match &self.placement {
            Some(placement) => placement.position(offset, self.origin.encoding),
            None => lines.position(text, offset, self.origin.encoding),
        };
        Position::new(position.line as u32, position.character as u32)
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
