//! Imports that reach a Pipe file without naming it outright: `#lib/a.pipe`, `@/a.pipe`, a package
//! of the workspace. TypeScript looks those up on disk, where no shadow is.

use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};

use crate::{
    model::{FileKind, FileType},
    project::{Resolver, real_path, specifiers},
};

/// For each such specifier of a file, a relative one.
pub type Aliases = BTreeMap<String, String>;

/// Remembers its answers, so make a new one once they may have changed.
pub struct AliasFinder {
    resolver: Resolver,
    /// By the importer's folder and the specifier.
    known: HashMap<(PathBuf, String), Option<String>>,
}

impl Default for AliasFinder {
    fn default() -> Self {
        Self {
            resolver: Resolver::new(&["types", "import", "node", "default"]),
            known: HashMap::new(),
        }
    }
}

/// The specifiers that must be looked up.
pub fn candidates(text: &str) -> Vec<String> {
    let all = specifiers::all(text).map(|it| &text[it.range()]);
    all.filter(|it| !specifiers::is_of_pipe_file(it) && !it.contains(['?', '!']))
        .map(str::to_owned)
        .collect()
}

impl AliasFinder {
    pub fn among(&mut self, candidates: &[String], importer: &Path) -> Aliases {
        let folder = importer.parent().unwrap_or(importer);
        let mut alias = |specifier: &String| {
            let entry = self.known.entry((folder.to_owned(), specifier.clone()));
            let relative = entry.or_insert_with(|| {
                let target = self.resolver.resolve(importer, specifier).ok()?;
                FileType::recognise(&target).filter(|it| it.kind == FileKind::Pipe)?;
                leading_to(folder, &target)
            });
            Some((specifier.clone(), relative.clone()?))
        };
        candidates.iter().filter_map(&mut alias).collect()
    }
}

/// In a workspace behind a link, the way stays behind it: a file must not get two shadows.
fn leading_to(folder: &Path, target: &Path) -> Option<String> {
    let inside = specifiers::between(&real_path(folder), target)?;
    match real_path(&specifiers::joined(folder, &inside)) == target {
        true => Some(inside),
        false => specifiers::between(folder, target),
    }
}
