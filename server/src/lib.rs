//! Pipe: JavaScript with pipelines. The binary is the only user of this library.

mod cli;
mod eval;
mod interim;
mod lsp;
mod model;
mod project;
mod text;

pub use cli::main;
use interim::{analysis, diagnostics, ide, lower, syntax};
