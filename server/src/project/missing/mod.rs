//! Warns of a relative import that no tool would find a file for.

mod names;

use std::{
    collections::{BTreeSet, HashMap},
    fs,
    io::ErrorKind,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use url::Url;

use super::{
    folders::normalise,
    real_path,
    resolve::{ResolveError, Resolver},
};
use crate::{
    diagnostics::{Code, Diagnostic, quoted},
    ide::imports,
    model::Model,
    sync::lock,
};

/// SvelteKit and React Router write these when they first run.
const GENERATED: [&str; 2] = ["$types", "+types"];
/// Each near miss compares a whole folder.
const MOST_NEAR_MISSES: usize = 50;

/// `None` for a folder that may not be read.
type Listing = Option<Arc<BTreeSet<String>>>;

/// One look at the disk: what it has seen, it does not read again.
pub struct ImportChecker {
    resolver: Resolver,
    /// The editor's files, which count even before they are saved.
    open: Vec<PathBuf>,
    listings: Mutex<HashMap<PathBuf, Listing>>,
}

impl ImportChecker {
    pub fn new(open: Vec<PathBuf>) -> Self {
        Self { resolver: Resolver::new(&["browser"]), open, listings: Mutex::default() }
    }

    /// The warnings for a module of the file `importer` that begins at `start` there.
    pub fn check(&self, importer: &Path, start: usize, model: &Model) -> Vec<Diagnostic> {
        let importer = normalise(importer);
        let missing = imports::relative(model)
            .filter(|it| self.is_missing(&importer, it.specifier()) && it.is_needed());
        let warn = |(index, import): (usize, imports::Import)| {
            let specifier = import.specifier();
            let near = (index < MOST_NEAR_MISSES).then(|| self.near_miss(&importer, specifier));
            let remedy = match near.flatten() {
                Some(near) => format!("Did you mean {}?", quoted(&near)),
                None => "Create it, or correct the path.".to_owned(),
            };
            let message = format!("There is no file for {}. {remedy}", quoted(specifier));
            Diagnostic::new(Code::ImportMissing, import.span().shifted(start), message)
        };
        missing.enumerate().map(warn).collect()
    }

    fn is_missing(&self, importer: &Path, specifier: &str) -> bool {
        // A glob, or a chain of webpack's loaders.
        let is_no_path = specifier.contains(['*', '!']);
        let is_generated = || specifier.split(['/', '.']).any(|it| GENERATED.contains(&it));
        !(is_no_path
            || is_generated()
            || self.finds(importer, specifier)
            // Node imports from where a link leads.
            || self.finds(&real_path(importer), specifier))
    }

    fn finds(&self, importer: &Path, specifier: &str) -> bool {
        let as_path = importer.parent().unwrap_or(importer).join(specifier);
        let as_url =
            || Url::from_file_path(importer).ok()?.join(specifier).ok()?.to_file_path().ok();
        as_path.is_file()
            || matches!(
                self.resolver.resolve(importer, specifier),
                Ok(_) | Err(ResolveError::Ignored(_))
            )
            || self.may_find(&normalise(&as_path))
            || as_url().is_some_and(|it| self.may_find(&it))
    }

    /// Whether an open file will do, or one that a tool finds if it is set up for it.
    fn may_find(&self, path: &Path) -> bool {
        let holds = |folder: &Path, name: &str| {
            let is_file = |entry: &String| !folder.join(entry).is_dir();
            self.listing(folder).is_none_or(|it| names::answering(&it, name).any(is_file))
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        path.parent().is_some_and(|folder| holds(folder, &name))
            || holds(path, "index")
            || path.join("package.json").is_file()
    }

    /// The specifier with its first wrong part corrected, if that leads to a file, or else the
    /// same one from a folder next to this one.
    fn near_miss(&self, importer: &Path, specifier: &str) -> Option<String> {
        let (path, suffix) =
            specifier.split_at(specifier.find(['?', '#']).unwrap_or(specifier.len()));
        let mut parts: Vec<_> = path.split('/').map(str::to_owned).collect();
        let base = importer.parent()?;
        let folders = (1..parts.len()).map(|it| (it, normalise(&base.join(parts[..it].join("/")))));
        let (wrong, folder) = folders.take_while(|(_, it)| it.is_dir()).last()?;
        let listing = self.listing(&folder)?;
        let others = listing.iter().filter(|it| folder.join(it) != importer);
        let respelled = names::nearest(others, &parts[wrong]).map(|near| {
            parts[wrong] = near;
            parts.join("/")
        });
        let moved = match path.strip_prefix("../") {
            Some(rest) if rest.starts_with("../") => vec![rest.to_owned(), format!("../{path}")],
            Some(rest) => vec![format!("./{rest}"), format!("../{path}")],
            None => vec![format!(".{path}")],
        };
        let found = respelled.into_iter().chain(moved).find(|it| self.finds(importer, it))?;
        Some(found + suffix)
    }

    fn listing(&self, folder: &Path) -> Listing {
        let read = || {
            let stored = match fs::read_dir(folder) {
                Err(error) if error.kind() == ErrorKind::PermissionDenied => return None,
                entries => entries.into_iter().flatten().flatten().map(|it| it.file_name()),
            };
            let open = self.open.iter().filter(|it| it.parent() == Some(folder));
            let names = stored.chain(open.filter_map(|it| Some(it.file_name()?.to_owned())));
            Some(Arc::new(names.map(|it| it.to_string_lossy().into_owned()).collect()))
        };
        lock(&self.listings).entry(folder.to_owned()).or_insert_with(read).clone()
    }
}

/// Leaves out a warning where TypeScript has an error about the same specifier.
pub fn without_repeats(warnings: Vec<Diagnostic>, type_errors: &[Diagnostic]) -> Vec<Diagnostic> {
    let is_new =
        |warning: &Diagnostic| !type_errors.iter().any(|it| warning.span.contains(it.span));
    warnings.into_iter().filter(is_new).collect()
}
