//! The files that the engine has been given, and the way from its stack frames back to them.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};

use super::mention;
use crate::{
    eval::{Failure, FailureKind, Workspace, program},
    lower::Lowered,
    project::real_path,
    text::{LineIndex, Span},
};

/// The name of a text that is no file; no real path is spelled so.
const UNNAMED: &str = "<input>";

pub struct Source {
    /// What the engine calls it: its real path.
    pub name: String,
    pub text: String,
    /// `None` for a package's JavaScript, which runs as it is.
    lowered: Option<Lowered>,
    /// How many bytes the engine was given before the code, on its first line.
    pub wrapper: Cell<usize>,
}

pub struct Sources {
    pub workspace: Workspace,
    entry: Source,
    imported: RefCell<HashMap<String, Rc<Source>>>,
    /// For each imported name, the specifier in the entry that first led to it.
    routes: RefCell<HashMap<String, Span>>,
    refusal: RefCell<Option<Failure>>,
}

#[derive(Default)]
pub struct Frames {
    /// Those in the entry, innermost first.
    pub own: Vec<Span>,
    /// Where the innermost frame is, if in another file.
    pub elsewhere: Option<String>,
    /// The specifier that leads to that file.
    pub import: Option<Span>,
}

/// A place where the program names something.
pub struct Mention {
    /// `path:line:column`
    pub place: String,
    /// False if the code only tests for the name, or assigns to it.
    pub is_use: bool,
    /// A package reads it as a property, as in `root.Buffer`, which is how they test for globals.
    pub is_package_probe: bool,
}

impl Sources {
    pub fn new(path: Option<&Path>, text: String, lowered: Lowered, workspace: Workspace) -> Self {
        let name = path.map_or(UNNAMED.into(), |path| real_path(path).display().to_string());
        Self {
            workspace,
            entry: Source::new(name, text, Some(lowered)),
            imported: RefCell::default(),
            routes: RefCell::default(),
            refusal: RefCell::default(),
        }
    }

    pub fn entry(&self) -> &Source {
        &self.entry
    }

    /// A text that is no file counts as one in the folder that it imports from.
    pub fn entry_path(&self) -> PathBuf {
        match &self.workspace.folder {
            _ if self.entry.name != UNNAMED => PathBuf::from(&self.entry.name),
            Some(folder) => folder.join("[input]"),
            None => Path::new("/").join("[input]"),
        }
    }

    pub fn add(&self, source: Source) -> Rc<Source> {
        let source = Rc::new(source);
        self.imported.borrow_mut().insert(source.name.clone(), source.clone());
        source
    }

    /// The specifier in the entry that leads to this import.
    pub fn route_of_import(&self, importer: &str, specifier: &str) -> Span {
        match importer == self.entry.name {
            true => program::specifier_span(&self.entry.text, specifier),
            false => self.route(importer),
        }
    }

    pub fn add_route(&self, name: &str, route: Span) {
        self.routes.borrow_mut().entry(name.to_owned()).or_insert(route);
    }

    /// The import that asks for `export` of a file whose name begins with `start`, and that file.
    pub fn import_of(&self, export: &str, start: &str) -> Option<(Span, String)> {
        let named = mention::first(&self.entry.text, export).unwrap_or(0);
        let routes = self.routes.borrow();
        let files = routes.iter().filter(|(name, _)| name.starts_with(start));
        let nearest = files.min_by_key(|(name, route)| {
            (name.len() > start.len(), route.start < named, route.start, name.len())
        });
        nearest.map(|(name, route)| (*route, name.clone()))
    }

    pub fn route(&self, name: &str) -> Span {
        self.routes.borrow().get(name).copied().unwrap_or_default()
    }

    /// Notes why an import failed, which the engine's error cannot place. Returns the message.
    pub fn refuse(&self, message: String, span: Span) -> String {
        let failure = Failure { kind: FailureKind::Compile, message: message.clone(), span };
        self.refusal.replace(Some(failure));
        message
    }

    pub fn take_refusal(&self) -> Option<Failure> {
        self.refusal.take()
    }

    pub fn frames(&self, stack: &str) -> Frames {
        let mut frames = Frames::default();
        let imported = self.imported.borrow();
        for line in stack.lines() {
            if let Some(span) = self.entry.frame(line) {
                frames.own.push(span);
            } else if frames.own.is_empty()
                && frames.elsewhere.is_none()
                && let Some((source, span)) =
                    imported.values().find_map(|source| Some((source, source.frame(line)?)))
            {
                frames.elsewhere = Some(self.location(source, span.start));
                frames.import = Some(self.route(&source.name));
            }
        }
        frames
    }

    /// Where the code at a stack frame has `name`; failing that, the frame's own place.
    pub fn mention(&self, frame: &str, name: &str) -> Option<Mention> {
        let imported = self.imported.borrow();
        let mut sources = std::iter::once(&self.entry).chain(imported.values().map(Rc::as_ref));
        let (source, offset) = sources.find_map(|it| Some((it, it.lowered_offset(frame)?)))?;
        let code = source.code();
        let found = mention::find(code, offset, name);
        let span = source.origin(found.unwrap_or(offset));
        let is_use = found.is_none_or(|at| mention::is_use(&code[..at], &code[at + name.len()..]));
        let is_package_probe =
            source.lowered.is_none() && found.is_none_or(|at| mention::is_property(&code[..at]));
        Some(Mention { place: self.location(source, span.start), is_use, is_package_probe })
    }

    pub fn mention_in_entry(&self, near: Span, name: &str) -> Mention {
        let offset = mention::find(&self.entry.text, near.start, name).unwrap_or(near.start);
        Mention { place: self.location(&self.entry, offset), is_use: true, is_package_probe: false }
    }

    fn location(&self, source: &Source, offset: usize) -> String {
        program::location(self.workspace.shorten(Path::new(&source.name)), &source.text, offset)
    }
}

impl Source {
    pub fn new(name: String, text: String, lowered: Option<Lowered>) -> Self {
        Self { name, text, lowered, wrapper: Cell::new(0) }
    }

    /// The JavaScript to run.
    pub fn code(&self) -> &str {
        self.lowered.as_ref().map_or(&self.text, |lowered| &lowered.text)
    }

    fn origin(&self, offset: usize) -> Span {
        match &self.lowered {
            Some(lowered) => program::origin(&self.text, lowered, offset),
            None => program::word_at(&self.text, offset),
        }
    }

    fn frame(&self, frame: &str) -> Option<Span> {
        Some(self.origin(self.lowered_offset(frame)?))
    }

    /// Reads `at f (name:line:column)` or `at name:line:column`, if it names this file.
    fn lowered_offset(&self, frame: &str) -> Option<usize> {
        let (rest, column) = frame.trim_end_matches(')').rsplit_once(':')?;
        let (rest, line) = rest.rsplit_once(':')?;
        rest.strip_suffix(&self.name).filter(|before| before.ends_with(['(', ' ']))?;
        // QuickJS counts both from one, and columns in bytes.
        let [line, column] =
            [line, column].map(|number| number.parse::<usize>().ok()?.checked_sub(1));
        let code = self.code();
        let line = LineIndex::new(code).line_span(code, line?);
        let column = column?.saturating_sub(if line.start == 0 { self.wrapper.get() } else { 0 });
        let mut offset = line.start.saturating_add(column).min(line.end);
        // On the first line it counts some from zero, and so points just before a word.
        let is_word = |at: usize| code.as_bytes().get(at).is_some_and(u8::is_ascii_alphabetic);
        if line.start == 0 && !is_word(offset) && is_word(offset + 1) {
            offset += 1;
        }
        Some(code.floor_char_boundary(offset))
    }
}
