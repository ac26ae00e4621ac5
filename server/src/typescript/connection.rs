//! JSON-RPC with the child. Threads do the reading and writing, so a hung child blocks no caller.

use std::{
    collections::HashMap,
    io::{self, BufReader},
    path::Path,
    process::{Child, Command, Stdio},
    sync::{Arc, Mutex, mpsc},
    thread,
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use crate::{frames, sync::lock};

/// A child that takes longer than this over one request has hung.
const PATIENCE: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct Connection(Arc<Shared>);

struct Shared {
    child: Mutex<Option<Child>>,
    outgoing: Mutex<Option<mpsc::Sender<Value>>>,
    calls: Mutex<Calls>,
}

#[derive(Default)]
struct Calls {
    last_id: u64,
    last_version: u64,
    waiting: HashMap<u64, (Instant, mpsc::Sender<Value>)>,
}

pub struct Pending(Connection, mpsc::Receiver<Value>);

impl Connection {
    pub fn start(program: &Path, folder: Option<&Path>) -> io::Result<Self> {
        let mut command = Command::new(program);
        command
            .args(["--lsp", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        if let Some(folder) = folder.filter(|it| it.is_dir()) {
            command.current_dir(folder);
        }
        system::tie_to_this_process(&mut command);

        let (outgoing, messages) = mpsc::channel::<Value>();
        let (started, start) = mpsc::channel();
        // The system ends the child with the thread that started it, so that is the writer.
        thread::spawn(move || {
            let mut spawned = command.spawn();
            let input = spawned.as_mut().ok().and_then(|child| child.stdin.take());
            if let (Ok(()), Some(mut input)) = (started.send(spawned), input) {
                let _ = messages
                    .iter()
                    .try_for_each(|message| frames::write(&mut input, &message.to_string()));
            }
        });
        let mut child = start.recv().map_err(io::Error::other)??;
        let output = child.stdout.take();
        let shared = Shared {
            child: Some(child).into(),
            outgoing: Some(outgoing).into(),
            calls: Mutex::default(),
        };
        let connection = Self(Arc::new(shared));
        let reader = connection.clone();
        thread::spawn(move || {
            let mut output = output.map(BufReader::new);
            while let Some(body) = output.as_mut().and_then(frames::read) {
                reader.receive(serde_json::from_slice(&body).unwrap_or_default());
            }
            reader.end();
        });
        Ok(connection)
    }

    fn receive(&self, mut message: Value) {
        if message.get("method").is_none() {
            if let Some((_, waiter)) =
                message["id"].as_u64().and_then(|id| lock(&self.0.calls).waiting.remove(&id))
            {
                let _ = waiter.send(message["result"].take());
            }
        } else if let Some(id) = message.get("id") {
            let defaults =
                message["params"]["items"].as_array().map(|items| vec![Value::Null; items.len()]);
            self.send(json!({"id": id, "result": defaults}));
        }
    }

    fn send(&self, mut message: Value) -> bool {
        message["jsonrpc"] = "2.0".into();
        lock(&self.0.outgoing).as_ref().is_some_and(|outgoing| outgoing.send(message).is_ok())
    }

    pub fn notify(&self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Opens a document in `language`, or without one changes an open one.
    pub fn show(&self, uri: &str, language: Option<&str>, text: &str) {
        let mut calls = lock(&self.0.calls);
        calls.last_version += 1;
        let version = calls.last_version;
        if let Some(language) = language {
            let document =
                json!({"uri": uri, "languageId": language, "version": version, "text": text});
            self.notify("textDocument/didOpen", json!({"textDocument": document}));
        } else {
            let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"text": text}]});
            self.notify("textDocument/didChange", params);
        }
    }

    pub fn request(&self, method: &str, params: Value) -> Pending {
        let (waiter, answer) = mpsc::channel();
        let mut calls = lock(&self.0.calls);
        calls.last_id += 1;
        let id = calls.last_id;
        if self.send(json!({"id": id, "method": method, "params": params})) {
            calls.waiting.insert(id, (Instant::now(), waiter));
        }
        Pending(self.clone(), answer)
    }

    pub fn is_alive(&self) -> bool {
        lock(&self.0.outgoing).is_some()
    }

    /// How long the oldest unanswered request has waited.
    pub fn delay(&self) -> Duration {
        lock(&self.0.calls)
            .waiting
            .values()
            .map(|(since, _)| since.elapsed())
            .max()
            .unwrap_or_default()
    }

    /// Kills the child, and fails every request.
    pub fn end(&self) {
        lock(&self.0.outgoing).take();
        lock(&self.0.calls).waiting.clear();
        if let Some(mut child) = lock(&self.0.child).take() {
            system::kill_group(&child);
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}

impl Pending {
    /// `None` if the child has ended or hung; `null` if it refuses the request.
    pub fn wait(self) -> Option<Value> {
        self.1.recv_timeout(PATIENCE).inspect_err(|_| self.0.end()).ok()
    }
}

/// A script that starts TypeScript has children of its own, so the child leads a process group.
#[cfg(unix)]
mod system {
    use std::{
        os::unix::process::CommandExt,
        process::{Child, Command},
    };

    use rustix::process::{self, Pid, Signal};

    pub fn tie_to_this_process(command: &mut Command) {
        command.process_group(0);
        #[cfg(target_os = "linux")]
        // SAFETY: one system call, which neither allocates nor locks.
        unsafe {
            command.pre_exec(|| Ok(process::set_parent_process_death_signal(Some(Signal::KILL))?));
        }
    }

    pub fn kill_group(child: &Child) {
        let _ = process::kill_process_group(Pid::from_child(child), Signal::KILL);
    }
}

/// Elsewhere, TypeScript ends when its input does.
#[cfg(not(unix))]
mod system {
    pub fn tie_to_this_process(_: &mut std::process::Command) {}

    pub fn kill_group(_: &std::process::Child) {}
}
