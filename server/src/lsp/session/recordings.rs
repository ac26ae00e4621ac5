//! Gives each open document the values that `record` has kept for its file, and notices when
//! files on disk outdate any values.

use std::{path::Path, sync::Arc, time::Duration};

use tower_lsp::lsp_types::MessageType;

use super::{
    document::{Evaluations, file_path},
    server::Server,
    snapshot::Snapshot,
};
use crate::{
    analysis::Analysis,
    ide::live::Kept,
    lsp::requests::{diagnostics::is_current, values},
    project::{self, Imported, Stamp},
    recording::{self, Problem},
    text::Change,
};

const BETWEEN_LOOKS: Duration = Duration::from_secs(1);

/// A recording can be made at any time, in any terminal.
pub async fn follow(server: Server) {
    loop {
        tokio::time::sleep(BETWEEN_LOOKS).await;
        let uris: Vec<_> =
            server.state().documents.values().map(|it| it.snapshot.origin.uri.clone()).collect();
        for uri in uris {
            if let Some(snapshot) = server.snapshot(&uri) {
                look(&server, &snapshot).await;
            }
        }
    }
}

/// The values for `snapshot`, with any recording that has just come. Call it before the first `await`.
pub fn kept_for(
    server: &Server,
    snapshot: &Arc<Snapshot>,
) -> impl Future<Output = Option<Kept>> + use<> {
    let (known, server, snapshot) =
        (server.kept(&snapshot.origin.uri), server.clone(), snapshot.clone());
    async move {
        look(&server, &snapshot).await;
        if is_current(&server, &snapshot) { server.kept(&snapshot.origin.uri) } else { known }
    }
}

async fn look(server: &Server, snapshot: &Arc<Snapshot>) {
    look_for_recording(server, snapshot).await;
    let uri = &snapshot.origin.uri;
    let is_fresh = |it: &Evaluations| it.kept.as_ref().is_some_and(|it| !it.is_outdated);
    let imported =
        server.evaluations(uri, |it| it.imported.clone().filter(|_| is_fresh(it))).flatten();
    if imported.is_some_and(|it| it.has_changed()) {
        server.evaluations(uri, |it| it.kept.iter_mut().for_each(|it| it.is_outdated = true));
        values::changed(server, uri);
    }
}

async fn look_for_recording(server: &Server, snapshot: &Arc<Snapshot>) {
    let uri = &snapshot.origin.uri;
    let Some(path) = file_path(uri) else { return };
    let stamp = recording::place_of(&path).and_then(|it| Stamp::of(&it));
    if server.evaluations(uri, |it| it.recording) == Some(stamp) {
        return;
    }
    let (analysed, file) = (snapshot.clone(), path.clone());
    let work = move || {
        let recorded =
            recording::place_of(&file).and_then(|it| it.metadata().ok()?.modified().ok());
        (
            load(&file, &analysed),
            recorded.map(|it| Imported::by(&file, analysed.analysis().text(), it).into()),
        )
    };
    let (loaded, imported) = server.analyse(work).await;
    if !is_current(server, snapshot) {
        return;
    }
    let (kept, problem) = loaded.map_or((None, None), |it| (it.clone().ok(), it.err()));
    if let Some(problem) = problem.filter(|&it| server.state().told_of_recordings.insert(it)) {
        server.tell(
            MessageType::INFO,
            problem.message(path.file_name().unwrap_or_default().as_ref()),
        );
    }
    let has_changed = server.evaluations(uri, |evaluations| {
        let is_news = std::mem::replace(&mut evaluations.recording, stamp) != stamp;
        let replaces =
            is_news && (kept.is_some() || evaluations.kept.as_ref().is_some_and(Kept::is_recorded));
        if replaces {
            (evaluations.kept, evaluations.imported, evaluations.needs_node) =
                (kept, imported, false);
        }
        replaces
    });
    if has_changed == Some(true) {
        values::changed(server, uri);
    }
}

/// What ran is the saved text, which the editor's may have left behind.
fn load(path: &Path, snapshot: &Snapshot) -> Option<Result<Kept, Problem>> {
    let (recording, now) = (recording::read(path)?, snapshot.analysis());
    Some(recording.and_then(|recording| {
        let base = match recording.source.has_text(now.text()) {
            true => now.clone(),
            false => {
                let saved = project::read_as_opened(path).unwrap_or_default();
                Analysis::new(saved, now.model().options).into()
            }
        };
        let mut kept = Kept::new(base.clone(), recording::series(recording, base.text())?);
        kept.follow(Change::between(base.text(), now.text()));
        Ok(kept)
    }))
}
