use std::{
    io,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use super::{Outcome, Status, dialect::DialectArgs, input, output, report::Source, skipped};
use crate::{
    analysis::SourceFile,
    ide::format::{self, Layout},
    markup::Framework,
    project::{self, Overrides},
    text::{self, Span},
};

/// As Prettier counts it, so that a line that fits there is not broken here.
const TAB_WIDTH: usize = 2;

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, or `-` for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Write nothing; name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// The most columns that a line with a pipeline may take
    #[arg(long, value_name = "COLUMNS", default_value = "80")]
    width: NonZeroUsize,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub fn run(args: Args) -> Outcome {
    let overrides = args.dialect.overrides();
    let statuses = skipped::find_and_tell(&args.paths).into_iter().map(|source| {
        let outcome = source.map_err(output::complain);
        let (Ok(status) | Err(status)) = outcome.and_then(|it| format_file(&it, &args, &overrides));
        status
    });
    Ok(statuses.max().unwrap_or(Status::Fine))
}

fn format_file(path: &Path, args: &Args, overrides: &Overrides) -> Outcome {
    let (text, storage) = input::read_stored(path)?;
    let options = input::options(path, overrides)?;
    let file = SourceFile::new(text, options, Framework::of(path));
    input::warn_of_guess(path, file.text(), options);
    input::warn_of_markup(path, &file);
    let give_back = |text: &str| output::print(&[storage.utf8_prefix(), text].concat());
    let is_piped = project::is_standard_input(path);
    let name = if is_piped { "<stdin>".into() } else { output::printable(&path.to_string_lossy()) };
    let edits = file.edits(|module| {
        format::obstacle(module).map_or(Ok(()), Err)?;
        let indent = format::indent_of_file(module);
        let layout = Layout { width: args.width.get(), indent, tab_width: TAB_WIDTH };
        Ok(format::format(module, Span::new(0, module.text().len()), &layout))
    });
    if let Err(mistake) = &edits {
        let source = Source::new(path, file.text(), file.lines());
        output::print_error(&source.human(mistake, output::takes_colour(&io::stderr())));
        output::print_error(&format!("{name} is left as it is, because of this error.\n"));
        // An editor that filters its buffer through the command must get the buffer back.
        if is_piped && !args.check {
            give_back(file.text())?;
        }
        return Err(Status::Failed);
    }

    let edits = edits.unwrap_or_default();
    let formatted = || text::apply(file.text(), &edits);
    if is_piped && !args.check {
        give_back(&formatted())?;
    } else if !edits.is_empty() && args.check {
        output::print(&format!("{name}\n"))?;
        return Ok(Status::Failed);
    } else if !edits.is_empty() {
        project::rewrite_source(path, &formatted())
            .map_err(|cause| output::complain(format_args!("cannot write {name}: {cause}")))?;
    }
    Ok(Status::Fine)
}
