//! The command `pipe.evaluate`.

use serde_json::{Value, json};

use crate::support::{Client, Project, position, range};

const URI: &str = "untitled:a";

fn evaluate_with(client: &mut Client, text: &str, mut argument: Value) -> Value {
    client.open(URI, text);
    argument["uri"] = json!(URI);
    client.command("pipe.evaluate", argument).unwrap()
}

fn evaluate(text: &str) -> Value {
    evaluate_with(&mut Client::start(), text, json!({}))
}

fn limited(limits: Value) -> Client {
    Client::start_with(json!({"initializationOptions": {"evaluate": limits}}))
}

fn values(result: &Value) -> Vec<&str> {
    let stages = result["stages"].as_array().unwrap();
    stages.iter().map(|stage| stage["value"].as_str().unwrap()).collect()
}

/// The text that the error's range covers, which must lie on one line.
fn blamed(text: &str, result: &Value) -> String {
    let number =
        |end: &str, key: &str| result["error"]["range"][end][key].as_u64().unwrap() as usize;
    let line: Vec<_> = text.lines().nth(number("start", "line")).unwrap().encode_utf16().collect();
    String::from_utf16(&line[number("start", "character")..number("end", "character")]).unwrap()
}

#[test]
fn reports_the_value_the_stages_and_the_console() {
    let expected = json!({
        "value": "'3'",
        "stages": [
            {"range": range((1, 0), (1, 1)), "value": "1", "hits": 1},
            {"range": range((1, 5), (1, 10)), "value": "3", "hits": 1},
            {"range": range((1, 14), (1, 20)), "value": "'3'", "hits": 1},
        ],
        "console": ["a 1", "b"],
        "error": null,
    });
    assert_eq!(evaluate("console.log('a', 1); console.warn('b');\n1 |> # + 2 |> String"), expected);
}

#[test]
fn a_position_picks_the_pipeline_and_ends_the_run() {
    let text = "0 |> # + 0;\nconst a = [1, 2].map(n => n |> # * 5);\nconsole.log('later');";
    let result = evaluate_with(&mut Client::start(), text, json!({"position": position(1, 32)}));
    assert_eq!((values(&result), &result["value"]), (vec!["2", "10"], &json!("10")));
    assert_eq!((&result["stages"][1]["hits"], &result["console"]), (&json!(2), &json!([])));
}

#[test]
fn arguments_call_the_function_and_await_it() {
    let text = "async function f(n) { return n |> await # |> # + 1; }";
    let argument = json!({"position": position(0, 15), "arguments": ["5"]});
    let result = evaluate_with(&mut Client::start(), text, argument);
    assert_eq!((&result["value"], &result["error"]), (&json!("6"), &Value::Null));
}

#[test]
fn a_hot_stage_reports_its_last_value() {
    let result =
        evaluate("let o; for (let n = 0; n < 5e4; n++) o = n |> ({ n: # });\no.n = 'later'");
    assert_eq!(values(&result), ["49999", "{ n: 49999 }"]);
    assert_eq!(result["stages"][1]["hits"], 50_000);
}

#[test]
fn an_error_is_placed_on_the_stage_that_threw() {
    let mut client = Client::start();
    for (text, stage) in [
        ("'😀é' |> #.a |> #.b |> String", "#.b"),
        ("function f() { throw new Error(); }\n1 |> # + 1 |> f |> String", "f"),
        ("1 |> (throw #) |> String", "(throw #)"),
        ("1 |> new Error(#) |> (throw #)", "(throw #)"),
        ("1 |> Promise.reject |> await # |> String", "await #"),
        ("[null] |> #.map(n => n |> #.a)", "#.a"),
        ("missing |> String", "missing"),
        ("try { 1 |> (throw #); } catch {}\nthrow 2;", "throw 2;"),
        ("setTimeout(() => missing);\n1 |> await new Promise(() => #)", "missing"),
        ("async function f() { 1 |> await # |> (throw #); }\nf();", "(throw #)"),
    ] {
        let result = evaluate_with(&mut client, text, json!({}));
        assert_eq!(result["error"]["kind"], "thrown", "{text}");
        assert_eq!(blamed(text, &result), stage, "{text}");
    }
}

#[test]
fn runaway_recursion_is_an_ordinary_error() {
    let result = evaluate("const f = n => [n] |> f(#[0] + 1);\nf(1)");
    assert_eq!(result["error"]["message"], "RangeError: Maximum call stack size exceeded");
    assert_eq!(values(&result).len(), 1);
}

#[test]
fn a_mistake_is_a_compile_error() {
    let text = "1 |> f()";
    let result = evaluate(text);
    assert_eq!((&result["error"]["kind"], &*blamed(text, &result)), (&json!("compile"), "f()"));
}

#[test]
fn a_run_that_does_not_end_times_out_with_its_stages() {
    let mut client = limited(json!({"timeoutMs": 700}));
    for stage in [
        "(() => { for (;;) try { for (;;) #; } catch {} })()",
        "/(a+)+$/.test('a'.repeat(60) + #)",
        "await new Promise(() => #)",
        "await new Promise(function again() { Promise.resolve(#).then(again); })",
        "await new Promise(() => setInterval(() => #, 1e6))",
        "Array(2 ** 32 - 1).sort().join('') + #",
    ] {
        let text = format!("1 |> # + 1 |> {stage}");
        let result = evaluate_with(&mut client, &text, json!({}));
        assert_eq!(
            (&result["error"]["kind"], values(&result)),
            (&json!("timeout"), vec!["1", "2"])
        );
        assert_eq!(blamed(&text, &result), stage);
    }
    assert_eq!(evaluate_with(&mut client, "1 |> # + 1", json!({}))["value"], "2");
    client.shut_down();
}

#[test]
fn a_run_that_allocates_runs_out_of_memory_with_its_stages() {
    let mut client = limited(json!({"memoryMb": 8, "timeoutMs": 100_000}));
    for body in [
        "for (let a; ; ) a = { a, n: # };",
        "for (const a = []; ; ) try { a.push(Array(1e4).fill(#)); } catch {}",
        "try { new ArrayBuffer(# << 28); } catch {}",
        "for (;;) setTimeout(String, 1e6, #);",
    ] {
        let text = format!("1 |> # + 1 |> (() => {{ {body} }})()");
        let result = evaluate_with(&mut client, &text, json!({}));
        assert_eq!(result["error"]["kind"], "memory", "{body}");
        assert_eq!(values(&result)[..2], ["1", "2"]);
    }
    client.shut_down();
}

#[test]
fn a_flood_of_output_is_cut_and_the_run_goes_on() {
    let mut client = limited(json!({"outputKb": 1}));
    let text = "for (let n = 0; n < 1e5; n++) console.log('');\n'done'";
    let result = evaluate_with(&mut client, text, json!({}));
    let console = result["console"].as_array().unwrap();
    assert_eq!((console.len(), &console[1024]), (1025, &json!("… output cut at 1 KiB")));
    assert_eq!(result["value"], "'done'");
    client.shut_down();
}

#[test]
fn the_default_limits_hold_and_leave_room_below_them() {
    let mut client = Client::start();
    let mut run = |text: &str| evaluate_with(&mut client, text, json!({}));
    let wait = |ms| format!("await new Promise(done => setTimeout(done, {ms}, 'woke'))");
    assert_eq!(run(&wait(1_000))["value"], "'woke'");
    assert_eq!(run(&wait(600_000))["error"]["kind"], "timeout");
    assert_eq!(run("new ArrayBuffer(240 << 20).byteLength >> 20")["value"], "240");
    assert_eq!(run("new ArrayBuffer(1 << 30)")["error"]["kind"], "memory");
    let print = |kb| format!("for (let n = 0; n < {kb}; n++) console.log('x'.repeat(1023))");
    assert_eq!(run(&print(1_020))["console"][1_019].as_str().unwrap().len(), 1_023);
    let flood = run(&print(5_000));
    assert_eq!(flood["console"].as_array().unwrap().last().unwrap(), "… output cut at 1024 KiB");
}

#[test]
fn the_server_answers_during_a_run_and_can_cancel_it() {
    let mut client = limited(json!({"timeoutMs": 1_000_000}));
    client.open("untitled:loop", "for (;;);");
    let params = json!({"command": "pipe.evaluate", "arguments": [{"uri": "untitled:loop"}]});
    let id = client.send_request("workspace/executeCommand", params);
    assert_eq!(evaluate_with(&mut client, "1 |> # + 1", json!({}))["value"], "2");
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id).unwrap_err()["code"], -32800);
    client.shut_down();
}

#[test]
fn imports_prefer_open_buffers_and_stay_in_the_workspace() {
    let project =
        Project::new(&[("root/saved.pipe", "export default 'disk'"), ("outside.js", "export {}")]);
    let uri = |name: &str| format!("file://{}/{name}", project.root().display());
    let mut client = Client::start_with(json!({"rootUri": uri("root")}));
    client.open(&uri("root/saved.pipe"), "export default 'buffer'");
    client.open(&uri("root/unsaved.pipe"), "export default 1 |> # + 1");
    client.open(&uri("outside.js"), "export {}");

    let text = "import a from './saved.pipe'; import b from './unsaved.pipe'; [a, b]";
    assert_eq!(evaluate_with(&mut client, text, json!({}))["value"], "[ 'buffer', 2 ]");
    let text = "import '../outside.js'";
    let result = evaluate_with(&mut client, text, json!({}));
    assert!(result["error"]["message"].as_str().unwrap().contains("outside the workspace"));
    assert_eq!(blamed(text, &result), "'../outside.js'");
}
