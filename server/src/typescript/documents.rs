//! Keeps the documents that TypeScript has open in step with the editor and the disk.

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use serde_json::json;
use url::Url;

use super::{
    Setup, configs::Configs, connection::Connection, shadow::Shadow, workspace::Workspace,
};
use crate::{
    analysis::Analysis,
    lower::GENERATED,
    model::{FileKind, FileType, Options},
    syntax::{Grammar, Kind},
};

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

    /// By its name, since a file that is only passed on has no options of its own.
    fn file_type(&self) -> FileType {
        let Options { kind, grammar, .. } = self.analysis.model().options;
        self.path.as_deref().and_then(FileType::recognise).unwrap_or(FileType { kind, grammar })
    }

    pub(super) fn has_types(&self) -> bool {
        self.file_type().grammar.has_types()
    }

    /// The extension that TypeScript would know it by, and the name of its language. A project
    /// without the option `jsx` may not import a `.tsx` file, so a `.tpipe` file is one only if it must.
    fn extension_and_language(&self) -> (&'static str, &'static str) {
        let FileType { kind, grammar } = self.file_type();
        let has_jsx = || {
            let mut nodes = self.analysis.model().tree.root().descendants();
            ["</", "/>"].iter().any(|it| self.analysis.text().contains(it))
                && nodes.any(|it| matches!(it.kind(), Kind::JsxElement | Kind::JsxSelfClosing))
        };
        match grammar {
            Grammar::JavaScript => (".js", "javascript"),
            Grammar::Tsx if kind != FileKind::Pipe || has_jsx() => (".tsx", "typescriptreact"),
            _ => (".ts", "typescript"),
        }
    }

    /// TypeScript knows a file by its extension, so `a.pipe` is shown as `a.pipe.js`, and `a.tpipe`
    /// as `a.tpipe.ts`.
    pub(super) fn shown_uri(&self) -> String {
        let Some(path) = &self.path else { return self.uri.clone() };
        let uri = Url::from_file_path(path).map_or(self.uri.clone(), String::from);
        match FileType::of(path).kind {
            FileKind::Pipe => uri + self.extension_and_language().0,
            _ => uri,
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
    configs: Configs,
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
                .get(&it.shown_uri())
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
        self.configs.synchronise(connection, &shadows);
        // Each opening and closing has TypeScript work out the project anew.
        let is_shown = |it: &Shadow| !(setup.is_batch && it.is_as_on_disk());
        let closed =
            self.shadows.iter().filter(|(uri, it)| !shadows.contains_key(*uri) && is_shown(it));
        for (uri, _) in closed {
            connection.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
        }
        for (uri, shadow) in shadows.iter().filter(|(_, it)| is_shown(it)) {
            let old = self.shadows.get(uri).filter(|it| is_shown(it)).cloned();
            if !old.as_ref().is_some_and(|old| Arc::ptr_eq(old, shadow) || old.text == shadow.text)
            {
                let (_, language) = shadow.source.extension_and_language();
                connection.show(uri, old.is_none().then_some(language), &shadow.text);
            }
        }
        if !setup.is_batch {
            self.show_importers(connection, setup, &shadows);
        }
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
            let uri = source.shown_uri();
            if shadows.contains_key(&uri) {
                continue;
            }
            let known = self
                .shadows
                .get(&uri)
                .filter(|it| Arc::ptr_eq(it.analysis(), &source.analysis))
                .cloned();
            let shadow = known
                .unwrap_or_else(|| Arc::new(Shadow::new(source, setup.checks_all, setup.encoding)));
            shadows.insert(uri, shadow);
        }
        shadows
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
        let has_javascript = shadows.values().any(|it| !it.source.has_types());
        let typescript = shadows.values().filter(|it| has_javascript && it.source.has_types());
        let mut imports: Vec<_> = typescript
            .filter_map(|it| {
                let shown = Url::parse(&it.source.shown_uri()).ok()?.to_file_path().ok()?;
                Some(format!("import {};\n", json!(shown.to_str()?)))
            })
            .collect();
        imports.sort();
        let text = format!("export {{}};\n{}", imports.concat());
        if text != self.importers && !(imports.is_empty() && self.importers.is_empty()) {
            connection.show(hub.as_str(), self.importers.is_empty().then_some("javascript"), &text);
            self.importers = text;
        }
    }
}
