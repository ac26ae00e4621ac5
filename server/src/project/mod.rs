//! The user's files: finding them, reading them, and choosing their dialect.

mod dialect;
mod files;
mod source;
mod write;

pub use dialect::{Choice, Overrides, choose_dialect, options_for};
pub use files::{Unreadable, files_in, find_sources};
pub use source::{ReadError, is_standard_input, read_source};
pub use write::{rewrite_source, write_whole};
