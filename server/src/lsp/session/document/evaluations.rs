//! What a document remembers of its evaluations.

use std::sync::Arc;

use tokio::task::AbortHandle;

use crate::{
    eval::Runtime,
    ide::live::Kept,
    project::{Imported, Stamp},
    text::Change,
};

/// What to evaluate. The default is the whole file.
#[derive(Clone, Default)]
pub struct Target {
    pub offset: Option<usize>,
    pub arguments: Option<Vec<String>>,
    /// In place of the setting, for one run.
    pub runtime: Option<Runtime>,
}

#[derive(Default)]
pub struct Evaluations {
    pub kept: Option<Kept>,
    /// What the code of `kept` has imported.
    pub imported: Option<Arc<Imported>>,
    /// Whether the last run failed for lack of Node.
    pub needs_node: bool,
    /// Whether each edit repeats the last run.
    pub is_live: bool,
    /// Of the recording that was last read.
    pub recording: Option<Stamp>,
    /// What a save repeats.
    pub last: Target,
    /// The number of the newest run, which alone may set the values.
    pub newest: u64,
    pub background: Option<Background>,
}

/// A run that no request waits for. It ends when this is dropped.
pub struct Background(pub AbortHandle);

impl Drop for Background {
    fn drop(&mut self) {
        self.0.abort();
    }
}

impl Evaluations {
    /// Returns the number of the new run.
    pub fn begin(&mut self, target: Target) -> u64 {
        self.last = Target { runtime: None, ..target };
        self.background = None;
        self.newest += 1;
        self.newest
    }

    /// Keeps the values and the last target on their code.
    pub fn follow(&mut self, change: Change) {
        let (start, old_end, new_end) =
            (change.replaced().start, change.replaced().end, change.inserted().end);
        self.background = None;
        self.kept.iter_mut().for_each(|it| it.follow(change));
        self.last.offset = self.last.offset.map(|offset| match offset {
            _ if offset < start => offset,
            _ if offset < old_end => offset.min(new_end),
            _ => offset - old_end + new_end,
        });
    }
}
