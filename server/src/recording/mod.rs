//! The values that stages had while a command ran, kept in the user's own cache.
//!
//! `record` opens a [`Session`]. The compiler notes each source in its folder, the npm package's
//! recorder writes what one thread has seen of one source there, and the session joins those pieces
//! into one [`Recording`] for each file.

mod findings;
mod session;
mod store;

use std::path::{Path, PathBuf};

pub use findings::series;
use serde::{Deserialize, Serialize};
pub use session::{SESSION_VARIABLE, Session, note_source};
pub use store::{Problem, clear, place_of, read};

use crate::{text::Span, values::Part};

/// How many runs of a pipeline are kept from the beginning, and how many from the end.
const KEPT_AT_EACH_END: usize = 3;

#[derive(Clone, Serialize, Deserialize)]
pub struct Source {
    pub path: PathBuf,
    fingerprint: String,
    /// The stages of each pipeline, in the text without a byte-order mark.
    pub pipelines: Vec<Vec<Span>>,
}

impl Source {
    pub fn has_text(&self, text: &str) -> bool {
        self.fingerprint == fingerprint(text.as_bytes())
    }
}

#[derive(Serialize, Deserialize)]
pub struct Recording {
    pub source: Source,
    pub histories: Vec<History>,
}

/// What is known of one pipeline.
#[derive(Clone, Serialize, Deserialize)]
pub struct History {
    pub pipeline: usize,
    pub total: u64,
    /// For each stage, how often it gave a value, and how often it threw.
    pub hits: Vec<u64>,
    pub throws: Vec<u64>,
    /// In order: the first few, the last few, the last that finished and the last that each stage ended.
    pub runs: Vec<Run>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Run {
    /// From 1.
    pub number: u64,
    /// Its place among the runs that have ended, from 1. A recursive run ends after later ones.
    pub ended: Option<u64>,
    /// One for each stage that finished. The head of a `def` may have none.
    pub values: Vec<Option<Part>>,
    /// What the next stage threw.
    pub error: Option<String>,
    /// Whether the values were copied some time after the run, and so show later changes.
    pub is_late: bool,
}

impl History {
    fn append(&mut self, later: &Self) {
        let later_by = |number: u64| number.saturating_add(self.total);
        let renumbered = later.runs.iter().map(|it| Run {
            number: later_by(it.number),
            ended: it.ended.map(later_by),
            ..it.clone()
        });
        self.runs.extend(renumbered);
        self.total = self.total.saturating_add(later.total);
        for (own, added) in [(&mut self.hits, &later.hits), (&mut self.throws, &later.throws)] {
            own.iter_mut().zip(added).for_each(|(own, added)| *own = own.saturating_add(*added));
        }
        let ending = |run: &Run| (run.values.len(), run.error.is_some());
        let is_kept = |(index, run): (usize, &Run)| {
            let is_latest =
                self.runs.iter().all(|it| ending(it) != ending(run) || it.ended <= run.ended);
            index.min(self.runs.len() - 1 - index) < KEPT_AT_EACH_END
                || is_latest && run.ended.is_some()
        };
        let mut kept = self.runs.iter().enumerate().map(is_kept).collect::<Vec<_>>().into_iter();
        self.runs.retain(|_| kept.next() == Some(true));
    }
}

fn fingerprint(bytes: &[u8]) -> String {
    format!("{:032x}", xxhash_rust::xxh3::xxh3_128(bytes))
}

fn name_of(path: &Path) -> String {
    fingerprint(path.as_os_str().as_encoded_bytes())
}
