//! Source text: byte spans, lines and columns, and the editor's buffer.

mod buffer;
mod decode;
mod lines;
mod span;

pub use buffer::Buffer;
pub use decode::{BYTE_ORDER_MARK, Undecodable, decode};
pub use lines::{Encoding, LineIndex, Position};
pub use span::Span;
