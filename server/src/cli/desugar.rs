use std::path::PathBuf;

use super::{Outcome, Status, dialect::DialectArgs, input, output};
use crate::{analysis::side_by_side, lower::Form};

#[derive(clap::Args)]
pub struct Args {
    /// The file, or `-` for standard input
    file: PathBuf,
    /// What pipelines become
    #[arg(long, value_enum, default_value = "js")]
    form: Form,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub fn run(args: Args) -> Outcome {
    let file = input::load(&args.file, &args.dialect.overrides())?;
    let lower = || file.lower(args.form);
    let refuse = || input::refuse_errors_in(&args.file, &file);
    // Checking lowers the text in its own way, so the two can share the cores.
    let (lowered, verdict) = side_by_side(lower, refuse).unwrap_or_else(|| (lower(), refuse()));
    verdict?;
    output::print(&lowered.text)?;
    Ok(Status::Fine)
}
