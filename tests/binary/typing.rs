//! What an editor asks as the user types: whose file it is, and about JSX tags.

use serde_json::{Value, json};

use crate::support::*;

const URI: &str = "file:///a.pipe";

#[test]
fn a_file_is_known_to_use_pipe_without_being_open() {
    let mut client = Client::start();
    for (name, text, is_ours) in [
        ("a.js", "const a = rows |>", true),
        ("a.ts", "const a = <T>rows |> f;", true),
        ("a.ts", "const a: string = '|>';", false),
    ] {
        let argument = json!({"uri": format!("file:///{name}"), "text": text});
        assert_eq!(client.command("pipe.detect", argument), Ok(json!({"usesPipe": is_ours})));
    }
}

#[test]
fn tags_are_closed_and_linked() {
    let mut client = Client::start();
    client.open(URI, "'😀' |> <b>{#}</b>;\nf(<li>);");
    let mut close = |line, character| {
        let argument = json!({"uri": URI, "position": position(line, character)});
        client.command("pipe.closingTag", argument).unwrap()
    };
    assert_eq!(close(1, 6), json!({"text": "</li>"}));
    assert_eq!(close(0, 11), Value::Null);

    let params = json!({"textDocument": {"uri": URI}, "position": position(0, 10)});
    let linked = client.request("textDocument/linkedEditingRange", params).unwrap();
    assert_eq!(linked["ranges"], json!([range((0, 9), (0, 10)), range((0, 16), (0, 17))]));
}
