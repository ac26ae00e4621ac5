//! What the two processes say to each other, as one line of JSON a message.

use std::{path::PathBuf, time::Duration};

use serde::{Deserialize, Serialize};

use super::Workspace;
use crate::{model::Options, text::Span, values::Part};

pub const USE_NODE: &str =
    "For Node, use `run --runtime node` or the setting `pipe.evaluate.runtime`.";
pub const NEVER_SETTLES: &str =
    "The program waits for a promise that can never settle: nothing is left to run.";

#[derive(Debug, Serialize, Deserialize)]
pub struct Job {
    pub text: String,
    pub options: Options,
    /// `None` for a text that is no file.
    pub path: Option<PathBuf>,
    pub workspace: Workspace,
    /// Where to stop, and which pipeline to report.
    pub position: Option<usize>,
    /// Source texts to call the function at `position` with.
    pub arguments: Option<Vec<String>>,
    /// Whether to report the stages' values.
    pub trace: bool,
    pub limits: Option<Limits>,
    pub runtime: Runtime,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    Run,
    /// Each stage's value is also copied, to be looked into.
    Inspect,
    /// Every file is compiled for a debugger, and none is traced.
    Debug,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Runtime {
    /// QuickJS, with `console`, timers, and the workspace's files and packages
    Embedded,
    /// The `node` on PATH, with full access to the machine
    Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Limits {
    pub timeout_ms: u64,
    pub memory_mb: usize,
    pub output_kb: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self { timeout_ms: 5000, memory_mb: 256, output_kb: 1024 };

    pub fn timeout(self) -> Duration {
        // Seven weeks: longer than anyone waits, and safe to add to any clock.
        Duration::from_millis(self.timeout_ms.min(u32::MAX.into()))
    }

    /// The failure of passing the limit on memory, or else the one on time.
    pub(super) fn exceeded(self, kind: FailureKind, span: Span) -> Failure {
        let message = match kind {
            FailureKind::Memory => {
                format!("The program needed more than {} MiB of memory.", self.memory_mb)
            }
            _ => format!("The program was still running after {} ms.", self.timeout_ms),
        };
        Failure { kind, message, span }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Event {
    Console(Stream, String),
    Finished(Report),
    /// The runtime could not start, for this reason.
    Unavailable(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stream {
    Out,
    Err,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Report {
    pub value: Option<String>,
    pub stages: Vec<StageValue>,
    pub error: Option<Failure>,
}

impl From<Failure> for Report {
    fn from(failure: Failure) -> Self {
        Self { error: Some(failure), ..Self::default() }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StageValue {
    pub span: Span,
    pub value: String,
    pub part: Option<Part>,
    pub hits: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Failure {
    pub kind: FailureKind,
    pub message: String,
    /// Always in the job's own text; the message names a place in any other file.
    pub span: Span,
}

impl Failure {
    /// Whether the embedded runtime lacks what the program needs.
    pub fn needs_node(&self) -> bool {
        self.message.contains(USE_NODE)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FailureKind {
    Compile,
    Thrown,
    Timeout,
    Memory,
}

impl FailureKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Compile => "compile",
            Self::Thrown => "thrown",
            Self::Timeout => "timeout",
            Self::Memory => "memory",
        }
    }
}
