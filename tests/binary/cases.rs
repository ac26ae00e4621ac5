//! The language's examples in `tests/cases/`. A file's `prelude` precedes each of its cases, and a
//! case may name a `dialect` and a `topic`.
//!
//! | Fields | Hold when |
//! | --- | --- |
//! | `expr`, `json`, maybe `setup` | `run` gives this value |
//! | `source`, `code`, maybe `at` | `check` gives this diagnostic alone, over the text `at` |
//! | `source`, `form`, `text` | `desugar --form` contains this text, white space aside |

use serde_json::Value;

use crate::support::pipe_lsp;

fn check_case(prelude: &str, case: &toml::Value) {
    let field = |name| case.get(name).and_then(toml::Value::as_str);
    let program = field("source").map(str::to_owned).unwrap_or_else(|| {
        let (setup, expression) = (field("setup").unwrap_or(""), field("expr").unwrap());
        format!("{setup}\nconsole.log(JSON.stringify({expression}));")
    });
    let source = format!("{prelude}{program}\n");
    let run = |command: &[&str]| {
        let flags = [("--dialect", field("dialect")), ("--topic", field("topic"))];
        let flags = flags.into_iter().filter_map(|(flag, value)| Some([flag, value?])).flatten();
        pipe_lsp(&[command, &flags.collect::<Vec<_>>(), &["-"]].concat()).stdin(&source).run()
    };
    if let Some(json) = field("json") {
        assert_eq!(run(&["run"]).exits(0).stdout.trim(), json, "{program}");
    } else if let Some(form) = field("form") {
        let squeeze = |text: &str| text.split_whitespace().collect::<String>();
        let output = run(&["desugar", "--form", form]).exits(0).stdout;
        assert!(squeeze(&output).contains(&squeeze(field("text").unwrap())), "{output}");
    } else {
        let found = run(&["check", "--format", "json"]).json();
        assert_eq!(found.as_array().unwrap().len(), 1, "{program}: {found}");
        assert_eq!(found[0]["code"], field("code").unwrap(), "{program}");
        assert_eq!(found[0]["severity"], field("severity").unwrap_or("error"), "{program}");
        if let Some(at) = field("at") {
            assert_eq!(covered(&source, &found[0]["range"]), at, "{program}");
        }
    }
}

fn covered(source: &str, range: &Value) -> String {
    let number = |end: &str, unit: &str| range[end][unit].as_u64().unwrap() as usize;
    let line: Vec<_> =
        source.lines().nth(number("start", "line")).unwrap().encode_utf16().collect();
    String::from_utf16(&line[number("start", "character")..number("end", "character")]).unwrap()
}

fn check_file(text: &str) {
    let suite: toml::Table = text.parse().unwrap();
    let prelude = suite.get("prelude").and_then(toml::Value::as_str).unwrap_or("");
    suite["cases"].as_array().unwrap().iter().for_each(|case| check_case(prelude, case));
}

#[test]
fn pipelines() {
    check_file(include_str!("../cases/pipelines.toml"));
}

#[test]
fn captures_and_defs() {
    check_file(include_str!("../cases/captures.toml"));
}

#[test]
fn composites() {
    check_file(include_str!("../cases/composites.toml"));
}

#[test]
fn dialects() {
    check_file(include_str!("../cases/dialects.toml"));
}

#[test]
fn typing() {
    check_file(include_str!("../cases/typing.toml"));
}
