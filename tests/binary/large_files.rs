//! Above 32 KiB, a draft of the diagnostics comes first, and the checks of the whole file follow.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{Client, places, range};

const URI: &str = "file:///a.pipe";

/// Large in bytes, and quick to analyse.
fn filler() -> String {
    format!("'{}';\n", " ".repeat(1 << 10)).repeat(40)
}

#[test]
fn slow_checks_follow_without_flicker() {
    let mut client = Client::start();
    client.open(URI, &format!("let a, a;\n1 |> 2;\n{}", filler()));
    assert_eq!(places(&client.diagnostics(URI, 1)), ["syntax 0:7-0:8", "topic-missing 1:5-1:6"]);
    client.edit(URI, 2, range((0, 0), (0, 0)), "let b, b; x |> f();\n");
    let draft = ["topic-missing 0:15-0:18", "syntax 1:7-1:8", "topic-missing 2:5-2:6"];
    assert_eq!(places(&client.diagnostics(URI, 2)), draft);
    assert_eq!(places(&client.diagnostics(URI, 2)), [&["syntax 0:7-0:8"][..], &draft].concat());
}

#[test]
fn a_client_that_pulls_gets_a_draft_only_if_it_can_be_refreshed() {
    for refreshes in [true, false] {
        let mut client = Client::start_with(json!({"capabilities": {
            "textDocument": {"diagnostic": {}},
            "workspace": {"diagnostics": {"refreshSupport": refreshes}},
        }}));
        let pull = |client: &mut Client| {
            let params = json!({"textDocument": {"uri": URI}});
            places(&client.request("textDocument/diagnostic", params).unwrap()["items"])
        };
        client.open(URI, &filler());
        assert_eq!(pull(&mut client), [""; 0]);
        client.edit(URI, 2, range((0, 0), (0, 0)), "let b, b; x |> f();\n");
        if refreshes {
            assert_eq!(pull(&mut client), ["topic-missing 0:15-0:18"]);
            let refresh = client.receive("workspace/diagnostic/refresh");
            client.answer(&refresh, Value::Null);
        }
        assert_eq!(pull(&mut client), ["syntax 0:7-0:8", "topic-missing 0:15-0:18"]);
    }
}

#[test]
fn whatever_was_typed_the_last_diagnostics_are_those_of_a_fresh_opening() {
    const LINE: &str = "function f(a) { return a as b |> g(#, b) |> [#]; }";
    const TYPED: [&str; 12] = ["{", "}", "(", ")", "`", "'", "/", "|>", "#", ".", " ", "x"];
    let mut client = Client::start();
    for seed in 0..8 {
        let mut random = Rng::with_seed(seed);
        let (edited, fresh) = (format!("untitled:e{seed}"), format!("untitled:f{seed}"));
        let mut lines: Vec<_> = (0..8).map(|it| LINE.replace("f(", &format!("f{it}("))).collect();
        client.open(&edited, &(lines.join("\n") + "\n" + &filler()));
        for version in 2..=12 {
            client.diagnostics(&edited, version - 1);
            let (line, typed) = (random.usize(..8), random.choice(TYPED).unwrap());
            let at = (line, random.usize(..lines[line].len()));
            lines[line].insert_str(at.1, typed);
            client.edit(&edited, version, range(at, at), typed);
        }
        client.open(&fresh, &(lines.join("\n") + "\n" + &filler()));
        let expected = places(&client.diagnostics(&fresh, 1));
        // If the draft differs, a second publication has to mend it.
        if places(&client.diagnostics(&edited, 12)) != expected {
            assert_eq!(places(&client.diagnostics(&edited, 12)), expected, "seed {seed}");
        }
    }
}

#[test]
fn completion_in_unclosed_code_knows_the_scopes() {
    let mut client = Client::start();
    client.open(URI, &format!("\n{}", filler()));
    client.diagnostics(URI, 1);
    client.edit(URI, 2, range((0, 0), (0, 0)), "function f(near) { g([");
    let at = json!({"textDocument": {"uri": URI}, "position": {"line": 0, "character": 22}});
    assert_eq!(client.request("textDocument/completion", at).unwrap()[0]["label"], "near");
}
