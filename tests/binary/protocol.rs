//! The life of a session, and clients that break the rules. Most of these fail on the loop that
//! comes with tower-lsp.

use serde_json::{Value, json};

use crate::support::{Client, places, position, range};

const URI: &str = "file:///a.pipe";

#[track_caller]
fn assert_still_serves(mut client: Client) {
    client.open("file:///later.pipe", "1 |> f()");
    assert_eq!(places(&client.diagnostics("file:///later.pipe", 1)), ["topic-missing 0:5-0:8"]);
    client.shut_down();
}

fn text_of(client: &mut Client) -> Value {
    client.command("pipe.desugar", json!({"uri": URI})).unwrap()["text"].take()
}

#[test]
fn shutdown_takes_null_empty_or_no_params_and_exit_needs_no_closed_input() {
    for params in [r#","params":null"#, r#","params":{}"#, ""] {
        let mut client = Client::start();
        client.send_body(format!(r#"{{"jsonrpc":"2.0","id":"s","method":"shutdown"{params}}}"#));
        assert_eq!(client.response("s"), Ok(Value::Null));
        assert_eq!(client.command("pipe.dialect", json!({})).unwrap_err()["code"], -32600);
        client.notify("exit", Value::Null);
        assert_eq!(client.wait_for_exit().0, 0);
    }
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    for mut client in [Client::spawn(), Client::start()] {
        client.notify("exit", Value::Null);
        assert_eq!(client.wait_for_exit().0, 1);
    }
}

#[test]
fn the_server_ends_with_its_client_even_in_the_middle_of_things() {
    let mut client =
        Client::start_with(json!({"capabilities": {"workspace": {"configuration": true}}}));
    client.receive("workspace/configuration");
    client.open(URI, &"a |> f;\n".repeat(10_000));
    client.send_bytes(b"Content-Length: 99999999999999\r\n\r\n{");
    client.hang_up();
    assert_eq!(client.wait_for_exit().0, 1);
}

#[test]
fn a_client_need_not_wait_for_replies() {
    let mut client = Client::spawn();
    client.send_request("initialize", json!({"capabilities": {}}));
    client.open(URI, "");
    client.send_request(
        "workspace/executeCommand",
        json!({"command": "pipe.dialect", "arguments": [{"uri": URI}]}),
    );
    client.send_request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    let (status, messages) = client.wait_for_exit();
    let answered = messages.iter().filter(|message| message.get("result").is_some());
    assert_eq!((status, answered.count()), (0, 3));
}

#[test]
fn nothing_is_served_before_initialize() {
    let mut client = Client::spawn();
    client.open(URI, "1 |> f");
    assert_eq!(client.command("pipe.dialect", json!({"uri": URI})).unwrap_err()["code"], -32002);
    assert_eq!(client.request("initialize", json!(7)).unwrap_err()["code"], -32602);
    let result = client.request("initialize", json!({"capabilities": {}})).unwrap();
    assert_eq!(result["serverInfo"]["name"], "pipe-lsp");
    assert_eq!(client.hover(URI, 0, 2), Value::Null);
    let again = client.request("initialize", json!({"capabilities": {}}));
    assert_eq!(again.unwrap_err()["code"], -32600);
    assert_still_serves(client);
}

#[test]
fn an_undecodable_message_gets_an_error_and_ends_nothing() {
    let mut client = Client::start();
    let deep = "[".repeat(100_000);
    let cases: [(&[u8], Value, i32); 8] = [
        (b"{oops", Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"\xff\\u", Value::Null, -32700),
        (deep.as_bytes(), Value::Null, -32700),
        (b"[]", Value::Null, -32600),
        (br#"{"jsonrpc":"2.0","id":1.5,"method":"shutdown"}"#, Value::Null, -32600),
        (br#"{"jsonrpc":"1.0","id":"a","method":"shutdown"}"#, json!("a"), -32600),
        (br#"{"jsonrpc":"2.0","id":"b","method":7}"#, json!("b"), -32600),
    ];
    for (body, id, code) in cases {
        client.send_body(body);
        assert_eq!(client.response(id).unwrap_err()["code"], code);
    }
    assert_still_serves(client);
}

#[test]
fn reading_resumes_at_the_next_frame() {
    let mut client = Client::start();
    client.send_bytes(b"noise\r\n\r\nContent-Length: many\r\n\r\n{}");
    client.send_bytes(b"content-length:1\r\nContent-Type: any\r\n\r\n{\"too\": \"long\"}");
    assert_eq!(client.response(Value::Null).unwrap_err()["code"], -32700);
    assert_still_serves(client);
}

#[test]
fn an_edit_with_a_broken_character_keeps_its_columns() {
    let mut client = Client::start();
    let document = br#"{"uri":"file:///a.pipe","languageId":"pipe","version":1,"text":"#;
    let start = br#"{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":"#;
    let text = br#""'\ud83d \ude00 \ud83d\ude00 \\ud83d "#;
    client.send_body([start, &document[..], text, b"\xff'\"}}}"].concat());
    client.edit(URI, 2, range((0, 16), (0, 16)), "!");
    assert_eq!(text_of(&mut client), "'\u{fffd} \u{fffd} 😀 \\ud83d ?!'");
}

#[test]
fn unknown_methods_and_wrong_parameters_are_refused() {
    let mut client = Client::start();
    for method in ["no/such", "$/noSuch", "textDocument/moniker"] {
        let params = json!({"textDocument": {"uri": URI}, "position": position(0, 0)});
        client.notify(method, params.clone());
        assert_eq!(client.request(method, params).unwrap_err()["code"], -32601);
    }
    assert_eq!(client.request("textDocument/hover", json!({})).unwrap_err()["code"], -32602);
    client.notify("textDocument/didOpen", json!(null));
    client.answer(&json!({"id": "never asked"}), json!(1));
    assert_still_serves(client);
}

#[test]
fn a_document_that_is_not_open_has_no_answers() {
    let mut client = Client::start();
    client.edit(URI, 2, Value::Null, "1 |> f()");
    client.close(URI);
    assert_eq!(client.hover(URI, 0, 2), Value::Null);
    let pulled = client.request("textDocument/diagnostic", json!({"textDocument": {"uri": URI}}));
    assert_eq!(pulled.unwrap()["items"], json!([]));
    let error = client.command("pipe.desugar", json!({"uri": URI})).unwrap_err();
    assert_eq!(error["message"], "file:///a.pipe is not open.");
    assert_eq!(client.shut_down(), [] as [Value; 0]);
}

#[test]
fn a_request_past_the_end_or_inside_a_character_is_answered_at_the_nearest_place() {
    let mut client = Client::start();
    client.open(URI, "let 𐐀 = 1;\n𐐀 |> f(#) |> 𐐀");
    let far = u32::MAX as usize;
    let methods = "hover definition documentHighlight completion signatureHelp prepareRename \
        selectionRange inlayHint codeAction semanticTokens/range";
    for method in methods.split(' ') {
        let mut ask = |at: (usize, usize)| {
            let (place, context) = (
                position(at.0, at.1),
                json!({"diagnostics": [], "triggerKind": 1, "isRetrigger": false}),
            );
            let params = json!({"textDocument": {"uri": URI}, "position": place, "positions": [place], "range": range((0, 0), at), "context": context});
            client.request(&format!("textDocument/{method}"), params)
        };
        for (given, nearest) in [((1, 1), (1, 0)), ((0, far), (0, 11)), ((far, far), (1, 16))] {
            let answer = ask(given);
            assert_eq!(answer, ask(nearest), "{method} at {given:?}");
            assert!(answer.err().is_none_or(|it| it["code"] != -32603), "{method} at {given:?}");
        }
    }
}

#[test]
fn a_request_sees_exactly_the_edits_sent_before_it() {
    let mut client = Client::start();
    client.open(URI, "//");
    let desugar = json!({"command": "pipe.desugar", "arguments": [{"uri": URI}]});
    let mut text = String::from("//");
    let mut asked = Vec::new();
    for version in 2..300 {
        let typed = format!(" {version}");
        client.edit(URI, version, range((0, text.len()), (0, text.len())), &typed);
        text += &typed;
        asked
            .push((client.send_request("workspace/executeCommand", desugar.clone()), text.clone()));
    }
    for (id, text) in asked {
        assert_eq!(client.response(id).unwrap()["text"], text);
    }
}

#[test]
fn a_cancelled_request_is_answered_exactly_once() {
    let mut client = Client::start();
    client.open(URI, &"a |> f;\n".repeat(2_000));
    let params = json!({"textDocument": {"uri": URI}, "position": position(0, 2)});
    for _ in 0..20 {
        let id = client.send_request("textDocument/hover", params.clone());
        client.notify("$/cancelRequest", json!({"id": id}));
        client.notify("$/cancelRequest", json!({"id": id}));
        // The answer may win the race.
        assert!(client.response(id).err().is_none_or(|error| error["code"] == -32800));
    }
    assert!(client.hover(URI, 0, 2).is_object());
    assert!(client.shut_down().iter().all(|message| message["id"].is_null()));
}

#[test]
fn questions_that_the_client_leaves_open_block_nothing() {
    let mut client =
        Client::start_with(json!({"capabilities": {"workspace": {"configuration": true}}}));
    // More than tower-lsp's four running and hundred queued handlers.
    for _ in 0..200 {
        client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    }
    assert_still_serves(client);
}

#[test]
fn a_file_is_known_by_its_path_and_answered_in_the_spelling_it_was_opened_with() {
    let mut client = Client::start();
    for (opened, other) in [
        ("file:///c%3A/a.pipe", "file:///c:/a.pipe"),
        ("file:/é b.pipe", "file:///%c3%a9%20b.pipe"),
    ] {
        client.open(opened, "");
        client.edit(other, 2, Value::Null, "let a, a");
        let diagnostics = client.diagnostics(opened, 2);
        assert_eq!(diagnostics[0]["relatedInformation"][0]["location"]["uri"], opened);
        client.edit(other, 3, Value::Null, "let a");
        let rename =
            json!({"textDocument": {"uri": other}, "position": position(0, 4), "newName": "b"});
        assert!(
            client.request("textDocument/rename", rename).unwrap()["changes"][opened].is_array()
        );
    }
}

#[test]
fn another_scheme_is_another_document() {
    let mut client = Client::start();
    client.open(URI, "now");
    client.open("git:/a.pipe", "before");
    assert_eq!(text_of(&mut client), "now");
}
