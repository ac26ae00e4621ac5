//! Pipe: JavaScript with pipelines. The binary is the only user of this library.

mod analysis;
mod cli;
mod diagnostics;
mod eval;
mod frames;
#[cfg(fuzzing)]
pub mod fuzzing;
mod ide;
mod lower;
mod lsp;
mod markup;
mod model;
mod project;
mod recording;
mod sync;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
mod typescript;
mod values;

pub use cli::main;
