//! Asks TypeScript without ever depending on it: each question has a deadline, past which the
//! server's own answer goes out alone.

use std::{sync::Arc, time::Duration};

use tokio::sync::Semaphore;
use tower_lsp::lsp_types::{MessageType, Url};

use super::{checking, document::file_path, server::Server, snapshot::Snapshot};
use crate::{
    lsp::requests::{diagnostics, hints},
    project::Installed,
    typescript::{Bridge, Open, Question, Setup},
};

/// Each waiting question has a thread.
const MAX_QUESTIONS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Urgency {
    /// The editor asks as the user moves or types.
    Glance,
    /// The user has asked, and the answer is of no use unless it is complete.
    Search,
    /// The user has asked for something that can do without types.
    Command,
    /// The editor asks for diagnostics, and cannot be told to ask again.
    Pull,
    Background,
    /// Nobody has asked for types, so nobody is told that there are none.
    Idle,
}

impl Urgency {
    fn deadline(self) -> Duration {
        Duration::from_millis(match self {
            Self::Glance => 1_500,
            Self::Search | Self::Command => 5_000,
            Self::Pull => 10_000,
            Self::Background | Self::Idle => 120_000,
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
}

impl Default for Types {
    fn default() -> Self {
        let questions = Arc::new(Semaphore::new(MAX_QUESTIONS));
        Self { bridge: None, questions, told: None, has_caught_up: false }
    }
}

/// Ends the child, even while a question still holds the bridge.
pub fn close(server: &Server) {
    if let Some(bridge) = server.state().types.bridge.take() {
        bridge.close();
    }
}

/// Files may have changed on disk.
pub fn expect_changes(server: &Server) {
    server.state().types.bridge.as_ref().inspect(|it| it.expect_changes());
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
        if let Some(new) = &new {
            // Before TypeScript looks, so that no installation falls between the two.
            let installed = Installed::around(&checking::folders_in_use(&state));
            tokio::spawn(checking::follow_disk(server.clone(), Arc::downgrade(new), installed));
        }
        std::mem::replace(&mut state.types.bridge, new).inspect(|old| old.close());
    }
    state.types.bridge.clone()
}

fn open(snapshot: &Snapshot) -> Open {
    let uri = &snapshot.origin.uri;
    Open { uri: uri.to_string(), path: file_path(uri), analysis: snapshot.analysis().clone() }
}

/// Why TypeScript, though it is there, has no answer that can be used.
#[derive(Clone, Copy)]
pub enum Missed {
    Late,
    /// An open document has changed meanwhile.
    Overtaken,
}

/// `None` without TypeScript, and where its answer is [`Missed`].
pub async fn ask<T: Send + 'static>(
    server: &Server,
    snapshot: &Arc<Snapshot>,
    urgency: Urgency,
    question: impl FnOnce(&Snapshot, Question) -> Option<T> + Send + 'static,
) -> Option<T> {
    try_ask(server, snapshot, urgency, None, question).await.ok()?
}

/// As [`ask`], about a word that any file of the workspace may use.
pub async fn search<T: Send + 'static>(
    server: &Server,
    snapshot: &Arc<Snapshot>,
    word: String,
    question: impl FnOnce(&Snapshot, Question) -> Option<T> + Send + 'static,
) -> Result<Option<T>, Missed> {
    try_ask(server, snapshot, Urgency::Search, Some(word), question).await
}

async fn try_ask<T: Send + 'static>(
    server: &Server,
    snapshot: &Arc<Snapshot>,
    urgency: Urgency,
    word: Option<String>,
    question: impl FnOnce(&Snapshot, Question) -> Option<T> + Send + 'static,
) -> Result<Option<T>, Missed> {
    // A component's types are for its framework's own server.
    let is_shown = |it: &Snapshot| it.origin.framework.is_none();
    let Some(bridge) = is_shown(snapshot).then(|| bridge(server)).flatten() else {
        return Ok(None);
    };
    match urgency {
        Urgency::Glance | Urgency::Pull if bridge.delay() >= urgency.deadline() => {
            return Err(Missed::Late);
        }
        Urgency::Search => bridge.expect_changes(),
        _ => {}
    }
    let others =
        server.state().documents.values().map(|it| it.snapshot.clone()).collect::<Vec<_>>();
    let others =
        others.into_iter().filter(|it| it.origin.uri != snapshot.origin.uri && is_shown(it));
    let shown: Vec<_> = std::iter::once(snapshot.clone()).chain(others).collect();

    let deadline = tokio::time::Instant::now() + urgency.deadline();
    let questions = server.state().types.questions.clone();
    let permit = tokio::time::timeout_at(deadline, questions.acquire_owned())
        .await
        .map_err(|_| Missed::Late)?;
    let documents = shown.clone();
    let mut task = tokio::task::spawn_blocking(move || {
        let _permit = permit;
        let open: Vec<_> = documents.iter().map(|it| open(it)).collect();
        bridge.ask(&open, word.as_deref(), |asking| question(&documents[0], asking))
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
        return Err(Missed::Late);
    };
    match outcome {
        Ok(Ok(answer)) if shown.iter().all(|it| diagnostics::is_current(server, it)) => Ok(answer),
        Ok(Err(message)) => {
            if !matches!(urgency, Urgency::Command | Urgency::Idle) {
                tell_once(server, &message);
            }
            Ok(None)
        }
        _ => Err(Missed::Overtaken),
    }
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
