//! Loading the one file that a command works on.

use std::{io, path::Path};

use super::{Status, output, report::Source};
use crate::{
    analysis::Analysis,
    diagnostics::{Code, Diagnostic},
    model::Options,
    project::{self, Overrides, ReadError, Unreadable},
    text::{LineIndex, Storage},
};

/// Reads and analyses a file, and refuses one with errors.
pub fn load(path: &Path, overrides: &Overrides) -> Result<Analysis, Status> {
    let analysis = Analysis::new(read(path)?, options(path, overrides)?);
    refuse_errors(path, &analysis)?;
    Ok(analysis)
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
    let diagnostics = analysis.diagnostics();
    show(&Source::new(path, analysis.text(), analysis.lines()), diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) { Err(Status::Failed) } else { Ok(()) }
}

/// Shows `ambiguous-grouping` in a command that shows no other warning, unless errors will stop it.
pub fn warn_of_guess(path: &Path, text: &str, options: Options) {
    if !options.is_guess || !text.contains("|>") {
        return;
    }
    let analysis = Analysis::new(text.to_owned(), options);
    let mut found = analysis.diagnostics().to_vec();
    if !found.iter().any(Diagnostic::blocks_rewriting) {
        found.retain(|it| it.code == Code::AmbiguousGrouping);
        show(&Source::new(path, text, analysis.lines()), &found);
    }
}

fn show(source: &Source, diagnostics: &[Diagnostic]) {
    let colour = output::takes_colour(&io::stderr());
    for diagnostic in diagnostics {
        output::print_error(&source.human(diagnostic, colour));
    }
}
