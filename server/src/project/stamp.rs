use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Mutex,
    time::SystemTime,
};

use crate::sync::lock;

/// Tells whether a file has changed, without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    modified: Option<SystemTime>,
    pub bytes: u64,
}

impl Stamp {
    /// `None` unless `path` is a file, or a link to one.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok().filter(|it| it.is_file())?;
        Some(Self { modified: metadata.modified().ok(), bytes: metadata.len() })
    }
}

/// The state of every file that was looked for, taken before it was read.
#[derive(Default)]
pub struct Stamps {
    files: HashMap<PathBuf, Option<Stamp>>,
    listings: Vec<Listing>,
}

impl Stamps {
    pub fn is_file(&mut self, path: &Path) -> bool {
        self.files.entry(path.to_owned()).or_insert_with(|| Stamp::of(path)).is_some()
    }

    /// The files that `select` finds in a folder.
    pub fn list(&mut self, folder: &Path, select: fn(&Path) -> Vec<PathBuf>) -> Vec<PathBuf> {
        let (modified, files) = (modified(folder).into(), select(folder));
        self.listings.push(Listing {
            folder: folder.to_owned(),
            select,
            files: files.clone(),
            modified,
        });
        files
    }

    pub fn append(&mut self, later: Self) {
        for (path, stamp) in later.files {
            self.files.entry(path).or_insert(stamp);
        }
        self.listings.extend(later.listings);
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.keys()
    }

    pub fn are_current(&self) -> bool {
        self.files.iter().all(|(path, old)| Stamp::of(path) == *old)
            && self.listings.iter().all(Listing::is_current)
    }
}

struct Listing {
    folder: PathBuf,
    select: fn(&Path) -> Vec<PathBuf>,
    files: Vec<PathBuf>,
    /// The folder's time when it last held `files`, so that a keystroke need not list it.
    modified: Mutex<Option<SystemTime>>,
}

impl Listing {
    fn is_current(&self) -> bool {
        let (now, mut known) = (modified(&self.folder), lock(&self.modified));
        let is_current = now == *known || (self.select)(&self.folder) == self.files;
        if is_current {
            *known = now;
        }
        is_current
    }
}

fn modified(folder: &Path) -> Option<SystemTime> {
    folder.metadata().ok()?.modified().ok()
}
