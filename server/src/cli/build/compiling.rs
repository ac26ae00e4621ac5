//! Builds one source file.

use std::path::Path;

use super::{
    ledger::{Ledger, Output},
    plan::{Task, Work},
    relative_url, signature,
};
use crate::{
    analysis::Analysis,
    diagnostics::Diagnostic,
    lower::{self, Modules},
    project::{self, Overrides, ReadError, Unreadable},
};

/// Why a file is not built.
pub enum Obstacle {
    /// In the text.
    Mistake(Box<Diagnostic>),
    /// A message for the user.
    Other(String),
}

/// `file` has no errors.
pub fn compile(task: &Task, file: &Analysis, ledger: &Ledger) -> Result<(), Obstacle> {
    let Task { source, target, .. } = task;
    let erasure = project::erasure_for(source).map_err(Obstacle::Other)?;
    let erased = file.erase(lower::for_building(file.model()), &erasure, Modules::ForNode);
    let lowered = erased.map_err(Obstacle::Mistake)?.lowered;
    let map =
        lowered.portable_map(file.model(), &relative_url(target, &project::real_path(source)));
    let ending = if lowered.text.ends_with(['\n', '\r']) { "" } else { "\n" };
    let script = format!("{}{ending}{}\n", lowered.text, signature::map_comment(target));
    // The map goes first, so that no JavaScript ever names one that is missing.
    let outputs: [Output; 2] =
        [(signature::map_path(target), map.into()), (target.clone(), script.into())];
    (ledger.write(&outputs))
        .map_err(|reason| Obstacle::Other(format!("building {} {reason}", source.display())))
}

/// Builds a file that may be another tool's, or says why it is passed over. `None` if there is
/// something to report in its pipelines, which are no other tool's.
pub fn try_compile(
    task: &Task,
    ledger: &Ledger,
    overrides: &Overrides,
) -> Option<Result<(), String>> {
    let source = &task.source;
    if task.work != Work::CompileIfPossible {
        return None;
    }
    let text = match project::read_source(source) {
        Ok(text) => text,
        Err(ReadError::Refused { diagnostic, .. }) => return Some(Err(diagnostic.message)),
        Err(ReadError::Io(cause)) => {
            return Some(Err(Unreadable { path: source.clone(), cause }.to_string()));
        }
    };
    let file = Analysis::new(text, project::sound_options_for(source, overrides).ok()?);
    if !file.diagnostics().is_empty() && has_pipe_syntax(&file) {
        return None;
    }
    let built = match file.diagnostics().iter().find(|it| it.is_error()) {
        Some(error) => Err(Obstacle::Mistake(error.clone().into())),
        None => compile(task, &file, ledger),
    };
    Some(built.map_err(|obstacle| match obstacle {
        Obstacle::Mistake(error) => placed(source, &file, &error),
        Obstacle::Other(reason) => reason,
    }))
}

fn has_pipe_syntax(file: &Analysis) -> bool {
    let model = file.model();
    !model.pipelines.is_empty()
        || !model.composites.is_empty()
        || model.tree.root().is_unparsed() && file.text().contains("|>")
}

fn placed(source: &Path, file: &Analysis, error: &Diagnostic) -> String {
    let at = file.lines().file_position(file.text(), error.span.start);
    format!("{} (at {}:{}:{})", error.message, source.display(), at.line + 1, at.character + 1)
}
