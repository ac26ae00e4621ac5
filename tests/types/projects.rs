//! A Pipe file belongs to the project that a JavaScript file in its place would, and follows the disk.

use std::{fs, os::unix::fs::symlink};

use serde_json::{Value, json};

use crate::{
    editor::{Editor, list, until},
    fixture::{
        checked_shop, checkout, install, installed, shop, shop_without_typescript, typescript,
    },
    support::Project,
};

fn pulling(project: &Project) -> Editor {
    Editor::start_able(project, json!({"diagnostic": {}}))
}

#[track_caller]
fn await_errors(editor: &mut Editor, file: &str, codes: &[&str]) {
    let has_codes = |found: &Value| {
        let messages = list(found).iter().map(|it| it["message"].as_str().unwrap());
        list(found).len() == codes.len() && messages.zip(codes).all(|(it, code)| it.contains(code))
    };
    until(|| editor.diagnostics(file), has_codes);
}

#[test]
fn version_7_is_found_beside_an_aliased_version_6() {
    let project = shop_without_typescript();
    project.write(
        "node_modules/typescript/package.json",
        r#"{"name": "@typescript/typescript6", "version": "6.0.2"}"#,
    );
    let mut editor = Editor::start_with_path(&project, json!({}), "").open("src/main.pipe");
    editor.hover("|> ‸money");
    assert!(editor.message().contains("6.0.2 is too old"));

    fs::create_dir(project.root().join("node_modules/@typescript")).unwrap();
    symlink(typescript(), project.root().join("node_modules/@typescript/native")).unwrap();
    editor.await_hover("‸#.cents", "#: Money");
}

#[test]
fn installed_types_count_without_a_configuration() {
    let project = shop();
    fs::create_dir(project.root().join("node_modules/@types")).unwrap();
    let node = checkout("node_modules/@types/node");
    symlink(node, project.root().join("node_modules/@types/node")).unwrap();
    project.write(
        "a.pipe",
        "import { basename } from 'node:path';\nprocess.cwd() |> basename |> #.length;\n",
    );
    Editor::start(&project).open("a.pipe").await_hover("‸#.length", "#: string");
    project.pipe_lsp(&["check", "--types", "a.pipe"]).run().exits(0);
}

#[test]
fn paths_and_ambient_types_reach_a_pipe_file() {
    let options = r#""compilerOptions": {"module": "preserve", "paths": {"@/*": ["./src/*"]}}"#;
    for members in [
        r#""include": ["src"]"#,
        r#""include": ["src/**/*.ts"]"#,
        r#""include": ["**/*.pipe", "**/*.d.ts"]"#,
        r#""files": ["src/a.pipe", "src/globals.d.ts"]"#,
        r#""exclude": ["dist"]"#,
    ] {
        let project = shop();
        project.write("tsconfig.json", format!("{{{options}, {members}}}"));
        project.write("src/globals.d.ts", "declare const SHOP_ID: number;\n");
        project.write(
            "src/a.pipe",
            "import { load } from '@/orders';\nSHOP_ID |> # + 1 |> load |> #.length;\n",
        );
        let mut editor = Editor::start(&project).open("src/a.pipe");
        editor.await_hover("‸#.length", "#: Order[]");
        editor.await_hover("‸# + 1", "#: number");
    }
}

#[test]
fn check_js_counts_behind_references() {
    let project = shop();
    project.write(
        "tsconfig.json",
        r#"{"files": [], "references": [{"path": "./tsconfig.app.json"}]}"#,
    );
    project.write(
        "tsconfig.app.json",
        r#"{"compilerOptions": {"checkJs": true, "composite": true}, "include": ["src"]}"#,
    );
    project.write("src/a.pipe", "import { count } from './count.pipe';\n'x' |> count;\n");
    await_errors(&mut Editor::start(&project).open("src/a.pipe"), "src/a.pipe", &["TS2345"]);
}

#[test]
fn a_missing_default_export_is_no_matter_of_syntax() {
    let project = checked_shop();
    project.write("src/a.pipe", "import orders from './orders.js';\norders |> String;\n");
    await_errors(&mut Editor::start(&project).open("src/a.pipe"), "src/a.pipe", &["TS1192"]);
}

#[test]
fn errors_follow_a_saved_file_and_an_installed_package() {
    let project = checked_shop();
    project.write("src/size.ts", "export const size = 'big';\n");
    project.write("src/a.pipe", "import { size } from './size.js';\nimport { pad } from 'pad';\nsize |> Math.round |> pad;\n");
    let mut editor = Editor::start(&project).open("src/a.pipe");
    await_errors(&mut editor, "src/a.pipe", &["TS2307", "TS2345"]);
    project.write("src/size.ts", "export const size = 1;\n");
    await_errors(&mut editor, "src/a.pipe", &["TS2307"]);
    project.write("node_modules/pad/package.json", r#"{"types": "index.d.ts"}"#);
    project.write("node_modules/pad/index.d.ts", "export function pad(text: string): string;\n");
    await_errors(&mut editor, "src/a.pipe", &["TS2345"]);
}

#[test]
fn typescript_can_be_installed_while_the_editor_is_open() {
    let project = shop_without_typescript();
    install(&project, &installed("typescript", 5));
    let mut editor = Editor::start_with_path(&project, json!({}), "").open("src/main.pipe");
    editor.hover("|> ‸money");
    assert!(editor.message().contains("too old"));
    fs::remove_file(project.root().join("node_modules/typescript")).unwrap();
    install(&project, &typescript());
    project.write("node_modules/.package-lock.json", "{}");
    editor.await_hover("‸#.cents", "#: Money");
}

#[test]
fn a_client_that_only_pulls_gets_type_errors() {
    let project = checked_shop();
    let mut editor = pulling(&project);
    editor.write("src/a.pipe", "1 |> #.toFixed() |> #.length;\n");
    editor.await_hover("‸#.length", "#: string");
    editor.write("src/a.pipe", "1 |> #.size;\n");
    assert_eq!(editor.pull(), ["size: Property 'size' does not exist on type '1'. (TS2339)"]);
}

#[test]
fn unused_names_are_faded_where_nothing_is_checked() {
    let project = shop();
    let mut editor = Editor::start_able(
        &project,
        json!({"publishDiagnostics": {"tagSupport": {"valueSet": [1, 2]}}}),
    );
    let text = "import { money, format, convert } from 'money';\n\
        composite shown(expression $e) { return format($e); }\n\
        export def price(cents, spare) = money(cents) | shown($$) | $$.substr(1)\n\
        1 |> String as text |> #.nothing;\n";
    editor.write("a.pipe", text);
    let found = until(|| editor.diagnostics("a.pipe"), |it| list(it).len() > 1);
    let show = |it: &Value| {
        format!(
            "{} {} {}",
            editor.show(&editor.uri("a.pipe"), &it["range"]),
            it["severity"],
            it["tags"]
        )
    };
    let found: Vec<_> = list(&found).iter().map(show).collect();
    assert_eq!(
        found,
        [
            "a.pipe:3 text 2 [1]",
            "a.pipe:0 convert 4 [1]",
            "a.pipe:2 spare 4 [1]",
            "a.pipe:2 substr 4 [2]"
        ]
    );
}
