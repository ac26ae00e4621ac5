//! The files that the engine has been given, and the way from its stack frames back to them.

use std::{
    cell::RefCell,
    collections::HashMap,
    path::{Path, PathBuf},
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
    pub lowered: Lowered,
}

pub struct Sources {
    pub workspace: Workspace,
    entry: Source,
    imported: RefCell<HashMap<String, Source>>,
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
}

impl Sources {
    pub fn new(path: Option<&Path>, text: String, lowered: Lowered, workspace: Workspace) -> Self {
        let name = path.map_or(UNNAMED.into(), |path| real_path(path).display().to_string());
        Self {
            workspace,
            entry: Source { name, text, lowered },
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

    pub fn add(&self, source: Source) {
        self.imported.borrow_mut().insert(source.name.clone(), source);
    }

    /// The name of the file that `importer` means by `specifier`.
    pub fn resolve(&self, importer: &str, specifier: &str) -> Result<String, String> {
        let route = match importer == self.entry.name {
            true => program::specifier_span(&self.entry.text, specifier),
            false => self.route(importer),
        };
        match self.workspace.resolve(Path::new(importer), specifier) {
            Ok(path) => {
                let name = path.display().to_string();
                self.routes.borrow_mut().entry(name.clone()).or_insert(route);
                Ok(name)
            }
            Err(message) if importer == self.entry.name => Err(self.refuse(message, route)),
            Err(message) => {
                let importer = self.workspace.shorten(Path::new(importer)).display();
                Err(self.refuse(format!("{message} (in {importer})"), route))
            }
        }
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
        let mut sources = std::iter::once(&self.entry).chain(imported.values());
        let (source, offset) = sources.find_map(|it| Some((it, it.lowered_offset(frame)?)))?;
        let code = &source.lowered.text;
        let found = mention::find(code, offset, name);
        let span = program::origin(&source.text, &source.lowered, found.unwrap_or(offset));
        let is_use = found.is_none_or(|at| mention::is_use(&code[..at], &code[at + name.len()..]));
        Some(Mention { place: self.location(source, span.start), is_use })
    }

    pub fn mention_in_entry(&self, near: Span, name: &str) -> Mention {
        let offset = mention::find(&self.entry.text, near.start, name).unwrap_or(near.start);
        Mention { place: self.location(&self.entry, offset), is_use: true }
    }

    fn location(&self, source: &Source, offset: usize) -> String {
        program::location(self.workspace.shorten(Path::new(&source.name)), &source.text, offset)
    }
}

impl Source {
    fn frame(&self, frame: &str) -> Option<Span> {
        Some(program::origin(&self.text, &self.lowered, self.lowered_offset(frame)?))
    }

    /// Reads `at f (name:line:column)` or `at name:line:column`, if it names this file.
    fn lowered_offset(&self, frame: &str) -> Option<usize> {
        let (rest, column) = frame.trim_end_matches(')').rsplit_once(':')?;
        let (rest, line) = rest.rsplit_once(':')?;
        rest.strip_suffix(&self.name).filter(|before| before.ends_with(['(', ' ']))?;
        // QuickJS counts both from one, and columns in bytes.
        let [line, column] =
            [line, column].map(|number| number.parse::<usize>().ok()?.checked_sub(1));
        let code = &self.lowered.text;
        let line = LineIndex::new(code).line_span(code, line?);
        let mut offset = line.start.saturating_add(column?).min(line.end);
        // On the first line it counts some from zero, and so points just before a word.
        let is_word = |at: usize| code.as_bytes().get(at).is_some_and(u8::is_ascii_alphabetic);
        if line.start == 0 && !is_word(offset) && is_word(offset + 1) {
            offset += 1;
        }
        Some(code.floor_char_boundary(offset))
    }
}
