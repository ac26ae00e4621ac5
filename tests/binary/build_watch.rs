//! `build --watch`.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::Child,
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use crate::support::{Project, exists, read};

/// Only so that a watcher that has gone deaf fails the test.
const PATIENCE: Duration = Duration::from_secs(60);

struct Watching<'a> {
    project: &'a Project,
    child: Child,
    lines: Receiver<String>,
}

impl<'a> Watching<'a> {
    fn start(project: &'a Project, folder: &str, source: &str) -> Self {
        Self::start_with(project, folder, &[source])
    }

    fn start_with(project: &'a Project, folder: &str, arguments: &[&str]) -> Self {
        let mut command =
            project.pipe_lsp(&[&["build", "--out-dir", "out", "--watch"], arguments].concat());
        let mut child = command.process.current_dir(project.root().join(folder)).spawn().unwrap();
        let stderr = BufReader::new(child.stderr.take().unwrap());
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            stderr.lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        let watching = Self { project, child, lines };
        watching.says("Built");
        watching
    }

    #[track_caller]
    fn says(&self, words: &str) {
        while !self.lines.recv_timeout(PATIENCE).expect(words).contains(words) {}
    }

    #[track_caller]
    fn builds(&self, name: &str, start: &str) {
        let path = self.project.root().join(name);
        while !fs::read_to_string(&path).is_ok_and(|it| it.starts_with(start)) {
            self.says("Built");
        }
    }

    /// Renaming saves in one step, so that no round sees half a file.
    fn save(&self, name: &str, text: &str) {
        let path = self.project.root().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::rename(self.project.write("draft", text), path).unwrap();
    }

    fn rename(&self, from: &str, to: &str) {
        fs::rename(self.project.root().join(from), self.project.root().join(to)).unwrap();
    }
}

impl Drop for Watching<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn copies_and_the_tsconfig_are_followed() {
    let project = Project::new(&[("src/a.ts", "import { A } from 'a';"), ("src/b.txt", "1")]);
    let watching = Watching::start_with(&project, "", &["src", "--copy-files"]);
    watching.builds("out/a.js", "export {}");
    watching.save("src/b.txt", "2");
    watching.builds("out/b.txt", "2");
    fs::remove_file(project.root().join("src/b.txt")).unwrap();
    watching.save("tsconfig.json", r#"{"compilerOptions": {"verbatimModuleSyntax": true}}"#);
    watching.builds("out/a.js", "import");
    assert!(!exists(&project, "out/b.txt"));
}

#[test]
fn what_changes_is_built_and_what_goes_is_removed() {
    let project = Project::new(&[("src/a.pipe", "1"), ("src/b.pipe", "2"), ("src/c.pipe", "3")]);
    let watching = Watching::start(&project, "", "src");
    watching.save("out/c.js.map", "mine");
    watching.save("src/a.pipe", "1 |> f()");
    watching.says("error[topic-missing]");
    watching.says("Built 0 of 1 file");
    for name in ["src/b.pipe", "src/c.pipe"] {
        fs::remove_file(project.root().join(name)).unwrap();
    }
    watching.save("src/a.pipe", "mended");
    watching.builds("out/a.js", "mended");
    assert!(!exists(&project, "out/b.js") && !exists(&project, "out/b.js.map"));
    assert_eq!(read(&project, "out/c.js.map"), "mine");
}

#[test]
fn a_folder_may_be_removed_and_made_again() {
    for folder in ["app/src/lib", "app/src", "app"] {
        let project = Project::new(&[("app/src/lib/a.pipe", "0")]);
        let watching = Watching::start(&project, "", "app/src");
        for is_missed in [false, true] {
            fs::remove_dir_all(project.root().join(folder)).unwrap();
            if is_missed && folder != "app/src/lib" {
                watching.says("Waiting for app/src");
            }
            for text in ["first", "second", "third"] {
                watching.save("app/src/lib/a.pipe", text);
                watching.builds("out/lib/a.js", text);
            }
        }
    }
}

#[test]
fn a_removed_output_is_built_again() {
    let project = Project::new(&[("src/a.pipe", "1")]);
    let watching = Watching::start(&project, "", "src");
    for (from, to) in [("out", "old"), ("out", "older"), ("out/a.js", "a.txt")] {
        watching.rename(from, to);
        watching.builds("out/a.js", "1");
    }
}

#[test]
fn a_refused_source_is_built_once_the_way_is_free() {
    let project = Project::new(&[("src/a.pipe", "1"), ("out/a.js", "mine")]);
    let watching = Watching::start(&project, "", "src");
    watching.rename("out/a.js", "mine.js");
    watching.builds("out/a.js", "1");
}

#[cfg(unix)]
#[test]
fn the_working_folder_may_be_replaced() {
    let project = Project::new(&[("app/src/a.pipe", "1"), ("next/src/a.pipe", "2")]);
    let watching = Watching::start(&project, "app", "src");
    watching.rename("app", "old");
    watching.rename("next", "app");
    watching.builds("app/out/a.js", "2");
    watching.save("app/src/a.pipe", "3");
    watching.builds("app/out/a.js", "3");
}

#[cfg(unix)]
#[test]
fn links_are_followed_to_where_they_lead_now() {
    let project = Project::new(&[("one/a.pipe", "1"), ("two/b.pipe", ""), ("far/a.pipe", "2")]);
    for (target, link) in [("one", "src"), ("two", "next"), ("../far/a.pipe", "two/a.pipe")] {
        std::os::unix::fs::symlink(target, project.root().join(link)).unwrap();
    }
    let watching = Watching::start(&project, "", "src");
    watching.rename("next", "src");
    watching.builds("out/a.js", "2");
    for text in ["3", "4"] {
        project.write("far/a.pipe", text);
        watching.builds("out/a.js", text);
    }
}
