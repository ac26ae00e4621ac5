//! Keeps a document's warnings of missing imports true while files come and go.
//!
//! It looks at the disk itself: many clients watch no files, and none watches outside its folders.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, Weak},
    time::Duration,
};

use tower_lsp::lsp_types::Url;

use super::{
    document::{Background, Key, file_path},
    server::Server,
    snapshot::Snapshot,
};
use crate::{
    diagnostics::Diagnostic,
    ide,
    lsp::requests::diagnostics,
    project::{self, ImportChecker},
    sync::lock,
    text::Change,
};

const BETWEEN_LOOKS: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Imports {
    /// The last warnings of a large text, if it had any, with that text.
    for_drafts: Mutex<Option<(String, Vec<Diagnostic>)>>,
    follower: Mutex<Option<Background>>,
}

/// `None` if the document has closed.
pub fn of(server: &Server, snapshot: &Snapshot) -> Option<Arc<Imports>> {
    Some(server.state().documents.get(&Key::of(&snapshot.origin.uri))?.imports.clone())
}

impl Imports {
    /// The warnings as the disk is now. The client is told when they stop being true.
    pub fn check(&self, server: &Server, snapshot: &Snapshot) -> Vec<Diagnostic> {
        let has_imports =
            |it: &Snapshot| ide::imports::relative(it.settled().model()).next().is_some();
        let uri = &snapshot.origin.uri;
        let is_followed = file_path(uri).is_some() && snapshot.modules().any(has_imports);
        let found = if is_followed { warnings(server, snapshot) } else { Vec::new() };
        let current =
            server.snapshot(uri).filter(|it| is_followed && std::ptr::eq(&**it, snapshot));
        *lock(&self.follower) = current.map(|it| {
            let task = follow(server.clone(), uri.clone(), Arc::downgrade(&it), found.clone());
            Background(tokio::spawn(task).abort_handle())
        });
        let is_kept = snapshot.is_large() && !found.is_empty();
        *lock(&self.for_drafts) = is_kept.then(|| (snapshot.text(), found.clone()));
        project::without_repeats(found, &snapshot.type_errors())
    }

    /// The last warnings, moved to their places in `text`. This neither parses nor reads a file.
    pub fn carried_over(&self, snapshot: &Snapshot, text: &str) -> Vec<Diagnostic> {
        let Some((old, found)) = &mut *lock(&self.for_drafts) else { return Vec::new() };
        let change = Change::between(old, text);
        *found = found.iter().filter_map(|it| it.carried_over(change)).collect();
        old.replace_range(change.replaced().range(), &text[change.inserted().range()]);
        project::without_repeats(found.clone(), &snapshot.type_errors())
    }
}

fn warnings(server: &Server, snapshot: &Snapshot) -> Vec<Diagnostic> {
    let Some(path) = file_path(&snapshot.origin.uri) else { return Vec::new() };
    let checker = ImportChecker::new(open_files(server));
    let check = |it: &Snapshot| checker.check(&path, it.start(), it.settled().model());
    snapshot.modules().flat_map(check).collect()
}

fn open_files(server: &Server) -> Vec<PathBuf> {
    server.state().documents.values().filter_map(|it| file_path(&it.snapshot.origin.uri)).collect()
}

/// Ends when the warnings change, or the text does.
async fn follow(server: Server, uri: Url, snapshot: Weak<Snapshot>, told: Vec<Diagnostic>) {
    loop {
        tokio::time::sleep(BETWEEN_LOOKS).await;
        let current = snapshot.upgrade().filter(|it| diagnostics::is_current(&server, it));
        let (Some(snapshot), looking) = (current, server.clone()) else { return };
        if server.analyse(move || warnings(&looking, &snapshot)).await != told {
            return diagnostics::refresh(&server, &[uri]);
        }
    }
}
