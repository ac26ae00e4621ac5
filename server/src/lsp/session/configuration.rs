//! Gets the settings from the client, and applies them without a restart.

use serde_json::Value;
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Registration};

use super::{checking, project_files, server::Server, settings::Settings};
use crate::lsp::requests::{diagnostics, hints};

const SECTION: &str = "pipe";

#[derive(Default)]
pub struct Configuration {
    initial: Value,
    section: Value,
    /// Counts changes, so that a late answer cannot undo a newer one.
    generation: u64,
    /// What the user has already been told.
    complaints: Vec<String>,
    pub told: project_files::Told,
}

impl Configuration {
    /// Takes the `initializationOptions`, bare or under `pipe`.
    pub fn start_with(&mut self, options: Value) {
        self.initial = options.get(SECTION).cloned().unwrap_or(options);
    }

    pub fn settings(&self) -> (Settings, Vec<String>) {
        Settings::read(&[&self.section, &self.initial])
    }
}

pub fn start(server: &Server) {
    apply(server);
    fetch(server);
    project_files::watch(server);
    if server.state().abilities.registers_configuration {
        let client = server.client.clone();
        let method = String::from("workspace/didChangeConfiguration");
        let register_options = Some(serde_json::json!({"section": SECTION}));
        let registration = Registration { id: method.clone(), method, register_options };
        tokio::spawn(async move { client.register_capability(vec![registration]).await });
    }
}

/// Some clients send the new settings along, and others only say that there are some.
pub fn changed(server: &Server, settings: Value) {
    server.state().configuration.generation += 1;
    match settings.get(SECTION) {
        Some(section) => replace_section(server, section.clone()),
        None => fetch(server),
    }
}

/// Asks in a task of its own, so that nothing waits on a client that is slow to answer.
fn fetch(server: &Server) {
    if !server.state().abilities.answers_configuration {
        return;
    }
    let generation = server.state().configuration.generation;
    let server = server.clone();
    tokio::spawn(async move {
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) };
        let Ok(mut sections) = server.client.configuration(vec![item]).await else { return };
        if server.state().configuration.generation == generation {
            replace_section(&server, sections.pop().unwrap_or_default());
        }
    });
}

fn replace_section(server: &Server, section: Value) {
    server.state().configuration.section = section;
    apply(server);
}

/// Chooses the dialect of every open document anew.
pub fn apply(server: &Server) {
    let mut state = server.state();
    let (settings, complaints) = state.configuration.settings();
    for complaint in &complaints {
        if !state.configuration.complaints.contains(complaint) {
            server.tell(MessageType::WARNING, complaint.clone());
        }
    }
    state.configuration.complaints = complaints;

    let mut affected = Vec::new();
    for document in state.documents.values_mut() {
        if document.reconfigure(&settings.overrides) {
            affected.push(document.snapshot.origin.uri.clone());
        }
    }
    state.settings = settings.into();
    drop(state);
    project_files::tell(server);
    diagnostics::refresh(server, &affected);
    hints::settings_changed(server);
    checking::check_soon(server);
}
