//! The files on disk: which have changed, and which TypeScript cannot read as they are.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, Instant},
};

use super::aliases::{self, AliasFinder, Aliases};
use crate::{
    analysis::Analysis,
    model::{FileKind, FileType},
    project::{self, Overrides, Owners, Stamp, specifiers},
    text::is_in_word,
};

const MAX_FILE_BYTES: u64 = 4 << 20;
const SHORTEST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// As numbered in `workspace/didChangeWatchedFiles`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Created = 1,
    Changed = 2,
    Deleted = 3,
}

#[derive(Default)]
pub struct Workspace {
    pub owners: Owners,
    /// Rises with each scan that finds a change.
    pub revision: u64,
    files: HashMap<PathBuf, File>,
    next_scan: Option<Instant>,
    /// What TypeScript has not been told yet.
    changes: Vec<(PathBuf, Change)>,
    /// Imports that are still to be followed.
    imported: Vec<PathBuf>,
    finder: AliasFinder,
}

struct File {
    stamp: Stamp,
    /// For a file that needs a shadow.
    analysis: Option<Arc<Analysis>>,
    /// Of any other, the specifiers that may come to reach a Pipe file.
    candidates: Vec<String>,
}

impl Workspace {
    /// Unless `is_thorough`, a scan waits until it costs no more than a twentieth of the time.
    pub fn scan(&mut self, folders: &[PathBuf], overrides: &Overrides, is_thorough: bool) {
        let started = Instant::now();
        if !is_thorough && self.next_scan.is_some_and(|next| started < next) {
            return;
        }
        let found = project::first_files_in(folders).filter(|it| is_wanted(it));
        let mut paths: Vec<_> = found.chain(self.files.keys().cloned()).collect();
        paths.sort();
        paths.dedup();
        let changes: Vec<_> = paths
            .into_iter()
            .filter_map(|path| Some((path.clone(), self.refresh(&path, overrides)?)))
            .collect();
        let pause = (started.elapsed() * 20).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
        let is_first = self.next_scan.replace(Instant::now() + pause).is_none();
        if is_first || changes.is_empty() {
            return;
        }
        if changes.iter().any(|(path, change)| can_redirect(path, *change)) {
            self.look_up_again(overrides);
        }
        self.revision += 1;
        self.changes.extend(changes);
    }

    pub fn take_changes(&mut self) -> Vec<(PathBuf, Change)> {
        std::mem::take(&mut self.changes)
    }

    fn look_up_again(&mut self, overrides: &Overrides) {
        (self.owners, self.finder) = Default::default();
        let finder = &mut self.finder;
        let importers =
            self.files.extract_if(|path, it| !finder.among(&it.candidates, path).is_empty());
        for (path, _) in importers.collect::<Vec<_>>() {
            self.refresh(&path, overrides);
        }
    }

    /// Also has the imports followed.
    pub fn aliases_in(&mut self, text: &str, path: &Path) -> Aliases {
        let aliases = self.finder.among(&aliases::candidates(text), path);
        let folder = path.parent().unwrap_or(path);
        self.imported.extend(aliases.values().map(|it| specifiers::joined(folder, it)));
        self.imported.extend(specifiers::imported_files(text, path));
        aliases
    }

    /// Takes in the files that are imported, however indirectly, and that no scan reaches.
    pub fn follow_imports(&mut self, overrides: &Overrides) {
        while let Some(path) = self.imported.pop() {
            if is_wanted(&path) && !self.files.contains_key(&path) {
                self.refresh(&path, overrides);
            }
        }
    }

    pub fn shadowed(&self) -> impl Iterator<Item = (&PathBuf, &Arc<Analysis>)> {
        self.files.iter().filter_map(|(path, file)| Some((path, file.analysis.as_ref()?)))
    }

    pub fn has(&self, path: &Path) -> bool {
        self.files.contains_key(path)
    }

    fn refresh(&mut self, path: &Path, overrides: &Overrides) -> Option<Change> {
        let Some(stamp) = Stamp::of(path) else {
            return self.files.remove(path).map(|_| Change::Deleted);
        };
        if self.files.get(path).is_some_and(|it| it.stamp == stamp) {
            return None;
        }
        let mut file = File { stamp, analysis: None, candidates: Vec::new() };
        if let Some(text) = (stamp.bytes <= MAX_FILE_BYTES).then(|| read(path)).flatten() {
            let has_aliases = !self.aliases_in(&text, path).is_empty();
            let candidates = aliases::candidates(&text);
            file.analysis = analyse(text, path, overrides, has_aliases).map(Arc::new);
            file.candidates = if file.analysis.is_none() { candidates } else { Vec::new() };
        }
        let old = self.files.insert(path.to_owned(), file);
        Some(if old.is_some() { Change::Changed } else { Change::Created })
    }
}

/// Whether the change can give a file another configuration, or an import another Pipe file.
fn can_redirect(path: &Path, change: Change) -> bool {
    FileType::recognise(path)
        .is_none_or(|it| it.kind == FileKind::Pipe && change != Change::Changed)
}

fn is_wanted(path: &Path) -> bool {
    FileType::recognise(path).is_some()
        || path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"))
}

pub fn read(path: &Path) -> Option<String> {
    path.extension().filter(|it| *it != "json").and_then(|_| project::read_as_opened(path))
}

fn analyse(
    text: String,
    path: &Path,
    overrides: &Overrides,
    has_aliases: bool,
) -> Option<Analysis> {
    let kind = FileType::recognise(path).map(|it| it.kind);
    let is_pipe = kind == Some(FileKind::Pipe) || (kind.is_some() && text.contains("|>"));
    if is_pipe || (kind.is_some() && may_declare(&text)) {
        let analysis = Analysis::new(text.clone(), project::options_for(Some(path), overrides));
        if is_pipe || analysis.model().tree.root().has_pipe_syntax() {
            return Some(analysis);
        }
    }
    let imports_pipe =
        specifiers::all(&text).any(|it| specifiers::is_of_pipe_file(&text[it.range()]));
    (imports_pipe || has_aliases).then(|| Analysis::opaque(text))
}

/// Whether a `def` or a `composite` may stand in the text. Most files are spared the parsing.
fn may_declare(text: &str) -> bool {
    let mut places = ["def", "composite"].into_iter().flat_map(|it| text.match_indices(it));
    places.any(|(at, keyword)| {
        let rest = &text[at + keyword.len()..];
        !text[..at].ends_with(is_in_word)
            && !rest.starts_with(is_in_word)
            && rest.trim_start().starts_with(|it| is_in_word(it) || matches!(it, '/' | '\\'))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Dialect;

    #[test]
    fn any_of_pipes_constructs_gives_a_javascript_file_a_shadow() {
        let overrides = Overrides { dialect: Some(Dialect::Pipe), topic: None };
        let has_shadow =
            |text: &str| analyse(text.into(), Path::new("a.js"), &overrides, false).is_some();
        assert!(has_shadow("1 |> f"));
        assert!(has_shadow("export def twice(x) = $$ * 2"));
        assert!(has_shadow("composite /* of one */ one() { return 1; }"));
        assert!(!has_shadow("export default undefined"));
        assert!(!has_shadow("for (const def of all) {} // a composite key"));
    }
}
