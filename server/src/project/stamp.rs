use std::{path::Path, time::SystemTime};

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
