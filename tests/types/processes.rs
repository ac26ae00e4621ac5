//! The processes that `recording-tsc` has noted, which are the only ones that a test signals.

use std::{fs, process::Command};

use serde_json::{Value, json};

use crate::{fixture, support::Project};

/// Settings that have each start of TypeScript noted.
pub fn recording() -> Value {
    fixture::typescript();
    json!({"typescript.path": fixture::checkout("tests/types/recording-tsc")})
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Process(u32);

#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub child: Process,
    pub server: Process,
}

pub fn starts(project: &Project) -> Vec<Start> {
    let log = fs::read_to_string(project.root().join("starts.log")).unwrap_or_default();
    let start = |line: &str| {
        let (child, server) = line.split_once(' ').unwrap();
        Start { child: Process(child.parse().unwrap()), server: Process(server.parse().unwrap()) }
    };
    log.lines().map(start).collect()
}

impl Process {
    #[track_caller]
    pub fn signal(self, name: &str) {
        let kill = format!("kill -s {name} {}", self.0);
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// An orphan that has ended stays a zombie where nothing reaps it, as in many containers.
    pub fn has_ended(self) -> bool {
        let ps = Command::new("ps").args(["-o", "stat=", "-p", &self.0.to_string()]).output();
        matches!(ps.expect("these tests need `ps`").stdout.trim_ascii().first(), None | Some(b'Z'))
    }
}
