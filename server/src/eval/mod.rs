//! Runs a program and reports what each stage produced.
//!
//! The caller describes a [`Job`]; [`evaluate`] hands it to a child process of this binary, which
//! analyses, lowers and runs it, and answers with console output and one [`Report`]. Only
//! `embedded` and `node` know an engine.

mod child;
mod embedded;
mod guess;
mod imports;
mod job;
mod node;
mod output;
mod parent;
mod program;
mod trace;

pub use child::serve;
pub use imports::Workspace;
pub use job::{Failure, FailureKind, Job, Limits, Purpose, Report, Runtime, StageValue, Stream};
pub use node::run_attached as run_on_node;
pub use parent::{SUBCOMMAND, evaluate};
