//! Runs a command, and keeps the values of the stages that it compiles through the npm package.

use std::{
    ffi::OsString,
    io::{self, IsTerminal},
    process::{self, Command},
    sync::mpsc,
    thread,
    time::Duration,
};

use super::{Outcome, Status, output, run::exit_code};
use crate::recording::{self, SESSION_VARIABLE, Session};

/// So that a command that goes on running, such as a server, shows its values too.
const BETWEEN_COLLECTIONS: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub struct Args {
    /// Forget every recording first
    #[arg(long)]
    clear: bool,
    /// The command and its arguments, such as `-- npm test`
    #[arg(trailing_var_arg = true, required_unless_present = "clear")]
    command: Vec<OsString>,
}

pub fn run(Args { clear, command }: Args) -> Outcome {
    let cannot =
        |what: &str, error: io::Error| output::complain(format_args!("cannot {what}: {error}"));
    if clear {
        recording::clear().map_err(|error| cannot("forget the recordings", error))?;
    }
    let Some((program, arguments)) = command.split_first() else { return Ok(Status::Fine) };
    let mut session =
        Session::open().map_err(|error| cannot("keep a recording in the cache", error))?;
    let child = Command::new(system::program(program))
        .args(arguments)
        .env(SESSION_VARIABLE, session.folder())
        .spawn();
    let mut child =
        child.map_err(|error| cannot(&format!("run `{}`", program.display()), error))?;
    system::pass_signals_to(&child);

    let (sender, ending) = mpsc::channel();
    thread::spawn(move || sender.send(child.wait()));
    let status = loop {
        match ending.recv_timeout(BETWEEN_COLLECTIONS) {
            Ok(status) => break status.map_err(|error| cannot("wait for the command", error))?,
            // What fails now is tried again at the end.
            Err(_) => drop(session.collect()),
        }
    };
    if let Err(error) = session.collect() {
        cannot("keep the recording", error);
    } else if !session.has_stored() && io::stderr().is_terminal() {
        output::print_error(
            "Nothing was recorded: no pipeline ran through pipe-lsp-plugin's loader, Jest transform or Vitest plugin.\n",
        );
    }
    drop(session);
    system::end_like(status);
    process::exit(exit_code(status))
}

#[cfg(unix)]
mod system {
    use std::{
        ffi::OsStr,
        os::unix::process::ExitStatusExt,
        process::{Child, ExitStatus},
        sync::atomic::{AtomicI32, Ordering},
    };

    static CHILD: AtomicI32 = AtomicI32::new(0);

    pub fn program(name: &OsStr) -> &OsStr {
        name
    }

    /// A shell stops a loop only for a command that an interrupt has killed.
    pub fn end_like(status: ExitStatus) {
        if let Some(signal @ (libc::SIGINT | libc::SIGTERM | libc::SIGHUP | libc::SIGKILL)) =
            status.signal()
        {
            // SAFETY: neither call touches memory of ours.
            unsafe {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
            }
        }
    }

    /// The command decides when both end, so that its last values are kept.
    pub fn pass_signals_to(child: &Child) {
        extern "C" fn pass(signal: libc::c_int) {
            // SAFETY: these system calls may be made in a handler.
            unsafe {
                // A terminal sends its interrupt to the whole group, and a second may mean "quit".
                let has_terminal = (0..3).any(|it| libc::tcgetpgrp(it) == libc::getpgrp());
                if signal != libc::SIGINT || !has_terminal {
                    libc::kill(CHILD.load(Ordering::SeqCst), signal);
                }
            }
        }
        CHILD.store(child.id().cast_signed(), Ordering::SeqCst);
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            // SAFETY: the handler neither allocates nor locks.
            unsafe { libc::signal(signal, pass as *const () as libc::sighandler_t) };
        }
    }
}

#[cfg(not(unix))]
mod system {
    use std::{
        env,
        ffi::OsStr,
        path::{Path, PathBuf},
        process::{Child, ExitStatus},
    };

    /// `npm` is `npm.cmd`, which only a shell would find.
    pub fn program(name: &OsStr) -> PathBuf {
        let (folders, script) =
            (env::var_os("PATH").unwrap_or_default(), Path::new(name).with_added_extension("cmd"));
        env::split_paths(&folders)
            .map(|it| it.join(&script))
            .find(|it| it.is_file())
            .unwrap_or_else(|| name.into())
    }

    pub fn pass_signals_to(_: &Child) {}

    pub fn end_like(_: ExitStatus) {}
}
