//! `pipe.evaluate` with `evaluate.runtime` set to `node`.

use serde_json::{Value, json};
use url::Url;

use crate::{
    PACKAGE,
    support::{Client, Project, position, range},
};

pub struct Editor {
    pub client: Client,
    project: Project,
}

impl Editor {
    /// `settings` are those under `evaluate`.
    pub fn start(mut settings: Value) -> Self {
        let project = Project::new(&[PACKAGE, ("a.pipe", "'saved'")]);
        settings["runtime"] = json!("node");
        settings["timeoutMs"] = json!(settings["timeoutMs"].as_u64().unwrap_or(600_000));
        let root = Url::from_file_path(project.root()).unwrap();
        let params = json!({"rootUri": root, "initializationOptions": {"evaluate": settings}});
        Self { client: Client::start_with(params), project }
    }

    pub fn open(&mut self, name: &str, text: &str) -> String {
        let uri = Url::from_file_path(self.project.root().join(name)).unwrap().to_string();
        self.client.open(&uri, text);
        uri
    }

    fn evaluate(&mut self, text: &str, mut argument: Value) -> Value {
        argument["uri"] = json!(self.open("a.pipe", text));
        self.client.command("pipe.evaluate", argument).unwrap()
    }
}

fn evaluate(text: &str) -> Value {
    Editor::start(json!({})).evaluate(text, json!({}))
}

fn values(result: &Value) -> Vec<&str> {
    result["stages"].as_array().unwrap().iter().map(|it| it["value"].as_str().unwrap()).collect()
}

#[test]
fn runs_the_buffers_with_packages() {
    let mut editor = Editor::start(json!({}));
    editor.open("unsaved.pipe", "export default 1 |> # + 1;");
    let text = "import twice from 'twice'; import two from './unsaved.pipe';\n\
                console.log('a\\nb'); console.error(1);\ntwo |> twice(#) |> String(#)";
    let expected = json!({
        "value": "'4'",
        "stages": [
            {"range": range((2, 0), (2, 3)), "value": "2", "hits": 1},
            {"range": range((2, 7), (2, 15)), "value": "4", "hits": 1},
            {"range": range((2, 19), (2, 28)), "value": "'4'", "hits": 1},
        ],
        "console": ["a\nb", "1"],
        "error": null,
    });
    assert_eq!(editor.evaluate(text, json!({})), expected);
}

#[test]
fn calls_the_function_at_the_position_and_stops_there() {
    let text = "const f = async (n) => n |> # + 1;\nconsole.log('later');";
    let argument = json!({"position": position(0, 28), "arguments": ["5"]});
    let result = Editor::start(json!({})).evaluate(text, argument);
    assert_eq!((&result["value"], &result["console"]), (&json!("6"), &json!([])), "{result}");
}

#[test]
fn output_past_the_console_is_collected_too() {
    let result = evaluate("import fs from 'node:fs'; fs.writeSync(1, 'raw\\n');");
    assert_eq!(result["console"], json!(["raw"]));
}

#[test]
fn printing_calls_no_getter() {
    let text = "let calls = 0;\nclass A { get [Symbol.toStringTag]() { calls++; return 'x'; } }\n\
                ({ get a() { calls++; }, b: new A() }) |> [calls, String(#.b)] |> Error(#[0])";
    let expected = ["{ a: [Getter], b: A {} }", "[ 0, '[object x]' ]", "Error: 0"];
    assert_eq!(values(&evaluate(text)), expected);
}

#[test]
fn a_hot_stage_has_its_last_value() {
    let result = evaluate("for (let i = 0; i < 100000; i++) i |> # + 1;");
    assert_eq!(values(&result), ["99999", "100000"]);
    assert_eq!(result["stages"][1]["hits"], 100_000);
}

#[test]
fn errors_have_their_kind_and_place() {
    for (text, kind, message, (start, end)) in [
        ("1 |> #.a.b |> # + 1", "thrown", "TypeError: Cannot read", (5, 10)),
        ("1 |> await Promise.reject(#)", "thrown", "Uncaught 1", (5, 28)),
        ("setTimeout(() => 1 |> #.a.b); 2", "thrown", "TypeError", (22, 27)),
        ("Promise.reject(3);", "thrown", "Unhandled rejection: 3", (0, 18)),
        ("process.exit(3);", "thrown", "The program ended with", (0, 16)),
        ("import 'absent';", "compile", "Error: Cannot find package", (7, 15)),
        ("import { no } from 'node:fs';", "compile", "SyntaxError", (19, 28)),
        ("1 |> await new Promise(() => #)", "timeout", "The program waits", (5, 31)),
    ] {
        let error = &evaluate(text)["error"];
        assert_eq!(error["kind"], kind, "{text}: {error}");
        assert_eq!(error["range"], range((0, start), (0, end)), "{text}: {error}");
        assert!(error["message"].as_str().unwrap().starts_with(message), "{text}: {error}");
    }
}

#[test]
fn a_mistake_in_an_import_names_its_place() {
    let mut editor = Editor::start(json!({}));
    editor.open("b.pipe", "\nlet = = 1;");
    let error = &editor.evaluate("import './b.pipe';", json!({}))["error"];
    assert_eq!((&error["kind"], &error["range"]), (&json!("compile"), &range((0, 7), (0, 17))));
    assert!(error["message"].as_str().unwrap().contains("(at b.pipe:2:"), "{error}");
}

#[test]
fn stages_are_reported_after_a_time_out() {
    let text = "const spin = () => { for (;;); };\n1 |> # + 1 |> spin(#)";
    let result = Editor::start(json!({"timeoutMs": 5000})).evaluate(text, json!({}));
    assert_eq!(result["error"]["kind"], "timeout");
    assert_eq!(result["error"]["range"], range((1, 14), (1, 21)));
    assert_eq!(values(&result), ["1", "2"]);
}

#[test]
fn memory_is_limited_on_the_heap_and_off_it() {
    for item in ["new Array(1e5).fill(1)", "Buffer.alloc(1e6, 1)"] {
        let text = format!(
            "const all = []; while (all.length < 400) all.push({item}); setInterval(() => all, 9);"
        );
        let result = Editor::start(json!({"memoryMb": 32})).evaluate(&text, json!({}));
        assert_eq!(result["error"]["kind"], "memory", "{result}");
    }
}

#[test]
fn output_is_cut_and_the_run_goes_on() {
    let text = "for (let i = 0; i < 5000; i++) console.log(i);\n7";
    let result = Editor::start(json!({"outputKb": 1})).evaluate(text, json!({}));
    assert_eq!(result["console"].as_array().unwrap().last().unwrap(), "… output cut at 1 KiB");
    assert_eq!(result["value"], "7");
}

#[test]
fn garbage_does_not_count_as_memory() {
    let result =
        evaluate("let a; for (let i = 0; i < 1000; i++) a = new Array(1e5).fill(i);\na[0]");
    assert_eq!(result["value"], "999", "{result}");
}
