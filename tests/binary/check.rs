//! `check`: which files it reads, in what dialect, and what a script gets back.

use std::fs::File;

use serde_json::{Value, json};

use crate::support::{Project, pipe_lsp, places, range};

const WRONG: &str = "1 |> f();\n";

fn paths(diagnostics: &Value) -> Vec<String> {
    let path = |diagnostic: &Value| diagnostic["path"].as_str().unwrap().replace('\\', "/");
    diagnostics.as_array().unwrap().iter().map(path).collect()
}

fn wrong_files(names: &[&str]) -> Project {
    Project::new(&names.iter().map(|&name| (name, WRONG)).collect::<Vec<_>>())
}

fn check(project: &Project, arguments: &[&str]) -> Value {
    project.pipe_lsp(&[&["check", "--format", "json"], arguments].concat()).run().exits(1).json()
}

#[test]
fn a_fine_file_prints_nothing() {
    let project = Project::new(&[("a.pipe", "1 |> f;\n"), ("empty.js", "")]);
    let output = project.pipe_lsp(&["check"]).run().exits(0);
    assert_eq!(output.stdout + &output.stderr, "");
    assert_eq!(project.pipe_lsp(&["check", "--format", "json"]).run().exits(0).json(), json!([]));
}

#[test]
fn json_counts_utf16_from_zero() {
    let project = Project::new(&[("a.pipe", "0;\r\n'😀' |> f();\n")]);
    let found = check(&project, &["a.pipe"]);
    assert!(found[0]["message"].as_str().unwrap().contains("topic"));
    let expected = json!([{
        "path": "a.pipe", "code": "topic-missing", "severity": "error",
        "message": found[0]["message"], "range": range((1, 8), (1, 11)),
    }]);
    assert_eq!(found, expected);
}

#[test]
fn a_byte_order_mark_takes_no_column() {
    let project = Project::new(&[("a.pipe", "\u{feff}1 |> f();\n")]);
    assert_eq!(places(&check(&project, &[])), ["topic-missing 0:5-0:8"]);
}

#[test]
fn a_folder_gives_its_source_files_in_order() {
    let sources = [".config/e.js", "a.pipe", "b/c.mjs", "b/d.cjs", "f.jsx"];
    let others = ["notes.txt", "node_modules/g.js", "b/node_modules/h.js", ".git/i.js"];
    assert_eq!(paths(&check(&wrong_files(&[&sources[..], &others].concat()), &[])), sources);
}

#[test]
fn many_files_keep_their_order() {
    let names: Vec<_> = (0..100).map(|number| format!("{number:02}.pipe")).collect();
    let project = Project::new(&[]);
    for (index, name) in names.iter().enumerate() {
        // The first file finishes last.
        project.write(name, "a |> b;\n".repeat(if index == 0 { 2_000 } else { 0 }) + WRONG);
    }
    assert_eq!(paths(&check(&project, &[])), names);
}

#[test]
fn gitignore_counts_outside_a_checkout_and_from_above() {
    let project = wrong_files(&["dist/a.js", "src/b.js", "src/b.min.js", "src/c.min.js"]);
    project.write(".gitignore", "dist/\n*.min.js\n[z-a]\n");
    project.write("src/.gitignore", "!c.min.js\n");
    assert_eq!(paths(&check(&project, &[])), ["src/b.js", "src/c.min.js"]);
    assert_eq!(paths(&check(&project, &["src"])), ["src/b.js", "src/c.min.js"]);
}

#[test]
fn gitignore_above_a_checkout_does_not_count() {
    let project = wrong_files(&["repository/.git/HEAD", "repository/a.js"]);
    project.write(".gitignore", "*\n");
    assert_eq!(paths(&check(&project, &["repository"])), ["repository/a.js"]);
}

#[test]
fn a_named_file_is_always_checked_and_only_once() {
    let project = wrong_files(&["a.js", "node_modules/b.js", "script"]);
    let found = check(&project, &["script", "node_modules/b.js", "./a.js", "."]);
    assert_eq!(paths(&found), ["script", "node_modules/b.js", "./a.js"]);
}

#[cfg(unix)]
#[test]
fn links_to_files_count_and_a_loop_does_no_harm() {
    let project = wrong_files(&["a.txt"]);
    std::os::unix::fs::symlink("a.txt", project.root().join("b.js")).unwrap();
    std::os::unix::fs::symlink(".", project.root().join("loop")).unwrap();
    assert_eq!(paths(&check(&project, &[])), ["b.js"]);
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let project = wrong_files(&["a.js", "c.js"]);
    let output = project.pipe_lsp(&["check", "--format=json", "a.js", "b.js", "c.js"]).run();
    assert!(output.stderr.starts_with("error: cannot read b.js: "), "{output:?}");
    assert_eq!(paths(&output.exits(2).json()), ["a.js", "c.js"]);
}

#[test]
fn standard_input_is_a_pipe_file_and_so_a_module() {
    let script = "with (a) {}\n";
    let found = pipe_lsp(&["check", "--format=json", "-"]).stdin(script).run().exits(1).json();
    assert_eq!((&found[0]["path"], &found[0]["code"]), (&json!("-"), &json!("syntax")));
    Project::new(&[("a.js", script)]).pipe_lsp(&["check"]).run().exits(0);
}

#[test]
fn flags_choose_the_dialect() {
    let cases: [(&[&str], &str, &str); 6] = [
        (&[], "1 |> f(#) |> g", "1 |> f(%)"),
        (&["--topic", "#"], "1 |> f(#) |> g", "1 |> f(%)"),
        (&["--dialect", "hack"], "1 |> f(%)", "1 |> f"),
        (&["--dialect", "hack", "--topic", "#"], "1 |> f(#)", "1 |> f"),
        (&["--topic", "^^"], "1 |> f(^^)", "1 |> f"),
        (&["--dialect", "minimal"], "1 |> f()", "1 |> f(#)"),
    ];
    for (flags, accepted, refused) in cases {
        for command in ["check", "desugar"] {
            let arguments = [&[command, "-"], flags].concat();
            pipe_lsp(&arguments).stdin(accepted).run().exits(0);
            pipe_lsp(&arguments).stdin(refused).run().exits(1);
        }
    }
}

#[test]
fn other_encodings_are_refused_at_their_first_byte() {
    let project = Project::new(&[]);
    project.write("latin.js", b"a;\n'caf\xe9 \xff';\n");
    let found = check(&project, &[]);
    assert_eq!(places(&found), ["encoding 1:4-1:5"]);
}

#[test]
fn a_file_past_the_size_limit_is_not_read() {
    let project = Project::new(&[]);
    // Sparse, and on Unix far more than fits in memory.
    let size = if cfg!(unix) { 1 << 39 } else { (32 << 20) + 1 };
    File::create(project.root().join("huge.js")).unwrap().set_len(size).unwrap();
    assert_eq!(places(&check(&project, &[])), ["limit-exceeded 0:0-0:0"]);
}

#[test]
fn standard_input_has_the_size_limit_too() {
    let command = pipe_lsp(&["check", "--format=json", "-"]).stdin(vec![b' '; (32 << 20) + 1]);
    assert_eq!(places(&command.run().exits(1).json()), ["limit-exceeded 0:0-0:0"]);
}
