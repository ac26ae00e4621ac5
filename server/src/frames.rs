//! Messages on a stream: with a `Content-Length` header, as language servers exchange them, or as
//! lines of JSON.

use std::io::{self, BufRead, Read, Write};

const MAX_HEADER_BYTES: u64 = 64 << 10;

pub fn write(output: &mut impl Write, body: &str) -> io::Result<()> {
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

/// JSON may hold U+2028 and U+2029 as they are, but Node's `readline` ends a line at them.
pub fn json_line(message: &serde_json::Value) -> String {
    format!("{message}\n").replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029")
}

/// The next body, or `None` at the end of the input. Whatever is not a frame is passed over.
pub fn read(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the rest of that body stands before the next header.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        } else if let ("", Some(length)) = (line.trim(), length) {
            // Grows with what arrives, not with what the header claims.
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return (body.len() as u64 == length).then_some(body);
        }
    }
}
