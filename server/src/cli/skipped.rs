//! Names the files that a command passes over although they have pipelines.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::output;
use crate::{
    diagnostics::Code,
    markup::{Foreign, Framework},
    project::{self, Found, ReadError, Unreadable},
};

/// The sources and components that `paths` name.
pub fn find_and_tell(paths: &[PathBuf]) -> Vec<Result<PathBuf, Unreadable>> {
    let Found { sources, others } = project::find_files(paths, |it| Framework::of(it).is_some());
    others.iter().for_each(|it| tell(it));
    sources
}

/// For `build`, which passes over components too.
pub fn tell_of_unbuilt(paths: &[PathBuf], out_dir: &Path) {
    let is_output = |path: &Path| {
        let is_inside = |it: &Path| project::real_path(it).starts_with(out_dir);
        is_inside(path) && !paths.iter().any(|it| is_inside(it))
    };
    let others = project::find_files(paths, |_| false).others;
    others.iter().filter(|it| !is_output(it)).for_each(|it| tell(it));
}

fn tell(path: &Path) {
    let Some(text) = read(path).filter(|it| it.contains("|>")) else { return };
    let reason = match (Framework::of(path), Foreign::of(path)) {
        (Some(framework), _) if framework.outline(&text).has_pipe(&text) => {
            "`build` does not compile components. Use the Vite plugin"
        }
        (_, Some(kind)) if kind.has_pipe(&text) => {
            "Pipe does not read this kind of file. Move the pipelines to a module, and import it"
        }
        _ => return,
    };
    let line =
        format!("warning: skipped {}, which has `|>` in its code: {reason}.", path.display());
    output::print_error(&(output::printable(&line) + "\n"));
}

/// An old page may be in Latin-1.
fn read(path: &Path) -> Option<String> {
    match project::read_source(path) {
        Err(ReadError::Refused { diagnostic, .. }) if diagnostic.code == Code::Encoding => {
            Some(String::from_utf8_lossy(&fs::read(path).ok()?).into_owned())
        }
        result => result.ok(),
    }
}
