//! Follows `pipe.toml` and Babel's configuration on disk, and tells the user what is amiss there.

use std::collections::HashSet;

use serde_json::json;
use tower_lsp::lsp_types::{FileEvent, MessageType, Registration, Url};

use super::{configuration, document::file_path, server::Server, typed};
use crate::project;

/// What the user has already been told.
#[derive(Default)]
pub struct Told {
    notices: HashSet<String>,
    /// Forgotten once mended, since the same mistake can be made again.
    problems: HashSet<String>,
}

pub fn watch(server: &Server) {
    if !server.state().abilities.registers_watchers {
        return;
    }
    let watcher = |name| json!({"globPattern": format!("**/{name}")});
    let watchers: Vec<_> = project::configuration_names().map(watcher).collect();
    let method = String::from("workspace/didChangeWatchedFiles");
    let register_options = Some(json!({"watchers": watchers}));
    let registration = Registration { id: method.clone(), method, register_options };
    let client = server.client.clone();
    tokio::spawn(async move { client.register_capability(vec![registration]).await });
}

pub fn changed(server: &Server, events: &[FileEvent]) {
    // Installing packages touches a great many `package.json` files.
    if events.iter().any(|it| !it.uri.path().contains("/node_modules/")) {
        reload(server);
    }
}

/// Needed with watchers too: they miss the target of `extends`, and folders above the workspace.
pub fn look(server: &Server, uri: &Url) {
    if file_path(uri).is_some_and(|path| project::configuration_changed(&path)) {
        reload(server);
    }
}

pub fn saved(server: &Server, uri: &Url) {
    look(server, uri);
    let (Some(path), Some(before)) = (file_path(uri), server.snapshot(uri)) else { return };
    let (server, overrides) = (server.clone(), server.settings().overrides);
    let guess_changes = move || {
        project::read_source(&path).is_ok_and(|text| text.contains("|>"))
            && project::forget_weak_guess(&path)
            && project::choose_dialect(Some(&path), before.origin.file_type.kind, &overrides)
                != before.origin.choice
    };
    tokio::spawn(async move {
        if server.analyse(guess_changes).await {
            apply(&server);
        }
    });
}

fn reload(server: &Server) {
    project::forget_configuration();
    apply(server);
    let state = &mut *server.state();
    let open = || state.documents.values().map(|it| &it.snapshot.origin.choice.problem);
    state.configuration.told.problems.retain(|told| open().flatten().any(|it| it == told));
}

fn apply(server: &Server) {
    // TypeScript's shadows of unopened files were lowered in the old dialect.
    typed::close(server);
    configuration::apply(server);
}

/// Shows each broken `pipe.toml` and each guess once.
pub fn tell(server: &Server) {
    let state = &mut *server.state();
    let told = &mut state.configuration.told;
    for document in state.documents.values() {
        let choice = &document.snapshot.origin.choice;
        let problem = choice.problem.clone().filter(|it| told.problems.insert(it.clone()));
        let notice = choice.notice().filter(|it| told.notices.insert(it.clone()));
        for (level, message) in [(MessageType::ERROR, problem), (MessageType::INFO, notice)] {
            if let Some(message) = message {
                server.tell(level, message);
            }
        }
    }
}
