//! A client gets only what it has declared that it can take.

use serde_json::json;

use crate::support::{Client, position, range};

const URI: &str = "untitled:a.pipe";

fn bare() -> Client {
    Client::start_with(json!({"capabilities": {}}))
}

#[test]
fn unknown_values_are_tolerated() {
    let folding = json!({"foldingRangeKind": {"valueSet": ["comment", "chapter"]}});
    let document =
        json!({"foldingRange": folding, "hover": {"contentFormat": ["asciidoc", "markdown"]}});
    let mut client = Client::start_with(json!({"capabilities": {"textDocument": document}}));
    client.open(URI, "1 |> String");
    assert_eq!(client.hover(URI, 0, 2)["contents"]["kind"], "markdown");
}

#[test]
fn a_parameter_is_named_by_its_text() {
    let mut client = bare();
    client.open(URI, "function f(a, b) {}\nf(1, ");
    let at = json!({"textDocument": {"uri": URI}, "position": position(1, 5)});
    let help = client.request("textDocument/signatureHelp", at).unwrap();
    assert_eq!(help["signatures"][0]["parameters"], json!([{"label": "a"}, {"label": "b"}]));
}

#[test]
fn an_action_is_a_command_that_edits_only_its_own_version() {
    let mut client = bare();
    assert_eq!(client.capabilities["codeActionProvider"], true);
    client.open(URI, "1 |> String as text |> #.length");
    let params = json!({"textDocument": {"uri": URI}, "range": range((0, 16), (0, 16)), "context": {"diagnostics": []}});
    let actions = client.request("textDocument/codeAction", params).unwrap();
    assert!(actions.as_array().unwrap().iter().all(|it| it["command"].is_string()), "{actions}");

    let id = client.send_request("workspace/executeCommand", actions[0].clone());
    let request = client.receive("workspace/applyEdit");
    let removal = json!([{"range": range((0, 11), (0, 19)), "newText": ""}]);
    assert_eq!(request["params"]["edit"]["changes"][URI], removal);
    client.answer(&request, json!({"applied": true}));
    assert_eq!(client.response(id), Ok(json!({"applied": true})));

    client.edit(URI, 2, range((0, 0), (0, 0)), "1");
    let refusal = client.request("workspace/executeCommand", actions[0].clone()).unwrap_err();
    assert!(refusal["message"].as_str().unwrap().contains("has changed"), "{refusal}");
}
