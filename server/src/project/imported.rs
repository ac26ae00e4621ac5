//! The files that a module reaches by relative imports, and whether any has changed.

use std::{
    collections::{BTreeSet, VecDeque},
    path::{Path, PathBuf},
    time::SystemTime,
};

use super::{read_source, specifiers::imported_files};

/// Each is looked at every second.
const MOST_FILES: usize = 200;

pub struct Imported {
    files: BTreeSet<PathBuf>,
    since: SystemTime,
}

impl Imported {
    /// The nearest first. `since` is when the module ran.
    pub fn by(path: &Path, text: &str, since: SystemTime) -> Self {
        let (mut files, mut waiting) =
            (BTreeSet::new(), VecDeque::from_iter(imported_files(text, path)));
        while let Some(file) = waiting.pop_front().filter(|_| files.len() < MOST_FILES) {
            if file != path && file.is_file() && files.insert(file.clone()) {
                waiting.extend(imported_files(&read_source(&file).unwrap_or_default(), &file));
            }
        }
        Self { files, since }
    }

    pub fn has_changed(&self) -> bool {
        let modified = |file: &PathBuf| file.metadata().ok()?.modified().ok();
        // A time in the future is a wrong clock's, and no sign of a change.
        let is_since = |it: SystemTime| self.since < it && it <= SystemTime::now();
        self.files.iter().any(|it| modified(it).is_none_or(is_since))
    }
}
