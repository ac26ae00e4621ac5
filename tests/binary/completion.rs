//! Completion and signature help.

use serde_json::{Value, json};

use crate::support::*;

const URI: &str = "file:///a.pipe";

fn ask(client: &mut Client, method: &str, line: usize, character: usize) -> Value {
    let params = json!({"textDocument": {"uri": URI}, "position": position(line, character)});
    client.request(&format!("textDocument/{method}"), params).unwrap()
}

#[test]
fn an_item_replaces_what_is_typed() {
    let mut client = Client::start();
    assert_eq!(client.capabilities["completionProvider"]["triggerCharacters"][0], ".");
    client.open(URI, "'😀' as net |> f(ne");
    let items = ask(&mut client, "completion", 0, 19);
    assert_eq!(items[0]["label"], "#");
    assert_eq!(items[1]["textEdit"], json!({"range": range((0, 17), (0, 19)), "newText": "net"}));
    assert_eq!(ask(&mut client, "completion", 0, 1), Value::Null);
}

#[test]
fn label_offsets_follow_the_encoding() {
    for (encoding, offsets) in [("utf-16", [12, 13]), ("utf-8", [14, 15])] {
        let general = json!({"positionEncodings": [encoding]});
        let parameters = json!({"parameterInformation": {"labelOffsetSupport": true}});
        let document = json!({"signatureHelp": {"signatureInformation": parameters}});
        let mut client = Client::start_with(
            json!({"capabilities": {"general": general, "textDocument": document}}),
        );
        client.open(URI, "function f(a = '😀', b) {}\ndef g(x) = f(");
        let help = ask(&mut client, "signatureHelp", 1, 13);
        assert_eq!(help["activeParameter"], 1);
        assert_eq!(help["signatures"][0]["parameters"][1]["label"], json!(offsets));
        assert!(
            help["signatures"][0]["documentation"].as_str().unwrap().contains("first argument")
        );
    }
}
