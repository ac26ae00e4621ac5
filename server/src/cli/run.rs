use std::{
    path::{Path, PathBuf},
    process::{self, ExitStatus},
};

use super::{Outcome, dialect::DialectArgs, execute, input, output};
use crate::{
    eval::{self, Job, Purpose, Runtime, Stream, Workspace},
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
    /// Run on Node, compiled for a debugger: captures keep their names, and `topic` is the topic
    #[arg(long, conflicts_with_all = ["trace", "runtime"])]
    debug: bool,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub fn run(args: Args) -> Outcome {
    let Args { file, trace, runtime, debug, dialect } = args;
    let (runtime, purpose) =
        if debug { (Runtime::Node, Purpose::Debug) } else { (runtime, Purpose::Run) };
    input::refuse_component(&file)?;
    let overrides = dialect.overrides();
    let path = Some(file.clone()).filter(|file| !project::is_standard_input(file));
    // Imports start from where the file really is, so its workspace must too.
    let real = path.as_deref().and_then(|path| dunce::canonicalize(path).ok());
    let folder = real.as_deref().and_then(Path::parent).unwrap_or(Path::new("."));
    let job = Job {
        text: input::read(&file)?,
        options: input::options(&file, &overrides)?,
        workspace: Workspace::around(folder, overrides),
        path,
        position: None,
        arguments: None,
        trace,
        limits: None,
        runtime,
        purpose,
    };
    input::warn_of_guess(&file, &job.text, job.options);
    let (report, status) = match runtime {
        Runtime::Embedded => (execute::evaluate(&job)?, None),
        Runtime::Node => eval::run_on_node(&job)
            .map_err(|error| output::complain(format_args!("cannot run the program: {error}")))?,
    };
    execute::show_stages(&job, &report, Stream::Err)?;
    match status {
        Some(status) if report.error.is_none() => process::exit(exit_code(status)),
        _ => execute::conclude(&file, &job, report),
    }
}

/// The program's own status, or what a shell makes of the signal that ended it.
pub fn exit_code(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal;
    }
    status.code().unwrap_or(1)
}
