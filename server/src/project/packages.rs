//! Notices that packages were installed or removed, without reading them.

use std::{
    collections::{BTreeSet, HashMap},
    fs,
    path::{Path, PathBuf},
};

use super::Stamp;

/// What npm, pnpm and Yarn rewrite with each installation.
const RECORDS: [&str; 4] =
    [".package-lock.json", ".modules.yaml", ".yarn-state.yml", ".yarn-integrity"];

/// What the `node_modules` in and above some folders hold.
#[derive(Default)]
pub struct Installed(HashMap<PathBuf, Contents>);

#[derive(PartialEq)]
struct Contents {
    packages: BTreeSet<PathBuf>,
    records: [Option<Stamp>; RECORDS.len()],
}

impl Installed {
    pub fn around(folders: &[PathBuf]) -> Self {
        let all: BTreeSet<_> = folders.iter().flat_map(|it| it.ancestors()).collect();
        Self(
            all.into_iter().map(|it| (it.to_owned(), contents(&it.join("node_modules")))).collect(),
        )
    }

    /// By the folders that both have looked at.
    pub fn differs_from(&self, other: &Self) -> bool {
        self.0.iter().any(|(folder, own)| other.0.get(folder).is_some_and(|it| it != own))
    }
}

fn contents(modules: &Path) -> Contents {
    let begins = |path: &Path, first: char| {
        path.file_name().is_some_and(|it| it.to_string_lossy().starts_with(first))
    };
    let list =
        |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.path());
    // Tools keep their caches under names with a dot.
    let mut packages: BTreeSet<_> = list(modules).filter(|it| !begins(it, '.')).collect();
    let scoped: Vec<_> =
        packages.iter().filter(|it| begins(it, '@')).flat_map(|it| list(it)).collect();
    packages.extend(scoped);
    Contents { packages, records: RECORDS.map(|it| Stamp::of(&modules.join(it))) }
}
