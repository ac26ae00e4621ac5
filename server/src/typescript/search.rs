//! The files that a search for a name must take in, whether or not TypeScript knows of them.

use std::{
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use crate::{markup::Framework, model::FileType, project, text::word_spans};

/// The folder may be a whole home directory.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Default)]
pub struct Mentions {
    /// Sources and components that have the word.
    pub files: Vec<PathBuf>,
    /// Whether the search gave up.
    pub is_cut: bool,
}

impl Mentions {
    pub fn of(word: &str, folders: &[PathBuf]) -> Self {
        let (started, mut found) = (Instant::now(), Self::default());
        let is_code = |it: &Path| FileType::recognise(it).is_some() || Framework::of(it).is_some();
        for path in folders.iter().flat_map(|it| project::files_in(it)) {
            if started.elapsed() > PATIENCE {
                return Self { is_cut: true, ..found };
            }
            let text = is_code(&path).then(|| project::read_source(&path).ok()).flatten();
            if text.is_some_and(|it| word_spans(&it, word).next().is_some()) {
                found.files.push(path);
            }
        }
        found
    }
}
