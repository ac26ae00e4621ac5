//! One name for a file that has many, and the package that holds it.

use std::{
    fs,
    path::{Component, Path, PathBuf},
};

use serde_json::Value;

use crate::model::FileKind;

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

/// How Node is to load a compiled file. `None` leaves that to the code's own syntax.
pub fn node_format(path: &Path, kind: FileKind, is_module: bool) -> Option<&'static str> {
    match kind {
        _ if !is_module => Some("commonjs"),
        FileKind::Either if !is_in_module_package(path) => None,
        _ => Some("module"),
    }
}

pub fn is_in_module_package(path: &Path) -> bool {
    let path = real_path(path);
    let mut folders = path.ancestors().skip(1);
    let manifest = folders.find_map(|folder| fs::read(folder.join("package.json")).ok());
    let manifest = manifest.and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
    manifest.is_some_and(|manifest| manifest["type"] == "module")
}
