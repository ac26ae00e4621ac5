//! Open documents and their diagnostics.

use serde_json::{Value, json};

use crate::support::{Client, places, range};

const URI: &str = "file:///a.pipe";

#[test]
fn a_mistake_shows_and_clears_as_it_is_typed() {
    let mut client = Client::start();
    assert_eq!(client.capabilities["textDocumentSync"]["change"], 2);
    assert_eq!(client.capabilities["diagnosticProvider"], Value::Null);
    client.open(URI, "1 |> f()");
    let diagnostics = client.diagnostics(URI, 1);
    assert_eq!(places(&diagnostics), ["topic-missing 0:5-0:8"]);
    assert_eq!(diagnostics[0]["source"], "pipe");
    assert_eq!(diagnostics[0]["severity"], 1);
    client.edit(URI, 2, range((0, 7), (0, 7)), "#");
    assert_eq!(client.diagnostics(URI, 2), json!([]));
    client.edit(URI, 3, Value::Null, "f(#)");
    assert_eq!(places(&client.diagnostics(URI, 3)), ["topic-unbound 0:2-0:3"]);
    client.close(URI);
    assert_eq!(client.diagnostics(URI, Value::Null), json!([]));
}

#[test]
fn related_places_come_along() {
    let mut client = Client::start();
    client.open(URI, "let a;\nlet a;");
    let diagnostics = client.diagnostics(URI, 1);
    assert_eq!(places(&diagnostics), ["syntax 1:4-1:5"]);
    let location = json!({"uri": URI, "range": range((0, 4), (0, 5))});
    assert_eq!(diagnostics[0]["relatedInformation"][0]["location"], location);
}

#[test]
fn columns_are_in_the_encoding_that_the_client_prefers() {
    for (offered, agreed, column) in [
        (json!(null), "utf-16", 9),
        (json!(["utf-16", "utf-8"]), "utf-16", 9),
        (json!(["utf-32", "utf-8", "utf-16"]), "utf-8", 12),
    ] {
        let mut client = Client::start_with(
            json!({"capabilities": {"general": {"positionEncodings": offered}}}),
        );
        assert_eq!(client.capabilities["positionEncoding"], agreed);
        client.open(URI, "a;\rb;\r\n'é😀' |> f;\n");
        client.edit(URI, 2, range((2, column), (2, column + 1)), "33");
        let expected = format!("topic-missing 2:{column}-2:{}", column + 2);
        assert_eq!(places(&client.diagnostics(URI, 2)), [expected]);
    }
}

#[test]
fn edits_outside_the_text_or_inside_a_character_are_clamped() {
    let mut client = Client::start();
    client.open(URI, "//😀\r\n//");
    let changes = json!([
        {"range": range((0, 3), (0, 3)), "text": "a"},
        {"range": range((0, 99), (0, 99)), "text": "b"},
        {"range": range((99, 0), (u32::MAX as usize, 5)), "text": "cd"},
        {"range": range((1, 4), (1, 3)), "text": "e"},
    ]);
    client.change(URI, 2, changes);
    let text = client.command("pipe.desugar", json!({"uri": URI})).unwrap();
    assert_eq!(text, json!({"text": "//a😀b\r\n//ce"}));
}

#[test]
fn the_extension_decides_the_kind_of_file_and_then_the_language() {
    let mut client = Client::start();
    for (uri, language, is_module) in [
        ("untitled:Untitled-1", "pipe", true),
        ("untitled:Untitled-2", "javascript", false),
        ("file:///unsaved/script", "pipe", true),
        ("file:///a.js", "pipe", false),
        ("file:///a.mjs", "javascript", true),
    ] {
        client.open_as(uri, language, "with (a) {}");
        assert_eq!(client.diagnostics(uri, 1) != json!([]), is_module, "{uri}");
    }
}

#[test]
fn older_diagnostics_never_follow_newer_ones() {
    let mut client = Client::start();
    let slow = "a |> f();\n".repeat(500);
    client.open(URI, &slow);
    for version in 2..=40 {
        client.edit(URI, version, Value::Null, if version % 2 == 0 { "f(#)" } else { &slow });
        if version % 3 == 0 {
            client.hover(URI, 0, 0);
        }
    }
    let mut newest = 0;
    while newest < 40 {
        let published = client.receive("textDocument/publishDiagnostics");
        let version = published["params"]["version"].as_i64().unwrap();
        assert!(version > newest, "version {version} came after {newest}");
        newest = version;
    }
    assert_eq!(client.shut_down(), [] as [Value; 0]);
}

#[test]
fn closing_does_not_clear_what_a_new_opening_shows() {
    let mut client = Client::start();
    client.open(URI, &"a |> f();\n".repeat(500));
    client.close(URI);
    client.open(URI, "f(#)");
    let mut next = || client.receive("textDocument/publishDiagnostics")["params"].take();
    while next()["diagnostics"] != json!([]) {}
    assert_eq!(places(&next()["diagnostics"]), ["topic-unbound 0:2-0:3"]);
}

#[test]
fn a_client_that_pulls_is_pushed_nothing() {
    let mut client = Client::start_with(json!({"capabilities": {
        "textDocument": {"diagnostic": {}},
        "workspace": {"diagnostics": {"refreshSupport": true}},
    }}));
    assert!(client.capabilities["diagnosticProvider"].is_object());
    let pull = |client: &mut Client| {
        let params = json!({"textDocument": {"uri": URI}});
        let report = client.request("textDocument/diagnostic", params).unwrap();
        assert_eq!(report["kind"], "full");
        places(&report["items"])
    };
    client.open(URI, "1 |> f");
    client.edit(URI, 2, range((0, 6), (0, 6)), "()");
    assert_eq!(pull(&mut client), ["topic-missing 0:5-0:8"]);

    let settings = json!({"settings": {"pipe": {"dialect": "minimal"}}});
    client.notify("workspace/didChangeConfiguration", settings);
    let refresh = client.receive("workspace/diagnostic/refresh");
    client.answer(&refresh, Value::Null);
    assert_eq!(pull(&mut client), [""; 0]);
    client.close(URI);
    assert_eq!(client.shut_down(), [] as [Value; 0]);
}

#[test]
fn deep_nesting_is_answered_in_the_server_too() {
    let mut client = Client::start();
    let nested = |depth| format!("{}1 |> f{}", "(".repeat(depth), ")".repeat(depth));
    client.open(URI, &nested(990));
    assert_eq!(client.diagnostics(URI, 1), json!([]));
    client.edit(URI, 2, Value::Null, &nested(100_000));
    assert_eq!(client.diagnostics(URI, 2)[0]["code"], "limit-exceeded");
}
