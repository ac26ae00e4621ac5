//! `--copy-files`: what a folder holds beside its sources.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use super::{ledger::Ledger, plan::Task};
use crate::project::{self, Unreadable};

/// The files in the folders among `paths`, but for ignored and hidden ones, such as `.env`.
pub fn candidates(paths: &[PathBuf]) -> impl Iterator<Item = PathBuf> {
    paths.iter().filter(|it| it.is_dir()).flat_map(|folder| {
        let is_shown = move |file: &PathBuf| {
            let inside = file.strip_prefix(folder).unwrap_or(file);
            inside.iter().all(|name| !name.as_encoded_bytes().starts_with(b"."))
        };
        let files = project::files_in(folder).filter(is_shown).filter(|it| it.is_file());
        files.map(|it| it.strip_prefix(".").map(Path::to_owned).unwrap_or(it))
    })
}

/// The error is a message for the user.
pub fn copy(Task { source, target, .. }: &Task, ledger: &Ledger) -> Result<(), String> {
    let contents =
        fs::read(source).map_err(|cause| Unreadable { path: source.clone(), cause }.to_string())?;
    (ledger.write(&[(target.clone(), contents)]))
        .map_err(|reason| format!("copying {} {reason}", source.display()))?;
    // Not every file system has modes.
    let _ = copy_mode(source, target);
    Ok(())
}

/// A script stays executable, and the copy can always be replaced.
#[cfg(unix)]
fn copy_mode(source: &Path, target: &Path) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let mode = fs::metadata(source)?.permissions().mode() & 0o777;
    fs::set_permissions(target, fs::Permissions::from_mode(mode | 0o200))
}

#[cfg(not(unix))]
fn copy_mode(_: &Path, _: &Path) -> io::Result<()> {
    Ok(())
}
