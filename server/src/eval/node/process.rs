//! Finds, starts and ends `node`.

use std::{
    fs,
    io::{self, BufRead, BufReader, Read},
    process::{Child, Command, ExitStatus, Stdio},
    sync::mpsc::SyncSender,
    thread,
};

use tempfile::TempDir;

use super::channel::Incoming;
use crate::eval::{Job, Stream};

/// The first version with `module.register`.
const OLDEST: (u32, u32) = (20, 6);
/// The limit is on the whole process. V8's own, this far above, only has it collect garbage in time.
const HEAP_MARGIN_MB: usize = 128;
const LONGEST_LINE: u64 = 1 << 20;

const SCRIPTS: [(&str, &str); 13] = [
    ("package.json", r#"{"type": "module"}"#),
    ("compiled.js", include_str!("js/compiled.js")),
    ("ending.js", include_str!("js/ending.js")),
    ("imports.js", include_str!("js/imports.js")),
    ("link.js", include_str!("js/link.js")),
    ("loader.js", include_str!("js/loader.js")),
    ("main.js", include_str!("js/main.js")),
    ("modules.js", include_str!("js/modules.js")),
    ("parts.js", include_str!("../../../../packages/pipe-lsp-plugin/src/parts.js")),
    ("print.js", include_str!("js/print.js")),
    ("probe.js", include_str!("js/probe.js")),
    ("relay.js", include_str!("js/relay.js")),
    ("scripts.js", include_str!("js/scripts.js")),
];

pub fn require_node() -> io::Result<()> {
    let found = match Command::new("node").arg("--version").stdin(Stdio::null()).output() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => "there is none".to_owned(),
        Err(error) => format!("it does not start: {error}"),
        Ok(output) => {
            let text = String::from_utf8_lossy(&output.stdout);
            let mut numbers = text.trim_start_matches('v').split('.').map(|it| it.parse().ok());
            match numbers.next().flatten().zip(numbers.next().flatten()) {
                Some(version) if version >= OLDEST => return Ok(()),
                Some(_) => format!("this one is {}", text.trim()),
                None => format!("it failed: {}", String::from_utf8_lossy(&output.stderr).trim()),
            }
        }
    };
    let (major, minor) = OLDEST;
    Err(io::Error::other(format!(
        "the Node runtime needs `node` {major}.{minor} or later on PATH, and {found}"
    )))
}

/// Dropping it kills the process.
pub struct Node {
    child: Child,
    #[cfg(unix)]
    leads_group: bool,
    _scripts: TempDir,
}

impl Node {
    pub fn start(job: &Job, address: &str, events: &SyncSender<Incoming>) -> io::Result<Self> {
        let scripts = tempfile::Builder::new().prefix("pipe-node-").tempdir()?;
        for (name, text) in SCRIPTS {
            fs::write(scripts.path().join(name), text)?;
        }
        let mut command = Command::new("node");
        if let Some(limits) = job.limits {
            let heap = limits.memory_mb.min(1 << 20) + HEAP_MARGIN_MB;
            command.arg(format!("--max-old-space-size={heap}")).env_remove("FORCE_COLOR");
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
            let holds_file =
                |root: &&_| job.path.as_ref().is_none_or(|path| path.starts_with(root));
            let folder = job.workspace.roots.iter().find(holds_file).map(|root| root.as_path());
            if let Some(folder) = folder.or(job.path.as_ref().and_then(|path| path.parent()))
                && folder.is_dir()
            {
                command.current_dir(folder);
            }
            // So that the processes that the program starts end with it.
            #[cfg(unix)]
            std::os::unix::process::CommandExt::process_group(&mut command, 0);
        }
        command.arg(scripts.path().join("main.js")).env("PIPE_LSP_CHANNEL", address);
        let mut child = command.spawn()?;
        if let Some((out, err)) = child.stdout.take().zip(child.stderr.take()) {
            relay(Stream::Out, out, events.clone());
            relay(Stream::Err, err, events.clone());
        }
        Ok(Self {
            child,
            #[cfg(unix)]
            leads_group: job.limits.is_some(),
            _scripts: scripts,
        })
    }

    pub fn has_ended(&mut self) -> io::Result<bool> {
        Ok(self.child.try_wait()?.is_some())
    }

    pub fn end(&mut self) -> io::Result<ExitStatus> {
        #[cfg(unix)]
        if std::mem::take(&mut self.leads_group) {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        self.child.kill()?;
        self.child.wait()
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

/// Passes on what is written past `process.stdout`, as by a process that the program started.
fn relay(stream: Stream, pipe: impl Read + Send + 'static, events: SyncSender<Incoming>) {
    thread::spawn(move || {
        let mut pipe = BufReader::new(pipe);
        let mut line = Vec::new();
        while pipe.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).is_ok_and(|n| n > 0) {
            let text = String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']).to_owned();
            if events.send(Incoming::Line(stream, text)).is_err() {
                return;
            }
            line.clear();
        }
    });
}
