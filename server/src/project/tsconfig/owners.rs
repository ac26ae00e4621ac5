//! The configuration that a file belongs to, as TypeScript's server chooses it.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::config::{Config, NAME};

/// Remembers what it has read, so make a new one once a configuration may have changed.
#[derive(Default)]
pub struct Owners {
    /// Each folder's own configuration, followed by those that it refers to.
    in_folder: HashMap<PathBuf, Vec<Arc<Config>>>,
    of_file: HashMap<PathBuf, Option<Arc<Config>>>,
}

impl Owners {
    pub fn of(&mut self, file: &Path) -> Option<Arc<Config>> {
        if let Some(known) = self.of_file.get(file) {
            return known.clone();
        }
        let owner = self.around(file).into_iter().find(|it| it.covers(file));
        self.of_file.insert(file.to_owned(), owner.clone());
        owner
    }

    /// Those above `file` and those that they refer to, the nearest first.
    pub fn around(&mut self, file: &Path) -> Vec<Arc<Config>> {
        let folders = file.ancestors().skip(1).take_while(|it| !it.ends_with("node_modules"));
        let mut configs_in = |folder: &Path| {
            self.in_folder.entry(folder.to_owned()).or_insert_with(|| read_all(folder)).clone()
        };
        folders.flat_map(&mut configs_in).collect()
    }
}

fn read_all(folder: &Path) -> Vec<Arc<Config>> {
    let own = [NAME, "jsconfig.json"].into_iter().map(|it| folder.join(it)).find(|it| it.is_file());
    let (mut paths, mut configs, mut next) = (Vec::from_iter(own), Vec::new(), 0);
    while let Some(path) = paths.get(next) {
        next += 1;
        let Ok(config) = Config::read(path) else { continue };
        for reference in &config.references {
            if !paths.contains(reference) {
                paths.push(reference.clone());
            }
        }
        configs.push(Arc::new(config));
    }
    configs
}
