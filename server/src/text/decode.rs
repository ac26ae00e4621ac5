use super::Span;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// How a file's text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Utf8,
    /// The text lacks the mark, since no engine takes a hashbang that is not the very first thing.
    Utf8MarkBeforeHashbang,
    Utf16 {
        is_big_endian: bool,
        has_mark: bool,
    },
}

impl Storage {
    /// Without a mark, UTF-16 shows by the zero half of its first character: no program begins
    /// with NUL, and nearly all begin in ASCII.
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, ..] => Self::Utf16 { is_big_endian: false, has_mark: true },
            [0xfe, 0xff, ..] => Self::Utf16 { is_big_endian: true, has_mark: true },
            [1..0x80, 0, ..] => Self::Utf16 { is_big_endian: false, has_mark: false },
            [0, 1..0x80, ..] => Self::Utf16 { is_big_endian: true, has_mark: false },
            [0xef, 0xbb, 0xbf, b'#', b'!', ..] => Self::Utf8MarkBeforeHashbang,
            _ => Self::Utf8,
        }
    }

    /// What goes before the text when it is written back as UTF-8.
    pub fn utf8_prefix(self) -> &'static str {
        if self == Self::Utf8MarkBeforeHashbang { "\u{feff}" } else { "" }
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        let Self::Utf16 { is_big_endian, has_mark } = self else {
            return [self.utf8_prefix(), text].concat().into();
        };
        let units =
            has_mark.then_some(BYTE_ORDER_MARK as u16).into_iter().chain(text.encode_utf16());
        units.flat_map(if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect()
    }
}

/// Bytes that are not text. `text` has U+FFFD for each fault, and `span` is the first of those.
#[derive(Debug)]
pub struct Undecodable {
    /// What is wrong, as a phrase: "the byte 0xE9, which is not UTF-8".
    pub fault: String,
    pub text: String,
    pub span: Span,
}

impl Undecodable {
    fn at(offset: usize, fault: String, text: String) -> Self {
        Self {
            fault,
            text,
            span: Span::new(offset, offset + char::REPLACEMENT_CHARACTER.len_utf8()),
        }
    }
}

/// The byte-order mark of UTF-8 stays, so that plain JavaScript can come out byte for byte.
pub fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    match (Storage::of(&bytes), bytes.as_slice()) {
        (_, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) => Err(Undecodable::at(
            0,
            "the mark of UTF-32".to_owned(),
            char::REPLACEMENT_CHARACTER.into(),
        )),
        (Storage::Utf16 { is_big_endian, has_mark }, _) => {
            decode_utf16(&bytes[if has_mark { 2 } else { 0 }..], is_big_endian)
        }
        (Storage::Utf8MarkBeforeHashbang, _) => decode(bytes[3..].to_vec()),
        (Storage::Utf8, _) => String::from_utf8(bytes).map_err(|error| {
            let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
            let fault = format!("the byte 0x{:02X}, which is not UTF-8", bytes[at]);
            Undecodable::at(at, fault, String::from_utf8_lossy(bytes).into_owned())
        }),
    }
}

fn decode_utf16(bytes: &[u8], is_big_endian: bool) -> Result<String, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let units = pairs.iter().copied().map(if is_big_endian {
        u16::from_be_bytes
    } else {
        u16::from_le_bytes
    });
    let characters = char::decode_utf16(units).map(Result::ok).chain(odd_byte.iter().map(|_| None));
    let (mut text, mut first_fault) = (String::new(), None);
    for character in characters {
        first_fault = first_fault.or(character.is_none().then_some(text.len()));
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    match first_fault {
        Some(at) => Err(Undecodable::at(at, "half a character of UTF-16".to_owned(), text)),
        None => Ok(text),
    }
}
