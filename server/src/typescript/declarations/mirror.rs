//! A temporary picture of the file system in which some files differ. The folders on the way to
//! those are real, and all else in them is a link, so every relative path leads where it did.

use std::{
    collections::{BTreeSet, HashSet},
    fs, io,
    path::{Component, Path, PathBuf},
};

use tempfile::TempDir;

use crate::project::real_path;

/// Looked for by name in a folder that cannot be listed.
const LANDMARKS: [&str; 2] = ["node_modules", "package.json"];

pub struct Mirror {
    _temporary: TempDir,
    home: PathBuf,
    /// These two hold the originals' paths, which are absolute.
    folders: BTreeSet<PathBuf>,
    taken: HashSet<PathBuf>,
}

impl Mirror {
    pub fn new() -> io::Result<Self> {
        let temporary = tempfile::Builder::new().prefix("pipe-declarations-").tempdir()?;
        let home = real_path(temporary.path());
        Ok(Self { _temporary: temporary, home, folders: BTreeSet::new(), taken: HashSet::new() })
    }

    pub fn root(&self) -> PathBuf {
        self.home.join("in")
    }

    pub fn out_dir(&self) -> PathBuf {
        self.home.join("out")
    }

    /// The top of the real file system. As `rootDir`, it keeps every output under `out_dir`.
    pub fn top(&self) -> &Path {
        self.home.ancestors().last().unwrap_or(&self.home)
    }

    pub fn emitted(&self, place: &Path) -> PathBuf {
        self.out_dir().join(place.strip_prefix(self.top()).unwrap_or(place))
    }

    pub fn place(&self, original: &Path) -> PathBuf {
        let names = original.components().filter(|it| matches!(it, Component::Normal(_)));
        self.root().join(names.collect::<PathBuf>())
    }

    /// `text` with the originals' paths for the mirror's.
    pub fn unmirrored(&self, text: &str) -> String {
        text.replace(&self.root().to_string_lossy().replace('\\', "/"), "")
    }

    pub fn folders(&self) -> impl Iterator<Item = &PathBuf> {
        self.folders.iter()
    }

    pub fn is_taken(&self, file: &Path) -> bool {
        self.taken.contains(file)
    }

    /// Makes `folder` a real one.
    pub fn open(&mut self, folder: &Path) -> io::Result<()> {
        if !self.folders.contains(folder) {
            fs::create_dir_all(self.place(folder))?;
            self.folders.extend(folder.ancestors().map(Path::to_owned));
        }
        Ok(())
    }

    /// The first text for a file stays. Must come before [`Mirror::link_the_rest`].
    pub fn write(&mut self, file: &Path, text: &str) -> io::Result<()> {
        self.open(file.parent().unwrap_or(file))?;
        self.hide(file);
        match create(&self.place(file), text) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(()),
            written => written,
        }
    }

    pub fn hide(&mut self, file: &Path) {
        self.taken.insert(file.to_owned());
    }

    pub fn link_the_rest(&self) -> io::Result<()> {
        for folder in &self.folders {
            let entries: Vec<_> = match fs::read_dir(folder) {
                Ok(entries) => entries.filter_map(|it| Some(it.ok()?.path())).collect(),
                Err(_) => LANDMARKS.iter().map(|it| folder.join(it)).collect(),
            };
            for entry in entries.iter().filter(|it| !self.is_taken(it) && **it != self.home) {
                match link(entry, &self.place(entry)) {
                    Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                        let reason = format!("cannot link to {}: {error}", entry.display());
                        return Err(io::Error::other(reason));
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

/// Never writes through a link, which would lead to the user's own file.
pub fn create(place: &Path, text: &str) -> io::Result<()> {
    io::Write::write_all(&mut fs::File::create_new(place)?, text.as_bytes())
}

#[cfg(unix)]
fn link(original: &Path, place: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(original, place)
}

#[cfg(windows)]
fn link(original: &Path, place: &Path) -> io::Result<()> {
    use std::os::windows::fs::{symlink_dir, symlink_file};
    if original.is_dir() { symlink_dir(original, place) } else { symlink_file(original, place) }
}
