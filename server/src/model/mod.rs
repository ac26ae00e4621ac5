//! What the source means.

mod dialect;

pub use dialect::{Dialect, FileKind, Options, TopicToken};
