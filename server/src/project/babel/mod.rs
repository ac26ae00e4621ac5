//! What Babel would be told about a file, by its own configurations or by a bundler's.

mod bundlers;
mod conditions;
mod findings;
mod options;
mod read;
mod scripts;
mod search;
mod strings;
mod typescript;
mod values;

use std::{path::Path, sync::Arc};

pub use findings::Verdict;

use self::{
    conditions::Fit,
    findings::{Configuration, verdict},
    scripts::Scripts,
};
use super::{
    folders::{self, Folder},
    stamp::Stamps,
};
use crate::analysis;

const MANIFEST: &str = "package.json";
const IGNORE: &str = ".babelignore";

/// These hold for their own package. Babel refuses two in one folder, and we take the first.
const RELATIVE: [&str; 7] = [
    ".babelrc",
    ".babelrc.json",
    ".babelrc.js",
    ".babelrc.cjs",
    ".babelrc.mjs",
    ".babelrc.cts",
    MANIFEST,
];

const PROJECT_WIDE: [&str; 7] = [
    "babel.config.json",
    "babel.config.js",
    "babel.config.cjs",
    "babel.config.mjs",
    "babel.config.cts",
    "babel.config.mts",
    "babel.config.ts",
];

pub fn file_globs() -> impl Iterator<Item = String> {
    let names = RELATIVE.into_iter().chain(PROJECT_WIDE).chain([IGNORE]);
    names.map(str::to_owned).chain(bundlers::globs())
}

/// The configurations in one folder.
pub struct Babel {
    is_package: bool,
    relative: Option<Configuration>,
    project_wide: Option<Configuration>,
    ignore: Option<Configuration>,
    bundled: Vec<Configuration>,
}

impl Babel {
    pub fn read(folder: &Path, stamps: &mut Stamps) -> Self {
        let mut first = |names: [&str; 7]| {
            let mut files = names.into_iter().map(|name| folder.join(name));
            files.find_map(|file| with_scripts(&file, stamps, |it| read::babel(it, &file)))
        };
        let (relative, project_wide) = (first(RELATIVE), first(PROJECT_WIDE));
        let ignore = Some(folder.join(IGNORE)).filter(|it| stamps.is_file(it));
        let is_package = stamps.is_file(&folder.join(MANIFEST));

        let mut files = stamps.list(folder, bundlers::files_in);
        if is_package {
            files.push(folder.join(MANIFEST));
            for inner in bundlers::FOLDERS {
                files.extend(stamps.list(&folder.join(inner), bundlers::files_in));
            }
        }
        let read = |file: &Path| with_scripts(file, stamps, |it| read::bundler(it, file, folder));
        let bundled = files.iter().map(AsRef::as_ref).filter_map(read).flatten().collect();
        let ignore = ignore.and_then(|it| read::babelignore(&it));
        Self { is_package, relative, project_wide, ignore, bundled }
    }
}

fn with_scripts<T: Send>(
    file: &Path,
    stamps: &mut Stamps,
    read: impl FnOnce(&Scripts) -> Option<T> + Send,
) -> Option<T> {
    stamps.is_file(file).then_some(())?;
    analysis::on_large_stack(|| {
        let scripts = Scripts::default();
        let result = read(&scripts);
        stamps.append(scripts.stamps.take());
        result
    })
}

/// On the caller's stack, since a thread for each input would be most of the work.
#[cfg(fuzzing)]
pub fn read_babel_configuration(file: &Path) {
    read::babel(&Scripts::default(), file);
    read::bundler(&Scripts::default(), file, file.parent().unwrap_or(file));
}

/// The first configuration that names a dialect for a normalised path, or else that could hide one.
pub fn verdict_for(path: &Path) -> Option<Verdict> {
    let folders: Vec<_> = folders::around(path).collect();
    let chains = chains(&folders);
    let own = chains.iter().filter_map(|chain| verdict(chain, path));
    let bundled = folders.iter().filter_map(|it| by_bundlers(&it.babel.bundled, path));
    let mut hidden = None;
    for verdict in own.chain(bundled) {
        if matches!(verdict, Verdict::Named { .. }) {
            return Some(verdict);
        }
        hidden = hidden.or(Some(verdict));
    }
    hidden
}

/// What Babel merges for a file in these folders, for each folder that it may be run in.
/// The likeliest is that of the nearest `babel.config.*`.
fn chains(folders: &[Arc<Folder>]) -> Vec<Vec<&Configuration>> {
    let inside = folders.iter().take_while(|it| !it.path.ends_with("node_modules")).count();
    let top = folders[..inside].iter().position(|it| it.babel.is_package);
    let package = &folders[..top.map_or(inside, |it| it + 1)];
    let relative = [
        package.iter().find_map(|it| it.babel.relative.as_ref()),
        package.iter().find_map(|it| it.babel.ignore.as_ref()),
    ];
    let relative: Vec<_> = relative.into_iter().flatten().collect();

    let mut roots = folders.iter().filter_map(|it| it.babel.project_wide.as_ref());
    let Some(root) = roots.next() else { return vec![relative] };
    let merged = [&[root], &relative[..]].concat();
    let mut chains = match &root.babelrc_roots {
        _ if root.forbids_babelrc => vec![vec![root]],
        Some(roots) if package.iter().any(|it| roots.fit(&it.path) != Fit::No) => vec![merged],
        Some(_) => vec![vec![root]],
        None if package.iter().any(|it| it.path == root.folder) => vec![merged],
        // Only a Babel that is run inside the package reads its `.babelrc`.
        None => vec![vec![root], relative],
    };
    chains.extend(roots.map(|it| vec![it]));
    chains
}

/// Rules and builds are alternatives, so those that name a dialect must agree.
fn by_bundlers(configurations: &[Configuration], path: &Path) -> Option<Verdict> {
    let mut verdicts = configurations.iter().filter_map(|it| Some((verdict(&[it], path)?, it)));
    let (first, owner) = verdicts.next()?;
    let mut found = first;
    for (next, _) in verdicts {
        match (&found, next) {
            (Verdict::Hidden { .. }, next @ Verdict::Named { .. }) => found = next,
            (Verdict::Named { dialect: earlier, .. }, Verdict::Named { dialect, file })
                if *earlier != dialect =>
            {
                return Some(Verdict::Hidden { folder: owner.folder.clone(), file });
            }
            _ => {}
        }
    }
    Some(found)
}
