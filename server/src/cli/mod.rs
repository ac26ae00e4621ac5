//! The command line: one file a subcommand.

mod build;
mod check;
mod desugar;
mod dialect;
mod eval;
mod excerpt;
mod execute;
mod fmt;
mod highlight;
mod input;
mod migrate;
mod outline;
mod output;
mod parallel;
mod record;
mod report;
mod run;
mod skipped;
mod transform;
mod types;
mod values;

use std::{io, process::ExitCode};

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::{analysis, lsp, typescript};

/// Language server and command line for JavaScript with pipelines
#[derive(Parser)]
#[command(name = "pipe-lsp", version, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, after_help = EXIT_STATUS)]
struct Cli {
    /// Run the language server on standard input and output
    #[arg(long)]
    stdio: bool,
    #[command(subcommand)]
    command: Option<Command>,
}

const EXIT_STATUS: &str = "Exit status: 0 fine (warnings too), 1 the program has an error or \
    threw, 2 wrong usage or an unreadable file.";

#[derive(Subcommand)]
enum Command {
    /// Write JavaScript with source maps
    Build(build::Args),
    /// Report the mistakes in files or folders
    Check(check::Args),
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Serve `tsc` as the content mapper for .pipe and .tpipe files
    #[command(hide = true)]
    ContentMapper,
    /// Print a file with its pipelines desugared
    Desugar(desugar::Args),
    /// Print the value of a program's last expression
    Eval(eval::Args),
    /// Lay out pipelines, and touch nothing else
    Fmt(fmt::Args),
    /// Print a file in colour
    Highlight(highlight::Args),
    /// Rewrite files from one of Babel's dialects to `hack` or `pipe`
    Migrate(migrate::Args),
    /// Run a command, such as your tests, and keep the values of its stages
    Record(record::Args),
    /// Run a file
    Run(run::Args),
    /// Lower files on request, as JSON lines, for a loader or a bundler
    Transform(transform::Args),
    /// Print the values that `record` has kept for a file
    Values(values::Args),
    #[command(name = crate::eval::SUBCOMMAND, hide = true)]
    EvaluationChild,
}

/// How a command ended, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    /// The user's program has an error, or threw.
    Failed = 1,
    /// Wrong usage, or a file that cannot be read or written.
    Unusable = 2,
}

/// A command that stops early has already said why.
type Outcome = Result<Status, Status>;

pub fn main() -> ExitCode {
    let Cli { stdio, command } = parse_arguments();
    analysis::on_large_stack(|| {
        let outcome = match command {
            Some(Command::Build(args)) => build::run(args),
            Some(Command::Completions { shell }) => print_completions(shell),
            Some(Command::Transform(args)) => transform::run(args),
            Some(Command::Check(args)) => check::run(args),
            Some(Command::ContentMapper) => serve_content_mapper(),
            Some(Command::Desugar(args)) => desugar::run(args),
            Some(Command::Eval(args)) => eval::run(args),
            Some(Command::Fmt(args)) => fmt::run(args),
            Some(Command::Highlight(args)) => highlight::run(args),
            Some(Command::Migrate(args)) => migrate::run(args),
            Some(Command::Record(args)) => record::run(args),
            Some(Command::Values(args)) => values::run(args),
            Some(Command::Run(args)) => run::run(args),
            Some(Command::EvaluationChild) => Err(output::complain(crate::eval::serve())),
            None if stdio => return lsp::serve(),
            None => Err(output::complain("name a command, or `--stdio`; `--help` lists them")),
        };
        let (Ok(status) | Err(status)) = outcome;
        ExitCode::from(status as u8)
    })
}

fn print_completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "pipe-lsp", &mut script);
    output::print(&String::from_utf8_lossy(&script)).map(|()| Status::Fine)
}

fn serve_content_mapper() -> Outcome {
    let served = typescript::serve_content_mapper(&mut io::stdin().lock(), &mut io::stdout());
    served.map_err(|error| output::complain(format_args!("cannot answer TypeScript: {error}")))?;
    Ok(Status::Fine)
}

fn parse_arguments() -> Cli {
    let colour = output::takes_colour(&io::stdout()) && output::takes_colour(&io::stderr());
    let command = Cli::command().color(if colour { ColorChoice::Auto } else { ColorChoice::Never });
    Cli::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit())
}
