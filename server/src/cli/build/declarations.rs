//! `build --declaration`. A file's declarations depend on what it imports, so all are made at once.

use std::{
    collections::{BTreeMap, HashSet},
    fs,
    path::{Path, PathBuf},
};

use super::{
    ledger::Ledger,
    plan::{self, Task, Work, located},
};
use crate::{
    cli::{Outcome, Status, input, output, parallel},
    diagnostics::Diagnostic,
    model::FileType,
    project::{self, Overrides, Stamp},
    syntax::Grammar,
    typescript::{
        declarations::{Compiler, Module, Program, declaration_path},
        nearest_config,
    },
};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Also write .d.ts files, with the project's TypeScript
    #[arg(long)]
    declaration: bool,
    /// The `tsc` to use, or its package's folder
    #[arg(long, value_name = "PATH", requires = "declaration")]
    typescript: Option<PathBuf>,
    /// The configuration to use, in place of each file's nearest tsconfig.json
    #[arg(long, value_name = "FILE", requires = "declaration")]
    tsconfig: Option<PathBuf>,
}

#[derive(PartialEq)]
struct Job {
    task: Task,
    /// Absolute, as the task's target.
    output: PathBuf,
    config: Option<PathBuf>,
}

/// What was done last, so that `--watch` does it again only after a change.
#[derive(Default)]
pub struct Declarations {
    jobs: Vec<Job>,
    stamps: Vec<Option<Stamp>>,
    written: Vec<PathBuf>,
}

impl Declarations {
    /// `tasks` are all of the build's. With `is_outdated`, some have just been built.
    pub fn update(&mut self, tasks: &[Task], is_outdated: bool, args: &super::Args) -> Status {
        if !args.declarations.declaration {
            return Status::Fine;
        }
        let ledger = Ledger::of(&args.out_dir);
        let jobs = jobs(tasks, &ledger, args);
        let inputs = jobs.iter().flat_map(|it| it.config.iter().chain([&it.task.source]));
        let stamps: Vec<_> = inputs.map(|it| Stamp::of(it)).collect();
        let is_same = jobs == self.jobs && stamps == self.stamps;
        if !is_outdated && is_same && self.written.iter().all(|it| it.exists()) {
            return Status::Fine;
        }
        let gone = self.jobs.iter().filter(|it| !it.task.source.exists());
        ledger.remove(&gone.map(|it| it.output.clone()).collect::<Vec<_>>());

        let mut written = Vec::new();
        let mut save = |job: &Job, text: &str| {
            let status = write(job, text, &ledger);
            written.extend((status == Status::Fine).then(|| job.output.clone()));
            status
        };
        let (Ok(status) | Err(status)) = declare(&jobs, &ledger.folder, args, &mut save);
        *self = Self { jobs, stamps, written };
        status.max(ledger.save().map_or_else(output::complain, |()| Status::Fine))
    }
}

fn is_handwritten(source: &Path) -> bool {
    FileType::of(source).grammar == Grammar::Declarations
}

/// A declaration file among the sources is taken over, and wins over the script that it describes.
fn jobs(tasks: &[Task], ledger: &Ledger, args: &super::Args) -> Vec<Job> {
    let base = plan::base(&args.paths);
    let is_inside = base.starts_with(&ledger.folder);
    let found = project::find_sources(&args.paths).into_iter().flatten();
    let handwritten = found.filter(|it| is_handwritten(it)).filter_map(|source| {
        let place = located(&source);
        let is_output = place.starts_with(&ledger.folder) && (!is_inside || ledger.wrote(&place));
        let target = ledger.folder.join(place.strip_prefix(&base).ok().filter(|_| !is_output)?);
        Some((target.clone(), Task { source, target, work: Work::Copy }))
    });
    let scripts = tasks.iter().filter(|it| it.work != Work::Copy && it.target.exists());
    let inferred = scripts.map(|it| (declaration_path(&it.target), it.clone()));

    let mut outputs = HashSet::new();
    let chosen = args.declarations.tsconfig.as_deref().map(located);
    let job = |(output, task): (PathBuf, Task)| {
        let config = chosen.clone().or_else(|| nearest_config(&located(&task.source)));
        outputs.insert(output.clone()).then_some(Job { task, output, config })
    };
    handwritten.chain(inferred).filter_map(job).collect()
}

fn declare(
    jobs: &[Job],
    out_dir: &Path,
    args: &super::Args,
    save: &mut impl FnMut(&Job, &str) -> Status,
) -> Outcome {
    let overrides: Overrides = args.dialect.overrides();
    if jobs.iter().any(|it| project::is_standard_input(&it.task.source)) {
        return Err(output::complain("`--declaration` needs files, not standard input"));
    }
    if let Some(config) = args.declarations.tsconfig.as_ref().filter(|it| !it.is_file()) {
        return Err(output::complain(format_args!("there is no file {}", config.display())));
    }
    let read = |job: &Job| Module::read(&located(&job.task.source), &overrides);
    let modules =
        parallel::for_each_file(jobs.iter().collect(), |it: &&Job| &it.task.source, read)?;

    let mut status = Status::Fine;
    let mut programs: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (job, module) in jobs.iter().zip(modules) {
        match module {
            Ok(Some(module)) => programs.entry(&job.config).or_default().push((job, module)),
            // Building its script has said why it cannot be read.
            Ok(None) if !is_handwritten(&job.task.source) => {}
            Ok(None) => status = status.max(input::read(&job.task.source).err().unwrap_or(status)),
            Err(crash) => status = output::complain(crash),
        }
    }
    for (config, members) in &programs {
        let cannot = |reason| output::complain(format_args!("cannot write declarations: {reason}"));
        let named = args.declarations.typescript.as_deref();
        let compiler = Compiler::find(named, &members[0].1.path).map_err(cannot)?;
        let modules = members.iter().map(|(job, module)| (module, job.task.target.as_path()));
        let program =
            Program { config: config.as_deref(), modules: modules.collect(), out_dir, overrides };
        let emitted = program.emit(&compiler).map_err(|error| cannot(error.to_string()))?;
        for complaint in &emitted.complaints {
            output::complain(format_args!("TypeScript: {complaint}"));
            status = status.max(Status::Failed);
        }
        for ((job, module), declared) in members.iter().zip(emitted.declarations) {
            let source = &job.task.source;
            let text = if is_handwritten(source) {
                Some(&module.text)
            } else if module.analysis.diagnostics().iter().any(Diagnostic::is_error) {
                // Reported with its script. Its last good declarations stay.
                continue;
            } else {
                input::show_in(source, &module.analysis, &declared.diagnostics);
                declared.text.as_ref()
            };
            status = status.max(text.map_or(Status::Failed, |it| save(job, it)));
            if text.is_none() {
                cannot(format!("TypeScript gave none for {}", source.display()));
            }
        }
    }
    Ok(status)
}

/// Leaves a file alone that would not change, since a consumer may be watching it.
fn write(job: &Job, text: &str, ledger: &Ledger) -> Status {
    let is_current =
        ledger.wrote(&job.output) && fs::read(&job.output).is_ok_and(|it| it == text.as_bytes());
    if is_current || located(&job.task.source) == job.output {
        return Status::Fine;
    }
    match ledger.write(&[(job.output.clone(), text.into())]) {
        Ok(()) => Status::Fine,
        Err(reason) => {
            output::complain(format_args!("building {} {reason}", job.task.source.display()))
        }
    }
}
