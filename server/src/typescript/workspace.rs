//! The files on disk: which have changed, and which TypeScript cannot read as they are.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, Instant},
};

use crate::{
    analysis::Analysis,
    model::{FileKind, FileType},
    project::{self, Overrides, Stamp, specifiers},
    text::{BYTE_ORDER_MARK, is_in_word},
};

const MAX_FILE_BYTES: u64 = 4 << 20;

/// As numbered in `workspace/didChangeWatchedFiles`.
#[derive(Clone, Copy)]
pub enum Change {
    Created = 1,
    Changed = 2,
    Deleted = 3,
}

#[derive(Default)]
pub struct Workspace {
    files: HashMap<PathBuf, File>,
    next_scan: Option<Instant>,
    /// Imports that are still to be followed.
    imported: Vec<PathBuf>,
}

struct File {
    stamp: Stamp,
    /// For a file that needs a shadow.
    analysis: Option<Arc<Analysis>>,
}

impl Workspace {
    /// Unless `is_thorough`, a scan waits until it costs no more than a twentieth of the time.
    pub fn scan(
        &mut self,
        folders: &[PathBuf],
        overrides: &Overrides,
        is_thorough: bool,
    ) -> Vec<(PathBuf, Change)> {
        let started = Instant::now();
        if !is_thorough && self.next_scan.is_some_and(|next| started < next) {
            return Vec::new();
        }
        let found = project::first_files_in(folders).filter(|it| is_wanted(it));
        let mut paths: Vec<_> = found.chain(self.files.keys().cloned()).collect();
        paths.sort();
        paths.dedup();
        let changes: Vec<_> = paths
            .into_iter()
            .filter_map(|path| Some((path.clone(), self.refresh(&path, overrides)?)))
            .collect();
        let is_first = self
            .next_scan
            .replace(
                Instant::now()
                    + (started.elapsed() * 20)
                        .clamp(Duration::from_millis(250), Duration::from_secs(30)),
            )
            .is_none();
        if is_first { Vec::new() } else { changes }
    }

    pub fn note_imports(&mut self, text: &str, path: &Path) {
        self.imported.extend(specifiers::imported_files(text, path));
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

    fn refresh(&mut self, path: &Path, overrides: &Overrides) -> Option<Change> {
        let Some(stamp) = Stamp::of(path) else {
            return self.files.remove(path).map(|_| Change::Deleted);
        };
        if self.files.get(path).is_some_and(|it| it.stamp == stamp) {
            return None;
        }
        let text = (stamp.bytes <= MAX_FILE_BYTES).then(|| read(path)).flatten();
        let text = text.inspect(|it| self.note_imports(it, path));
        let analysis = text.and_then(|it| analyse(it, path, overrides)).map(Arc::new);
        let old = self.files.insert(path.to_owned(), File { stamp, analysis });
        Some(if old.is_some() { Change::Changed } else { Change::Created })
    }
}

fn is_wanted(path: &Path) -> bool {
    FileType::recognise(path).is_some()
        || path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"))
}

fn read(path: &Path) -> Option<String> {
    let text = project::read_source(path)
        .ok()
        .filter(|_| path.extension().is_some_and(|it| it != "json"))?;
    // Editors give a byte-order mark no column.
    Some(text.strip_prefix(BYTE_ORDER_MARK).map_or(text.clone(), str::to_owned))
}

fn analyse(text: String, path: &Path, overrides: &Overrides) -> Option<Analysis> {
    let kind = FileType::recognise(path).map(|it| it.kind);
    let is_pipe = kind == Some(FileKind::Pipe) || (kind.is_some() && text.contains("|>"));
    if is_pipe || (kind.is_some() && may_declare(&text)) {
        let analysis = Analysis::new(text.clone(), project::options_for(Some(path), overrides));
        if is_pipe || analysis.model().tree.root().has_pipe_syntax() {
            return Some(analysis);
        }
    }
    let imports_pipe = specifiers::of_pipe_files(&text).next().is_some();
    imports_pipe.then(|| Analysis::opaque(text))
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
        let has_shadow = |text: &str| analyse(text.into(), Path::new("a.js"), &overrides).is_some();
        assert!(has_shadow("1 |> f"));
        assert!(has_shadow("export def twice(x) = $$ * 2"));
        assert!(has_shadow("composite /* of one */ one() { return 1; }"));
        assert!(!has_shadow("export default undefined"));
        assert!(!has_shadow("for (const def of all) {} // a composite key"));
    }
}
