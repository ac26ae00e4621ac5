//! Which files a program may import, and where their text comes from.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::job::USE_NODE;
use crate::{
    model::FileType,
    project::{self, Overrides, ReadError, real_path},
};

const MARKERS: [&str; 3] = ["pipe.toml", "package.json", ".git"];

#[derive(Debug, Serialize, Deserialize)]
pub struct Workspace {
    /// Only files inside these folders can be imported.
    pub roots: Vec<PathBuf>,
    /// Where a text that is no file imports from.
    pub folder: Option<PathBuf>,
    /// The editor's open files, which count instead of what is on disk.
    pub buffers: Vec<(PathBuf, String)>,
    pub overrides: Overrides,
}

impl Workspace {
    /// The workspace of a program in `folder` when no editor names one: the nearest project, else
    /// the current folder if that holds it, else `folder` itself.
    pub fn around(folder: &Path, overrides: Overrides) -> Self {
        let folder = real_path(folder);
        let is_project = |above: &&Path| MARKERS.iter().any(|marker| above.join(marker).exists());
        let project = folder.ancestors().find(is_project).map(Path::to_owned);
        let current =
            || Some(real_path(Path::new("."))).filter(|current| folder.starts_with(current));
        let root = project.or_else(current).unwrap_or_else(|| folder.clone());
        Self { roots: vec![root], folder: Some(folder), buffers: Vec::new(), overrides }
    }

    /// The real path that `specifier` names in `importer`, or why it may not be imported.
    pub(super) fn resolve(&self, importer: &Path, specifier: &str) -> Result<PathBuf, String> {
        let folder = importer.parent().filter(|folder| folder.is_absolute());
        let refuse = |reason: &str| Err(format!("Cannot import `{specifier}`: {reason}"));
        if specifier.starts_with("node:") {
            return refuse(&format!("the embedded runtime has none of Node's modules. {USE_NODE}"));
        }
        let is_relative = specifier.starts_with("./") || specifier.starts_with("../");
        if !is_relative && !Path::new(specifier).is_absolute() {
            return refuse(&format!(
                "the embedded runtime does not load packages or URLs. \
                 To import a file, begin its path with `./` or `../`. {USE_NODE}"
            ));
        }
        let Some(folder) = folder.or(self.folder.as_deref()) else {
            return refuse("this text is in no folder. Save it first.");
        };
        let named = folder.join(specifier);
        let is_inside =
            |path: &Path| self.roots.iter().any(|root| path.starts_with(real_path(root)));
        let mut path = real_path(&named);
        if is_inside(&path) && !self.has(&path) {
            path = self.other_file(&named, importer, is_inside).unwrap_or(path);
        }
        // Checked first, so that the answer says nothing of which files exist outside.
        if !is_inside(&path) {
            return refuse("it is outside the workspace.");
        }
        if !self.has(&path) {
            return refuse("there is no such file. Write its whole name, with the extension.");
        }
        if FileType::recognise(&path).is_none() && !is_json(&path) {
            return refuse("only source and JSON files can be imported.");
        }
        Ok(path)
    }

    /// What TypeScript would take for a file that is not there, such as `b.ts` for `b.js`.
    pub(super) fn other_file(
        &self,
        named: &Path,
        importer: &Path,
        is_allowed: impl Fn(&Path) -> bool,
    ) -> Option<PathBuf> {
        let names = other_names(named, FileType::of(importer).grammar.has_types());
        names.map(|it| real_path(&it)).find(|it| is_allowed(it) && self.has(it))
    }

    fn has(&self, path: &Path) -> bool {
        self.buffer(path).is_some() || is_plain_file(path)
    }

    pub(super) fn read(&self, path: &Path) -> Result<String, String> {
        match self.buffer(path) {
            Some(text) => Ok(text.to_owned()),
            None => project::read_source(path).map_err(|error| {
                let reason = match error {
                    ReadError::Io(cause) => cause.to_string(),
                    ReadError::Refused { diagnostic, .. } => diagnostic.message,
                };
                format!("Cannot read {}: {reason}", self.shorten(path).display())
            }),
        }
    }

    /// The path as messages give it: from the workspace's root.
    pub(super) fn shorten<'a>(&self, path: &'a Path) -> &'a Path {
        self.roots.iter().find_map(|root| path.strip_prefix(real_path(root)).ok()).unwrap_or(path)
    }

    pub(super) fn buffer(&self, path: &Path) -> Option<&str> {
        self.buffers.iter().find(|(open, _)| real_path(open) == path).map(|(_, text)| text.as_str())
    }
}

fn other_names(named: &Path, is_from_typescript: bool) -> impl Iterator<Item = PathBuf> {
    let replacing: &[&str] = match named.extension().and_then(|it| it.to_str()) {
        Some("js") => &["ts", "tsx"],
        Some("jsx") => &["tsx", "ts"],
        Some("mjs") => &["mts"],
        Some("cjs") => &["cts"],
        _ => &[],
    };
    let added: &[&str] = if is_from_typescript { &["ts", "tsx", "js", "jsx"] } else { &[] };
    (replacing.iter().map(|it| named.with_extension(it)))
        .chain(added.iter().map(|it| named.with_added_extension(it)))
        .chain(added.iter().map(|it| named.join("index").with_extension(it)))
}

pub fn is_json(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
}

/// Not a link that could not be followed, nor a pipe or device that reading would wait on.
fn is_plain_file(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
}
