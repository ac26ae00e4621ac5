//! Hover, and the commands that editors build their views on.

use serde_json::{Value, json};

use crate::support::Client;

const URI: &str = "file:///a.pipe";

#[test]
fn hover_is_markdown_only_for_a_client_that_shows_it() {
    for (formats, kind) in [(json!(["markdown"]), "markdown"), (json!(null), "plaintext")] {
        let capabilities = json!({"textDocument": {"hover": {"contentFormat": formats}}});
        let mut client = Client::start_with(json!({"capabilities": capabilities}));
        client.open(URI, "'😀';\n'😀' |> f |> g(#, 1)");
        let hover = client.hover(URI, 1, 5);
        let text = hover["contents"]["value"].as_str().unwrap();
        assert_eq!(hover["contents"]["kind"], kind);
        assert_eq!(hover["range"]["start"]["line"], 1);
        assert!(text.contains("g(f('😀'), 1)"), "{text}");
        assert_eq!(text.contains("```"), kind == "markdown", "{text}");
    }
}

#[test]
fn hover_is_null_away_from_pipelines() {
    let mut client = Client::start();
    client.open(URI, "'😀';\nx |> f;\n");
    for (line, character) in [(0, 0), (0, 2), (0, 99), (99, 99)] {
        assert_eq!(client.hover(URI, line, character), Value::Null);
    }
}

#[test]
fn desugar_gives_the_text_or_the_first_mistake() {
    let mut client = Client::start();
    client.open(URI, "x |> f |> g;\n");
    let nested = client.command("pipe.desugar", json!({"uri": URI, "form": "nested"}));
    assert_eq!(nested, Ok(json!({"text": "g(f(x));\n"})));
    let js = client.command("pipe.desugar", json!({"uri": URI, "form": "js"})).unwrap();
    assert_eq!(client.command("pipe.desugar", json!({"uri": URI})), Ok(js));

    client.edit(URI, 2, Value::Null, "0;\nx |> f();\n#;\n");
    let first = client.diagnostics(URI, 2)[0]["message"].take();
    let error = client.command("pipe.desugar", json!({"uri": URI})).unwrap_err();
    assert_eq!(error["code"], -32803);
    assert_eq!(error["message"], format!("Line 2 has a mistake. {}", first.as_str().unwrap()));
}

#[test]
fn dialect_says_why() {
    let mut client = Client::start();
    for (uri, reason) in [(URI, "a .pipe file"), ("file:///a.js", "the default")] {
        client.open(uri, "");
        let expected = json!({"dialect": "pipe", "topic": "#", "reason": reason});
        assert_eq!(client.command("pipe.dialect", json!({"uri": uri})), Ok(expected));
    }
    let settings = json!({"settings": {"pipe": {"dialect": "fsharp"}}});
    client.notify("workspace/didChangeConfiguration", settings);
    let expected = json!({"dialect": "fsharp", "topic": null, "reason": "chosen in the settings"});
    assert_eq!(client.command("pipe.dialect", json!({"uri": URI})), Ok(expected));
}

#[test]
fn a_wrong_command_or_argument_is_named() {
    let mut client = Client::start();
    for (command, argument, named) in [
        ("pipe.fly", json!({}), "pipe.fly"),
        ("pipe.desugar", json!({}), "uri"),
        ("pipe.desugar", json!({"uri": URI, "form": "flat"}), "flat"),
    ] {
        let error = client.command(command, argument).unwrap_err();
        assert_eq!(error["code"], -32602);
        assert!(error["message"].as_str().unwrap().contains(named), "{error}");
    }
}
