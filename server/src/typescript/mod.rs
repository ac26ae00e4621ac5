//! Types, from TypeScript's own language server in a child process.
//!
//! Each Pipe file is shown to it as a [`shadow::Shadow`]. Every call here blocks, for a bounded
//! time, and must run on a large stack. Answers are in the user's own text, or are dropped.

mod aliases;
mod bridge;
mod configs;
mod connection;
pub mod declarations;
mod documents;
mod edits;
mod locate;
mod mapper;
mod questions;
mod scrub;
mod search;
mod shadow;
mod unseen_uses;
mod workspace;

pub use bridge::{Bridge, Setup};
pub use configs::nearest_config;
pub use documents::Open;
pub use mapper::serve as serve_content_mapper;
pub use questions::{Direction, FileEdits, Place, Question, Target, may_be_checked, needs_import};
