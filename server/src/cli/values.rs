//! Prints what a recording holds of one file.

use std::path::PathBuf;

use super::{Outcome, Status, execute, input, output};
use crate::{
    ide::live::Finding,
    recording::{self, Problem},
    text::BYTE_ORDER_MARK,
};

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Print each run that was kept, in place of each stage's last value
    #[arg(long)]
    runs: bool,
}

pub fn run(Args { file, runs }: Args) -> Outcome {
    let text = input::read(&file)?;
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    let series = recording::read(&file).map(|it| recording::series(it?, text));
    let series = match series {
        Some(Ok(series)) => series,
        missing => {
            let message = missing.and_then(Result::err).map(|it: Problem| it.message(&file));
            let none = || {
                format!(
                    "Nothing is recorded for {}. Try `pipe-lsp record -- npm test`.",
                    file.display()
                )
            };
            output::print_error(&format!("{}\n", output::printable(&message.unwrap_or_else(none))));
            return Ok(Status::Fine);
        }
    };
    let table = |findings: &[&Finding]| {
        execute::stage_table(
            text,
            findings.iter().map(|it| {
                (it.span, it.outcome.line() + if it.is_late { "  (copied later)" } else { "" })
            }),
        )
    };
    if !runs {
        let mut findings: Vec<_> = series.iter().flat_map(|it| &it.summary).collect();
        findings.sort_by_key(|it| it.span.start);
        return output::print(&table(&findings)).map(|()| Status::Fine);
    }
    let blocks = series.iter().flat_map(|series| {
        series.runs.iter().map(|run| {
            format!(
                "Run {} of {}\n{}",
                run.number,
                series.total,
                table(&Vec::from_iter(&run.findings))
            )
        })
    });
    output::print(&blocks.collect::<Vec<_>>().join("\n")).map(|()| Status::Fine)
}
