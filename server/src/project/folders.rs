//! The configuration files of each folder, read once for the whole process.

use std::{
    collections::BTreeMap,
    path::{Component, Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard},
};

use super::{
    Overrides,
    babel::{self, Babel},
    guess::Guess,
    pipe_toml,
    stamp::Stamps,
};
use crate::sync::lock;

const PIPE_TOML: &str = "pipe.toml";

static FOLDERS: Mutex<BTreeMap<PathBuf, Arc<Folder>>> = Mutex::new(BTreeMap::new());

pub struct Folder {
    pub path: PathBuf,
    pub pipe_toml: Option<(PathBuf, Result<Overrides, String>)>,
    pub babel: Babel,
    pub guess: Guess,
    stamps: Stamps,
}

impl Folder {
    fn read(path: &Path) -> Self {
        let mut stamps = Stamps::default();
        let file = path.join(PIPE_TOML);
        let pipe_toml = stamps.is_file(&file).then(|| (file.clone(), pipe_toml::read(&file)));
        let babel = Babel::read(path, &mut stamps);
        Self { path: path.to_owned(), pipe_toml, babel, guess: Guess::default(), stamps }
    }
}

fn folders() -> MutexGuard<'static, BTreeMap<PathBuf, Arc<Folder>>> {
    lock(&FOLDERS)
}

/// The folders around a normalised path, nearest first.
pub fn around(file: &Path) -> impl Iterator<Item = Arc<Folder>> {
    file.ancestors().skip(1).map(|path| {
        let mut folders = folders();
        folders.entry(path.to_owned()).or_insert_with(|| Arc::new(Folder::read(path))).clone()
    })
}

/// Absolute and without `..`, so that its ancestors are the folders that hold it.
pub fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if part == Component::ParentDir {
            normal.pop();
        } else {
            normal.push(part);
        }
    }
    normal
}

/// The names of the files that can choose a dialect, some as globs.
pub fn configuration_names() -> impl Iterator<Item = String> {
    babel::file_globs().chain([PIPE_TOML.to_owned()])
}

/// Whether a configuration that bears on `file` has come, gone or changed since it was read.
pub fn configuration_changed(file: &Path) -> bool {
    let (file, folders) = (normalise(file), folders());
    file.ancestors().filter_map(|path| folders.get(path)).any(|it| !it.stamps.are_current())
}

/// The files that can choose the dialect of `file`, whether they are there or not.
pub fn configuration_files(file: &Path) -> Vec<PathBuf> {
    around(&normalise(file)).flat_map(|it| it.stamps.paths().cloned().collect::<Vec<_>>()).collect()
}

pub fn forget_configuration() {
    folders().clear();
}

/// Drops a guess about `file` that rests on few pipelines, and returns whether there was one.
pub fn forget_weak_guess(file: &Path) -> bool {
    let (file, mut folders) = (normalise(file), folders());
    let weak = file.ancestors().find(|&it| folders.get(it).is_some_and(|it| it.guess.is_weak()));
    weak.and_then(|path| folders.remove(path)).is_some()
}
