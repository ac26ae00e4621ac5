//! `build`: JavaScript with source maps, in a folder of its own.

mod compiling;
mod copying;
mod declarations;
mod events;
mod ledger;
mod plan;
mod signature;
mod watch;

use std::{
    panic::{self, AssertUnwindSafe},
    path::{Path, PathBuf},
};

use indicatif::{ProgressBar, ProgressStyle};
use url::Url;

use self::{
    compiling::Obstacle,
    declarations::Declarations,
    ledger::Ledger,
    plan::{Remark, Task, Work},
};
use super::{Outcome, Status, dialect::DialectArgs, input, output, parallel, skipped};
use crate::{
    analysis::Analysis,
    project::{self, Overrides},
};

#[derive(clap::Args)]
pub struct Args {
    /// Files or folders
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Where to write the JavaScript and its source maps
    #[arg(long, value_name = "DIR")]
    out_dir: PathBuf,
    /// Copy the folders' other files too
    #[arg(long)]
    copy_files: bool,
    /// Keep running, and build what changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    declarations: declarations::Args,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub fn run(args: Args) -> Outcome {
    skipped::tell_of_unbuilt(&args.paths, &project::real_path(&args.out_dir));
    if args.watch {
        return watch::watch(&args);
    }
    let ledger = Ledger::of(&args.out_dir);
    let (tasks, remarks) = plan::plan(&args, &ledger);
    let planned = remarks.iter().map(Remark::show).max().unwrap_or(Status::Fine);
    let Statuses { of_tasks, of_ledger } = build_all(&tasks, ledger, &args)?;
    let declared = Declarations::default().update(&tasks, true, &args);
    Ok(of_tasks.into_iter().fold(planned.max(of_ledger).max(declared), Status::max))
}

struct Statuses {
    of_tasks: Vec<Status>,
    of_ledger: Status,
}

fn build_all(tasks: &[Task], ledger: Ledger, args: &Args) -> Result<Statuses, Status> {
    // The bar draws nothing unless standard error is a terminal.
    let style = ProgressStyle::with_template("Building {bar:30} {pos}/{len}")
        .expect("the template is valid");
    let progress = ProgressBar::new(tasks.len() as u64).with_style(style);
    let build = |task| {
        let (Ok(status) | Err(status)) =
            build_one(task, &ledger, &args.dialect.overrides(), &progress);
        progress.inc(1);
        status
    };
    let results = parallel::for_each_file(tasks.iter().collect(), |it: &&Task| &it.source, build);
    progress.finish_and_clear();
    let of_ledger = ledger.save().map_or_else(output::complain, |()| Status::Fine);
    let statuses: Vec<_> =
        results?.into_iter().map(|it| it.unwrap_or_else(output::complain)).collect();

    let built = statuses.iter().filter(|&&it| it == Status::Fine).count();
    if !progress.is_hidden() || args.watch {
        let of_all =
            if built < tasks.len() { format!(" of {}", tasks.len()) } else { String::new() };
        let (files, folder) =
            (if tasks.len() == 1 { "file" } else { "files" }, args.out_dir.display());
        output::print_error(&output::printable(&format!(
            "Built {built}{of_all} {files} into {folder}.\n"
        )));
    }
    Ok(Statuses { of_tasks: statuses, of_ledger })
}

/// A file with an error leaves its last good output as it is.
fn build_one(
    task: &Task,
    ledger: &Ledger,
    overrides: &Overrides,
    progress: &ProgressBar,
) -> Outcome {
    let source = &task.source;
    let complain = |reason| aside(progress, || output::complain(reason));
    if task.work == Work::Copy {
        return copying::copy(task, ledger).map(|()| Status::Fine).map_err(complain);
    }
    if let Some(built) = compiling::try_compile(task, ledger, overrides) {
        if let Err(reason) = built {
            aside(progress, || Remark::passed_over(source, reason).show());
        }
        return Ok(Status::Fine);
    }
    aside(progress, || input::refuse_component(source))?;
    let read = || Ok((input::read(source)?, input::options(source, overrides)?));
    let (text, options) = aside(progress, read)?;
    let file = Analysis::new(text, options);
    if !file.diagnostics().is_empty() {
        aside(progress, || input::refuse_errors(source, &file))?;
    }
    compiling::compile(task, &file, ledger).map_err(|obstacle| match obstacle {
        Obstacle::Mistake(error) => aside(progress, || input::fail_with(source, &file, *error)),
        Obstacle::Other(reason) => complain(reason),
    })?;
    Ok(Status::Fine)
}

/// Hides the bar while `work` prints. A panic must not poison the bar's lock, which all files use.
fn aside<R>(progress: &ProgressBar, work: impl FnOnce() -> R) -> R {
    let outcome = progress.suspend(|| panic::catch_unwind(AssertUnwindSafe(work)));
    outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))
}

/// Both paths are absolute.
fn relative_url(from: &Path, to: &Path) -> String {
    let Ok((base, url)) =
        Url::from_file_path(from).and_then(|base| Ok((base, Url::from_file_path(to)?)))
    else {
        return to.to_string_lossy().into_owned();
    };
    base.make_relative(&url).unwrap_or_else(|| url.into())
}
