//! The warning for an imported file, which no command sees before it runs.

use std::{
    io::{self, Write},
    path::Path,
};

use super::program;
use crate::{
    analysis::{self, Analysis},
    diagnostics::Code,
    model::Options,
};

pub fn warn_of_guess(path: &Path, text: &str, options: Options) {
    if !options.is_guess || !text.contains("|>") {
        return;
    }
    analysis::on_large_stack(|| {
        let file = Analysis::new(text.to_owned(), options);
        for found in file.diagnostics().iter().filter(|it| it.code == Code::AmbiguousGrouping) {
            let place = program::location(path, text, found.span.start);
            let (code, place) = (found.code.name(), place.replace(char::is_control, "\u{fffd}"));
            let _ = writeln!(io::stderr(), "warning[{code}]: {} (at {place})", found.message);
        }
    });
}
