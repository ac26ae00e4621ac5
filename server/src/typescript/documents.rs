//! Keeps the documents that TypeScript has open in step with the editor and the disk.

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use serde_json::json;
use url::Url;

use super::{
    Setup,
    connection::Connection,
    shadow::{self, Shadow},
    workspace::Workspace,
};
use crate::{analysis::Analysis, lower::GENERATED, model::FileKind};

/// A text of the user's.
#[derive(Clone)]
pub struct Open {
    /// As the editor spells it.
    pub uri: String,
    pub path: Option<PathBuf>,
    pub analysis: Arc<Analysis>,
}

impl Open {
    pub fn of_file(path: PathBuf, analysis: Arc<Analysis>) -> Option<Self> {
        Some(Self { uri: Url::from_file_path(&path).ok()?.into(), path: Some(path), analysis })
    }

    fn language(&self) -> &'static str {
        match self
            .path
            .as_deref()
            .filter(|it| FileKind::of_javascript(it).is_none())
            .and_then(|it| it.extension()?.to_str())
        {
            Some("tsx") => "typescriptreact",
            Some("ts" | "mts" | "cts") => "typescript",
            _ => "javascript",
        }
    }
}

/// By the URI that TypeScript is given.
pub type Shadows = HashMap<String, Arc<Shadow>>;

#[derive(Default)]
pub struct Documents {
    shadows: Arc<Shadows>,
    workspace: Workspace,
    open_count: usize,
    version: u64,
    importers: String,
}

impl Documents {
    pub fn synchronise(
        &mut self,
        connection: &Connection,
        setup: &Setup,
        open: &[Open],
        is_thorough: bool,
    ) -> Arc<Shadows> {
        let changes = self.workspace.scan(&setup.folders, &setup.overrides, is_thorough);
        let is_in_step = |it: &Open| {
            self.shadows
                .get(&shadow::uri_of(it))
                .is_some_and(|shadow| Arc::ptr_eq(shadow.analysis(), &it.analysis))
        };
        if changes.is_empty()
            && !is_thorough
            && open.len() == self.open_count
            && open.iter().all(is_in_step)
        {
            return self.shadows.clone();
        }
        let changes = changes.iter().filter_map(|(path, change)| {
            Some(json!({"uri": Url::from_file_path(path).ok()?.as_str(), "type": *change as u8}))
        });
        let changes: Vec<_> = changes.collect();
        if !changes.is_empty() {
            connection.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
        }

        let shadows = self.wanted(setup, open);
        for uri in self.shadows.keys().filter(|it| !shadows.contains_key(*it)) {
            connection.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
        }
        for (uri, shadow) in &shadows {
            let old = self.shadows.get(uri).cloned();
            if !old.as_ref().is_some_and(|old| Arc::ptr_eq(old, shadow) || old.text == shadow.text)
            {
                self.show(connection, uri, shadow.source.language(), &shadow.text, old.is_some());
            }
        }
        self.show_importers(connection, setup, &shadows);
        self.open_count = open.len();
        self.shadows = Arc::new(shadows);
        self.shadows.clone()
    }

    /// The editor's documents, the workspace's Pipe files, and the Pipe files that any of them reach.
    fn wanted(&mut self, setup: &Setup, open: &[Open]) -> Shadows {
        for source in open {
            if let Some(path) = &source.path {
                self.workspace.note_imports(source.analysis.text(), path);
            }
        }
        self.workspace.follow_imports(&setup.overrides);
        let on_disk = self
            .workspace
            .shadowed()
            .filter_map(|(path, it)| Open::of_file(path.clone(), it.clone()));
        let mut shadows = Shadows::new();
        for source in open.iter().cloned().chain(on_disk) {
            let uri = shadow::uri_of(&source);
            if shadows.contains_key(&uri) {
                continue;
            }
            let known = self
                .shadows
                .get(&uri)
                .filter(|it| Arc::ptr_eq(it.analysis(), &source.analysis))
                .cloned();
            let is_checked = setup.checks_all && source.language() == "javascript";
            let shadow =
                known.unwrap_or_else(|| Arc::new(Shadow::new(source, is_checked, setup.encoding)));
            shadows.insert(uri, shadow);
        }
        shadows
    }

    fn show(
        &mut self,
        connection: &Connection,
        uri: &str,
        language: &str,
        text: &str,
        is_open: bool,
    ) {
        self.version += 1;
        let version = self.version;
        if is_open {
            let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"text": text}]});
            connection.notify("textDocument/didChange", params);
        } else {
            let document =
                json!({"uri": uri, "languageId": language, "version": version, "text": text});
            connection.notify("textDocument/didOpen", json!({"textDocument": document}));
        }
    }

    /// A project without `allowJs` leaves the shadows out, so references from its files to them
    /// would be missed. One more document imports those files, and so puts all in one program.
    fn show_importers(&mut self, connection: &Connection, setup: &Setup, shadows: &Shadows) {
        let Some(hub) = setup
            .folders
            .first()
            .and_then(|it| Url::from_file_path(it.join(format!("{GENERATED}.js"))).ok())
        else {
            return;
        };
        let typescript = shadows.values().filter(|it| it.source.language() != "javascript");
        let mut imports: Vec<_> = typescript
            .filter_map(|it| {
                Some(format!("import {};\n", json!(it.source.path.as_ref()?.to_str()?)))
            })
            .collect();
        imports.sort();
        let text = format!("export {{}};\n{}", imports.concat());
        if text != self.importers && !(imports.is_empty() && self.importers.is_empty()) {
            self.show(connection, hub.as_str(), "javascript", &text, !self.importers.is_empty());
            self.importers = text;
        }
    }
}
