//! Definitions, references and calls across files.

use serde_json::{Value, json};

use crate::{
    editor::{Editor, list, until},
    fixture::{shop, shops},
};

#[track_caller]
fn assert_finds(editor: &mut Editor, method: &str, place: &str, expected: &[&str]) {
    let find = || {
        let answer = editor.ask(method, place);
        let show = |it: &Value| editor.show(it["uri"].as_str().unwrap(), &it["range"]);
        let mut found: Vec<_> = list(&answer).iter().map(show).collect();
        found.sort();
        found
    };
    until(find, |found| found == expected);
}

#[test]
fn definitions_in_every_kind_of_unopened_file() {
    for project in shops() {
        let mut editor = Editor::start(&project).open("src/main.pipe");
        for (place, expected) in [
            ("‸count(7)", "src/count.pipe:1 count"),
            ("‸taxed(#", "src/tax.js:4 taxed"),
            ("|> ‸load", "src/orders.ts:4 load"),
            ("order.‸quantity", "src/orders.ts:1 quantity"),
            ("#.‸cents", "node_modules/money/index.d.ts:2 cents"),
            ("‸price.cents", "src/main.pipe:9 price"),
        ] {
            assert_finds(&mut editor, "definition", place, &[expected]);
        }
    }
}

#[test]
fn references_to_a_def_from_unopened_files() {
    for project in shops() {
        let mut editor = Editor::start(&project).open("src/count.pipe");
        let expected = [
            "src/count.pipe:1 count",
            "src/main.pipe:3 count",
            "src/main.pipe:5 count",
            "src/report.ts:0 count",
            "src/report.ts:1 count",
        ];
        assert_finds(&mut editor, "references", "def ‸count", &expected);
    }
}

#[test]
fn type_definitions_of_a_name_a_topic_and_a_capture() {
    let project = shop();
    let mut editor = Editor::start(&project).open("src/main.pipe");
    for (place, expected) in [
        ("(‸order) =>", "src/orders.ts:0 Order"),
        ("‸#.cents", "node_modules/money/index.d.ts:0 Money"),
        ("‸price.cents", "node_modules/money/index.d.ts:0 Money"),
    ] {
        assert_finds(&mut editor, "typeDefinition", place, &[expected]);
    }
    editor
        .write("a.pipe", "1\n  |> String\n  |> new Box(#)\n  |> #.size;\nclass Box { size = 1 }\n");
    assert_finds(&mut editor, "typeDefinition", "‸#.size", &["a.pipe:4 Box"]);
}

#[test]
fn implementations_in_unopened_files() {
    for project in shops() {
        project.write("src/shape.tpipe", "export interface Shape { area(): number }\n");
        let square = "import type { Shape } from './shape.tpipe';\nexport class Square implements Shape {\n  area() { return 2 |> # * #; }\n}\n";
        project.write("src/square.tpipe", square);
        let mut editor = Editor::start(&project).open("src/shape.tpipe");
        assert_finds(&mut editor, "implementation", "‸area", &["src/square.tpipe:2 area"]);
    }
}

#[test]
fn a_tacit_stage_is_a_call_in_the_hierarchy() {
    for project in shops() {
        let mut editor = Editor::start(&project).open("src/count.pipe");
        let item =
            until(|| editor.ask("prepareCallHierarchy", "def ‸count"), Value::is_array)[0].take();
        assert_eq!(
            editor.show(item["uri"].as_str().unwrap(), &item["selectionRange"]),
            "src/count.pipe:1 count"
        );
        let mut calls = |method: &str, other: &str| {
            let ask = || {
                editor.request(&format!("callHierarchy/{method}"), json!({"item": item})).unwrap()
            };
            let calls = until(ask, Value::is_array);
            let show = |call: &Value| {
                let caller = if other == "from" { &call["from"] } else { &item };
                editor.show(caller["uri"].as_str().unwrap(), &call["fromRanges"][0])
            };
            list(&calls).iter().map(show).collect::<Vec<_>>()
        };
        assert_eq!(
            calls("incomingCalls", "from"),
            ["src/main.pipe:5 count", "src/report.ts:1 count"]
        );
        assert_eq!(calls("outgoingCalls", "to"), ["src/count.pipe:1 load"]);
    }
}
