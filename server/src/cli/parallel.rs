//! Works on many files at once, so that a bug met in one of them spares the others.

use std::{
    fmt,
    panic::{self, AssertUnwindSafe},
    path::{Path, PathBuf},
    thread,
};

use rayon::prelude::*;

use super::{Status, output};
use crate::analysis;

/// A panic in the work on one file.
#[derive(Debug)]
pub struct Crash(PathBuf);

impl fmt::Display for Crash {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a bug in pipe-lsp stopped the work on {}", self.0.display())
    }
}

/// The results come in the order of `files`, whichever finishes first.
pub fn for_each_file<T: Send, R: Send>(
    files: Vec<T>,
    path_of: impl Fn(&T) -> &Path + Sync,
    work: impl Fn(T) -> R + Sync,
) -> Result<Vec<Result<R, Crash>>, Status> {
    let guarded = |file: T| {
        let path = path_of(&file).to_owned();
        panic::catch_unwind(AssertUnwindSafe(|| work(file))).map_err(|_| Crash(path))
    };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(files.len());
    // A command's own thread has the large stack already.
    if threads < 2 {
        return Ok(files.into_iter().map(guarded).collect());
    }
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(analysis::STACK_SIZE)
        .build();
    let pool = pool.map_err(|error| output::complain(format!("cannot start: {error}")))?;
    Ok(pool.install(|| files.into_par_iter().map(guarded).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_costs_only_its_own_file() {
        let work = |name: &str| if name == "b.js" { panic!("a bug") } else { name.to_uppercase() };
        let results =
            for_each_file(vec!["a.js", "b.js", "c.js"], |it| Path::new(it), work).unwrap();
        let said: Vec<_> =
            results.into_iter().map(|it| it.unwrap_or_else(|crash| crash.to_string())).collect();
        assert_eq!(said, ["A.JS", "a bug in pipe-lsp stopped the work on b.js", "C.JS"]);
    }
}
