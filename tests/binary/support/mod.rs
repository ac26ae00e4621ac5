//! Drives the built binary as a user or an editor does.

mod client;
pub mod command;
mod places;

pub use client::Client;
pub use command::{Project, exists, pipe_lsp, read};
pub use places::{places, position, range};
