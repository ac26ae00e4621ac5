use std::fs;

use serde_json::{Value, json};

use crate::support::{Client, Project, pipe_lsp, position, range};

const URI: &str = "file:///a.pipe";

fn actions_at(client: &mut Client, column: usize, only: Value) -> Vec<Value> {
    let context = json!({"diagnostics": [], "only": only});
    let params = json!({"textDocument": {"uri": URI}, "range": range((0, column), (0, column)), "context": context});
    client.request("textDocument/codeAction", params).unwrap().as_array().unwrap().clone()
}

#[test]
fn a_quick_fix_carries_its_diagnostic_and_its_edit() {
    let mut client = Client::start();
    client.open(URI, "'😀' |> f()");
    let fixes = actions_at(&mut client, 8, json!(["quickfix"]));
    assert_eq!(fixes.len(), 2);
    assert_eq!(fixes[0]["diagnostics"][0]["code"], "topic-missing");
    assert_eq!(
        fixes[0]["edit"]["changes"][URI],
        json!([{"range": range((0, 10), (0, 10)), "newText": "#"}])
    );
    assert_eq!(actions_at(&mut client, 8, json!(["refactor"])), [] as [Value; 0]);
}

#[test]
fn an_action_evaluates_the_pipeline() {
    let mut client = Client::start();
    client.open(URI, "1 |> # + 2");
    let actions = actions_at(&mut client, 3, Value::Null);
    let command =
        &actions.iter().find(|it| it["title"] == "Evaluate the pipeline").unwrap()["command"];
    let result =
        client.command(command["command"].as_str().unwrap(), command["arguments"][0].clone());
    assert_eq!(result.unwrap()["value"], "3");
}

#[test]
fn migrate_rewrites_files_and_leaves_broken_ones_alone() {
    let project =
        Project::new(&[("a.js", "x |> f // c\r\n"), ("b.js", "x |> ;"), ("c.js", "plain()")]);
    let read = |name| fs::read_to_string(project.root().join(name)).unwrap();
    let checked =
        project.pipe_lsp(&["migrate", "a.js", "--dialect", "minimal", "--check"]).run().exits(1);
    assert_eq!(
        (checked.stdout.as_str(), read("a.js").as_str()),
        ("a.js would change.\n", "x |> f // c\r\n")
    );

    let output =
        project.pipe_lsp(&["migrate", "--dialect", "minimal", "--to-topic", "^^"]).run().exits(1);
    assert_eq!(output.stdout, "Converted a.js to `hack`.\n");
    assert!(output.stderr.contains("b.js:1:3"), "{}", output.stderr);
    assert_eq!(
        [read("a.js"), read("b.js"), read("c.js")],
        ["x |> f(^^) // c\r\n", "x |> ;", "plain()"]
    );
}

#[test]
fn migrate_prints_standard_input() {
    let output = pipe_lsp(&["migrate", "-", "--dialect", "fsharp", "--to", "pipe"])
        .stdin("x |> f |> y => y * 2")
        .run();
    assert_eq!(output.exits(0).stdout, "x |> f |> # * 2");
}

/// The unit tests of each feature try every offset. This tries every request, through the protocol.
#[test]
fn every_request_answers_in_an_example_that_is_cut_off() {
    const METHODS: [&str; 17] = [
        "hover",
        "definition",
        "references",
        "documentHighlight",
        "prepareRename",
        "rename",
        "completion",
        "signatureHelp",
        "codeAction",
        "inlayHint",
        "codeLens",
        "documentSymbol",
        "foldingRange",
        "selectionRange",
        "semanticTokens/full",
        "semanticTokens/range",
        "formatting",
    ];
    let example = include_str!("../../examples/validation.pipe");
    let mut client = Client::start();
    for (cut, _) in example.char_indices().step_by(7) {
        let text = &example[..cut];
        let (line, column) = (text.matches('\n').count(), text.rsplit('\n').next().unwrap().len());
        let params = json!({
            "textDocument": {"uri": URI}, "position": position(line, column), "positions": [position(line, column)],
            "range": range((line, 0), (line, column)), "context": {"diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false},
            "newName": "renamed", "options": {"tabSize": 2, "insertSpaces": true},
        });
        client.open(URI, text);
        for method in METHODS {
            // A rename may be refused, but nothing may fail for an internal error or bad parameters.
            if let Err(error) = client.request(&format!("textDocument/{method}"), params.clone()) {
                assert!(
                    method.to_lowercase().contains("rename") && error["code"] != -32603,
                    "{method} at {cut}: {error}"
                );
            }
        }
        client.close(URI);
    }
}
