//! What `eval` and `run` share: running a job and showing its report.

use std::{
    fmt::Write as _,
    io::{self, Write},
    path::Path,
};

use unicode_width::UnicodeWidthStr;

use super::{Outcome, Status, input, output, report::Source};
use crate::{
    analysis::Analysis,
    eval::{self, FailureKind, Job, Report, Stream},
    text::{LineIndex, cut_at_end, joined_lines},
};

/// How many characters of a stage's source a trace shows.
const STAGE_WIDTH: usize = 40;

pub fn evaluate(job: &Job) -> Result<Report, Status> {
    let relay = |stream, mut text: String| {
        text.push('\n');
        match stream {
            Stream::Out => io::stdout().write_all(text.as_bytes()),
            Stream::Err => io::stderr().write_all(text.as_bytes()),
        }
    };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.and_then(|runtime| runtime.block_on(eval::evaluate(job, relay))).map_err(|error| {
        match error.kind() {
            // The reader has left, as `head` does, and the program ends with it.
            io::ErrorKind::BrokenPipe => Status::Fine,
            _ => output::complain(format_args!("cannot run the program: {error}")),
        }
    })
}

/// One line a stage: its place, its source, its last value, and how often it ran.
pub fn show_stages(job: &Job, report: &Report, stream: Stream) -> Result<(), Status> {
    let lines = LineIndex::new(&job.text);
    let labels: Vec<_> = (report.stages.iter())
        .map(|stage| {
            let start = lines.file_position(&job.text, stage.span.start);
            let place = format!("{}:{}", start.line + 1, start.character + 1);
            (place, cut_at_end(&one_line(&job.text[stage.span.range()]), STAGE_WIDTH))
        })
        .collect();
    let places = labels.iter().map(|(place, _)| place.len()).max().unwrap_or(0);
    let sources = labels.iter().map(|(_, source)| source.width()).max().unwrap_or(0);
    let mut table = String::new();
    for (stage, (place, source)) in report.stages.iter().zip(labels) {
        let (padding, value) = (" ".repeat(sources - source.width()), one_line(&stage.value));
        let hits = if stage.hits > 1 { format!("  (×{})", stage.hits) } else { String::new() };
        let _ = writeln!(table, "{place:places$}  {source}{padding}  → {value}{hits}");
    }
    match stream {
        Stream::Out => output::print(&table)?,
        Stream::Err => output::print_error(&table),
    }
    Ok(())
}

/// Shows the failure, if there is one, in the text called `name`.
pub fn conclude(name: &Path, job: &Job, report: Report) -> Outcome {
    let Some(failure) = report.error else { return Ok(Status::Fine) };
    if failure.kind == FailureKind::Compile {
        // The report names only the first mistake.
        input::refuse_errors(name, &Analysis::new(job.text.clone(), job.options))?;
    }
    let lines = LineIndex::new(&job.text);
    let colour = output::takes_colour(&io::stderr());
    let source = Source::new(name, &job.text, &lines);
    output::print_error(&source.failure(&failure, colour));
    Ok(Status::Failed)
}

fn one_line(text: &str) -> String {
    output::printable(&joined_lines(text))
}
