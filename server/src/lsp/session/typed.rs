//! Asks TypeScript without ever depending on it: each question has a deadline, past which the
//! server's own answer goes out alone.

use std::{sync::Arc, time::Duration};

use tokio::sync::Semaphore;
use tower_lsp::lsp_types::{MessageType, Url};

use super::{
    document::file_path,
    server::Server,
    snapshot::{Origin, Snapshot},
};
use crate::{
    lsp::requests::{diagnostics, hints},
    model::FileKind,
    typescript::{self, Bridge, Open, Question, Setup},
};

/// Each waiting question has a thread.
const MAX_QUESTIONS: usize = 6;
const PAUSE_BEFORE_CHECKING: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Urgency {
    /// The editor asks as the user moves or types.
    Glance,
    /// The user has asked, and the answer is of no use unless it is complete.
    Search,
    Background,
}

impl Urgency {
    fn deadline(self) -> Duration {
        Duration::from_millis(match self {
            Self::Glance => 1_500,
            Self::Search => 5_000,
            Self::Background => 120_000,
        })
    }
}

pub struct Types {
    bridge: Option<Arc<Bridge>>,
    questions: Arc<Semaphore>,
    /// What the user has been told of why there are no types.
    told: Option<String>,
    /// Whether an answer has come after its deadline.
    has_caught_up: bool,
    is_checking: bool,
    is_check_due: bool,
}

impl Default for Types {
    fn default() -> Self {
        let questions = Arc::new(Semaphore::new(MAX_QUESTIONS));
        Self {
            bridge: None,
            questions,
            told: None,
            has_caught_up: false,
            is_checking: false,
            is_check_due: false,
        }
    }
}

/// Ends the child, even while a question still holds the bridge.
pub fn close(server: &Server) {
    if let Some(bridge) = server.state().types.bridge.take() {
        bridge.close();
    }
}

/// The bridge for the present settings, unless they forbid one.
fn bridge(server: &Server) -> Option<Arc<Bridge>> {
    let mut state = server.state();
    let settings = state.settings.clone();
    let setup = (settings.trusted && settings.types).then(|| Setup {
        path: settings.typescript_path.clone(),
        folders: state.folders.clone(),
        overrides: settings.overrides,
        checks_all: settings.checks_types,
        is_batch: false,
        encoding: state.abilities.encoding,
    });
    if state.types.bridge.as_ref().map(|it| &it.setup) != setup.as_ref() {
        let new = setup.map(|setup| Arc::new(Bridge::new(setup)));
        std::mem::replace(&mut state.types.bridge, new).inspect(|old| old.close());
    }
    state.types.bridge.clone()
}

fn open(snapshot: &Snapshot) -> Open {
    let uri = &snapshot.origin.uri;
    Open { uri: uri.to_string(), path: file_path(uri), analysis: snapshot.analysis().clone() }
}

/// `None` without TypeScript, past the deadline, or if an open document has changed meanwhile.
pub async fn ask<T: Send + 'static>(
    server: &Server,
    snapshot: &Arc<Snapshot>,
    urgency: Urgency,
    question: impl FnOnce(&Snapshot, Question) -> Option<T> + Send + 'static,
) -> Option<T> {
    // A component's types are for its framework's own server.
    let is_shown = |it: &Snapshot| it.origin.framework.is_none();
    is_shown(snapshot).then_some(())?;
    let bridge = bridge(server)
        .filter(|it| urgency != Urgency::Glance || it.delay() < urgency.deadline())?;
    let others =
        server.state().documents.values().map(|it| it.snapshot.clone()).collect::<Vec<_>>();
    let others =
        others.into_iter().filter(|it| it.origin.uri != snapshot.origin.uri && is_shown(it));
    let shown: Vec<_> = std::iter::once(snapshot.clone()).chain(others).collect();

    let deadline = tokio::time::Instant::now() + urgency.deadline();
    let questions = server.state().types.questions.clone();
    let permit = tokio::time::timeout_at(deadline, questions.acquire_owned()).await.ok()?;
    let documents = shown.clone();
    let mut task = tokio::task::spawn_blocking(move || {
        let _permit = permit;
        let open: Vec<_> = documents.iter().map(|it| open(it)).collect();
        bridge.ask(&open, urgency == Urgency::Search, |asking| question(&documents[0], asking))
    });
    let Ok(outcome) = tokio::time::timeout_at(deadline, &mut task).await else {
        // TypeScript was still loading the project, most likely. Hints have no one to ask again.
        let server = server.clone();
        tokio::spawn(async move {
            if let Ok(Ok(Some(_))) = task.await
                && !std::mem::replace(&mut server.state().types.has_caught_up, true)
            {
                hints::refresh_hints(&server);
            }
        });
        return None;
    };
    let answer = outcome.ok()?.inspect_err(|message| tell_once(server, message)).ok()??;
    shown.iter().all(|it| diagnostics::is_current(server, it)).then_some(answer)
}

/// As [`ask`], about the document as it is now. Call it before the first `await`.
pub fn ask_about<T: Send + 'static, Q>(
    server: &Server,
    uri: &Url,
    urgency: Urgency,
    question: Q,
) -> impl Future<Output = Option<T>> + use<T, Q>
where
    Q: FnOnce(&Snapshot, Question) -> Option<T> + Send + 'static,
{
    let (server, snapshot) = (server.clone(), server.snapshot(uri));
    async move { ask(&server, &snapshot?, urgency, question).await }
}

fn tell_once(server: &Server, message: &str) {
    if server.state().types.told.replace(message.to_owned()).as_deref() != Some(message) {
        server.tell(MessageType::INFO, message.to_owned());
    }
}

/// A change to one document can change the type errors of every other, so all are checked.
pub fn check_soon(server: &Server) {
    let types = &mut server.state().types;
    types.is_check_due = true;
    if std::mem::replace(&mut types.is_checking, true) {
        return;
    }
    let server = server.clone();
    tokio::spawn(async move {
        loop {
            tokio::time::sleep(PAUSE_BEFORE_CHECKING).await;
            let snapshots: Vec<_> = {
                let mut state = server.state();
                state.types.is_checking = std::mem::take(&mut state.types.is_check_due);
                if !state.types.is_checking {
                    return;
                }
                state.documents.values().map(|it| it.snapshot.clone()).collect()
            };
            for snapshot in snapshots {
                check(&server, snapshot).await;
            }
        }
    });
}

async fn check(server: &Server, snapshot: Arc<Snapshot>) {
    let (settings, checked) = (server.settings(), snapshot.clone());
    let is_wanted = settings.types
        && settings.trusted
        && (settings.checks_types || {
            let wants = move || is_checked_by_default(&checked);
            tokio::task::spawn_blocking(wants).await.unwrap_or(false)
        });
    let errors = match is_wanted {
        true => {
            ask(server, &snapshot, Urgency::Background, |_, question| question.type_errors()).await
        }
        false => Some(Vec::new()),
    };
    if errors.is_some_and(|errors| snapshot.replace_type_errors(errors)) {
        diagnostics::refresh(server, std::slice::from_ref(&snapshot.origin.uri));
    }
}

/// A TypeScript file without Pipe's syntax is left to the editor's own support, if it can have any.
fn is_checked_by_default(snapshot: &Snapshot) -> bool {
    let Origin { uri, file_type, is_ours_alone, .. } = &snapshot.origin;
    if !file_type.grammar.has_types() {
        return typescript::may_be_checked(&snapshot.text(), file_path(uri).as_deref());
    }
    *is_ours_alone
        || file_type.kind == FileKind::Pipe
        || snapshot.analysis().model().tree.root().has_pipe_syntax()
}
