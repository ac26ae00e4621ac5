//! `build --watch`. An event only says that it is time to look; what to build is decided from the
//! files themselves, so a lost or repeated event does no harm.

use std::{
    collections::{BTreeSet, HashMap},
    env, fs, io,
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

use super::{
    Args, build_all,
    declarations::Declarations,
    events::{Events, Places},
    ledger::Ledger,
    plan::{self, Remark, Task},
};
use crate::{
    cli::{Outcome, Status, output},
    lower::Erasure,
    project::{self, Choice, Stamp},
};

/// Between looks, for as long as the watches cannot be set.
const POLLING: Duration = Duration::from_millis(500);

pub fn watch(args: &Args) -> Outcome {
    let home = env::current_dir().map_err(|error| cannot_watch(notify::Error::io(error)))?;
    for path in &args.paths {
        let unreadable = |error: io::Error| notify::Error::io(error).add_path(path.clone());
        path.metadata().map_err(unreadable).map_err(cannot_watch)?;
    }
    let places_for = |links: &BTreeSet<PathBuf>| Places {
        trees: args.paths.iter().map(|it| home.join(it)).collect(),
        others: links.iter().chain([&home, &args.out_dir]).map(|it| home.join(it)).collect(),
    };

    let mut built = Built::default();
    let mut places = places_for(&built.links);
    let mut events = Some(Events::at(&places).map_err(cannot_watch)?);
    loop {
        // The working folder too may have been made again, and relative paths must follow.
        if env::set_current_dir(&home).is_ok() {
            built.update(args)?;
        }
        let wanted = places_for(&built.links);
        if wanted != places {
            (places, events) = (wanted, None);
        } else if let Some(current) = events {
            events = current.wait();
        } else {
            thread::sleep(POLLING);
        }
        events = events.or_else(|| Events::at(&places).ok());
    }
}

fn cannot_watch(error: notify::Error) -> Status {
    output::complain(format_args!("cannot watch: {error}"))
}

#[derive(Default)]
struct Built {
    has_begun: bool,
    states: HashMap<Task, State>,
    remarks: Vec<Remark>,
    missing: Vec<PathBuf>,
    /// What the sources that are symbolic links lead to.
    links: BTreeSet<PathBuf>,
    declarations: Declarations,
}

/// A task is done again when this changes.
#[derive(PartialEq)]
struct State {
    source: (Option<Stamp>, Option<Identity>),
    dialect: Choice,
    erasure: Result<Erasure, String>,
    outputs_exist: Vec<bool>,
}

impl State {
    fn of(task: &Task, args: &Args) -> Self {
        Self {
            source: (Stamp::of(&task.source), identity(&task.source)),
            dialect: project::choice_for(&task.source, &args.dialect.overrides()),
            erasure: project::erasure_for(&task.source),
            outputs_exist: task.outputs().iter().map(|it| it.symlink_metadata().is_ok()).collect(),
        }
    }
}

impl Built {
    fn update(&mut self, args: &Args) -> Result<(), Status> {
        let ledger = Ledger::of(&args.out_dir);
        let (mut tasks, remarks) = plan::plan(args, &ledger);
        let missing: Vec<_> = args.paths.iter().filter(|it| !it.exists()).cloned().collect();
        tasks.retain(|it| it.source.is_file());
        for remark in remarks.iter().filter(|it| !self.remarks.contains(it)) {
            remark.show();
        }
        if tasks.iter().any(|it| project::configuration_changed(&it.source)) {
            project::forget_configuration();
        }
        for gone in self.states.keys().filter(|it| !it.source.exists()) {
            ledger.remove(&gone.outputs());
        }
        for path in missing.iter().filter(|it| !self.missing.contains(it)) {
            let notice = format!("Waiting for {}, which has gone.\n", path.display());
            output::print_error(&output::printable(&notice));
        }

        let mut states: HashMap<_, _> =
            tasks.iter().map(|it| (it.clone(), State::of(it, args))).collect();
        let sources = tasks.iter().map(|it| &it.source);
        let links = sources.filter(|it| it.is_symlink()).map(|it| project::real_path(it)).collect();
        let all = tasks.clone();
        tasks.retain(|task| self.states.get(task) != states.get(task));
        if self.has_begun && tasks.is_empty() {
            let _ = ledger.save().map_err(output::complain);
        } else {
            let statuses = build_all(&tasks, ledger, args)?.of_tasks;
            // Not looked up again: an output that has been removed already must count as a change.
            for (task, _) in tasks.iter().zip(statuses).filter(|it| it.1 == Status::Fine) {
                states.entry(task.clone()).and_modify(|it| it.outputs_exist.fill(true));
            }
        }
        let mut declarations = std::mem::take(&mut self.declarations);
        declarations.update(&all, !tasks.is_empty(), args);
        *self = Self { has_begun: true, states, remarks, missing, links, declarations };
        Ok(())
    }
}

/// Tells a file from another of the same size and age that is moved into its place.
type Identity = (u64, i64, i64);

#[cfg(unix)]
fn identity(file: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(file).ok().map(|it| (it.ino(), it.ctime(), it.ctime_nsec()))
}

#[cfg(not(unix))]
fn identity(file: &Path) -> Option<Identity> {
    let age =
        fs::metadata(file).ok()?.created().ok()?.duration_since(std::time::UNIX_EPOCH).ok()?;
    Some((0, age.as_secs() as i64, age.subsec_nanos().into()))
}
