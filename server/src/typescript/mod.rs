//! Types, from TypeScript's own language server in a child process.
//!
//! Each Pipe file is shown to it as a [`shadow::Shadow`]. Every call here blocks, for a bounded
//! time, and must run on a large stack. Answers are in the user's own text, or are dropped.

mod bridge;
mod checking;
mod configs;
mod connection;
mod documents;
mod locate;
mod queries;
mod scrub;
mod shadow;
mod specifiers;
mod workspace;

pub use bridge::{Bridge, Setup};
pub use checking::may_be_checked;
pub use configs::nearest_config;
pub use documents::Open;
pub use queries::{Place, Question};
