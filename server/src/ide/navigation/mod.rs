//! Where a name or a topic comes from, where else it stands, and how to rename it.

mod conflicts;
mod exports;
mod hoisting;
mod merging;
mod names;
mod new_name;
mod occurrences;
mod outside;
mod reach;
mod rename;
mod unclosed;

pub use exports::exports_name;
pub use occurrences::{Role, definition, highlights, references};
pub use outside::check_outside;
pub use reach::{Reach, reach};
pub use rename::{check_rename, prepare_rename, rename};

#[cfg(test)]
mod tests;
