use std::path::PathBuf;

use super::{Outcome, Status, dialect::DialectArgs, input, output};
use crate::lower::Form;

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
    output::print(&file.lower(args.form).text)?;
    Ok(Status::Fine)
}
