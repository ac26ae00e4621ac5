//! Everything the child writes, and the limit on the program's share of it.

use std::{
    io::{self, Write},
    process,
};

use super::job::{Event, Limits, Report, Stream};

pub struct Output {
    limit_kb: Option<usize>,
    /// Bytes left; `None` once the output is cut.
    room: Option<usize>,
}

impl Output {
    pub fn new(limits: Option<Limits>) -> Self {
        let limit_kb = limits.map(|limits| limits.output_kb);
        Self { limit_kb, room: Some(limit_kb.map_or(usize::MAX, |kb| kb.saturating_mul(1024))) }
    }

    pub fn room(&self) -> Option<usize> {
        self.room
    }

    pub fn write(&mut self, stream: Stream, mut text: String) {
        let Some(room) = self.room else { return };
        let Some(limit) = self.limit_kb else { return send(&Event::Console(stream, text)) };
        // The line's end counts, or empty lines would be free.
        self.room = room.checked_sub(text.len() + 1);
        text.truncate(text.floor_char_boundary(room.saturating_sub(1)));
        if self.room.is_some() || !text.is_empty() {
            send(&Event::Console(stream, text));
        }
        if self.room.is_none() {
            send(&Event::Console(Stream::Err, format!("… output cut at {limit} KiB")));
        }
    }
}

/// Exits at once, since freeing the engine's heap would only delay the answer.
pub fn finish(report: Report) -> ! {
    end_with(&Event::Finished(report))
}

pub fn give_up(reason: &io::Error) -> ! {
    end_with(&Event::Unavailable(reason.to_string()))
}

fn end_with(event: &Event) -> ! {
    // Held to the end, so that no other thread begins a line.
    let _stdout = io::stdout().lock();
    send(event);
    process::exit(0)
}

fn send(event: &Event) {
    let mut line = serde_json::to_vec(event).expect("events hold only strings and numbers");
    line.push(b'\n');
    if io::stdout().write_all(&line).is_err() {
        process::exit(1);
    }
}
