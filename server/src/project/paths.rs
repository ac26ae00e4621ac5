//! One name for a file that has many.

use std::path::{Component, Path, PathBuf};

/// The absolute path without links or `..`, also for a file that does not exist yet.
pub fn real_path(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    absolute.components().fold(PathBuf::new(), |mut real, component| {
        if component == Component::ParentDir {
            real.pop();
        } else {
            real.push(component);
        }
        // On Windows, `Path::canonicalize` gives `\\?\C:\…`, which equals no other program's path.
        dunce::canonicalize(&real).unwrap_or(real)
    })
}
