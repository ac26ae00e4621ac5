//! Writing to the terminal. `print!` is of no use here: it panics on a closed pipe.

use std::{
    fmt::Display,
    io::{self, Write},
};

use anstream::{AutoStream, ColorChoice, stream::RawStream};

use super::Status;

/// Writes to standard output. A reader that has left, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), Status> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(complain(format_args!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error, past which there is nowhere to report a failure.
pub fn print_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Says why the command cannot do its work.
pub fn complain(reason: impl Display) -> Status {
    print_error(&format!("error: {}\n", printable(&reason.to_string())));
    Status::Unusable
}

pub fn takes_colour(stream: &impl RawStream) -> bool {
    stream.is_terminal() && AutoStream::choice(stream) != ColorChoice::Never
}

/// Makes visible the characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    const CONTROL_PICTURES: u32 = 0x2400;
    let visible = |character| match character {
        '\t' | '\n' => Some(character),
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + character as u32),
        '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => None,
        _ => Some(character),
    };
    text.chars().map(|c| visible(c).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
