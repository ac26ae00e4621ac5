use std::{
    collections::HashSet,
    fmt, io,
    path::{Path, PathBuf},
};

use ignore::{DirEntry, WalkBuilder};

use super::{Stamp, is_standard_input};
use crate::{
    markup::{Foreign, Framework},
    model::FileType,
};

/// A search that nobody asked for stops early: the folder may be a whole home directory.
const MOST_FILES: usize = 20_000;
const MOST_BYTES: u64 = 32 << 20;

#[derive(Debug)]
pub struct Unreadable {
    pub path: PathBuf,
    pub cause: io::Error,
}

impl fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let cause = self.cause.to_string();
        let words = cause.split(" (os error").next().unwrap_or(&cause);
        write!(formatter, "cannot read {}: {words}", self.path.display())
    }
}

/// The source files that `paths` name, each once: in the order given, and by name inside a folder.
/// A file named outright is taken whatever its extension, and even if it is ignored.
pub fn find_sources(paths: &[PathBuf]) -> Vec<Result<PathBuf, Unreadable>> {
    find_files(paths, |_| false).sources
}

pub struct Found {
    pub sources: Vec<Result<PathBuf, Unreadable>>,
    /// The other files in the folders that can hold JavaScript.
    pub others: Vec<PathBuf>,
}

/// As [`find_sources`], and what `is_taken` counts as a source too.
pub fn find_files(paths: &[PathBuf], is_taken: fn(&Path) -> bool) -> Found {
    let mut found = Vec::new();
    for path in paths {
        if !is_standard_input(path) && path.is_dir() {
            found.extend(walk(path));
        } else {
            found.push(Ok(path.clone()));
        }
    }
    let mut seen = HashSet::new();
    found.retain(|entry| match entry {
        Ok(path) => seen.insert(std::path::absolute(path).unwrap_or_else(|_| path.clone())),
        Err(_) => true,
    });
    let is_source = |it: &PathBuf| {
        FileType::recognise(it).is_some() || is_taken(it) || paths.iter().any(|named| named == it)
    };
    let (sources, others): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|it| it.as_ref().ok().is_none_or(is_source));
    Found { sources, others: others.into_iter().flatten().collect() }
}

/// Every file in `folder` that is not ignored, found as it is asked for.
pub fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = walker(folder).filter_map(Result::ok);
    entries.filter(|it| it.file_type().is_some_and(|it| !it.is_dir())).map(DirEntry::into_path)
}

/// The files that are not ignored, as far as a search goes.
pub fn first_files_in(folders: &[PathBuf]) -> impl Iterator<Item = PathBuf> {
    folders.iter().flat_map(|folder| files_in(folder)).take(MOST_FILES)
}

/// The sources and components among those, as far as a search reads. A file over `largest` is likely a bundle.
pub fn small_sources_in(folders: &[PathBuf], largest: u64) -> impl Iterator<Item = PathBuf> {
    let sized = first_files_in(folders).filter_map(move |path| {
        (FileType::recognise(&path).is_some() || Framework::of(&path).is_some()).then_some(())?;
        let bytes = Stamp::of(&path)?.bytes;
        (bytes <= largest).then_some((path, bytes))
    });
    sized.scan(MOST_BYTES, |left, (path, bytes)| {
        *left = left.checked_sub(bytes)?;
        Some(path)
    })
}

fn walk(folder: &Path) -> impl Iterator<Item = Result<PathBuf, Unreadable>> {
    walker(folder).filter_map(|entry| match entry {
        Ok(entry) => can_hold_code(&entry).then(|| Ok(without_dot(entry.path()))),
        Err(error) => unreadable(folder, error).map(Err),
    })
}

fn walker(folder: &Path) -> ignore::Walk {
    WalkBuilder::new(folder)
        .standard_filters(false)
        .parents(true)
        .git_ignore(true)
        // Inside a checkout, this stops the search for `.gitignore` at its top, as git does.
        .require_git(is_in_checkout(folder))
        .filter_entry(|entry| !matches!(entry.file_name().to_str(), Some("node_modules" | ".git")))
        .sort_by_file_name(Ord::cmp)
        .build()
}

fn is_in_checkout(folder: &Path) -> bool {
    folder.canonicalize().is_ok_and(|path| path.ancestors().any(|up| up.join(".git").exists()))
}

/// A link to a file counts. Links to folders are not followed, since they can form a loop.
fn can_hold_code(entry: &DirEntry) -> bool {
    let path = entry.path();
    (FileType::recognise(path).is_some()
        || Framework::of(path).is_some()
        || Foreign::of(path).is_some())
        && entry.file_type().is_some_and(|kind| kind.is_file() || path.is_file())
}

fn without_dot(path: &Path) -> PathBuf {
    path.strip_prefix(".").unwrap_or(path).to_owned()
}

/// `None` for a malformed `.gitignore` pattern, which git passes over too.
fn unreadable(folder: &Path, error: ignore::Error) -> Option<Unreadable> {
    let path = match &error {
        ignore::Error::WithPath { path, .. } => path,
        _ => folder,
    };
    Some(Unreadable { path: path.to_owned(), cause: error.io_error()?.kind().into() })
}
