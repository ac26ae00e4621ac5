//! Drives the built binary as a user or an editor does.

mod client;
mod command;

pub use client::{Client, position, range};
pub use command::{Project, pipe_lsp};
