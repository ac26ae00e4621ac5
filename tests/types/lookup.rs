//! Which TypeScript is started, and what happens without one.

use std::{env, fs, os::unix::fs::symlink};

use serde_json::{Value, json};

use crate::{
    editor::Editor,
    fixture::{checkout, install, installed, shop, shop_without_typescript, typescript},
    processes::{recording, starts},
    support::Project,
};

/// A `PATH` that begins with a `tsc` that notes its starts.
fn recording_path(project: &Project) -> String {
    typescript();
    let folder = project.root().join("bin");
    fs::create_dir(&folder).unwrap();
    symlink(checkout("tests/types/recording-tsc"), folder.join("tsc")).unwrap();
    format!("{}:{}", folder.display(), env::var("PATH").unwrap())
}

fn assert_typed(editor: Editor) {
    let mut editor = editor.open("src/main.pipe");
    editor.await_hover("‸#.cents", "#: Money");
    assert_eq!(editor.shut_down(), [Value::Null; 0]);
}

fn assert_only_our_answers(editor: &mut Editor) {
    let hover = editor.hover("|> ‸money");
    assert!(hover.contains("money(#)") && !hover.contains("Money"), "{hover}");
    assert_eq!(editor.ask("definition", "‸count(7)")["uri"], editor.uri("src/main.pipe"));
    assert_eq!(editor.hints(), [""; 0]);
}

#[test]
fn the_setting_comes_before_the_project() {
    let project = shop();
    assert_typed(Editor::start_with(&project, recording()));
    assert_eq!(starts(&project).len(), 1);
}

#[test]
fn the_project_comes_before_the_path() {
    let project = shop();
    assert_typed(Editor::start_with_path(&project, json!({}), &recording_path(&project)));
    assert_eq!(starts(&project).len(), 0);
}

#[test]
fn the_path_comes_last() {
    let project = shop_without_typescript();
    assert_typed(Editor::start_with_path(&project, json!({}), &recording_path(&project)));
    assert_eq!(starts(&project).len(), 1);
}

#[test]
fn without_typescript_7_the_user_is_told_once() {
    for (package, reason) in [(None, "not found"), (Some(installed("typescript", 5)), "too old")] {
        let project = shop_without_typescript();
        package.inspect(|it| install(&project, it));
        let mut editor = Editor::start_with_path(&project, json!({}), "").open("src/main.pipe");
        assert_only_our_answers(&mut editor);
        let message = editor.message();
        assert!(message.contains(reason) && message.contains("npm install"), "{message}");
        assert_only_our_answers(&mut editor);
        assert_eq!(editor.shut_down(), [Value::Null; 0]);
    }
}

#[test]
fn nothing_starts_in_an_untrusted_workspace_or_with_types_off() {
    for setting in ["trusted", "types.enable"] {
        let project = shop();
        let mut options = recording();
        options[setting] = false.into();
        options["types.check"] = true.into();
        let mut editor = Editor::start_with(&project, options).open("src/main.pipe");
        let settings = json!({"settings": {"pipe": {"trusted": true}}});
        editor.client.notify("workspace/didChangeConfiguration", settings);
        assert_only_our_answers(&mut editor);
        editor.shut_down();
        assert_eq!(starts(&project).len(), 0, "{setting}");
    }
}
