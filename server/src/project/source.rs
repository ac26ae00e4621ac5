use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use crate::{
    diagnostics::{Code, Diagnostic},
    syntax::{Exceeded, Limit, MAX_SOURCE_BYTES},
    text::{self, Span, Storage, Undecodable},
};

#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    /// The file is too large, or is not text. `text` is as much of it as the diagnostic points into.
    Refused {
        text: String,
        diagnostic: Box<Diagnostic>,
    },
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads a source file, or standard input for `-`.
pub fn read_source(path: &Path) -> Result<String, ReadError> {
    read_stored_source(path).map(|(text, _)| text)
}

/// As an editor holds the file: without a byte-order mark, which has no column there.
pub fn read_as_opened(path: &Path) -> Option<String> {
    let text = read_source(path).ok()?;
    Some(text.strip_prefix(text::BYTE_ORDER_MARK).map(str::to_owned).unwrap_or(text))
}

/// As [`read_source`], for a command that gives the text back.
pub fn read_stored_source(path: &Path) -> Result<(String, Storage), ReadError> {
    let bytes = if is_standard_input(path) {
        read_within_limit(io::stdin().lock(), 0)?
    } else {
        let file = File::open(path)?;
        read_within_limit(&file, file.metadata()?.len())?
    };
    let storage = Storage::of(&bytes);
    text::decode(bytes).map(|text| (text, storage)).map_err(|Undecodable { fault, text, span }| {
        let line = text::line_breaks(&text[..span.start]).count() + 1;
        let message = format!("Line {line} has {fault}. Save the file as UTF-8.");
        ReadError::Refused {
            text,
            diagnostic: Box::new(Diagnostic::new(Code::Encoding, span, message)),
        }
    })
}

/// A pipe or a growing file holds more than its `expected` size, so the reading is bounded too.
fn read_within_limit(reader: impl Read, expected: u64) -> Result<Vec<u8>, ReadError> {
    let limit = MAX_SOURCE_BYTES as u64;
    if expected <= limit {
        let mut bytes = Vec::with_capacity(expected as usize);
        if reader.take(limit + 1).read_to_end(&mut bytes)? <= MAX_SOURCE_BYTES {
            return Ok(bytes);
        }
    }
    let exceeded = Exceeded { limit: Limit::SourceBytes, span: Span::empty(0) };
    Err(ReadError::Refused { text: String::new(), diagnostic: Box::new(exceeded.into()) })
}
