use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::{Outcome, Status, dialect::DialectArgs, input, output, skipped};
use crate::{
    analysis::SourceFile,
    ide::actions,
    markup::Framework,
    model::{Dialect, Options, TopicToken},
    project, text,
};

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, or `-` to read standard input and print the result
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// The dialect to write; `--dialect` names the one to read
    #[arg(long, default_value = "hack", value_parser = ["hack", "pipe"])]
    to: String,
    /// The topic token to write, for `hack`
    #[arg(long, default_value = "%", value_parser = PossibleValuesParser::new(TopicToken::ALL.map(TopicToken::text))
        .try_map(|text| TopicToken::spelled(&text).ok_or("not a topic token")))]
    to_topic: TopicToken,
    /// Change nothing, and exit with 1 if a file would change
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub fn run(args: Args) -> Outcome {
    let target = Dialect::named(&args.to, Some(args.to_topic)).unwrap_or_default();
    // Every file is read in its old dialect before any is written.
    let planned: Vec<_> = skipped::find_and_tell(&args.paths)
        .into_iter()
        .map(|source| {
            let path = source.map_err(output::complain)?;
            Ok((plan(&path, target, &args)?, path))
        })
        .collect();
    let mut status = Status::Fine;
    for file in planned {
        let outcome = file.and_then(|(text, path)| {
            text.map_or(Ok(Status::Fine), |text| carry_out(&path, &text, &args))
        });
        let (Ok(of_file) | Err(of_file)) = outcome;
        status = status.max(of_file);
    }
    Ok(status)
}

/// The new text, unless the file stays as it is.
fn plan(path: &Path, target: Dialect, args: &Args) -> Result<Option<String>, Status> {
    let options = input::options(path, &args.dialect.overrides())?;
    let (text, storage) = input::read_stored(path)?;
    input::warn_of_guess(path, &text, options);
    let framework = Framework::of(path);
    let file = SourceFile::new(text, options, framework);
    input::warn_of_markup(path, &file);
    let is_printed = project::is_standard_input(path) && !args.check;
    // A file gets its mark back when it is rewritten.
    let whole = |text: &str| [if is_printed { storage.utf8_prefix() } else { "" }, text].concat();
    if options.dialect == Dialect::Pipe
        && file.has_pipelines()
        && args.dialect.overrides().dialect.is_none()
    {
        output::print_error(&format!(
            "{} is read as `pipe`, and is left alone. If it is not, name its dialect with `--dialect`.\n",
            output::printable(&path.to_string_lossy())
        ));
    }
    if options.dialect == Dialect::Pipe || !file.has_pipelines() {
        return Ok(is_printed.then(|| whole(file.text())));
    }
    let Ok(edits) = file.edits(|module| actions::migrate(module, target)) else {
        return input::refuse_errors_in(path, &file).map(|()| None);
    };
    let options = Options { dialect: target, ..options };
    let migrated = SourceFile::new(text::apply(file.text(), &edits), options, framework);
    if let Some(error) = migrated.diagnostics().iter().find(|it| it.blocks_rewriting()) {
        let message = format!(
            "{} is left alone, since `{target}` would refuse it: {}",
            path.display(),
            error.message
        );
        return Err(output::complain(message).min(Status::Failed));
    }
    Ok((is_printed || !edits.is_empty()).then(|| whole(migrated.text())))
}

fn carry_out(path: &Path, text: &str, args: &Args) -> Outcome {
    let name = output::printable(&path.to_string_lossy());
    if args.check {
        output::print(&format!("{name} would change.\n"))?;
        return Ok(Status::Failed);
    }
    if project::is_standard_input(path) {
        output::print(text)?;
    } else {
        project::rewrite_source(path, text)
            .map_err(|error| output::complain(format!("cannot write {name}: {error}")))?;
        output::print(&format!("Converted {name} to `{}`.\n", args.to))?;
    }
    Ok(Status::Fine)
}
