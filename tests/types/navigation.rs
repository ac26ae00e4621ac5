//! Definition, references and rename across files.

use serde_json::Value;

use crate::{
    editor::{Editor, bytes, list, until},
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

/// Each line that the rename changes, as `file: line`.
fn rename(editor: &mut Editor, place: &str, new: &str) -> Result<Vec<String>, Value> {
    let mut params = editor.at(place);
    params["newName"] = new.into();
    let answer = editor.request("textDocument/rename", params)?;
    let mut lines = Vec::new();
    for (uri, edits) in answer["changes"].as_object().unwrap() {
        let file = uri.strip_prefix(&editor.uri("")).unwrap();
        let old = editor.text(file);
        let mut edits: Vec<_> =
            list(edits).iter().map(|it| (bytes(&old, &it["range"]), &it["newText"])).collect();
        edits.sort_by_key(|(range, _)| range.start);
        let mut text = old.clone();
        for (range, new) in edits.into_iter().rev() {
            text.replace_range(range, new.as_str().unwrap());
        }
        let changed = text.lines().zip(old.lines()).filter(|(new, old)| new != old);
        lines.extend(changed.map(|(line, _)| format!("{file}: {}", line.trim())));
    }
    Ok(lines)
}

#[track_caller]
fn assert_renames(editor: &mut Editor, place: &str, new: &str, expected: &[&str]) {
    until(|| rename(editor, place, new), |it| it.as_ref().is_ok_and(|it| it == expected)).unwrap();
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
fn a_def_is_renamed_in_every_file_from_its_declaration_or_a_use() {
    let expected = [
        "src/count.pipe: export def tally(id: int) -> int = load | $$.length",
        "src/main.pipe: import { tally } from './count.pipe';",
        "src/main.pipe: export const bill = tally(7)",
        "src/report.ts: import { tally } from './count.pipe';",
        "src/report.ts: export const twice: number = tally(1) * 2;",
    ];
    for project in shops() {
        let mut editor = Editor::start(&project).open("src/count.pipe");
        assert_renames(&mut editor, "def ‸count", "tally", &expected);
        assert_renames(&mut editor.open("src/main.pipe"), "‸count(7)", "tally", &expected);
    }
}

#[test]
fn a_property_is_renamed_in_typescript_and_after_text_beyond_ascii() {
    for project in shops() {
        project.write(
            "src/other.js",
            "import { load } from './orders.js';\n'😀é' |> load(#.length) |> #[0].quantity;\n",
        );
        let mut editor = Editor::start(&project).open("src/main.pipe");
        let expected = [
            "src/main.pipe: |> #.map((order) => order.units * orders.length)",
            "src/orders.ts: units: number;",
            "src/orders.ts: return [{ units: id, title: 'tea' }];",
            "src/other.js: '😀é' |> load(#.length) |> #[0].units;",
        ];
        assert_renames(&mut editor, "order.‸quantity", "units", &expected);
    }
}

#[test]
fn an_argument_that_a_composite_repeats_is_edited_once() {
    let project = shop();
    let mut editor = Editor::start(&project);
    let text = "composite twice(expression $e) { return $e + $e; }\nconst box = { size: 1 };\nbox |> twice(#.size);\n";
    editor.write("a.pipe", text);
    let expected = ["a.pipe: const box = { width: 1 };", "a.pipe: box |> twice(#.width);"];
    assert_renames(&mut editor, "#.‸size", "width", &expected);
}

#[test]
fn a_rename_leaves_packages_alone() {
    let project = shop();
    let mut editor = Editor::start(&project).open("src/main.pipe");
    editor.await_hover("‸#.cents", "#: Money");
    let member = rename(&mut editor, "#.‸cents", "pence");
    assert!(member.is_err(), "{member:?}");
    let expected = [
        "src/main.pipe: import { money, format as show, convert } from 'money';",
        "src/main.pipe: |> show(money(#[0]));",
    ];
    assert_renames(&mut editor, "|> ‸format", "show", &expected);
}

#[test]
fn a_rename_that_collides_in_another_file_is_refused() {
    let project = shop();
    let mut editor = Editor::start(&project).open("src/count.pipe");
    let refusal = until(|| rename(&mut editor, "def ‸count", "bill"), Result::is_err).unwrap_err();
    assert!(refusal["message"].as_str().unwrap().contains("main.pipe"), "{refusal}");
}
