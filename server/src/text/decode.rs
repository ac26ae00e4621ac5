use super::Span;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// Why bytes are not source text.
#[derive(Debug)]
pub enum Undecodable {
    Utf16,
    /// `text` has U+FFFD for whatever is not UTF-8, and `span` is the first of those.
    Invalid {
        byte: u8,
        text: String,
        span: Span,
    },
}

/// Reads UTF-8. A byte-order mark stays, so that the text can be written back unchanged.
pub fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    String::from_utf8(bytes).map_err(|error| match error.as_bytes() {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => Undecodable::Utf16,
        bytes => {
            let at = error.utf8_error().valid_up_to();
            Undecodable::Invalid {
                byte: bytes[at],
                text: String::from_utf8_lossy(bytes).into_owned(),
                span: Span::new(at, at + char::REPLACEMENT_CHARACTER.len_utf8()),
            }
        }
    })
}
