//! The disk as the resolver may see it: the workspace, and nothing around it.

use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
};

use oxc_resolver::{FileMetadata, FileSystem, ResolveError};

use crate::{
    eval::{Workspace, imports::is_plain_file},
    project::real_path,
};

/// Every path in it is real, and found once, since a package may have a thousand files.
#[derive(Clone, Default)]
pub struct Confined {
    roots: Vec<PathBuf>,
    open: HashSet<PathBuf>,
    was_left: Arc<AtomicBool>,
    /// Where the resolver will look for each absolute `main` that Node would find outside.
    outside_mains: Arc<Mutex<HashSet<PathBuf>>>,
}

impl Confined {
    pub fn to(workspace: &Workspace) -> Self {
        Self {
            roots: workspace.roots.iter().map(|root| real_path(root)).collect(),
            open: workspace.buffers.iter().map(|(path, _)| real_path(path)).collect(),
            ..Self::default()
        }
    }

    pub fn holds(&self, real: &Path) -> bool {
        self.roots.iter().any(|root| real.starts_with(root))
    }

    pub fn is_open(&self, real: &Path) -> bool {
        self.open.contains(real)
    }

    pub fn has_file(&self, real: &Path) -> bool {
        self.is_open(real) || is_plain_file(real)
    }

    pub fn has_packages_above(&self) -> bool {
        let mut above = self.roots.iter().flat_map(|root| root.ancestors().skip(1));
        above.any(|folder| folder.join("node_modules").is_dir())
    }

    /// Whether anything outside was asked for since the last call.
    pub fn take_escape(&self) -> bool {
        self.was_left.swap(false, Ordering::Relaxed)
    }

    fn admit(&self, path: &Path) -> io::Result<PathBuf> {
        let real = real(path);
        if self.holds(&real) && !self.outside_mains.lock().is_ok_and(|all| all.contains(path)) {
            return Ok(real);
        }
        if !self.is_on_the_way_up(path) {
            self.was_left.store(true, Ordering::Relaxed);
        }
        Err(io::ErrorKind::NotFound.into())
    }

    /// The resolver joins even an absolute `main` to its package, and would go on to `index.js`.
    fn note_main(&self, manifest: &Path, bytes: &[u8]) -> Option<()> {
        let fields: serde_json::Value = serde_json::from_slice(bytes).ok()?;
        let main = Path::new(fields["main"].as_str()?);
        if main.has_root() && !self.holds(&real(main)) {
            let joined = manifest.with_file_name(format!("./{}", main.display()));
            self.outside_mains.lock().ok()?.insert(joined);
        }
        Some(())
    }

    /// Every search for a package looks at these, so asking for one is no attempt to leave.
    fn is_on_the_way_up(&self, path: &Path) -> bool {
        let is_sought = path.ends_with("package.json") || path.ends_with("node_modules");
        let folder = path.parent().filter(|_| is_sought).unwrap_or(path);
        !self.holds(folder) && self.roots.iter().any(|root| root.starts_with(folder))
    }
}

/// As `real_path`, in one step for a file that exists.
pub fn real(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| real_path(path))
}

impl FileSystem for Confined {
    fn new() -> Self {
        Self::default()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let real = Some(self.admit(path)?).filter(|real| is_plain_file(real));
        let bytes = fs::read(real.ok_or(io::ErrorKind::NotFound)?)?;
        self.note_main(path, &bytes);
        Ok(bytes)
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        String::from_utf8(self.read(path)?).map_err(io::Error::other)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        match self.admit(path)? {
            real if self.is_open(&real) => Ok(FileMetadata::new(true, false, false)),
            real => fs::metadata(real).map(FileMetadata::from),
        }
    }

    /// Links are followed here, so the resolver never meets one.
    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.metadata(path)
    }

    fn read_link(&self, _: &Path) -> Result<PathBuf, ResolveError> {
        Err(io::Error::from(io::ErrorKind::InvalidInput).into())
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.admit(path)
    }
}
