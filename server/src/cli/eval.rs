use std::path::Path;

use clap::builder::RangedU64ValueParser;

use super::{Outcome, dialect::DialectArgs, execute, input, output};
use crate::{
    eval::{Job, Limits, Purpose, Runtime, Stream, Workspace},
    project,
};

#[derive(clap::Args)]
pub struct Args {
    /// The program, or `-` for standard input
    #[arg(allow_hyphen_values = true)]
    code: String,
    /// Print each stage's value too
    #[arg(long)]
    trace: bool,
    /// Stop the program after this many milliseconds
    #[arg(long, value_name = "MS", default_value_t = Limits::DEFAULT.timeout_ms)]
    #[arg(value_parser = RangedU64ValueParser::<u64>::new().range(1..))]
    timeout_ms: u64,
    /// Stop the program when it needs more memory
    #[arg(long, value_name = "MIB", default_value_t = Limits::DEFAULT.memory_mb)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    memory_mb: usize,
    /// Cut the console's output at this size
    #[arg(long, value_name = "KIB", default_value_t = Limits::DEFAULT.output_kb)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    output_kb: usize,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub fn run(args: Args) -> Outcome {
    let Args { code, trace, timeout_ms, memory_mb, output_kb, dialect } = args;
    if is_flag(&code) {
        return Err(output::complain(format_args!("`eval` has no option `{code}`")));
    }
    let (name, text) = match code.as_str() {
        "-" => (Path::new("-"), input::read(Path::new("-"))?),
        _ => (Path::new("<eval>"), code),
    };
    let overrides = dialect.overrides();
    let job = Job {
        purpose: Purpose::Run,
        text,
        options: project::options_for(None, &overrides),
        path: None,
        workspace: Workspace::around(Path::new("."), overrides),
        position: None,
        arguments: None,
        trace,
        limits: Some(Limits { timeout_ms, memory_mb, output_kb }),
        runtime: Runtime::Embedded,
    };
    let report = execute::evaluate(&job)?;
    execute::show_stages(&job, &report, Stream::Out)?;
    if let Some(value) = &report.value {
        output::print(&format!("{}\n", output::printable(value)))?;
    }
    execute::conclude(name, &job, report)
}

/// Code may begin with a minus sign, so a misspelt flag arrives as code.
fn is_flag(code: &str) -> bool {
    let is_name = |name: &str| name.chars().all(|it| it.is_ascii_alphabetic() || it == '-');
    code.strip_prefix("--").is_some_and(is_name)
}
