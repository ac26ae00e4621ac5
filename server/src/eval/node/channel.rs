//! The connection to Node, with one line of JSON a message. The standard streams are the
//! program's, and a loopback socket is the one other way that every system has.

use std::{
    hash::{BuildHasher, RandomState},
    io::{self, BufRead, BufReader, Read},
    net::{Ipv4Addr, TcpListener, TcpStream},
    path::PathBuf,
    sync::mpsc::SyncSender,
    thread,
    time::Duration,
};

use serde::Deserialize;

use super::failure::Thrown;
use crate::{
    eval::{Stream, trace::Progress},
    values::Part,
};

/// How long a connection may take to give the password.
const PATIENCE: Duration = Duration::from_secs(5);

pub enum Incoming {
    Message(Envelope),
    /// From Node's own standard output or error.
    Line(Stream, String),
}

#[derive(Deserialize)]
pub struct Envelope {
    /// Present if the sender waits for an answer.
    pub id: Option<u64>,
    pub message: Message,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Message {
    Start {},
    /// `route` is the specifier in the entry that led to the file.
    Compile {
        path: PathBuf,
        route: Option<String>,
    },
    /// A path that names no file.
    Find {
        path: PathBuf,
        importer: PathBuf,
    },
    Console(Stream, String),
    Stage(usize, String, Option<Part>),
    Result(String),
    Progress(Progress),
    /// The MiB that the process has grown by.
    Memory(usize),
    Thrown(Thrown),
    Exit {
        is_waiting: bool,
    },
}

pub struct Listener {
    socket: TcpListener,
    /// Any user of the machine can connect, and must not be sent the sources.
    password: String,
}

impl Listener {
    pub fn open() -> io::Result<Self> {
        let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        socket.set_nonblocking(true)?;
        // Its keys come from the system's source of secure randomness.
        let keys = RandomState::new();
        Ok(Self { socket, password: format!("{:016x}{:016x}", keys.hash_one(0), keys.hash_one(1)) })
    }

    pub fn address(&self) -> io::Result<String> {
        Ok(format!("{} {}", self.socket.local_addr()?.port(), self.password))
    }

    /// Node's connection, if it has come. Its messages go to `events`.
    pub fn accept(&self, events: &SyncSender<Incoming>) -> Option<TcpStream> {
        let (mut stream, _) = self.socket.accept().ok()?;
        stream.set_nonblocking(false).and(stream.set_read_timeout(Some(PATIENCE))).ok()?;
        let mut given = vec![0; self.password.len()];
        stream.read_exact(&mut given).ok().filter(|()| given == self.password.as_bytes())?;
        stream.set_read_timeout(None).and(stream.set_nodelay(true)).ok()?;
        let (reader, events) = (BufReader::new(stream.try_clone().ok()?), events.clone());
        thread::spawn(move || {
            // Only a process that died in mid-line writes anything else.
            let messages = reader.lines().map_while(|line| serde_json::from_str(&line.ok()?).ok());
            messages.map(Incoming::Message).try_for_each(|message| events.send(message)).ok()
        });
        Some(stream)
    }
}
