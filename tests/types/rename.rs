//! A rename across files is complete, or is refused.

use std::os::unix::fs::symlink;

use serde_json::Value;

use crate::{
    editor::{Editor, until},
    fixture::{shop, shops},
    processes::{recording, starts},
};

fn rename(editor: &mut Editor, place: &str, new: &str) -> Result<Vec<String>, Value> {
    let mut params = editor.at(place);
    params["newName"] = new.into();
    editor.request("textDocument/rename", params).map(|it| editor.changed_lines(&it))
}

#[track_caller]
fn assert_renames(editor: &mut Editor, place: &str, new: &str, expected: &[&str]) {
    let is_late = |error: &Value| error["message"].as_str().unwrap().contains("try again");
    let renamed = until(|| rename(editor, place, new), |it| !it.as_ref().is_err_and(is_late));
    assert_eq!(renamed.unwrap(), expected);
}

#[track_caller]
fn assert_refuses(editor: &mut Editor, place: &str, new: &str, reason: &str) {
    let is_reason = |error: &Value| error["message"].as_str().unwrap().contains(reason);
    until(|| rename(editor, place, new), |it| it.as_ref().is_err_and(is_reason)).unwrap_err();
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
    assert_refuses(&mut editor, "def ‸count", "bill", "main.pipe");
    assert_refuses(&mut editor, "def ‸count", "twice", "report.ts");
}

#[test]
fn closed_files_are_renamed_whichever_project_they_are_in() {
    for config in
        [None, Some("{}"), Some(r#"{"include": ["lib"]}"#), Some(r#"{"include": ["**/*.ts"]}"#)]
    {
        let project = shop();
        config.inspect(|it| drop(project.write("tsconfig.json", it)));
        project.write("lib/half.js", "export const half = (n) => n |> # / 2;\n");
        project.write("lib/all.js", "export * from './half.js';\n");
        project.write("scripts/run.js", "import { half } from '../lib/all.js';\n");
        project.write("tool/tsconfig.json", "{}");
        project.write("tool/use.ts", "import * as lib from '../lib/half.js'; lib.half(1);\n");
        let mut editor = Editor::start(&project).open("lib/half.js");
        let expected = [
            "lib/half.js: export const halve = (n) => n |> # / 2;",
            "scripts/run.js: import { halve } from '../lib/all.js';",
            "tool/use.ts: import * as lib from '../lib/half.js'; lib.halve(1);",
        ];
        assert_renames(&mut editor, "const ‸half", "halve", &expected);
    }
}

#[test]
fn importers_through_aliases_and_workspace_packages_are_renamed() {
    let project = shop();
    project.write("package.json", r##"{"type": "module", "imports": {"#lib/*": "./lib/*"}}"##);
    project.write(
        "tsconfig.json",
        r#"{"compilerOptions": {"module": "nodenext", "paths": {"@/*": ["./lib/*"]}}}"#,
    );
    project.write(
        "lib/package.json",
        r#"{"name": "lib", "type": "module", "exports": "./half.pipe"}"#,
    );
    project.write("lib/half.pipe", "export def half(n) = n / 2\n");
    symlink("../lib", project.root().join("node_modules/lib")).unwrap();
    project.write("a.js", "import { half } from '#lib/half.pipe';\n");
    project.write("b.ts", "import { half } from '@/half.pipe'; half(1);\n");
    project.write("c.pipe", "import { half } from 'lib'; 1 |> half;\n");
    let mut editor = Editor::start(&project).open("c.pipe");
    let expected = [
        "a.js: import { halve } from '#lib/half.pipe';",
        "b.ts: import { halve } from '@/half.pipe'; halve(1);",
        "c.pipe: import { halve } from 'lib'; 1 |> halve;",
        "lib/half.pipe: export def halve(n) = n / 2",
    ];
    assert_renames(&mut editor, "|> ‸half", "halve", &expected);
    project.pipe_lsp(&["check", "--types", "a.js", "b.ts", "c.pipe"]).run().exits(0);
}

#[test]
fn a_type_is_renamed_in_the_annotations_of_a_def() {
    let project = shop();
    let text = "export class Box {}\nexport def first(all: list[Box]) -> Box = all[0]\n";
    for file in ["a.pipe", "b.tpipe"] {
        let mut editor = Editor::start(&project);
        editor.write(file, text);
        let expected =
            ["export class Crate {}", "export def first(all: list[Crate]) -> Crate = all[0]"];
        let expected = expected.map(|it| format!("{file}: {it}"));
        assert_renames(
            &mut editor,
            "class ‸Box",
            "Crate",
            &expected.each_ref().map(String::as_str),
        );
    }
}

#[test]
fn an_importer_that_typescript_cannot_follow_stops_the_rename() {
    for (file, text) in [
        ("src/Total.vue", "<script setup>\nimport { count } from './count.pipe';\n</script>\n"),
        ("src/bundled.js", "import { count } from '~/count.pipe';\n"),
        ("src/barrel.js", "import { count } from '@/src';\n"),
        ("src/later.js", "import('~/count.pipe').then((it) => it.count(1));\n"),
        (
            "src/twice.js",
            "import { count } from './count.pipe';\nimport { count as n } from '~/count.pipe';\n",
        ),
        (
            "src/Lazy.vue",
            "<script setup>\nconst m = await import('./count.pipe');\nm.count(1);\n</script>\n",
        ),
    ] {
        let project = shop();
        project.write(file, text);
        let mut editor = Editor::start(&project).open("src/count.pipe");
        assert_refuses(&mut editor, "def ‸count", "tally", &format!("{} uses `count`", &file[4..]));
    }
}

#[test]
fn a_rename_is_refused_while_typescript_is_slow() {
    let project = shop();
    let mut editor = Editor::start_with(&project, recording()).open("src/count.pipe");
    editor.await_hover("‸load |", "Order[]");
    starts(&project)[0].child.signal("STOP");
    assert_refuses(&mut editor, "def ‸count", "tally", "still looking");
    starts(&project)[0].child.signal("CONT");
    let renamed = until(|| rename(&mut editor, "def ‸count", "tally"), Result::is_ok);
    assert_eq!(renamed.unwrap().len(), 5);
}

#[test]
fn a_commonjs_export_and_a_method_that_a_component_calls_are_not_renamed_in_part() {
    for (text, importer, used) in [
        (
            "exports.total = (x) => x |> # + 1;\n",
            "b.cjs",
            "const a = require('./a.cjs');\na.total(1);\n",
        ),
        (
            "module.exports.total = (x) => x |> # + 1;\n",
            "b.cjs",
            "const { total } = require('./a.cjs');\n",
        ),
        (
            "module.exports = class { total() { return 1 |> -#; } };\n",
            "B.vue",
            "<script>\nimport A from './a.cjs';\nnew A().total();\n</script>\n",
        ),
    ] {
        let project = shop();
        project.write("a.cjs", text);
        project.write(importer, used);
        assert_refuses(
            &mut Editor::start(&project).open("a.cjs"),
            "‸total",
            "sum",
            &format!("{importer} uses `total`"),
        );
    }
}

#[test]
fn a_property_keeps_clear_of_its_neighbours_and_of_a_capture() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write(
        "a.tpipe",
        "export class C { a = 1; b = 2; sum() { return this.a |> # + this.b; } }\n",
    );
    assert_refuses(&mut editor, "{ ‸a =", "b", "already a property `b`");
    editor.write("a.tpipe", "interface R { gross: number }\nexport const f = (x: number): R => x as gross |> ({ gross });\n");
    let expected = [
        "a.tpipe: interface R { net: number }",
        "a.tpipe: export const f = (x: number): R => x as gross |> ({ net: gross });",
    ];
    assert_renames(&mut editor, "{ ‸gross:", "net", &expected);
}
