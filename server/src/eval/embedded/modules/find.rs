//! The file that a specifier names, by Node's rules and inside the workspace only.

use std::{
    cell::{OnceCell, RefCell},
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};

use oxc_resolver::{FileSystem, ResolveError, ResolveOptions, ResolverGeneric};
use url::Url;

use super::{
    confined::{Confined, real},
    refusal::Refusal,
};
use crate::{
    eval::{embedded::sources::Sources, imports::is_json},
    model::FileType,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Request {
    Import,
    Require,
}

impl Request {
    /// Also the condition that it selects in `exports`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Import => "import",
            Self::Require => "require",
        }
    }
}

pub struct Finder {
    sources: Rc<Sources>,
    disk: OnceCell<Confined>,
    /// One for each kind of request.
    resolvers: [OnceCell<ResolverGeneric<Confined>>; 2],
    module_folders: RefCell<HashMap<PathBuf, bool>>,
}

impl Finder {
    pub fn new(sources: Rc<Sources>) -> Self {
        let (disk, resolvers, module_folders) = Default::default();
        Self { sources, disk, resolvers, module_folders }
    }

    /// The real path of a file that may be loaded.
    pub fn find(&self, importer: &Path, specifier: &str, by: Request) -> Result<PathBuf, Refusal> {
        let path = self.locate(importer, specifier, by)?;
        match path.extension().and_then(|it| it.to_str()) {
            _ if FileType::recognise(&path).is_some() || is_json(&path) => Ok(path),
            Some("node" | "wasm") => Err(Refusal::Binary),
            _ => Err(Refusal::NotSource),
        }
    }

    /// The real path of a file in the workspace, of any kind.
    pub fn locate(
        &self,
        importer: &Path,
        specifier: &str,
        by: Request,
    ) -> Result<PathBuf, Refusal> {
        let folder = importer.parent().filter(|folder| folder.is_absolute());
        let folder = folder.or(self.sources.workspace.folder.as_deref()).ok_or(Refusal::Unsaved);
        let is_path = matches!(specifier.split('/').next(), Some("." | ".."))
            || Path::new(specifier).is_absolute();
        match Url::parse(specifier).ok().filter(|_| !is_path) {
            Some(url) if url.scheme() == "node" => Err(Refusal::BuiltIn),
            Some(url) if url.scheme() == "file" => {
                self.named(&url.to_file_path().map_err(|()| Refusal::Url)?, importer)
            }
            Some(_) => Err(Refusal::Url),
            None if !is_path => self.search(folder?, specifier, by),
            None if by == Request::Import => self.named(&folder?.join(specifier), importer),
            None => {
                let folder = folder?;
                // Otherwise `..` would first be tried as a file beside that folder.
                let slash = if specifier.ends_with('.') { "/" } else { "" };
                match self.search(folder, &format!("{specifier}{slash}"), by) {
                    Err(Refusal::NoPackage { .. }) => self.named(&folder.join(specifier), importer),
                    found => found,
                }
            }
        }
    }

    pub fn read(&self, path: &Path) -> Result<String, String> {
        let workspace = &self.sources.workspace;
        if self.disk().is_open(path) { workspace.read(path) } else { workspace.read_saved(path) }
    }

    /// Whether the nearest package.json has `"type": "module"`.
    pub fn holds_modules(&self, folder: &Path) -> bool {
        if !self.disk().holds(folder) || folder.ends_with("node_modules") {
            return false;
        }
        if let Some(&known) = self.module_folders.borrow().get(folder) {
            return known;
        }
        let answer = match self.disk().read(&folder.join("package.json")) {
            Ok(bytes) => serde_json::from_slice::<serde_json::Value>(&bytes)
                .is_ok_and(|manifest| manifest["type"] == "module"),
            Err(_) => folder.parent().is_some_and(|above| self.holds_modules(above)),
        };
        self.module_folders.borrow_mut().insert(folder.to_owned(), answer);
        answer
    }

    fn disk(&self) -> &Confined {
        self.disk.get_or_init(|| Confined::to(&self.sources.workspace))
    }

    /// The file at this path, or the one that TypeScript takes for it.
    fn named(&self, named: &Path, importer: &Path) -> Result<PathBuf, Refusal> {
        let (disk, path) = (self.disk(), real(named));
        // Checked first, so that the answer says nothing of which files exist outside.
        if !disk.holds(&path) {
            return Err(Refusal::Outside);
        }
        if disk.has_file(&path) {
            return Ok(path);
        }
        let other = self.sources.workspace.other_file(named, importer, |it| disk.holds(it));
        other.ok_or(Refusal::NoFile)
    }

    fn search(&self, folder: &Path, specifier: &str, by: Request) -> Result<PathBuf, Refusal> {
        let disk = self.disk();
        let resolver = self.resolvers[by as usize]
            .get_or_init(|| ResolverGeneric::new_with_file_system(disk.clone(), options(by)));
        disk.take_escape();
        let found = resolver.resolve(folder, specifier);
        // Whatever was found after that is not what Node would load.
        if disk.take_escape() {
            // Or the next search would take the file as missing, without asking.
            resolver.clear_cache();
            return Err(Refusal::Outside);
        }
        let path = real(found.map_err(|error| self.explain(error))?.path());
        if disk.holds(&path) { Ok(path) } else { Err(Refusal::Outside) }
    }

    fn explain(&self, error: ResolveError) -> Refusal {
        let short = |path: &Path| self.sources.workspace.shorten(path).display().to_string();
        match error {
            ResolveError::Builtin { .. } => Refusal::BuiltIn,
            ResolveError::NotFound(_) => {
                Refusal::NoPackage { may_be_above: self.disk().has_packages_above() }
            }
            ResolveError::PackagePathNotExported { .. } => Refusal::NotExported,
            ResolveError::PackageImportNotDefined(..) => Refusal::NotInImports,
            ResolveError::InvalidPackageTarget(target, _, manifest) => {
                match self.disk().holds(&real(&manifest.with_file_name(&target))) {
                    true => Refusal::Other(format!(
                        "{} maps it to `{target}`, which is no path inside the package.",
                        short(&manifest)
                    )),
                    false => Refusal::Outside,
                }
            }
            ResolveError::Json(error) => {
                Refusal::Other(format!("{} is not JSON: {}", short(&error.path), error.message))
            }
            other => Refusal::Other(other.to_string()),
        }
    }
}

fn options(by: Request) -> ResolveOptions {
    ResolveOptions {
        condition_names: ["node", "module-sync", by.keyword()].map(str::to_owned).into(),
        builtin_modules: true,
        node_path: false,
        symlinks: false,
        ..ResolveOptions::default()
    }
}
