use std::{
    collections::HashSet,
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use super::{
    Outcome, Status, dialect::DialectArgs, output, parallel, report::Source, skipped,
    types::TypeChecker,
};
use crate::{
    analysis::SourceFile,
    diagnostics::Diagnostic,
    markup::Framework,
    project::{self, ImportChecker, Overrides, ReadError, Reason, Unreadable},
    text::LineIndex,
};

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, or `-` for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Say on standard error which dialect each file gets, and why
    #[arg(long, short)]
    verbose: bool,
    /// Also report type errors, from TypeScript 7
    #[arg(long)]
    types: bool,
    /// TypeScript's `tsc`, in place of the one in `node_modules` or on `PATH`
    #[arg(long, value_name = "PATH", requires = "types")]
    typescript: Option<PathBuf>,
    #[command(flatten)]
    dialect: DialectArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// With the source line, underlined
    Human,
    /// One array, with zero-based UTF-16 positions
    Json,
    /// Annotations for GitHub Actions
    Github,
}

/// A diagnostic, rendered at once so that the text of its file need not be kept.
struct Finding {
    is_error: bool,
    rendered: String,
}

pub fn run(args: Args) -> Outcome {
    let checker = Checker {
        overrides: args.dialect.overrides(),
        format: args.format,
        colour: output::takes_colour(&io::stdout()),
        imports: ImportChecker::new(Vec::new()),
        types: args
            .types
            .then(|| TypeChecker::new(args.typescript, &args.paths, args.dialect.overrides())),
    };
    let mut sources = skipped::find_and_tell(&args.paths);
    let mut status = settle_dialects(&mut sources, &checker.overrides, args.verbose);
    let mut files = Vec::new();
    for result in parallel::for_each_file(sources, path_of, |source| checker.check(&source?))? {
        match result {
            Ok(Ok(findings)) => files.push(findings),
            Ok(Err(unreadable)) => status = output::complain(unreadable),
            Err(crash) => status = output::complain(crash),
        }
    }

    if let Some(failure) = checker.types.as_ref().and_then(TypeChecker::failure) {
        status = output::complain(failure);
    }

    let findings = || files.iter().flatten();
    let rendered: Vec<_> = findings().map(|finding| finding.rendered.as_str()).collect();
    let errors = findings().filter(|finding| finding.is_error).count();
    output::print(&match args.format {
        Format::Json if rendered.is_empty() => "[]\n".into(),
        Format::Json => format!("[\n{}\n]\n", rendered.join(",\n")),
        Format::Github => rendered.concat(),
        // Silence is what a script wants, but it leaves a person wondering.
        Format::Human if rendered.is_empty() && !io::stdout().is_terminal() => String::new(),
        Format::Human => rendered.concat() + &summary(files.len(), errors, rendered.len() - errors),
    })?;
    Ok(if errors > 0 { status.max(Status::Failed) } else { status })
}

fn path_of(source: &Result<PathBuf, Unreadable>) -> &Path {
    source.as_ref().unwrap_or_else(|it| &it.path)
}

/// Reports how dialects are chosen, and drops the files whose `pipe.toml` is broken.
fn settle_dialects(
    sources: &mut Vec<Result<PathBuf, Unreadable>>,
    overrides: &Overrides,
    verbose: bool,
) -> Status {
    let (mut status, mut told) = (Status::Fine, HashSet::new());
    let say = |line: String| output::print_error(&(output::printable(&line) + "\n"));
    sources.retain(|source| {
        let Ok(path) = source else { return true };
        let choice = project::choice_for(path, overrides);
        if let Some(problem) = choice.problem {
            if told.insert(problem.clone()) {
                status = output::complain(problem);
            }
            return false;
        }
        if let Some(notice) = choice.notice().filter(|it| told.insert(it.clone())) {
            say(format!("note: {notice}"));
        }
        if verbose {
            let reason = match &choice.reason {
                Reason::Overridden => "chosen on the command line".into(),
                reason => reason.to_string(),
            };
            say(format!("{}: dialect {} ({reason})", path.display(), choice.describe()));
        }
        true
    });
    status
}

fn summary(files: usize, errors: usize, warnings: usize) -> String {
    let count = |number, noun| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
    let found = match (errors, warnings) {
        (0, 0) => "no mistakes".into(),
        (_, 0) => count(errors, "error"),
        (0, _) => count(warnings, "warning"),
        _ => format!("{} and {}", count(errors, "error"), count(warnings, "warning")),
    };
    format!("Checked {}: {found}.\n", count(files, "file"))
}

struct Checker {
    overrides: Overrides,
    format: Format,
    colour: bool,
    imports: ImportChecker,
    types: Option<TypeChecker>,
}

impl Checker {
    fn check(&self, path: &Path) -> Result<Vec<Finding>, Unreadable> {
        match project::read_source(path) {
            Ok(text) => {
                let options = project::options_for(Some(path), &self.overrides);
                let file = SourceFile::new(text, options, Framework::of(path));
                let mut found = file.diagnostics();
                let type_errors = match (&self.types, &file) {
                    (Some(types), SourceFile::Plain(analysis)) => types.check(path, analysis),
                    _ => Vec::new(),
                };
                found.extend(project::without_repeats(
                    self.missing_imports(path, &file),
                    &type_errors,
                ));
                found.extend(type_errors);
                found.sort_by_key(|it| it.span);
                Ok(self.render(&Source::new(path, file.text(), file.lines()), &found))
            }
            Err(ReadError::Refused { text, diagnostic }) => {
                Ok(self.render(&Source::new(path, &text, &LineIndex::new(&text)), &[*diagnostic]))
            }
            Err(ReadError::Io(cause)) => Err(Unreadable { path: path.to_owned(), cause }),
        }
    }

    fn missing_imports(&self, path: &Path, file: &SourceFile) -> Vec<Diagnostic> {
        // Text from a pipe is in no folder.
        if project::is_standard_input(path) || !path.is_file() {
            return Vec::new();
        }
        let modules = file.modules().into_iter();
        modules.flat_map(|(start, it)| self.imports.check(path, start, it.model())).collect()
    }

    fn render(&self, source: &Source, diagnostics: &[Diagnostic]) -> Vec<Finding> {
        let finding = |diagnostic: &Diagnostic| Finding {
            is_error: diagnostic.is_error(),
            rendered: match self.format {
                Format::Human => source.human(diagnostic, self.colour),
                Format::Github => source.github(diagnostic),
                Format::Json => source.json(diagnostic).to_string(),
            },
        };
        diagnostics.iter().map(|it| finding(&it.when_not_running())).collect()
    }
}
