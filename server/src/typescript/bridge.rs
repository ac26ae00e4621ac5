//! Starts the child on first need, and again after it fails, a bounded number of times.

use std::{
    path::PathBuf,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use serde_json::json;
use url::Url;

use super::{
    connection::Connection,
    documents::{Documents, Open},
    locate::locate,
    questions::{Context, Question},
    search::Mentions,
};
use crate::{project::Overrides, sync::lock, text::Encoding};

const MAX_RESTARTS: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    pub path: Option<PathBuf>,
    pub folders: Vec<PathBuf>,
    pub overrides: Overrides,
    /// Whether every file is checked, whatever the project asks for.
    pub checks_all: bool,
    /// Whether files are only checked, one after the other, and nobody edits or searches them.
    pub is_batch: bool,
    pub encoding: Encoding,
}

pub struct Bridge {
    pub setup: Setup,
    state: Mutex<State>,
    /// Apart from `state`, which is held during slow work.
    connection: Mutex<Option<Connection>>,
    is_closed: AtomicBool,
    expects_changes: AtomicBool,
}

#[derive(Default)]
struct State {
    starts: usize,
    documents: Documents,
    /// Why there will be no types.
    failure: Option<String>,
}

impl Bridge {
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            state: Mutex::default(),
            connection: Mutex::default(),
            is_closed: false.into(),
            expects_changes: false.into(),
        }
    }

    /// Shows TypeScript the open documents, and lets `ask` put requests about the first one. With a
    /// `word`, it is also shown every file that has it. The error is a message for the user, and is final.
    pub fn ask<T>(
        &self,
        open: &[Open],
        word: Option<&str>,
        ask: impl FnOnce(Question) -> Option<T>,
    ) -> Result<Option<T>, String> {
        let Setup { folders, overrides, .. } = &self.setup;
        let mut state = lock(&self.state);
        let Some(connection) = self.connect(&mut state, open)? else { return Ok(None) };
        let is_thorough = self.expects_changes.swap(false, Ordering::SeqCst) || word.is_some();
        let documents = &mut state.documents;
        documents.workspace.scan(folders, overrides, is_thorough);
        let mentions = word.map(|it| Mentions::of(it, folders)).unwrap_or_default();
        let shadows = documents.synchronise(&connection, &self.setup, open, &mentions.files);
        let Some(about) = open.first() else { return Ok(None) };
        let has_config =
            about.path.as_ref().is_some_and(|it| documents.workspace.owners.of(it).is_some());
        let context = Context { shadows, mentions, has_config, encoding: self.setup.encoding };
        Ok(Question::new(connection, context, about, Box::new(state)).and_then(ask))
    }

    /// Has the next question look at the disk first, however recently that was done.
    pub fn expect_changes(&self) {
        self.expects_changes.store(true, Ordering::SeqCst);
    }

    /// A number that rises when files change. `None` while TypeScript is busy or not running.
    pub fn look_at_disk(&self) -> Option<u64> {
        let workspace = &mut self.state.try_lock().ok()?.documents.workspace;
        lock(&self.connection).as_ref().filter(|it| it.is_alive())?;
        workspace.scan(&self.setup.folders, &self.setup.overrides, false);
        Some(workspace.revision)
    }

    /// How long TypeScript has kept its oldest request waiting.
    pub fn delay(&self) -> Duration {
        lock(&self.connection).as_ref().map(Connection::delay).unwrap_or_default()
    }

    pub fn close(&self) {
        self.is_closed.store(true, Ordering::SeqCst);
        if let Some(connection) = lock(&self.connection).take() {
            connection.end();
        }
    }

    fn connect(&self, state: &mut State, open: &[Open]) -> Result<Option<Connection>, String> {
        if let Some(connection) = lock(&self.connection).clone().filter(Connection::is_alive) {
            return Ok(Some(connection));
        }
        if state.failure.is_none() && !self.is_closed.load(Ordering::SeqCst) {
            state.starts += 1;
            state.documents = Documents::default();
            match self.start(state.starts, open) {
                Ok(connection) => return Ok(connection),
                Err(message) => state.failure = Some(message),
            }
        }
        state.failure.clone().map_or(Ok(None), Err)
    }

    fn start(&self, starts: usize, open: &[Open]) -> Result<Option<Connection>, String> {
        let Setup { path, folders, encoding, .. } = &self.setup;
        let beside = open.first().and_then(|it| Some(it.path.as_ref()?.parent()?.to_owned()));
        let program = locate(
            path.as_deref(),
            &beside.into_iter().chain(folders.clone()).collect::<Vec<_>>(),
        )?;
        let name = program.display();
        if starts > 1 + MAX_RESTARTS {
            return Err(format!(
                "TypeScript ({name}) keeps failing, so there are no types until Pipe's server is restarted. It must be version 7 or later."
            ));
        }
        let connection = Connection::start(&program, folders.first().map(PathBuf::as_path))
            .map_err(|error| format!("TypeScript ({name}) does not start: {error}."))?;
        *lock(&self.connection) = Some(connection.clone());

        let uris: Vec<_> = folders
            .iter()
            .filter_map(|it| Some(Url::from_file_path(it).ok()?.to_string()))
            .collect();
        let folders: Vec<_> = uris.iter().map(|uri| json!({"uri": uri, "name": ""})).collect();
        let formats = json!(["markdown", "plaintext"]);
        let capabilities = json!({
            "general": {"positionEncodings": [if *encoding == Encoding::Utf8 { "utf-8" } else { "utf-16" }]},
            "textDocument": {
                "completion": {"completionItem": {"labelDetailsSupport": true, "snippetSupport": true}},
                "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "source"]}}},
                "diagnostic": {"tagSupport": {"valueSet": [1, 2]}},
                "hover": {"contentFormat": formats},
                "signatureHelp": {"signatureInformation": {"documentationFormat": ["plaintext"]}},
            },
        });
        let params = json!({
            "processId": std::process::id(),
            "rootUri": uris.first(),
            "workspaceFolders": folders,
            "capabilities": capabilities,
            // It would run `npm install` unasked, in a process that can outlive us.
            "initializationOptions": {"userPreferences": {"disableAutomaticTypeAcquisition": true}},
        });
        if connection.request("initialize", params).wait().is_none_or(|it| it.is_null()) {
            connection.end();
            // An older `tsc` knows no `--lsp`, and ends at once.
            return match starts {
                1 => Err(format!(
                    "{name} is no language server. For types, install TypeScript 7 (`npm install --save-dev typescript@7`)."
                )),
                _ => Ok(None),
            };
        }
        connection.notify("initialized", json!({}));
        Ok(Some(connection))
    }
}

impl Drop for Bridge {
    fn drop(&mut self) {
        self.close();
    }
}
