//! Navigation and structure, over the protocol.

use std::fs;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::support::{Client, position, range};

const URI: &str = "file:///a.pipe";
const TEXT: &str = "const a = '😀' as k\n  |> [#, k];\n";

fn opened(capabilities: Value) -> Client {
    let mut client = Client::start_with(json!({"capabilities": capabilities}));
    client.open(URI, TEXT);
    client
}

fn at(line: usize, character: usize) -> Value {
    json!({"textDocument": {"uri": URI}, "position": position(line, character)})
}

#[test]
fn definition_references_and_highlights_count_in_utf16() {
    let mut client = opened(json!({}));
    let feed = client.request("textDocument/definition", at(1, 6));
    assert_eq!(feed, Ok(json!({"uri": URI, "range": range((0, 10), (0, 14))})));
    let mut params = at(0, 18);
    params["context"] = json!({"includeDeclaration": false});
    let (made, read) = (range((0, 18), (0, 19)), range((1, 9), (1, 10)));
    assert_eq!(
        client.request("textDocument/references", params),
        Ok(json!([{"uri": URI, "range": read}]))
    );
    let highlights = client.request("textDocument/documentHighlight", at(1, 9));
    assert_eq!(highlights, Ok(json!([{"range": made, "kind": 3}, {"range": read, "kind": 2}])));
}

#[test]
fn rename_gives_versioned_edits_or_the_cause() {
    let mut client = opened(json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}));
    assert_eq!(client.request("textDocument/prepareRename", at(1, 9)), Ok(range((1, 9), (1, 10))));
    let mut params = at(1, 9);
    params["newName"] = json!("face");
    let edit = client.request("textDocument/rename", params.clone()).unwrap();
    assert_eq!(edit["documentChanges"][0]["textDocument"], json!({"uri": URI, "version": 1}));
    let plain = opened(json!({})).request("textDocument/rename", params.clone()).unwrap();
    assert_eq!(plain["changes"][URI], edit["documentChanges"][0]["edits"]);
    assert_eq!(
        plain["changes"][URI][1],
        json!({"range": range((1, 9), (1, 10)), "newText": "face"})
    );
    params["newName"] = json!("if");
    let error = client.request("textDocument/rename", params).unwrap_err();
    assert_eq!(error, json!({"code": -32803, "message": "`if` is reserved in JavaScript."}));
}

#[test]
fn structure_comes_in_the_shape_that_the_client_takes() {
    let document = json!({"textDocument": {"uri": URI}, "positions": [position(1, 9)]});
    let mut client = opened(json!({}));
    let flat = client.request("textDocument/documentSymbol", document.clone()).unwrap();
    assert_eq!(flat[1]["containerName"], "a");
    let nests = json!({"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}});
    let mut client = opened(json!({"textDocument": nests}));
    let nested = client.request("textDocument/documentSymbol", document.clone()).unwrap();
    assert_eq!(nested[0]["children"][0]["name"], "k");
    let folds = client.request("textDocument/foldingRange", document.clone());
    assert_eq!(folds, Ok(json!([{"startLine": 0, "endLine": 1}])));
    let steps = client.request("textDocument/selectionRange", document).unwrap();
    assert_eq!(steps[0]["parent"]["range"], range((1, 5), (1, 11)));
}

#[test]
fn workspace_symbols_read_unopened_files_and_prefer_the_editor_text() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("node_modules")).unwrap();
    for (name, text) in [
        ("closed.pipe", "def total(x) = f"),
        ("open.js", "let totalOnDisk;"),
        (".gitignore", "built.js"),
        ("built.js", "let totalIgnored;"),
        ("node_modules/a.js", "let totalInPackage;"),
        ("bundle.js", &format!("let totalInBundle;{}", " ".repeat(600_000))),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let uri = |name: &str| Url::from_file_path(folder.path().join(name)).unwrap().to_string();
    let mut client = Client::start_with(json!({"rootUri": uri("")}));
    client.open(&uri("open.js"), "let totalTyped;");
    let found = client.request("workspace/symbol", json!({"query": "total"})).unwrap();
    let names: Vec<_> = found.as_array().unwrap().iter().map(|it| &it["name"]).collect();
    assert_eq!(names, ["total", "totalTyped"]);
    assert_eq!(
        found[0]["location"],
        json!({"uri": uri("closed.pipe"), "range": range((0, 4), (0, 9))})
    );
}
