//! Keeps TypeScript's diagnostics of the open documents fresh, while they, other files and packages change.

use std::{
    path::PathBuf,
    sync::{Arc, Weak},
    time::{Duration, Instant},
};

use super::{
    document::file_path,
    server::{Server, State},
    snapshot::{Origin, Snapshot},
    typed::{self, Urgency},
};
use crate::{
    lsp::requests::{diagnostics, hints},
    model::FileKind,
    project::Installed,
    typescript::{self, Bridge},
};

const PAUSE_BEFORE_CHECKING: Duration = Duration::from_millis(100);
const SHORTEST_LOOK_AWAY: Duration = Duration::from_secs(1);
const LONGEST_LOOK_AWAY: Duration = Duration::from_secs(30);

#[derive(Default)]
pub struct Checks {
    is_running: bool,
    is_due: bool,
}

/// A change to one document can change the type errors of every other, so all are checked.
pub fn check_soon(server: &Server) {
    let checks = &mut server.state().checks;
    checks.is_due = true;
    if std::mem::replace(&mut checks.is_running, true) {
        return;
    }
    let server = server.clone();
    tokio::spawn(async move {
        loop {
            tokio::time::sleep(PAUSE_BEFORE_CHECKING).await;
            let snapshots: Vec<_> = {
                let mut state = server.state();
                state.checks.is_running = std::mem::take(&mut state.checks.is_due);
                if !state.checks.is_running {
                    return;
                }
                state.documents.values().map(|it| it.snapshot.clone()).collect()
            };
            for snapshot in snapshots {
                check(&server, snapshot, Urgency::Background).await;
            }
        }
    });
}

pub async fn check(server: &Server, snapshot: Arc<Snapshot>, urgency: Urgency) {
    let (settings, checked) = (server.settings(), snapshot.clone());
    let has_types = settings.types && settings.trusted;
    let wishes = move || {
        let wants_errors = has_types && (settings.checks_types || is_checked_by_default(&checked));
        (wants_errors, has_types && checked.origin.shows_tags && is_ours(&checked))
    };
    let (wants_errors, wants_hints) = tokio::task::spawn_blocking(wishes).await.unwrap_or_default();
    // A pull does not wait for hints alone.
    if urgency == Urgency::Pull && !wants_errors {
        return;
    }
    let urgency = if wants_errors { urgency } else { Urgency::Idle };
    let found = match wants_errors || wants_hints {
        true => typed::ask(server, &snapshot, urgency, |_, question| question.diagnostics()).await,
        false => Some(Vec::new()),
    };
    let Some(mut found) = found else { return };
    found.retain(|it| if it.is_error() { wants_errors } else { wants_hints });
    if snapshot.replace_type_errors(found) {
        diagnostics::refresh(server, std::slice::from_ref(&snapshot.origin.uri));
    }
}

fn is_checked_by_default(snapshot: &Snapshot) -> bool {
    let Origin { uri, file_type, .. } = &snapshot.origin;
    match file_type.grammar.has_types() {
        true => is_ours(snapshot),
        false => typescript::may_be_checked(&snapshot.text(), file_path(uri).as_deref()),
    }
}

/// A file without Pipe's syntax is left to the editor's own support, if it can have any.
fn is_ours(snapshot: &Snapshot) -> bool {
    snapshot.origin.is_ours_alone
        || snapshot.origin.file_type.kind == FileKind::Pipe
        || snapshot.analysis().model().tree.root().has_pipe_syntax()
}

/// Looks for itself, with a hundredth of the time: many clients watch no files, and few watch packages.
pub async fn follow_disk(server: Server, bridge: Weak<Bridge>, mut installed: Installed) {
    let (mut revision, mut has_new_packages) = (0, false);
    let mut last_cost = Duration::ZERO;
    while let Some(current) = bridge.upgrade() {
        let folders = folders_in_use(&server.state());
        let started = Instant::now();
        let look = move || (Installed::around(&folders), current.look_at_disk());
        let Ok((now_installed, now_revision)) = tokio::task::spawn_blocking(look).await else {
            return;
        };
        let is_installing = now_installed.differs_from(&installed);
        if has_new_packages && !is_installing && bridge.strong_count() > 0 {
            // TypeScript remembers what it did not find, and may itself be new.
            typed::close(&server);
            return renew(&server);
        }
        if now_revision.is_some_and(|it| it != std::mem::replace(&mut revision, it)) {
            renew(&server);
        }
        (installed, has_new_packages) = (now_installed, has_new_packages || is_installing);
        // One slow look means a busy machine, and not a large workspace.
        let cost = std::mem::replace(&mut last_cost, started.elapsed()).min(last_cost);
        tokio::time::sleep((cost * 100).clamp(SHORTEST_LOOK_AWAY, LONGEST_LOOK_AWAY)).await;
    }
}

/// Those whose packages count.
pub fn folders_in_use(state: &State) -> Vec<PathBuf> {
    let files = state.documents.values().filter_map(|it| file_path(&it.snapshot.origin.uri));
    files.filter_map(|it| Some(it.parent()?.to_owned())).chain(state.folders.clone()).collect()
}

fn renew(server: &Server) {
    check_soon(server);
    hints::refresh_hints(server);
}
