//! One run of `record`, and the folder in which its processes leave their pieces.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    env, fs, io,
    path::{Path, PathBuf},
    time::SystemTime,
};

use serde::Deserialize;
use tempfile::TempDir;

use super::{History, Recording, Source, fingerprint, name_of, store};
use crate::{
    model::{Model, Pipeline},
    project::{Stamp, real_path},
    text::{BYTE_ORDER_MARK, Span},
};

/// Holds the session's folder.
pub const SESSION_VARIABLE: &str = "PIPE_LSP_RECORDING";

/// What one thread has seen of one source so far, in the file `KEY.THREAD.piece`. When the thread
/// ends, so does the name: in `.ended`.
#[derive(Deserialize)]
struct Piece {
    /// In milliseconds.
    began: u64,
    #[serde(skip)]
    is_final: bool,
    histories: Vec<History>,
}

/// What all threads have seen of one version of one file.
#[derive(Default)]
struct Seen {
    ended: Vec<History>,
    running: BTreeMap<PathBuf, (Stamp, Piece)>,
}

pub struct Session {
    folder: TempDir,
    by_key: HashMap<String, Seen>,
    /// For each file, when the version that is stored was compiled.
    stored: HashMap<PathBuf, SystemTime>,
}

/// For the compiler: returns the key to compile with, if a session is open.
pub fn note_source(path: &Path, model: &Model) -> Option<String> {
    let folder = PathBuf::from(env::var_os(SESSION_VARIABLE)?);
    let text = model.text().trim_start_matches(BYTE_ORDER_MARK);
    let mark = model.text().len() - text.len();
    let spans = |pipeline: &Pipeline| {
        let all = pipeline.stages.iter().map(|it| model.node(it.step.node).span());
        all.map(|it| Span::new(it.start.saturating_sub(mark), it.end.saturating_sub(mark)))
            .collect()
    };
    let source = Source {
        path: real_path(path),
        fingerprint: fingerprint(text.as_bytes()),
        pipelines: model.pipelines.iter().map(spans).collect(),
    };
    let json = serde_json::to_vec(&source).ok()?;
    let key = format!("{}{}", &name_of(&source.path)[..8], &fingerprint(&json)[..16]);
    store::write_private(&folder.join(format!("{key}.source")), &json).ok()?;
    Some(key)
}

impl Session {
    pub fn open() -> io::Result<Self> {
        let store = store::create_folder()?;
        store::prune(&store);
        let folder = tempfile::Builder::new().prefix("session-").tempdir_in(store)?;
        Ok(Self { folder, by_key: HashMap::new(), stored: HashMap::new() })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn has_stored(&self) -> bool {
        !self.stored.is_empty()
    }

    /// Stores the recording of each file that has new pieces.
    pub fn collect(&mut self) -> io::Result<()> {
        let paths = fs::read_dir(self.folder())?.flatten().map(|it| it.path());
        let paths: Vec<_> = paths
            .filter(|it| it.extension().is_some_and(|it| it == "piece" || it == "ended"))
            .collect();
        let changed: BTreeSet<_> = paths.into_iter().filter_map(|it| self.take_in(it)).collect();
        changed.iter().try_for_each(|key| self.store(key))
    }

    /// The key of the piece, if it is new.
    fn take_in(&mut self, path: PathBuf) -> Option<String> {
        let key = path.file_name()?.to_str()?.split('.').next()?.to_owned();
        let (seen, stamp) = (self.by_key.entry(key.clone()).or_default(), Stamp::of(&path)?);
        let (thread, is_final) = (path.with_extension("ended"), path.extension()? == "ended");
        if let Some((_, piece)) = seen.running.get_mut(&thread).filter(|(known, _)| *known == stamp)
        {
            piece.is_final |= is_final;
            return None;
        }
        let piece = serde_json::from_slice(&fs::read(&path).ok()?).ok()?;
        seen.running.insert(thread, (stamp, Piece { is_final, ..piece }));
        Some(key)
    }

    fn store(&mut self, key: &str) -> io::Result<()> {
        let noted = self.folder().join(format!("{key}.source"));
        let (Some(seen), Ok(json)) = (self.by_key.get_mut(key), fs::read(&noted)) else {
            return Ok(());
        };
        let (source, compiled): (Source, _) =
            (serde_json::from_slice(&json)?, noted.metadata()?.modified()?);
        let mut ended: Vec<_> =
            seen.running.extract_if(.., |_, (_, piece)| piece.is_final).collect();
        ended.sort_by_key(|(_, (_, piece))| piece.began);
        for (path, (_, piece)) in ended {
            append(&mut seen.ended, &piece);
            fs::remove_file(path)?;
        }
        let mut running: Vec<_> = seen.running.values().map(|(_, piece)| piece).collect();
        running.sort_by_key(|it| it.began);
        let mut histories = seen.ended.clone();
        running.into_iter().for_each(|it| append(&mut histories, it));
        // A watching test runner compiles version after version.
        if self.stored.get(&source.path).is_some_and(|newest| *newest > compiled) {
            return Ok(());
        }
        self.stored.insert(source.path.clone(), compiled);
        store::write(&Recording { source, histories })
    }
}

fn append(histories: &mut Vec<History>, piece: &Piece) {
    for later in &piece.histories {
        match histories.binary_search_by_key(&later.pipeline, |it| it.pipeline) {
            Ok(index) => histories[index].append(later),
            Err(index) => histories.insert(index, later.clone()),
        }
    }
}
