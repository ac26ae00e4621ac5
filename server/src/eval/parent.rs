//! Starts the child process, relays its output and makes sure that it ends.

use std::{io, path::PathBuf, process::Stdio, time::Duration};

use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    process::{Child, Command},
};

use super::job::{Event, Failure, FailureKind, Job, Report, Stream};
use crate::text::Span;

/// The hidden subcommand that runs [`super::serve`].
pub const SUBCOMMAND: &str = "evaluation-child";

/// How long past its limit the child may take to say that it ran out of time.
const GRACE: Duration = Duration::from_secs(3);

/// Runs the job, passing on each `console` call's text as it comes. Dropping the future kills the
/// run. An error is ours or `console`'s; the program's own is in the report.
pub async fn evaluate(
    job: &Job,
    console: impl FnMut(Stream, String) -> io::Result<()>,
) -> io::Result<Report> {
    let mut child = Command::new(this_binary()?)
        .arg(SUBCOMMAND)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .kill_on_drop(true)
        .spawn()?;
    let conversation = converse(&mut child, job, console);
    let report = match job.limits {
        None => conversation.await,
        Some(limits) => tokio::time::timeout(limits.timeout() + GRACE, conversation)
            .await
            .unwrap_or_else(|_| Ok(limits.exceeded(FailureKind::Timeout, Span::default()).into())),
    };
    // Waiting as well as killing leaves no zombie.
    child.kill().await?;
    report
}

async fn converse(
    child: &mut Child,
    job: &Job,
    mut console: impl FnMut(Stream, String) -> io::Result<()>,
) -> io::Result<Report> {
    let (Some(mut input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
        unreachable!("both streams are piped");
    };
    let mut request = serde_json::to_vec(job)?;
    request.push(b'\n');
    // `input` stays open: its end is how the child learns that we have died.
    input.write_all(&request).await?;
    let mut lines = BufReader::new(output).lines();
    while let Some(line) = lines.next_line().await? {
        match serde_json::from_str(&line) {
            Ok(Event::Console(stream, text)) => console(stream, text)?,
            Ok(Event::Finished(report)) => return Ok(report),
            Ok(Event::Unavailable(reason)) => return Err(io::Error::other(reason)),
            // Only a child that died in mid-line writes anything else.
            Err(_) => break,
        }
    }
    let message = format!("The evaluation ended without an answer ({}).", child.wait().await?);
    Ok(Failure { kind: FailureKind::Thrown, message, span: Span::default() }.into())
}

fn this_binary() -> io::Result<PathBuf> {
    // The link still leads to this version after an upgrade has replaced the file.
    let link = PathBuf::from("/proc/self/exe");
    if cfg!(target_os = "linux") && link.exists() { Ok(link) } else { std::env::current_exe() }
}
