use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{self, Stdio},
    thread,
};

use serde_json::Value;
use tempfile::TempDir;

/// A temporary folder of files to run commands in.
pub struct Project(TempDir);

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.root().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    pub fn pipe_lsp(&self, arguments: &[&str]) -> Command {
        let mut command = pipe_lsp(arguments);
        command.process.current_dir(self.root());
        command
    }
}

pub fn read(project: &Project, name: &str) -> String {
    fs::read_to_string(project.root().join(name)).unwrap()
}

pub fn exists(project: &Project, name: &str) -> bool {
    project.root().join(name).exists()
}

pub fn pipe_lsp(arguments: &[&str]) -> Command {
    let mut process = process::Command::new(env!("CARGO_BIN_EXE_pipe-lsp"));
    process.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    Command { process, input: Vec::new() }
}

pub struct Command {
    pub process: process::Command,
    input: Vec<u8>,
}

impl Command {
    pub fn stdin(mut self, input: impl AsRef<[u8]>) -> Self {
        self.input = input.as_ref().to_vec();
        self
    }

    pub fn env(mut self, name: &str, value: &str) -> Self {
        self.process.env(name, value);
        self
    }

    pub fn run(mut self) -> Output {
        let mut child = self.process.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        // A command may write before it has read everything, or never read at all.
        thread::spawn(move || stdin.write_all(&self.input));
        let output = child.wait_with_output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        let status = output.status.code().unwrap_or_else(|| panic!("{}: {stderr}", output.status));
        Output { status, stdout: String::from_utf8(output.stdout).unwrap(), stderr }
    }
}

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "\nstdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}
