//! Places what the program threw.

use std::path::PathBuf;

use serde::Deserialize;

use super::compiler::Compiler;
use crate::{
    eval::{Failure, FailureKind, Job, program, trace::Trace},
    project::real_path,
    text::{LineIndex, Position, Span},
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Thrown {
    message: String,
    /// Innermost first, and already in the user's own lines.
    frames: Vec<Frame>,
    /// Whether the entry's top level threw, and no callback.
    is_top_level: bool,
    /// The specifier in the entry whose import could not be loaded.
    refused: Option<String>,
}

/// A path, and a line and column counted from one.
#[derive(Deserialize)]
struct Frame(PathBuf, usize, usize);

impl Thrown {
    pub fn failure(self, job: &Job, compiler: &Compiler, trace: &Trace) -> Failure {
        let Self { mut message, mut frames, is_top_level, refused } = self;
        for Frame(path, ..) in &mut frames {
            *path = real_path(path);
        }
        let is_own = |frame: &&Frame| frame.0 == compiler.entry;
        let lines = LineIndex::of_javascript(&job.text);
        let own: Vec<_> =
            frames.iter().filter(is_own).map(|frame| frame.word(&job.text, &lines)).collect();
        let in_callback = trace.place_since(trace.now(), &own).filter(|_| !is_top_level);
        let mut span = in_callback.unwrap_or_else(|| trace.place(&own));

        // No statement has begun, so that only an import can have failed.
        if let Some(specifier) = refused.filter(|_| trace.place(&[]).is_empty()) {
            let span = program::specifier_span(&job.text, &specifier);
            return Failure { kind: FailureKind::Compile, message, span };
        }
        let imported = (frames.iter().take_while(|frame| !is_own(frame)))
            .find_map(|frame| Some((frame, compiler.routes.get(&frame.0)?)));
        if let Some((Frame(path, line, column), route)) = imported {
            let path = job.workspace.shorten(path).display();
            message = format!("{message} (at {path}:{line}:{column})");
            if let Some(specifier) = route.as_ref().filter(|_| span.is_empty()) {
                span = program::specifier_span(&job.text, specifier);
            }
        }
        Failure { kind: FailureKind::Thrown, message, span }
    }
}

impl Frame {
    fn word(&self, text: &str, lines: &LineIndex) -> Span {
        let position =
            Position { line: self.1.saturating_sub(1), character: self.2.saturating_sub(1) };
        program::word_at(text, lines.file_offset(text, position))
    }
}
