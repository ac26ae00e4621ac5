//! Code lenses, and the values that an evaluation leaves in hints and hovers.

use serde_json::{Value, json};

use crate::support::{Client, position, range};

const URI: &str = "untitled:a";
const REFRESH: &str = "workspace/inlayHint/refresh";
const TWO: &str = "1\n  |> # + 1;\n10\n  |> # * 2;\n";

fn start(options: Value, text: &str) -> Client {
    let capabilities = json!({"workspace": {"inlayHint": {"refreshSupport": true}}});
    let mut client =
        Client::start_with(json!({"capabilities": capabilities, "initializationOptions": options}));
    client.open(URI, text);
    client
}

/// Each as `line label`.
fn hints(client: &mut Client) -> Vec<String> {
    let params = json!({"textDocument": {"uri": URI}, "range": range((0, 0), (99, 0))});
    let hints = client.request("textDocument/inlayHint", params).unwrap();
    let show = |it: &Value| format!("{} {}", it["position"]["line"], it["label"].as_str().unwrap());
    hints.as_array().unwrap().iter().map(show).collect()
}

fn lenses(client: &mut Client) -> Value {
    client.request("textDocument/codeLens", json!({"textDocument": {"uri": URI}})).unwrap()
}

fn evaluate(client: &mut Client) {
    client.command("pipe.evaluate", json!({"uri": URI})).unwrap();
}

fn refreshed(client: &mut Client) -> Vec<String> {
    let request = client.receive(REFRESH);
    client.answer(&request, Value::Null);
    hints(client)
}

fn save(client: &mut Client) {
    client.notify("textDocument/didSave", json!({"textDocument": {"uri": URI}}));
}

#[test]
fn a_lens_shows_values_that_stay_through_edits() {
    let mut client = start(json!({}), TWO);
    assert_eq!(hints(&mut client), [""; 0]);
    let command = lenses(&mut client)[1]["command"].take();
    client.request("workspace/executeCommand", command).unwrap();
    assert_eq!(refreshed(&mut client), ["2 → 10", "3 → 20"]);
    let hover = client.hover(URI, 3, 2);
    assert!(
        hover["contents"]["value"].as_str().unwrap().starts_with("Value of this stage\n\n20\n"),
        "{hover}"
    );

    client.edit(URI, 2, range((4, 0), (4, 0)), "2 |>");
    assert_eq!(hints(&mut client), ["2 → 10", "3 → 20"]);
    assert_eq!(lenses(&mut client).as_array().unwrap().len(), 3);
    client.edit(URI, 3, range((3, 9), (3, 10)), "\n    30");
    assert_eq!(hints(&mut client), ["2 → 10", "4 → 20 (old)"]);
    assert!(client.hover(URI, 3, 2).to_string().contains("(old: "));
    client.command("pipe.clearValues", json!({"uri": URI})).unwrap();
    assert_eq!(hints(&mut client), [""; 0]);
}

#[test]
fn typing_evaluates_once_it_is_turned_on_and_never_on_node() {
    let mut client = start(json!({"evaluate.runtime": "node"}), "typeof process\n  |> #.length;");
    let mut switch = || client.command("pipe.evaluateAsYouType", json!({"uri": URI})).unwrap();
    assert_eq!([switch(), switch(), switch()], [true, false, true].map(|on| json!({"on": on})));
    assert_eq!(refreshed(&mut client), ["0 → 'undefined'", "1 → 9"]);
    client.edit(URI, 2, range((1, 13), (1, 13)), " + 1");
    assert_eq!(refreshed(&mut client), ["0 → 'undefined'", "1 → 10"]);

    let mut untrusted = start(json!({"trusted": false}), TWO);
    assert!(untrusted.command("pipe.evaluateAsYouType", json!({"uri": URI})).is_err());
}

#[test]
fn a_value_can_be_looked_into_and_no_getter_is_called() {
    let text = "[1, 2].map((id) => ({ id, deep: { a: { b: new Map([[id, 'x']]) } }, get no() { throw 1; } }))\n  \
        |> Array.from({ length: 120 }, (_, n) => n + #.length);";
    let mut client = start(json!({}), text);
    evaluate(&mut client);
    assert!(hints(&mut client)[1].starts_with("1 → (120) [ 2, 3, 4,"));
    let listed = client.command("pipe.values", json!({"uri": URI})).unwrap();
    let [head, numbers] = [0, 1].map(|it| &listed["pipelines"][0]["stages"][it]);
    assert_eq!(numbers["leftOut"], 20);
    let table = "   id  deep                 no\n0  1   { a: { b: [Map] } }  [Getter]\n1  2   { a: { b: [Map] } }  [Getter]";
    assert_eq!(head["table"], table);
    assert!(client.hover(URI, 1, 2).to_string().contains("... 20 more items"));
    let deep = &head["children"][1]["children"][1]["children"][0]["children"][0];
    assert_eq!(deep["children"], json!([{"name": "2", "text": "'x'"}]));
    let place = json!({"uri": URI, "range": head["range"], "path": [1, 1]});
    let copied = client.command("pipe.valueAsJson", place).unwrap();
    assert_eq!(
        copied["text"].as_str().unwrap().parse::<Value>().unwrap(),
        json!({"a": {"b": [[2, "x"]]}})
    );
    assert_eq!(copied["isWhole"], true);
}

#[test]
fn counts_runs_and_marks_the_stage_that_threw() {
    let text = "for (const n of [1, 2, 3]) n\n  |> (# < 3 ? # : throw new Error('big'));";
    let mut client = start(json!({}), text);
    evaluate(&mut client);
    assert_eq!(hints(&mut client), ["0 → 3 ×3", "1 → 2 ×2", "1 ✗ Error: big"]);
}

#[test]
fn a_def_shows_its_values_after_what_is_implicit() {
    let mut client = start(json!({}), "def f(x) =\n  String |\n  $$.length\n");
    let argument = json!({"uri": URI, "position": position(0, 0), "arguments": ["12"]});
    client.command("pipe.evaluate", argument).unwrap();
    assert_eq!(hints(&mut client), ["0 → 12", "1 (x)", "1 → '12'", "2 → 2"]);
}

#[test]
fn a_result_for_an_older_text_is_dropped() {
    let mut client = start(json!({}), TWO);
    let command = json!({"command": "pipe.evaluate", "arguments": [{"uri": URI}]});
    let id = client.send_request("workspace/executeCommand", command);
    client.edit(URI, 2, range((0, 0), (0, 1)), "5");
    assert_eq!(client.response(id).unwrap()["value"], "20");
    assert_eq!(hints(&mut client), [""; 0]);
}

#[test]
fn a_newer_run_replaces_an_older_one() {
    let mut client = start(json!({}), TWO);
    let ids = [2, 0].map(|line| {
        let argument = json!({"uri": URI, "position": position(line, 0)});
        let command = json!({"command": "pipe.evaluate", "arguments": [argument]});
        client.send_request("workspace/executeCommand", command)
    });
    assert_eq!(ids.map(|id| client.response(id).unwrap()["value"].take()), ["20", "2"]);
    assert_eq!(hints(&mut client), ["0 → 1", "1 → 2"]);
}

#[test]
fn a_save_repeats_the_last_evaluation_where_it_has_moved() {
    let mut client = start(json!({"evaluate": {"onSave": true}}), TWO);
    save(&mut client);
    assert_eq!(refreshed(&mut client), ["0 → 1", "1 → 2", "2 → 10", "3 → 20"]);
    client.command("pipe.evaluate", json!({"uri": URI, "position": position(2, 0)})).unwrap();
    assert_eq!(refreshed(&mut client), ["2 → 10", "3 → 20"]);

    client.edit(URI, 2, range((2, 0), (2, 0)), "3 |> -#;\n");
    save(&mut client);
    assert_eq!(refreshed(&mut client), ["3 → 10", "4 → 20"]);
    client.edit(URI, 3, Value::Null, "10\n  |> # * 2;\n");
    save(&mut client);
    assert_eq!(refreshed(&mut client), ["0 → 10", "1 → 20"]);
}

#[test]
fn settings_turn_hints_and_lenses_off() {
    let mut client = start(json!({}), "1 |> String");
    evaluate(&mut client);
    let mut with = |settings: Value| {
        client.notify("workspace/didChangeConfiguration", json!({"settings": {"pipe": settings}}));
        (hints(&mut client), lenses(&mut client).as_array().unwrap().len())
    };
    assert_eq!(with(json!({"inlayHints.values": false})), (vec!["0 (#)".into()], 1));
    assert_eq!(
        with(json!({"inlayHints.implicit": false, "codeLens.enable": false})),
        (vec!["0 → 1".into(), "0 → '1'".into()], 0)
    );
}

#[test]
fn the_configuration_cannot_grant_trust() {
    for trusted in [json!(false), json!("no")] {
        let mut client = start(json!({"trusted": trusted}), TWO);
        let settings = json!({"pipe": {"trusted": true}});
        client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        let refusal = client.command("pipe.evaluate", json!({"uri": URI})).unwrap_err();
        assert_eq!(refusal["message"], "Nothing is evaluated in an untrusted workspace.");
        assert_eq!(lenses(&mut client), json!([]));
    }
}
