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
    eval::{self, FailureKind, Job, Report, StageValue, Stream},
    ide::live,
    text::{LineIndex, Span, cut_at_end, joined_lines},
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
    let outcome = |it: &StageValue| live::Outcome::Value {
        text: it.value.clone(),
        part: None,
        runs: it.hits,
    };
    let table =
        stage_table(&job.text, report.stages.iter().map(|it| (it.span, outcome(it).line())));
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

/// Each stage's place and source, and what is said of it.
pub fn stage_table(text: &str, stages: impl Iterator<Item = (Span, String)>) -> String {
    let lines = LineIndex::new(text);
    let rows = stages.map(|(span, said)| {
        let start = lines.file_position(text, span.start);
        let place = format!("{}:{}", start.line + 1, start.character + 1);
        (place, cut_at_end(&one_line(&text[span.range()]), STAGE_WIDTH), said)
    });
    let rows: Vec<_> = rows.collect();
    let places = rows.iter().map(|(place, ..)| place.len()).max().unwrap_or(0);
    let sources = rows.iter().map(|(_, source, _)| source.width()).max().unwrap_or(0);
    let mut table = String::new();
    for (place, source, said) in rows {
        let padding = " ".repeat(sources - source.width());
        let _ = writeln!(table, "{place:places$}  {source}{padding}  {}", one_line(&said));
    }
    table
}

fn one_line(text: &str) -> String {
    output::printable(&joined_lines(text))
}
