//! Keeps the documents that TypeScript has open in step with the editor and the disk.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    path::PathBuf,
    sync::Arc,
};

use serde_json::json;
use url::Url;

use super::{
    Setup,
    configs::{Configs, Member},
    connection::Connection,
    shadow::Shadow,
    workspace::{self, Workspace},
};
use crate::{
    analysis::Analysis,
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
    pub workspace: Workspace,
    open_count: usize,
    configs: Configs,
    members: Vec<Member>,
    /// Closed files that a search has needed. TypeScript looks only in the projects that it has loaded.
    searched: BTreeSet<PathBuf>,
}

impl Documents {
    pub fn synchronise(
        &mut self,
        connection: &Connection,
        setup: &Setup,
        open: &[Open],
        searched: &[PathBuf],
    ) -> Arc<Shadows> {
        let changes = self.workspace.take_changes();
        let has_changes = !changes.is_empty();
        self.searched.extend(searched.iter().cloned());
        let is_in_step = |it: &Open| {
            self.shadows
                .get(&it.shown_uri())
                .is_some_and(|shadow| Arc::ptr_eq(shadow.analysis(), &it.analysis))
        };
        if !has_changes
            && searched.is_empty()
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

        let shadows = self.wanted(setup, open, has_changes);
        let members = self.members(&shadows);
        if has_changes || members != self.members {
            self.configs.synchronise(connection, &mut self.workspace.owners, &members);
            self.members = members;
        }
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
        self.open_count = open.len();
        self.shadows = Arc::new(shadows);
        self.shadows.clone()
    }

    /// The editor's documents, the workspace's Pipe files, and the Pipe files that any of them reach.
    fn wanted(&mut self, setup: &Setup, open: &[Open], has_changes: bool) -> Shadows {
        let mut shadows = Shadows::new();
        let mut sources = open.to_vec();
        // A new alias can lead to one more file.
        loop {
            for source in sources {
                shadows
                    .entry(source.shown_uri())
                    .or_insert_with_key(|uri| self.shadow(setup, uri, source, has_changes));
            }
            self.workspace.follow_imports(&setup.overrides);
            let shown: HashSet<_> =
                shadows.values().filter_map(|it| it.source.path.as_ref()).collect();
            let on_disk = self.workspace.shadowed().filter(|(path, _)| !shown.contains(path));
            sources =
                on_disk.filter_map(|(path, it)| Open::of_file(path.clone(), it.clone())).collect();
            sources.retain(|it| !shadows.contains_key(&it.shown_uri()));
            if sources.is_empty() {
                break;
            }
        }
        for source in self.project_loaders(&shadows) {
            let uri = source.shown_uri();
            shadows.insert(uri.clone(), self.shadow(setup, &uri, source, has_changes));
        }
        shadows
    }

    fn shadow(&mut self, setup: &Setup, uri: &str, source: Open, has_changes: bool) -> Arc<Shadow> {
        let known = self.shadows.get(uri).filter(|it| Arc::ptr_eq(it.analysis(), &source.analysis));
        if let Some(known) = known.filter(|_| !has_changes) {
            return known.clone();
        }
        let aliases =
            source.path.as_ref().map(|it| self.workspace.aliases_in(source.analysis.text(), it));
        let aliases = aliases.unwrap_or_default();
        (known.filter(|it| it.aliases == aliases).cloned()).unwrap_or_else(|| {
            Arc::new(Shadow::new(source, aliases, setup.checks_all, setup.encoding))
        })
    }

    /// One searched file of each project that no shadow has TypeScript load.
    fn project_loaders(&mut self, shadows: &Shadows) -> Vec<Open> {
        self.searched.retain(|it| self.workspace.has(it));
        if self.searched.is_empty() {
            return Vec::new();
        }
        let mut project_of = |path: &PathBuf| Some(self.workspace.owners.of(path)?.path.clone());
        let paths = shadows.values().filter_map(|it| it.source.path.as_ref());
        let mut loaded: HashSet<_> = paths.filter_map(&mut project_of).collect();
        let loaders =
            self.searched.iter().filter(|it| project_of(it).is_some_and(|it| loaded.insert(it)));
        let open = |path: &PathBuf| {
            Open::of_file(path.clone(), Analysis::opaque(workspace::read(path)?).into())
        };
        loaders.filter_map(open).collect()
    }

    fn members(&self, shadows: &Shadows) -> Vec<Member> {
        let open = shadows.iter().filter_map(|(uri, it)| {
            let shown = Url::parse(uri).ok()?.to_file_path().ok()?;
            Some(Member { path: it.source.path.clone()?, shown, is_open: true })
        });
        let mut members: Vec<_> = open.collect();
        let shown: HashSet<_> = shadows.values().filter_map(|it| it.source.path.as_ref()).collect();
        let closed = self.searched.iter().filter(|it| !shown.contains(it));
        members.extend(closed.map(|it| Member {
            path: it.clone(),
            shown: it.clone(),
            is_open: false,
        }));
        members.sort();
        members
    }
}
