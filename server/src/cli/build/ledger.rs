//! What `build` has written into a folder, and so may replace or remove. A file of any kind is
//! known by a digest, which the folder's ledger keeps between builds.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{self, Read, Seek, Write},
    path::{Path, PathBuf},
    sync::Mutex,
};

use url::Url;
use xxhash_rust::xxh3::Xxh3;

use super::signature;
use crate::{project, sync::lock};

const NAME: &str = ".pipe-build";
const HEADING: &str = "# The files that `pipe-lsp build` wrote here, and may replace.";

/// By the file's URL from the folder, which is one word of ASCII on every system.
type Digests = BTreeMap<String, String>;

/// A file to write, with its absolute path.
pub type Output = (PathBuf, Vec<u8>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Author {
    /// There is no such file.
    Nobody,
    Build,
    BuildThenAnother,
    Another,
}

pub struct Ledger {
    /// Absolute, with links resolved.
    pub folder: PathBuf,
    folder_url: String,
    known: Digests,
    /// Since the ledger was read. A removed file has no digest.
    changes: Mutex<BTreeMap<String, Option<String>>>,
}

impl Ledger {
    pub fn of(out_dir: &Path) -> Self {
        let folder = project::real_path(out_dir);
        let read = || {
            let path = Some(folder.join(NAME)).filter(|it| it.is_file())?;
            let mut file = File::open(path).ok()?;
            let _ = file.lock_shared();
            read_digests(&mut file).ok()
        };
        let known = read().unwrap_or_default();
        let folder_url = Url::from_directory_path(&folder).map(String::from).unwrap_or_default();
        Self { folder, folder_url, known, changes: Mutex::default() }
    }

    pub fn wrote(&self, file: &Path) -> bool {
        self.author(file) == Author::Build
    }

    /// Writes the outputs of one source in order, or none if another's file is in the way.
    /// An error continues the words "building a.pipe".
    pub fn write(&self, outputs: &[Output]) -> Result<(), String> {
        // The last is the one that the others serve, so it is the one to name.
        for (file, contents) in outputs.iter().rev() {
            let reason = match self.author(file) {
                Author::Nobody | Author::Build => continue,
                _ if contents_of(file).as_ref() == Some(contents) => continue,
                Author::BuildThenAnother => "has changed since `build` wrote it",
                Author::Another => "`build` did not write",
            };
            return Err(format!(
                "would overwrite {}, which {reason}; remove it, or choose another `--out-dir`",
                file.display()
            ));
        }
        outputs.iter().try_for_each(|(file, contents)| {
            let write = || {
                fs::create_dir_all(file.parent().unwrap_or(&self.folder))?;
                project::write_whole(file, contents)
            };
            // The folder may be removed between the two steps.
            (write().or_else(|_| write()))
                .map_err(|error| format!("failed: cannot write {}: {error}", file.display()))?;
            lock(&self.changes).insert(self.key(file), Some(digest(contents)));
            Ok(())
        })
    }

    /// Removes those of `files` that `build` wrote.
    pub fn remove(&self, files: &[PathBuf]) {
        let own: Vec<_> = files.iter().filter(|it| self.wrote(it)).collect();
        for file in own {
            if fs::remove_file(file).is_ok() {
                lock(&self.changes).insert(self.key(file), None);
            }
        }
    }

    /// Adds to what the ledger holds by now, since other builds may share the folder.
    pub fn save(self) -> Result<(), String> {
        let changes = std::mem::take(&mut *lock(&self.changes));
        if changes.is_empty() {
            return Ok(());
        }
        let path = self.folder.join(NAME);
        let save = || {
            if path.symlink_metadata().is_ok_and(|it| !it.is_file()) {
                return Err(io::Error::other("it is not a regular file"));
            }
            let mut file =
                File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
            // Not every file system has locks.
            let _ = file.lock();
            let mut digests = read_digests(&mut file)?;
            for (key, digest) in changes {
                match digest {
                    Some(digest) => digests.insert(key, digest),
                    None => digests.remove(&key),
                };
            }
            let lines = digests.iter().map(|(key, digest)| format!("{digest} {key}\n"));
            let text: String = std::iter::once(format!("{HEADING}\n")).chain(lines).collect();
            file.rewind()?;
            file.write_all(text.as_bytes())?;
            file.set_len(text.len() as u64)
        };
        match save() {
            // The folder has gone, with all that there was to record.
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            saved => saved.map_err(|error| format!("cannot write {}: {error}", path.display())),
        }
    }

    fn author(&self, file: &Path) -> Author {
        if file.symlink_metadata().is_err() {
            return Author::Nobody;
        }
        let Some(contents) = contents_of(file) else { return Author::Another };
        let is_listed = self.known.contains_key(&self.key(file));
        // An older version, a checkout or an interrupted build leaves a script and its map that
        // are both news to the ledger. A listed script that has changed alone was edited.
        let has_signed_map = || {
            let path = signature::map_path(file);
            contents_of(&path).is_some_and(|map| {
                signature::is_our_map(&path, &map) && !(is_listed && self.lists(&path, &map))
            })
        };
        if self.lists(file, &contents)
            || signature::is_our_map(file, &contents)
            || signature::names_its_map(file, &contents) && has_signed_map()
        {
            Author::Build
        } else if is_listed {
            Author::BuildThenAnother
        } else {
            Author::Another
        }
    }

    fn lists(&self, file: &Path, contents: &[u8]) -> bool {
        self.known.get(&self.key(file)).is_some_and(|it| *it == digest(contents))
    }

    fn key(&self, file: &Path) -> String {
        let url = Url::from_file_path(file).map(String::from).unwrap_or_default();
        url.strip_prefix(&self.folder_url).unwrap_or(&url).to_owned()
    }
}

/// Reading anything but a regular file could wait for ever.
fn contents_of(file: &Path) -> Option<Vec<u8>> {
    file.is_file().then(|| fs::read(file).ok())?
}

/// Passes over damaged lines, such as the marks of a merge.
fn read_digests(file: &mut File) -> io::Result<Digests> {
    let mut text = String::new();
    file.read_to_string(&mut text)?;
    if !text.is_empty() && !text.contains(HEADING) {
        return Err(io::Error::other("`build` did not write it; move it away"));
    }
    let entries = text.lines().filter_map(|line| line.split_once(' '));
    let sound = entries.filter(|(digest, _)| u128::from_str_radix(digest, 16).is_ok());
    Ok(sound.map(|(digest, key)| (key.to_owned(), digest.to_owned())).collect())
}

/// Leaves out carriage returns, which git adds to a committed output on Windows.
fn digest(contents: &[u8]) -> String {
    let mut hasher = Xxh3::new();
    let mut start = 0;
    for end in memchr::memchr_iter(b'\r', contents).chain([contents.len()]) {
        hasher.update(&contents[start..end]);
        start = end + 1;
    }
    format!("{:032x}", hasher.digest128())
}
