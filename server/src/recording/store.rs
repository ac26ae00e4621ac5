//! The folder of recordings. Values may be secrets, so only their user can read it.

use std::{
    fs, io,
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use etcetera::BaseStrategy;

use super::{Recording, name_of};
use crate::project::real_path;

/// The first line of each file.
const FORMAT: &str = "pipe recording 1\n";
const MOST_BYTES: u64 = 256 << 20;
const OLDEST: Duration = Duration::from_secs(30 * 24 * 60 * 60);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Problem {
    Damaged,
    OtherVersion,
    OtherText,
}

impl Problem {
    pub fn message(self, file: &Path) -> String {
        let cause = match self {
            Self::Damaged => "it is damaged",
            Self::OtherVersion => "another version of Pipe made it",
            Self::OtherText => "the file has changed since",
        };
        format!(
            "The recording of {} is ignored: {cause}. Record again with `pipe-lsp record`.",
            file.display()
        )
    }
}

pub(super) fn folder() -> io::Result<PathBuf> {
    let cache = etcetera::choose_base_strategy().map_err(io::Error::other)?.cache_dir();
    Ok(cache.join("pipe-lsp").join("recordings"))
}

pub(super) fn create_folder() -> io::Result<PathBuf> {
    let folder = folder()?;
    fs::create_dir_all(&folder)?;
    #[cfg(unix)]
    fs::set_permissions(&folder, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
    Ok(folder)
}

/// Where the recording of `file` is, if there is one.
pub fn place_of(file: &Path) -> Option<PathBuf> {
    Some(folder().ok()?.join(name_of(&real_path(file))))
}

/// `None` if nothing was recorded.
pub fn read(file: &Path) -> Option<Result<Recording, Problem>> {
    let bytes = fs::read(place_of(file)?).ok()?;
    Some(match bytes.strip_prefix(FORMAT.as_bytes()) {
        Some(json) => serde_json::from_slice(json).ok().filter(is_sound).ok_or(Problem::Damaged),
        None if bytes.starts_with(FORMAT.trim_end_matches(['1', '\n']).as_bytes()) => {
            Err(Problem::OtherVersion)
        }
        None => Err(Problem::Damaged),
    })
}

fn is_sound(recording: &Recording) -> bool {
    recording.histories.iter().all(|history| {
        recording.source.pipelines.get(history.pipeline).is_some_and(|stages| {
            [history.hits.len(), history.throws.len()] == [stages.len(); 2]
                && history.runs.iter().all(|it| it.values.len() <= stages.len())
        })
    })
}

pub(super) fn write(recording: &Recording) -> io::Result<()> {
    let bytes = [FORMAT.as_bytes(), &serde_json::to_vec(recording)?].concat();
    write_private(&create_folder()?.join(name_of(&recording.source.path)), &bytes)
}

/// A reader finds the old file or the new one.
pub(super) fn write_private(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    io::Write::write_all(&mut file, bytes)?;
    file.persist(path).map(drop).map_err(|it| it.error)
}

pub fn clear() -> io::Result<()> {
    match fs::remove_dir_all(folder()?) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

/// Removes the oldest recordings, and the folders of sessions that were killed long ago.
pub(super) fn prune(folder: &Path) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut all: Vec<_> = entries.filter_map(|it| Some((it.path(), it.metadata().ok()?))).collect();
    all.sort_by_key(|(_, it)| std::cmp::Reverse(it.modified().ok()));
    let mut bytes = 0;
    for (path, metadata) in all {
        bytes += metadata.len();
        let age = metadata.modified().ok().and_then(|it| SystemTime::now().duration_since(it).ok());
        let is_old = age.is_some_and(|it| it > OLDEST);
        let _ = match metadata.is_dir() {
            true if is_old => fs::remove_dir_all(path),
            false if is_old || bytes > MOST_BYTES => fs::remove_file(path),
            _ => Ok(()),
        };
    }
}
