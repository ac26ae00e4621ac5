//! Source text: byte spans, lines and columns, and the editor's buffer.

mod lines;
mod span;

pub use lines::{Encoding, LineIndex, Position};
pub use span::Span;
