use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use crate::{
    diagnostics::{Code, Diagnostic},
    syntax::MAX_SOURCE_BYTES,
    text::{self, Span, Undecodable},
};

#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    /// The file is too large or not UTF-8. `text` is as much of it as the diagnostic points into.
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
    let bytes = if is_standard_input(path) {
        read_within_limit(io::stdin().lock(), 0)?
    } else {
        let file = File::open(path)?;
        read_within_limit(&file, file.metadata()?.len())?
    };
    text::decode(bytes).map_err(|error| match error {
        Undecodable::Utf16 => {
            refuse_whole(Code::Encoding, "This file is UTF-16. Save it as UTF-8.".into())
        }
        Undecodable::Invalid { byte, text, span } => {
            let message = format!("The byte 0x{byte:02X} is not UTF-8. Save the file as UTF-8.");
            let diagnostic = Box::new(Diagnostic::new(Code::Encoding, span, message));
            ReadError::Refused { text, diagnostic }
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
    let message = format!("This file is larger than {} MiB. Split it up.", limit >> 20);
    Err(refuse_whole(Code::LimitExceeded, message))
}

fn refuse_whole(code: Code, message: String) -> ReadError {
    let diagnostic = Box::new(Diagnostic::new(code, Span::empty(0), message));
    ReadError::Refused { text: String::new(), diagnostic }
}
