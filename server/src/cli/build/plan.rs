//! Which file is built to where, and which must not be written.

use std::{
    collections::{HashMap, HashSet},
    fs,
    path::{Path, PathBuf},
};

use super::{
    ledger::Ledger,
    signature::{map_path, names_its_map},
};
use crate::{
    model::{FileKind, FileType},
    project::{self, real_path},
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Task {
    /// As the user would name it.
    pub source: PathBuf,
    /// Absolute, with links resolved.
    pub target: PathBuf,
}

impl Task {
    pub fn outputs(&self) -> [PathBuf; 2] {
        [map_path(&self.target), self.target.clone()]
    }
}

/// Also says what is left out, and why. The output mirrors the folder that holds all `paths`,
/// so that imports between them keep working.
pub fn plan(paths: &[PathBuf], ledger: &Ledger) -> (Vec<Task>, Vec<String>) {
    let mut refusals = Vec::new();
    let out_dir = &ledger.folder;
    let folder_of = |path: &PathBuf| {
        if path.is_dir() {
            real_path(path)
        } else {
            located(path).parent().map(Path::to_owned).unwrap_or_default()
        }
    };
    let folders: Vec<_> = paths.iter().map(folder_of).collect();
    let is_common = |candidate: &&Path| folders.iter().all(|it| it.starts_with(candidate));
    let base =
        folders.first().and_then(|it| it.ancestors().find(is_common)).unwrap_or(Path::new(""));

    let found = project::find_sources(paths)
        .into_iter()
        .filter_map(|it| it.map_err(|error| refusals.push(error.to_string())).ok());
    // A script that would be built onto itself, and has a map, is some compiler's output.
    let is_compiled = |it: &Path| {
        base == out_dir && it.is_file() && fs::read(it).is_ok_and(|text| names_its_map(it, &text))
    };
    let is_output = |it: &Path| it.starts_with(out_dir) && (ledger.wrote(it) || is_compiled(it));
    let is_source = |it: &PathBuf| !is_output(&located(it));
    let sources: Vec<_> = found.filter(is_source).collect();
    let protected: HashSet<_> = sources.iter().map(|it| real_path(it)).collect();
    let is_wanted = |it: &PathBuf| {
        !located(it).starts_with(out_dir)
            || folders.iter().any(|folder| folder.starts_with(out_dir))
    };

    let mut by_target: HashMap<_, Vec<_>> = HashMap::new();
    let mut tasks = Vec::new();
    for source in sources.into_iter().filter(is_wanted) {
        let is_piped = project::is_standard_input(&source);
        let place = located(if is_piped { Path::new("stdin.pipe") } else { &source });
        let mut target = out_dir.join(place.strip_prefix(base).unwrap_or(&place));
        if FileType::recognise(&target).is_none_or(|it| it.kind == FileKind::Pipe) {
            target.set_extension("js");
        }
        let is_neighbour =
            target.parent() == place.parent() && target.exists() && !is_output(&target);
        if is_neighbour
            || [&target, &map_path(&target)]
                .into_iter()
                .any(|it| protected.contains(&real_path(it)))
        {
            let (source, target) = (source.display(), target.display());
            refusals.push(format!("building {source} would overwrite the source file {target}; choose another `--out-dir`"));
            continue;
        }
        by_target.entry(target.clone()).or_default().push(source.clone());
        tasks.push(Task { source, target });
    }
    tasks.retain(|task| match by_target[&task.target].as_slice() {
        [first, second, ..] => {
            if task.source == *first {
                let (first, second, target) =
                    (first.display(), second.display(), task.target.display());
                refusals
                    .push(format!("{first} and {second} would both become {target}; rename one"));
            }
            false
        }
        _ => true,
    });
    (tasks, refusals)
}

/// Where a file is, without following a link that is the file itself.
pub fn located(file: &Path) -> PathBuf {
    let folder = file.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    real_path(folder).join(file.file_name().unwrap_or_default())
}
