//! What a document remembers of its evaluations.

use std::sync::Arc;

use tokio::task::AbortHandle;

use crate::ide::live::Values;

/// What to evaluate. The default is the whole file.
#[derive(Clone, Default)]
pub struct Target {
    pub offset: Option<usize>,
    pub arguments: Option<Vec<String>>,
}

#[derive(Default)]
pub struct Evaluations {
    /// Always those of the current snapshot.
    pub values: Arc<Values>,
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
        self.last = target;
        self.background = None;
        self.newest += 1;
        self.newest
    }

    pub fn outdate(&mut self) {
        self.values = Arc::default();
        self.background = None;
    }

    /// Keeps the last target on its code when `start..old_end` becomes `start..new_end`.
    pub fn follow(&mut self, start: usize, old_end: usize, new_end: usize) {
        self.last.offset = self.last.offset.map(|offset| match offset {
            _ if offset < start => offset,
            _ if offset < old_end => offset.min(new_end),
            _ => offset - old_end + new_end,
        });
    }
}
