use std::fs;

use serde_json::json;

use crate::support::{Client, Project, pipe_lsp, range, read};

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let project = Project::new(&[("a.pipe", "x|>f; )"), ("b.pipe", "x|>f;\n")]);
    let output = project.pipe_lsp(&["fmt"]).run().exits(1);
    assert!(output.stderr.contains("a.pipe is left as it is"), "{output:?}");
    assert_eq!([read(&project, "a.pipe"), read(&project, "b.pipe")], ["x|>f; )", "x |> f;\n"]);

    project.write("b.pipe", "y|>f;\n");
    project.pipe_lsp(&["fmt", "missing.pipe", "b.pipe"]).run().exits(2);
    assert_eq!(read(&project, "b.pipe"), "y |> f;\n");
}

#[test]
fn check_names_what_would_change_and_writes_nothing() {
    let project = Project::new(&[("a.pipe", "x|>f;\n"), ("b.pipe", "x |> f;\n")]);
    let output = project.pipe_lsp(&["fmt", "--check", "a.pipe", "b.pipe"]).run().exits(1);
    assert_eq!([output.stdout, read(&project, "a.pipe")], ["a.pipe\n", "x|>f;\n"]);
}

#[test]
fn only_a_file_that_changes_is_written() {
    let project = Project::new(&[]);
    for (name, text, status) in [("a.pipe", "x |> f;", 0), ("b.pipe", "x|>f;", 2)] {
        let path = project.write(name, text);
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        project.pipe_lsp(&["fmt", name]).run().exits(status);
        assert_eq!(read(&project, name), text);
    }
}

#[cfg(unix)]
#[test]
fn a_rewritten_file_keeps_its_owner_mode_and_links() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let rewrites = [
        ("fmt", "x|>f", "x |> f"),
        ("fmt", "x   |>   f", "x |> f"),
        ("migrate", "x|>f", "x|>f(%)"),
    ];
    for (command, before, after) in rewrites {
        for is_hard_linked in [false, true] {
            let project = Project::new(&[]);
            let path = project.write("a.js", before);
            symlink("a.js", project.root().join("soft.js")).unwrap();
            if is_hard_linked {
                fs::hard_link(&path, project.root().join("hard.txt")).unwrap();
            }
            // Only root can give a file away; for others it stays their own.
            let _ = chown(&path, Some(1234), Some(5678));
            fs::set_permissions(&path, fs::Permissions::from_mode(0o4750)).unwrap();
            let state = || {
                let file = fs::metadata(&path).unwrap();
                let entries = fs::read_dir(project.root()).unwrap().count();
                (file.uid(), file.gid(), file.mode(), file.nlink(), entries)
            };
            let old = state();
            project.pipe_lsp(&[command, "soft.js", "--dialect", "minimal"]).run().exits(0);
            assert_eq!((state(), read(&project, "a.js").as_str()), (old, after));
            assert!(project.root().join("soft.js").is_symlink());
        }
    }
}

#[cfg(unix)]
#[test]
fn a_hard_linked_file_stays_whole_when_its_new_text_does_not_fit() {
    let text = "x|>f;\n".repeat(1000);
    let project = Project::new(&[("a.pipe", &text)]);
    fs::hard_link(project.root().join("a.pipe"), project.root().join("b.txt")).unwrap();
    let script = ["-c", "ulimit -c 0; ulimit -f 2; $0 fmt a.pipe", env!("CARGO_BIN_EXE_pipe-lsp")];
    let output = std::process::Command::new("sh").args(script).current_dir(project.root()).output();
    assert!(!output.unwrap().status.success());
    assert_eq!(read(&project, "a.pipe"), text);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let command = pipe_lsp(&["fmt", "-", "--width", "9", "--dialect", "hack", "--topic", "^^"]);
    let output = command.stdin("\u{feff}x |> f(^^);\r\n").run().exits(0);
    assert_eq!(output.stdout, "\u{feff}x\r\n  |> f(^^);\r\n");
    assert_eq!(pipe_lsp(&["fmt", "-"]).stdin("x|>f; )").run().exits(1).stdout, "x|>f; )");
}

#[test]
fn the_examples_are_formatted() {
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
    assert_eq!(pipe_lsp(&["fmt", "--check", examples]).run().exits(0).stdout, "");
}

#[test]
fn the_editor_formats_a_document_or_a_range_with_its_own_options() {
    let settings = json!({"initializationOptions": {"format": {"width": 10}}, "capabilities": {}});
    let mut client = Client::start_with(settings);
    let uri = "file:///a.pipe";
    client.open(uri, "first |> second;\nx|>f;\n");
    let mut params =
        json!({"textDocument": {"uri": uri}, "options": {"tabSize": 4, "insertSpaces": false}});
    let broken = json!({"range": range((0, 5), (0, 9)), "newText": "\n\t|> "});
    let spaced = json!({"range": range((1, 1), (1, 3)), "newText": " |> "});
    let edits = client.request("textDocument/formatting", params.clone());
    assert_eq!(edits, Ok(json!([broken, spaced])));
    params["range"] = range((1, 0), (2, 0));
    assert_eq!(client.request("textDocument/rangeFormatting", params), Ok(json!([spaced])));
}
