//! The child process: reads one job, runs it, reports and exits.

use std::{
    io::{self, BufRead},
    process, thread,
    time::{Duration, Instant},
};

use super::{
    embedded,
    job::{FailureKind, Job, Runtime},
    node, output,
    program::Program,
    trace::SharedTrace,
};

/// How long past the limit the engine may take to stop by itself, which gives a fuller report.
const GRACE: Duration = Duration::from_millis(500);

/// Needs the large stack. Returns only if standard input holds no job.
pub fn serve() -> io::Error {
    let job = match read_job() {
        Ok(job) => job,
        Err(error) => return error,
    };
    thread::spawn(exit_with_parent);

    let trace = SharedTrace::default();
    let started = Instant::now();
    if let Some(limits) = job.limits {
        // A long call into the engine's own code, such as a vast `join`, cannot be interrupted.
        let trace = trace.clone();
        thread::spawn(move || {
            thread::sleep(limits.timeout() + GRACE);
            let trace = trace.lock();
            let failure = limits.exceeded(FailureKind::Timeout, trace.place(&[]));
            output::finish(trace.report(Some(failure)))
        });
    }
    if job.runtime == Runtime::Node {
        match node::run(&job, trace, started) {
            Ok((report, _)) => output::finish(report),
            Err(reason) => output::give_up(&reason),
        }
    }
    match Program::compile(&job) {
        Ok(program) => embedded::run(job, program, trace, started),
        Err(failure) => output::finish(failure.into()),
    }
}

fn read_job() -> io::Result<Job> {
    let mut line = String::new();
    io::stdin().lock().read_line(&mut line)?;
    Ok(serde_json::from_str(&line)?)
}

/// The parent holds our standard input open for as long as it lives, however it ends.
fn exit_with_parent() {
    let _ = io::copy(&mut io::stdin(), &mut io::sink());
    process::exit(1);
}
