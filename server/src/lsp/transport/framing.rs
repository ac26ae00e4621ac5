//! `Content-Length` frames on standard input and output, each served by a thread of its own.

use std::{
    io::{self, BufRead, Read, Write},
    sync::mpsc,
    thread,
    time::Duration,
};

use serde_json::Value;

use super::Incoming;

const MAX_HEADER_BYTES: u64 = 64 << 10;
const READ_AHEAD: usize = 64;

pub fn stdio() -> (Incoming, mpsc::Sender<Value>, Writer) {
    let (bodies, incoming) = tokio::sync::mpsc::channel(READ_AHEAD);
    // Never joined: a read cannot be interrupted, and a client may keep the pipe open after `exit`.
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = read(&mut input)
            && bodies.blocking_send(body).is_ok()
        {}
    });

    let (outgoing, messages) = mpsc::channel();
    let (done, finished) = mpsc::channel();
    thread::spawn(move || done.send(messages.iter().try_for_each(|message| write(&message))));
    (incoming, outgoing, Writer { finished })
}

pub struct Writer {
    finished: mpsc::Receiver<io::Result<()>>,
}

impl Writer {
    /// Lets the last replies out, unless the client has stopped reading.
    pub fn finish(self) {
        let _ = self.finished.recv_timeout(Duration::from_secs(2));
    }
}

fn write(message: &Value) -> io::Result<()> {
    let body = message.to_string();
    let mut output = io::stdout().lock();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

/// The next body, or `None` at the end of the input. Whatever is not a frame is passed over.
fn read(input: &mut impl BufRead) -> Option<Vec<u8>> {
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
