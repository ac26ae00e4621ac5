//! `Content-Length` frames on standard input and output, each served by a thread of its own.

use std::{io, sync::mpsc, thread, time::Duration};

use super::Incoming;
use crate::frames;

const READ_AHEAD: usize = 64;

pub fn stdio() -> (Incoming, mpsc::Sender<String>, Writer) {
    let (bodies, incoming) = tokio::sync::mpsc::channel(READ_AHEAD);
    // Never joined: a read cannot be interrupted, and a client may keep the pipe open after `exit`.
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = frames::read(&mut input)
            && bodies.blocking_send(body).is_ok()
        {}
    });

    let (outgoing, messages) = mpsc::channel::<String>();
    let (done, finished) = mpsc::channel();
    thread::spawn(move || {
        done.send(
            messages
                .iter()
                .try_for_each(|message| frames::write(&mut io::stdout().lock(), &message)),
        )
    });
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
