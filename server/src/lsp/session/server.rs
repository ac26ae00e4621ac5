//! The server's state, and the way a request gets at a document.

use std::{
    collections::{HashMap, HashSet},
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard},
};

use tokio::sync::{Notify, Semaphore};
use tower_lsp::{
    Client,
    jsonrpc::{Error, ErrorCode, Result},
    lsp_types::{MessageType, Position, TextDocumentPositionParams, Url},
};

use super::{
    capabilities::Abilities,
    checking::Checks,
    configuration::Configuration,
    document::{Document, Evaluations, Key},
    settings::Settings,
    snapshot::Snapshot,
    typed::Types,
};
use crate::{ide::live::Kept, recording::Problem, sync::lock};

/// How many analyses run at once. Each has a thread with a large stack.
const WORKERS: usize = 4;

/// A handle on the one server, cheap to clone into a task.
#[derive(Clone)]
pub struct Server {
    /// Ask it a question only in a task of its own: a handler can be cancelled while it waits.
    pub client: Client,
    /// Held from the check that diagnostics are current until they are sent.
    pub publishing: Arc<tokio::sync::Mutex<()>>,
    /// Told when the client's process has ended.
    pub orphaned: Arc<Notify>,
    state: Arc<Mutex<State>>,
    workers: Arc<Semaphore>,
}

#[derive(Default)]
pub struct State {
    pub abilities: Abilities,
    pub configuration: Configuration,
    pub settings: Arc<Settings>,
    pub folders: Vec<PathBuf>,
    pub documents: HashMap<Key, Document>,
    pub types: Types,
    pub checks: Checks,
    /// The faults of recordings that the user has been told of.
    pub told_of_recordings: HashSet<Problem>,
}

impl Server {
    pub fn new(client: Client) -> Self {
        Self {
            client,
            publishing: Arc::default(),
            orphaned: Arc::default(),
            state: Arc::default(),
            workers: Arc::new(Semaphore::new(WORKERS)),
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn settings(&self) -> Arc<Settings> {
        self.state().settings.clone()
    }

    /// Shows the user a message.
    pub fn tell(&self, level: MessageType, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(level, message).await });
    }

    /// The document as it is now. Take it before the first `await`, or later edits get in.
    pub fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        self.state().documents.get(&Key::of(uri)).map(|document| document.snapshot.clone())
    }

    /// As `snapshot`, but in a component it is that of the script at `position`, if there is one.
    pub fn module_at(&self, uri: &Url, position: Position) -> Option<Arc<Snapshot>> {
        self.snapshot(uri)?.module_at(position)
    }

    /// The values that go with `snapshot`, if there is no `await` between the two calls.
    pub fn kept(&self, uri: &Url) -> Option<Kept> {
        self.evaluations(uri, |it| it.kept.clone())?
    }

    pub fn evaluations<T>(&self, uri: &Url, work: impl FnOnce(&mut Evaluations) -> T) -> Option<T> {
        Some(work(&mut self.state().documents.get_mut(&Key::of(uri))?.evaluations))
    }

    /// As `snapshot`, for a command: the user should hear why nothing happens.
    pub fn require(&self, uri: &Url) -> Result<Arc<Snapshot>> {
        self.snapshot(uri).ok_or_else(|| Error::invalid_params(format!("{uri} is not open.")))
    }

    /// Answers a request about a document, with `null` if it is not open.
    pub async fn query<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.snapshot(uri) else { return Ok(None) };
        Ok(self.analyse(move || answer(&snapshot)).await)
    }

    /// As `query`, about the module at a position.
    pub async fn query_at<T: Send + 'static>(
        &self,
        at: &TextDocumentPositionParams,
        answer: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(module) = self.module_at(&at.text_document.uri, at.position) else {
            return Ok(None);
        };
        Ok(self.analyse(move || answer(&module)).await)
    }

    /// Runs `work` off the protocol's thread, on a large stack. Its panic becomes the caller's.
    pub async fn analyse<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> T {
        // A request that is cancelled while it waits here costs nothing.
        let permit = self.workers.clone().acquire_owned().await;
        let task = tokio::task::spawn_blocking(move || {
            let _permit = permit;
            work()
        });
        task.await.unwrap_or_else(|error| std::panic::resume_unwind(error.into_panic()))
    }
}

/// LSP's `RequestFailed`: the request was in order, but cannot be met.
pub fn request_failed(message: String) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into(), data: None }
}
