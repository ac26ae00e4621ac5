//! `check --types`.

use std::{
    path::{self, Path, PathBuf},
    sync::{Arc, Mutex, OnceLock},
};

use crate::{
    analysis::Analysis,
    diagnostics::Diagnostic,
    project::{self, Overrides},
    sync::lock,
    text::Encoding,
    typescript::{Bridge, Open, Setup, nearest_config},
};

pub struct TypeChecker {
    /// One file at a time, since each stands in for its own shadow while it is checked.
    bridge: Mutex<Bridge>,
    failure: OnceLock<String>,
}

impl TypeChecker {
    pub fn new(typescript: Option<PathBuf>, paths: &[PathBuf], overrides: Overrides) -> Self {
        // A project's `paths` can lead to any of its files.
        let folder_of = |path: PathBuf| {
            let config = nearest_config(&path.join("any"));
            let project = config.and_then(|it| Some(it.parent()?.to_owned()));
            project.or(path.is_dir().then_some(path))
        };
        let mut folders: Vec<_> =
            paths.iter().filter_map(|it| folder_of(dunce::canonicalize(it).ok()?)).collect();
        folders.sort();
        folders.dedup();
        let path = typescript.map(|it| dunce::canonicalize(&it).unwrap_or(it));
        let setup = Setup {
            path,
            folders,
            overrides,
            checks_all: true,
            is_batch: true,
            encoding: Encoding::Utf8,
        };
        Self { bridge: Bridge::new(setup).into(), failure: OnceLock::new() }
    }

    pub fn check(&self, path: &Path, analysis: &Arc<Analysis>) -> Vec<Diagnostic> {
        let name = if project::is_standard_input(path) { Path::new("stdin.pipe") } else { path };
        let absolute = dunce::canonicalize(name).or_else(|_| path::absolute(name));
        let open = absolute.ok().and_then(|path| Open::of_file(path, analysis.clone()));
        let bridge = lock(&self.bridge);
        let no_answer = || format!("TypeScript gave no answer for {}.", path.display());
        let errors = bridge.ask(open.as_slice(), None, |question| question.diagnostics());
        let errors =
            errors.map(|it| it.map(|all| all.into_iter().filter(Diagnostic::is_error).collect()));
        errors.and_then(|it| it.ok_or_else(no_answer)).unwrap_or_else(|message| {
            self.failure.get_or_init(|| message);
            Vec::new()
        })
    }

    /// Why some types went unchecked.
    pub fn failure(&self) -> Option<&String> {
        self.failure.get()
    }
}
