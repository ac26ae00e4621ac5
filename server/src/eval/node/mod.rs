//! The Node runtime: `node` runs the scripts of `js/`, and asks this process for each file.

mod channel;
mod compiler;
mod failure;
mod process;
mod session;

use std::{io, process::ExitStatus, time::Instant};

use self::{compiler::Compiler, session::Session};
use super::{
    job::{Job, Report},
    trace::SharedTrace,
};

/// Runs the job in this process's terminal, where the program owns the standard streams. There is
/// no status if it did not compile. Needs the large stack.
pub fn run_attached(job: &Job) -> io::Result<(Report, Option<ExitStatus>)> {
    run(job, SharedTrace::default(), Instant::now())
}

/// A job with limits has its output sent to the parent. Time counts from `started`.
pub fn run(
    job: &Job,
    trace: SharedTrace,
    started: Instant,
) -> io::Result<(Report, Option<ExitStatus>)> {
    process::require_node()?;
    match Compiler::new(job) {
        Ok(compiler) => {
            let (report, status) = Session::new(job, compiler, trace).run(started)?;
            Ok((report, Some(status)))
        }
        Err(failure) => Ok((failure.into(), None)),
    }
}
