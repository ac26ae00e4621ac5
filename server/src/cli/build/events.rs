//! Says when it is time to look at the files again. The system watches a folder and not its name,
//! so the watches are set anew whenever a folder on the way to a watched place comes or goes.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher, event::ModifyKind};

use crate::project::real_path;

/// An editor saves in several steps.
const SETTLING: Duration = Duration::from_millis(40);
const LONGEST_SETTLING: Duration = Duration::from_secs(1);

/// Absolute paths, which need not exist.
#[derive(Clone, PartialEq, Eq)]
pub struct Places {
    /// Watched with all that they hold.
    pub trees: Vec<PathBuf>,
    /// Files, and folders whose own entries are enough.
    pub others: BTreeSet<PathBuf>,
}

pub struct Events {
    /// For each event, whether it outdates the watches.
    receiver: Receiver<bool>,
    _watcher: RecommendedWatcher,
}

impl Events {
    pub fn at(places: &Places) -> notify::Result<Self> {
        let trees: Vec<_> = places.trees.iter().map(|it| real_path(it)).collect();
        // A link on the way can be replaced too. The folders above may hold the configuration.
        let named = places.trees.iter().chain(&places.others).flat_map(|it| it.ancestors());
        let ways: BTreeSet<_> = named
            .flat_map(|it| [real_path(it), super::plan::located(it)])
            .flat_map(|it| it.ancestors().map(Path::to_owned).collect::<Vec<_>>())
            .collect();

        let (sender, receiver) = mpsc::channel();
        let moving = ways.clone();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            // Building reads the sources, which is an event too.
            if !event.as_ref().is_ok_and(|it| it.kind.is_access()) {
                let _ = sender.send(event.map_or(true, |it| outdates_watches(&it, &moving)));
            }
        })?;
        // Parents come first, so a folder that is made meanwhile is either seen or reported.
        for folder in ways.iter().filter(|it| it.is_dir() && !it.is_symlink()) {
            match trees.iter().filter(|tree| folder.starts_with(tree)).min() {
                // Not all of these can be read.
                None => drop(watcher.watch(folder, RecursiveMode::NonRecursive)),
                Some(tree) if tree == folder => watcher.watch(folder, RecursiveMode::Recursive)?,
                Some(_) => {}
            }
        }
        Ok(Self { receiver, _watcher: watcher })
    }

    /// Waits for something to happen and settle. Gives itself back if its watches still hold.
    pub fn wait(self) -> Option<Self> {
        let mut is_outdated = self.receiver.recv().ok()?;
        let start = Instant::now();
        while start.elapsed() < LONGEST_SETTLING
            && let Ok(outdates) = self.receiver.recv_timeout(SETTLING)
        {
            is_outdated |= outdates;
        }
        (!is_outdated).then_some(self)
    }
}

fn outdates_watches(event: &Event, ways: &BTreeSet<PathBuf>) -> bool {
    use EventKind::{Create, Modify, Remove};
    let moves = matches!(event.kind, Create(_) | Remove(_) | Modify(ModifyKind::Name(_)));
    event.need_rescan() || moves && event.paths.iter().any(|it| ways.contains(it))
}
