//! An open document, and the edits that lead from one snapshot of it to the next.

mod evaluations;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

pub use evaluations::{Background, Evaluations, Target};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::{
    capabilities::Abilities,
    imports::Imports,
    snapshot::{Inherited, Origin, Snapshot, text_position},
};
use crate::{
    markup::Framework,
    model::FileType,
    project::{self, Overrides},
    text::{Buffer, Change},
};

/// Clients spell one file in several ways (`c%3A`, `C:`), so a file is known by its path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    File(PathBuf),
    Other(Url),
}

impl Key {
    pub fn of(uri: &Url) -> Self {
        file_path(uri).map_or_else(|| Self::Other(uri.clone()), Self::File)
    }
}

/// `to_file_path` alone would take `git:/a.pipe`, an old revision, for the file itself.
pub fn file_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

pub struct Document {
    pub snapshot: Arc<Snapshot>,
    /// Held while diagnostics are worked out, so that a burst of edits costs two analyses.
    pub diagnosing: Arc<tokio::sync::Mutex<()>>,
    /// The same for drafts, which must not wait for the checks of the whole file.
    pub drafting: Arc<tokio::sync::Mutex<()>>,
    pub evaluations: Evaluations,
    pub imports: Arc<Imports>,
}

impl Document {
    pub fn open(item: TextDocumentItem, abilities: Abilities, overrides: &Overrides) -> Self {
        let (name, language) = (Path::new(item.uri.path()), &item.language_id);
        let by_name = FileType::recognise(name);
        let framework = Framework::of(name)
            .or_else(|| Framework::of_language(language).filter(|_| by_name.is_none()));
        let file_type = by_name.unwrap_or_else(|| FileType::of_language(language));
        let choice =
            project::choose_dialect(file_path(&item.uri).as_deref(), file_type.kind, overrides);
        let is_ours_alone = item.language_id.contains("pipe");
        let Abilities { encoding, shows_tags, .. } = abilities;
        let origin = Origin {
            uri: item.uri,
            file_type,
            is_ours_alone,
            framework,
            choice,
            encoding,
            shows_tags,
        };
        let snapshot =
            Snapshot::new(origin, item.version, Buffer::new(&item.text), Inherited::default());
        Self {
            snapshot: Arc::new(snapshot),
            diagnosing: Arc::default(),
            drafting: Arc::default(),
            evaluations: Evaluations::default(),
            imports: Arc::default(),
        }
    }

    pub fn edit(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let origin = self.snapshot.origin.clone();
        let (mut buffer, mut inherited) = self.snapshot.fork();
        // They stand until TypeScript has looked again, so that they do not flicker.
        let mut type_errors = self.snapshot.type_errors();
        for TextDocumentContentChangeEvent { range, text, .. } in changes {
            let edit = match range.map(|it| [it.start, it.end].map(text_position)) {
                Some(ends) => buffer.replace(ends, origin.encoding, &text),
                None => {
                    let old = std::mem::replace(&mut buffer, Buffer::new(&text));
                    Change::edit_between(&old.text(), &text)
                }
            };
            let change = Change::of_edit(&edit);
            type_errors = type_errors.iter().filter_map(|it| it.carried_over(change)).collect();
            self.evaluations.follow(change);
            if let Some(tree) = &mut inherited.tree {
                tree.edit(&edit);
            }
        }
        self.snapshot = Arc::new(Snapshot::new(origin, version, buffer, inherited));
        self.snapshot.replace_type_errors(type_errors);
    }

    /// Chooses the dialect anew, and returns whether that changed anything.
    pub fn reconfigure(&mut self, overrides: &Overrides) -> bool {
        let old = &self.snapshot;
        let path = file_path(&old.origin.uri);
        let choice = project::choose_dialect(path.as_deref(), old.origin.file_type.kind, overrides);
        if choice == old.origin.choice {
            return false;
        }
        let (buffer, inherited) = old.fork();
        let origin = Origin { choice, ..old.origin.clone() };
        self.snapshot =
            Arc::new(Snapshot::new(origin, old.version, buffer, inherited.tree_alone()));
        (self.evaluations.kept, self.evaluations.background) = (None, None);
        true
    }
}
