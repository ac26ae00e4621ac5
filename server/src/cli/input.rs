//! Loading the one file that a command works on.

use std::{io, path::Path};

use super::{Status, output, report::Source};
use crate::{
    analysis::{Analysis, SourceFile},
    diagnostics::{Code, Diagnostic},
    markup::Framework,
    model::Options,
    project::{self, Overrides, ReadError, Unreadable},
    text::{LineIndex, Storage},
};

/// The file may have errors: see [`refuse_errors_in`].
pub fn load(path: &Path, overrides: &Overrides) -> Result<SourceFile, Status> {
    Ok(SourceFile::new(read(path)?, options(path, overrides)?, Framework::of(path)))
}

/// For a command that needs a whole file to be one module.
pub fn refuse_component(path: &Path) -> Result<(), Status> {
    if Framework::of(path).is_none() {
        return Ok(());
    }
    let reason = "is a component, which only its framework can compile. Use the Vite plugin.";
    Err(output::complain(format_args!("{} {reason}", path.display())).min(Status::Failed))
}

pub fn options(path: &Path, overrides: &Overrides) -> Result<Options, Status> {
    project::sound_options_for(path, overrides).map_err(output::complain)
}

pub fn read(path: &Path) -> Result<String, Status> {
    read_stored(path).map(|(text, _)| text)
}

pub fn read_stored(path: &Path) -> Result<(String, Storage), Status> {
    project::read_stored_source(path).map_err(|error| match error {
        ReadError::Io(cause) => output::complain(Unreadable { path: path.to_owned(), cause }),
        ReadError::Refused { text, diagnostic } => {
            show(&Source::new(path, &text, &LineIndex::new(&text)), &[*diagnostic]);
            Status::Failed
        }
    })
}

/// Shows the diagnostics on standard error, and fails if one of them is an error.
pub fn refuse_errors(path: &Path, analysis: &Analysis) -> Result<(), Status> {
    refuse(&Source::new(path, analysis.text(), analysis.lines()), analysis.diagnostics())
}

/// As [`refuse_errors`], for what may be a component.
pub fn refuse_errors_in(path: &Path, file: &SourceFile) -> Result<(), Status> {
    refuse(&Source::new(path, file.text(), file.lines()), &file.diagnostics())
}

fn refuse(source: &Source, diagnostics: &[Diagnostic]) -> Result<(), Status> {
    show(source, diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) { Err(Status::Failed) } else { Ok(()) }
}

/// Shows an error that the analysis does not have.
pub fn fail_with(path: &Path, analysis: &Analysis, error: Diagnostic) -> Status {
    show(&Source::new(path, analysis.text(), analysis.lines()), &[error]);
    Status::Failed
}

/// Shows `ambiguous-grouping` in a command that shows no other warning, unless errors will stop it.
pub fn warn_of_guess(path: &Path, text: &str, options: Options) {
    if !options.is_guess || !text.contains("|>") {
        return;
    }
    let file = SourceFile::new(text.to_owned(), options, Framework::of(path));
    let mut found = file.diagnostics();
    if !found.iter().any(Diagnostic::blocks_rewriting) {
        found.retain(|it| it.code == Code::AmbiguousGrouping);
        show(&Source::new(path, text, file.lines()), &found);
    }
}

/// Shows the pipelines in a component's markup, which a command that rewrites scripts leaves alone.
pub fn warn_of_markup(path: &Path, file: &SourceFile) {
    if let SourceFile::Component(component, _) = file {
        let found = component.diagnostics(std::iter::empty());
        let warnings: Vec<_> = found.iter().map(Diagnostic::when_not_running).collect();
        show(&Source::new(path, file.text(), file.lines()), &warnings);
    }
}

pub fn show_in(path: &Path, analysis: &Analysis, diagnostics: &[Diagnostic]) {
    show(&Source::new(path, analysis.text(), analysis.lines()), diagnostics);
}

fn show(source: &Source, diagnostics: &[Diagnostic]) {
    let colour = output::takes_colour(&io::stderr());
    for diagnostic in diagnostics {
        output::print_error(&source.human(diagnostic, colour));
    }
}
