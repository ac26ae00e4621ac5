//! Source text: byte spans, lines and columns, and the editor's buffer.

mod buffer;
mod change;
mod characters;
mod decode;
mod edit;
mod excerpt;
mod lines;
mod span;

pub use buffer::Buffer;
pub use change::{Change, Changes};
pub use characters::{continues_expression, is_in_word, word_at, word_spans};
pub use decode::{BYTE_ORDER_MARK, Storage, Undecodable, decode};
pub use edit::{Edit, apply, edited};
pub use excerpt::{cut_at_end, excerpt, joined_lines};
pub use lines::{Encoding, LineIndex, Position, line_breaks};
pub use span::Span;
