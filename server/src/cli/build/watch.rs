//! `build --watch`. An event only says that it is time to look; what to build is decided from the
//! files themselves, so a lost or repeated event does no harm.

use std::{collections::HashMap, fs, path::Path, sync::mpsc, time::Duration};

use notify::{EventKind, RecursiveMode, Watcher};

use super::{
    Args, build_all,
    plan::{self, Task, map_path},
};
use crate::{
    cli::{Outcome, Status, output},
    project::{self, Choice, Stamp},
};

/// An editor saves in several steps.
const SETTLING: Duration = Duration::from_millis(40);
const MOST_SETTLING_EVENTS: usize = 10_000;

pub fn watch(args: &Args) -> Outcome {
    let (sender, events) = mpsc::channel();
    let handle = move |event: notify::Result<notify::Event>| {
        // Building reads the sources, which is an event too.
        if !event.is_ok_and(|it| matches!(it.kind, EventKind::Access(_))) {
            let _ = sender.send(());
        }
    };
    let cannot_watch =
        |error: notify::Error| output::complain(format_args!("cannot watch: {error}"));
    let mut watcher = notify::recommended_watcher(handle).map_err(cannot_watch)?;
    for path in &args.paths {
        let path = path
            .canonicalize()
            .map_err(|error| cannot_watch(notify::Error::io(error).add_path(path.clone())))?;
        // The folders above may hold the configuration; not all of them can be read.
        for folder in path.ancestors().skip(1).filter(|it| !is_inside_any(it, args)) {
            let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
        }
        if path.is_dir() {
            watcher.watch(&path, RecursiveMode::Recursive).map_err(cannot_watch)?;
        }
    }

    let mut built = None;
    loop {
        built = Some(build_changes(args, built)?);
        if events.recv().is_err() {
            return Ok(Status::Fine);
        }
        std::iter::from_fn(|| events.recv_timeout(SETTLING).ok())
            .take(MOST_SETTLING_EVENTS)
            .for_each(drop);
    }
}

fn is_inside_any(folder: &Path, args: &Args) -> bool {
    args.paths.iter().filter_map(|it| it.canonicalize().ok()).any(|it| folder.starts_with(it))
}

struct Built {
    stamps: HashMap<Task, (Option<Stamp>, Choice)>,
    refusals: Vec<String>,
}

fn build_changes(args: &Args, before: Option<Built>) -> Result<Built, Status> {
    let (tasks, refusals) = plan::plan(&args.paths, &args.out_dir);
    for refusal in refusals
        .iter()
        .filter(|it| before.as_ref().is_none_or(|before| !before.refusals.contains(it)))
    {
        output::complain(refusal);
    }
    if tasks.iter().any(|it| project::configuration_changed(&it.source)) {
        project::forget_configuration();
    }
    let stamp =
        |source: &Path| (Stamp::of(source), project::choice_for(source, &args.dialect.overrides()));
    let stamps: HashMap<_, _> = tasks.iter().map(|it| (it.clone(), stamp(&it.source))).collect();
    let old = before.iter().flat_map(|it| it.stamps.keys());
    for gone in old.filter(|it| !it.source.exists() && plan::is_output(&it.target)) {
        let _ =
            fs::remove_file(&gone.target).and_then(|()| fs::remove_file(map_path(&gone.target)));
    }
    let is_changed = |task: &Task| {
        before.as_ref().is_none_or(|before| before.stamps.get(task) != stamps.get(task))
    };
    let changed: Vec<_> = tasks.into_iter().filter(is_changed).collect();
    if before.is_none() || !changed.is_empty() {
        build_all(&changed, args)?;
    }
    Ok(Built { stamps, refusals })
}
