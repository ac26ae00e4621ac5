//! Files as people save them, and with syntax from other proposals.

use std::fs;

use crate::support::{Client, Project};

const CLEAN: &str =
    "# note\ndef größe(x) = # why\n  String | $$ + '😀' // end\n1 |> größe |> console.log\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut all: Vec<Vec<u8>> = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().into(),
        marked.clone(),
    ]
    .map(Into::into)
    .into();
    for text in [text, &marked] {
        all.extend([utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
    }
    all
}

#[test]
fn each_way_to_save_runs_as_the_clean_file_does() {
    let project = Project::new(&[]);
    for bytes in [variants(CLEAN), variants(&format!("#!/usr/bin/env pipe\n{CLEAN}"))].concat() {
        project.write("my földer/ä b.PIPE", &bytes);
        assert_eq!(project.pipe_lsp(&["run", "my földer/ä b.PIPE"]).run().exits(0).stdout, "1😀\n");
        project.pipe_lsp(&["build", "my földer", "--out-dir", "out"]).run().exits(0);
        assert_eq!(project.pipe_lsp(&["run", "out/ä b.js"]).run().exits(0).stdout, "1😀\n");
    }
}

#[test]
fn each_way_to_save_gets_the_same_diagnostics() {
    let source = "'é' |> f()\n'😀' |> g()\n";
    let project = Project::new(&[("a.pipe", source)]);
    let check = || project.pipe_lsp(&["check", "--format", "json"]).run().exits(1).json();
    let expected = check();
    for bytes in variants(source) {
        project.write("a.pipe", bytes);
        assert_eq!(check(), expected);
    }
}

#[test]
fn no_command_gives_a_byte_order_mark_a_column() {
    let outputs = |mark: &str| {
        let project = Project::new(&[
            ("wrong.pipe", &format!("{mark}1 |> f()")),
            ("a.pipe", &format!("{mark}import {{ f }} from './b.pipe'; 1 |> f")),
            ("b.pipe", &format!("{mark}export const f = () => {{ throw Error('no') }}")),
        ]);
        let transform = project.pipe_lsp(&["transform"]).stdin(r#"{"path": "wrong.pipe"}"#);
        let run = project.pipe_lsp(&["run", "a.pipe", "--trace"]);
        (transform.run().exits(0).stdout, run.run().exits(1).stderr)
    };
    assert_eq!(outputs("\u{feff}"), outputs(""));
}

#[test]
fn rewriting_keeps_a_byte_order_mark_before_a_hashbang() {
    let saved = |code: &str| format!("\u{feff}#!/usr/bin/env node\n{code}\n");
    for (command, result) in [("fmt", "1 |> f"), ("migrate", "1|>f(%)")] {
        let project = Project::new(&[]);
        let path = project.write("a.js", saved("1|>f"));
        let run = |path| project.pipe_lsp(&[command, path, "--dialect", "minimal"]);
        run("a.js").run().exits(0);
        assert_eq!(fs::read_to_string(path).unwrap(), saved(result));
        assert_eq!(run("-").stdin(saved("1|>f")).run().exits(0).stdout, saved(result));
    }
}

#[test]
fn formatting_keeps_the_encoding() {
    let project = Project::new(&[]);
    let path = project.write("a.pipe", utf16("\u{feff}'é'|>f\r\n", u16::to_be_bytes));
    project.pipe_lsp(&["fmt"]).run().exits(0);
    assert_eq!(fs::read(path).unwrap(), utf16("\u{feff}'é' |> f\r\n", u16::to_be_bytes));
}

#[test]
fn bytes_that_are_not_text_are_named_with_their_line() {
    let project = Project::new(&[]);
    project.write("a.pipe", b"1\n'caf\xe9'");
    project.write("b.pipe", [utf16("\u{feff}1\n\n", u16::to_le_bytes), vec![0x00, 0xd8]].concat());
    project.write("c.pipe", b"\xff\xfe\0\0a\0\0\0");
    let found = project.pipe_lsp(&["check", "--format", "json"]).run().exits(1).json();
    let messages: Vec<_> = found
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {}", it["code"], it["message"]))
        .collect();
    assert_eq!(
        messages,
        [
            r#""encoding" "Line 2 has the byte 0xE9, which is not UTF-8. Save the file as UTF-8.""#,
            r#""encoding" "Line 3 has half a character of UTF-16. Save the file as UTF-8.""#,
            r#""encoding" "Line 1 has the mark of UTF-32. Save the file as UTF-8.""#,
        ]
    );
}

#[test]
fn another_proposal_is_a_warning_until_the_file_is_run() {
    for (source, name) in [
        ("const a = do { 1 |> f };", "`do`"),
        ("::o.m;", "`::`"),
        ("xs::map(f);", "`::`"),
        ("f(?, 1);", "`?`"),
    ] {
        let project = Project::new(&[("a.pipe", source)]);
        let found = project.pipe_lsp(&["check", "--format", "json"]).run().exits(0).json();
        assert_eq!(found.as_array().unwrap().len(), 1, "{found}");
        assert_eq!([&found[0]["code"], &found[0]["severity"]], ["unsupported-syntax", "warning"]);
        assert!(found[0]["message"].as_str().unwrap().contains(name), "{found}");
        assert!(
            project
                .pipe_lsp(&["run", "a.pipe"])
                .run()
                .exits(1)
                .stderr
                .contains("error[unsupported-syntax]")
        );

        let mut client = Client::start();
        client.open("file:///a.pipe", &format!("{source}\nx |> g()"));
        let published = client.diagnostics("file:///a.pipe", 1);
        assert_eq!([&published[0]["severity"], &published[1]["severity"]], [2, 1]);
        assert!(!client.hover("file:///a.pipe", 1, 2).is_null());
    }
}
