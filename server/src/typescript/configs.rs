//! Puts each shadow into its project. A `tsconfig.json` knows nothing of shadows, so it is shown
//! with them among its files, and with `allowJs`, since that of a `.pipe` file is JavaScript.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    fs,
    path::{Path, PathBuf},
};

use serde_json::json;
use url::Url;

use super::connection::Connection;
use crate::{lower::GENERATED, model::FileType, project::Owners};

pub fn nearest_config(file: &Path) -> Option<PathBuf> {
    let candidates = file
        .ancestors()
        .skip(1)
        .flat_map(|it| [it.join("tsconfig.json"), it.join("jsconfig.json")]);
    candidates.into_iter().find(|it| it.is_file())
}

/// A file that TypeScript must have in a project.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub path: PathBuf,
    pub shown: PathBuf,
    /// Otherwise something must import it.
    pub is_open: bool,
}

#[derive(Default)]
pub struct Configs {
    /// The text that TypeScript has, by URI.
    shown: HashMap<String, String>,
}

impl Configs {
    pub fn synchronise(
        &mut self,
        connection: &Connection,
        owners: &mut Owners,
        members: &[Member],
    ) {
        let is_javascript = |it: &Member| !FileType::of(&it.shown).grammar.has_types();
        let has_javascript = members.iter().any(is_javascript);
        let (mut projects, mut strays) = (BTreeMap::new(), Vec::new());
        for member in members {
            let Some(owner) = owners.of(&member.path) else {
                strays.push(member);
                continue;
            };
            let (_, files) = projects.entry(owner.path.clone()).or_insert((owner, Vec::new()));
            if member.shown != member.path || is_javascript(member) {
                files.push(member.shown.clone());
            }
        }
        let widened =
            projects.into_iter().filter(|(_, (_, files))| has_javascript || !files.is_empty());
        let widened =
            widened.map(|(path, (owner, files))| (path, owner.widened(&files, has_javascript)));
        let wanted: HashMap<_, _> = (widened.chain(hub(&strays)))
            .filter_map(|(path, text)| Some((String::from(Url::from_file_path(path).ok()?), text)))
            .collect();
        for uri in self.shown.keys().filter(|it| !wanted.contains_key(*it)) {
            connection.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
        }
        for (uri, text) in wanted.iter().filter(|(uri, text)| self.shown.get(*uri) != Some(text)) {
            let language = if is_hub(uri) { "javascript" } else { "json" };
            connection.show(uri, (!self.shown.contains_key(uri)).then_some(language), text);
        }
        self.shown = wanted;
    }
}

pub fn is_hub(uri: &str) -> bool {
    uri.ends_with(&format!("/.{GENERATED}.js"))
}

/// Open files without a configuration share one project. This document brings into it the closed
/// ones, and the installed `@types`. No `include` takes a name with a dot.
fn hub(strays: &[&Member]) -> Option<(PathBuf, String)> {
    let folders: BTreeSet<_> = strays.iter().flat_map(|it| it.path.ancestors().skip(1)).collect();
    let installed = folders.iter().flat_map(|it| fs::read_dir(it.join("node_modules/@types")));
    let types: BTreeSet<_> = installed.flatten().flatten().map(|it| it.path()).collect();
    let references =
        types.iter().filter_map(|it| it.to_str()).filter(|it| !it.contains(['"', '\n']));
    let closed = strays.iter().filter(|it| !it.is_open).filter_map(|it| it.shown.to_str());
    let text: String = (references.map(|it| format!("/// <reference types=\"{it}\" />\n")))
        .chain(closed.map(|it| format!("import {};\n", json!(it))))
        .collect();
    let top = strays.iter().map(|it| &it.path).min_by_key(|it| it.components().count())?;
    (!text.is_empty())
        .then(|| (top.with_file_name(format!(".{GENERATED}.js")), text + "export {};\n"))
}
