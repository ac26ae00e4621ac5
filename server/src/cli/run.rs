use std::path::{Path, PathBuf};

use super::{Outcome, dialect::DialectArgs, execute, input};
use crate::{
    eval::{Job, Stream, Workspace},
    project,
};

#[derive(clap::Args)]
pub struct Args {
    /// The file, or `-` for standard input
    file: PathBuf,
    /// Print each stage's last value on standard error
    #[arg(long)]
    trace: bool,
    /// What runs the program
    #[arg(long, value_enum, default_value = "embedded")]
    runtime: Runtime,
    #[command(flatten)]
    dialect: DialectArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Runtime {
    /// QuickJS, with `console`, timers and imports from the workspace
    Embedded,
}

pub fn run(args: Args) -> Outcome {
    let Args { file, trace, runtime: Runtime::Embedded, dialect } = args;
    let overrides = dialect.overrides();
    let path = Some(file.clone()).filter(|file| !project::is_standard_input(file));
    // Imports start from where the file really is, so its workspace must too.
    let real = path.as_ref().and_then(|path| path.canonicalize().ok());
    let folder = real.as_deref().and_then(Path::parent).unwrap_or(Path::new("."));
    let job = Job {
        text: input::read(&file)?,
        options: project::options_for(Some(&file), &overrides),
        workspace: Workspace::around(folder, overrides),
        path,
        position: None,
        arguments: None,
        trace,
        limits: None,
    };
    let report = execute::evaluate(&job)?;
    execute::show_stages(&job, &report, Stream::Err)?;
    execute::conclude(&file, &job, report)
}
