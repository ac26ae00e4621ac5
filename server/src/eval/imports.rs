//! The folders that a program imports from, and where the text of their files comes from.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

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
        self.buffer(path).map_or_else(|| self.read_saved(path), |text| Ok(text.to_owned()))
    }

    pub(super) fn read_saved(&self, path: &Path) -> Result<String, String> {
        project::read_source(path).map_err(|error| {
            let reason = match error {
                ReadError::Io(cause) => cause.to_string(),
                ReadError::Refused { diagnostic, .. } => diagnostic.message,
            };
            format!("Cannot read {}: {reason}", self.shorten(path).display())
        })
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
pub fn is_plain_file(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
}
