//! One run: answers Node, records what it reports, and holds it to the limits.

use std::{
    io::{self, Write},
    net::TcpStream,
    process::ExitStatus,
    sync::mpsc,
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use super::{
    channel::{Envelope, Incoming, Listener, Message},
    compiler::Compiler,
    process::Node,
};
use crate::{
    eval::{
        Failure, FailureKind, Job, Purpose, Report, Stream,
        job::NEVER_SETTLES,
        output::Output,
        trace::{SharedTrace, Trace},
    },
    frames::json_line,
    project::real_path,
};

/// How often to look for Node's connection and for its end.
const POLL: Duration = Duration::from_millis(10);
/// How long to read on after the end, if a process that escaped holds the streams open.
const DRAIN: Duration = Duration::from_millis(250);
/// Bounded, so that a flood of output waits in its pipe.
const QUEUE: usize = 64;
/// How V8 begins its last words.
const HEAP_IS_FULL: &str = "<--- Last few GCs --->";

pub struct Session<'a> {
    job: &'a Job,
    compiler: Compiler<'a>,
    trace: SharedTrace,
    output: Output,
    connection: Option<TcpStream>,
    failure: Option<Failure>,
    exceeded: Option<FailureKind>,
}

impl<'a> Session<'a> {
    pub fn new(job: &'a Job, compiler: Compiler<'a>, trace: SharedTrace) -> Self {
        *trace.lock() = Trace::new(&compiler.probed, job.purpose);
        let output = Output::new(job.limits);
        Self { job, compiler, trace, output, connection: None, failure: None, exceeded: None }
    }

    pub fn run(mut self, started: Instant) -> io::Result<(Report, ExitStatus)> {
        let (sender, events) = mpsc::sync_channel(QUEUE);
        let listener = Listener::open()?;
        let mut node = Node::start(self.job, &listener.address()?, &sender)?;
        while self.exceeded.is_none() && !node.has_ended()? {
            if self.connection.is_none() {
                self.connection = listener.accept(&sender);
            }
            if let Ok(event) = events.recv_timeout(POLL) {
                self.receive(event);
            }
            if self.job.limits.is_some_and(|limits| started.elapsed() > limits.timeout()) {
                self.exceeded.get_or_insert(FailureKind::Timeout);
            }
        }
        let status = node.end()?;
        drop(sender);
        let ended = Instant::now();
        while let Some(left) = DRAIN.checked_sub(ended.elapsed())
            && let Ok(event) = events.recv_timeout(left)
        {
            self.receive(event);
        }
        Ok((self.report(status), status))
    }

    fn receive(&mut self, event: Incoming) {
        match event {
            Incoming::Line(Stream::Err, text) if text == HEAP_IS_FULL => {
                self.exceeded = Some(FailureKind::Memory);
            }
            Incoming::Line(..) if self.exceeded == Some(FailureKind::Memory) => {}
            Incoming::Line(stream, text) => self.output.write(stream, text),
            Incoming::Message(Envelope { id, message }) => {
                let answer = self.answer(message);
                if let Some((id, connection)) = id.zip(self.connection.as_mut()) {
                    let line = json_line(&json!({"id": id, "answer": answer}));
                    // It fails only if Node has ended, which the loop sees.
                    let _ = connection.write_all(line.as_bytes());
                }
            }
        }
    }

    fn answer(&mut self, message: Message) -> Value {
        match message {
            Message::Start {} => return self.describe(),
            Message::Compile { path, route } => return self.compiler.answer(&path, route),
            Message::Find { path, importer } => {
                let found = self.job.workspace.other_file(&path, &importer, |_| true);
                return json!(found.map(|it| it.display().to_string()));
            }
            Message::Console(stream, text) => self.output.write(stream, text),
            Message::Stage(id, value, part) => self.trace.lock().record(id, value, part, 0),
            Message::Result(value) => self.trace.lock().result = Some(value),
            Message::Progress(progress) => self.trace.lock().follow(progress),
            Message::Memory(used) => {
                if self.job.limits.is_some_and(|limits| used > limits.memory_mb) {
                    self.exceeded.get_or_insert(FailureKind::Memory);
                }
            }
            Message::Thrown(thrown) => {
                let failure = thrown.failure(self.job, &self.compiler, &self.trace.lock());
                self.failure.get_or_insert(failure);
            }
            Message::Exit { is_waiting: false } => {}
            Message::Exit { is_waiting: true } => {
                let (message, span) = (NEVER_SETTLES.to_owned(), self.trace.lock().place(&[]));
                self.failure.get_or_insert(Failure { kind: FailureKind::Timeout, message, span });
            }
        }
        Value::Null
    }

    /// The `Job` of `js/main.js`.
    fn describe(&self) -> Value {
        let (entry, probed) = (&self.compiler.entry, &self.compiler.probed);
        let buffers = self.job.workspace.buffers.iter().map(|(path, _)| real_path(path));
        let buffers = buffers.chain([entry.clone()]).map(|path| path.display().to_string());
        json!({
            "entry": entry.display().to_string(),
            "buffers": buffers.collect::<Vec<_>>(),
            "hook": probed.hook,
            "stages": probed.stages.len(),
            "wanted": probed.reported.iter().chain(&probed.value_stage).collect::<Vec<_>>(),
            "wantsParts": self.job.purpose == Purpose::Inspect,
            "outputKb": self.job.limits.map(|limits| limits.output_kb),
        })
    }

    fn report(self, status: ExitStatus) -> Report {
        let trace = self.trace.lock();
        let span = trace.place(&[]);
        // On the command line, the status speaks for itself.
        let cut_short = self.job.limits.and_then(|limits| match self.exceeded {
            Some(kind) => Some(limits.exceeded(kind, span)),
            None if status.success() => None,
            None => {
                let message = format!("The program ended with {status}.");
                Some(Failure { kind: FailureKind::Thrown, message, span })
            }
        });
        trace.report(self.failure.or(cut_short))
    }
}
