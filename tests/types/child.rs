//! A child that crashes or hangs, and the end of its life.

use std::{fs, os::unix::fs::PermissionsExt};

use serde_json::Value;

use crate::{
    editor::{Editor, until},
    fixture::{MAIN, checked_shop, shop},
    processes::{Start, recording, starts},
    support::{Project, places},
};

/// An editor whose TypeScript has answered.
fn warm(project: &Project) -> (Editor, Start) {
    let mut editor = Editor::start_with(project, recording()).open("src/main.pipe");
    let start = await_types(&mut editor, project);
    (editor, start)
}

#[track_caller]
fn await_types(editor: &mut Editor, project: &Project) -> Start {
    editor.await_hover("‸#.cents", "#: Money");
    *starts(project).last().unwrap()
}

#[track_caller]
fn assert_our_hover_alone(editor: &mut Editor) {
    let hover = editor.hover("|> ‸money");
    assert!(hover.contains("money(#)") && !hover.contains("Money"), "{hover}");
}

#[test]
fn it_downloads_nothing() {
    let project = shop();
    let npm = project.write("bin/npm", "#!/bin/sh\n: >\"$0.ran\"\n");
    fs::set_permissions(&npm, fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", npm.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut editor = Editor::start_with_path(&project, recording(), &path).open("src/main.pipe");
    // Types are fetched in the background, for a JavaScript file outside any configuration.
    for round in 0..20 {
        editor.write("loose.pipe", &format!("import 'lodash'; {round} |> #.toFixed();"));
        editor.await_hover("‸#.toFixed", "#: ");
    }
    editor.shut_down();
    assert!(!npm.with_extension("ran").exists());
}

#[test]
fn it_starts_on_first_need() {
    let project = shop();
    let mut editor = Editor::start_with(&project, recording()).open("src/main.pipe");
    editor.diagnostics("src/main.pipe");
    editor.shut_down();
    assert_eq!(starts(&project).len(), 0);
}

#[test]
fn killed_in_mid_request_it_is_replaced() {
    let project = shop();
    let (mut editor, first) = warm(&project);
    // Stopped, it cannot answer before it is killed.
    first.child.signal("STOP");
    let request = editor.client.send_request("textDocument/definition", editor.at("‸count(7)"));
    assert_our_hover_alone(&mut editor);
    first.child.signal("KILL");
    assert_eq!(editor.client.response(request).unwrap()["uri"], editor.uri("src/main.pipe"));
    assert_ne!(await_types(&mut editor, &project).child, first.child);
    assert_eq!(editor.shut_down(), [Value::Null; 0]);
}

#[test]
fn while_it_hangs_our_own_answers_and_diagnostics_come() {
    let project = checked_shop();
    let (mut editor, start) = warm(&project);
    start.child.signal("STOP");
    assert_our_hover_alone(&mut editor);
    // More than a pipe holds, so that writing to the child blocks too.
    editor.write("src/main.pipe", &format!("{MAIN}1 |> 2;\n// {}\n", "long ".repeat(40_000)));
    assert_eq!(places(&editor.diagnostics("src/main.pipe")).len(), 1);
    assert!(editor.ask("completion", "+ pri‸ce").to_string().contains("\"price\""));
    assert_eq!(editor.hints(), [""; 0]);
    start.child.signal("CONT");
    await_types(&mut editor, &project);
}

#[test]
fn an_answer_about_an_older_text_is_dropped() {
    let project = shop();
    let (mut editor, start) = warm(&project);
    start.child.signal("STOP");
    let request = editor.client.send_request("textDocument/definition", editor.at("#.‸cents"));
    editor.write("src/main.pipe", &format!("\n{MAIN}"));
    editor.diagnostics("src/main.pipe");
    start.child.signal("CONT");
    let answer = editor.client.response(request);
    assert!(!format!("{answer:?}").contains("index.d.ts"), "{answer:?}");
}

#[test]
fn it_is_restarted_four_times_and_then_the_user_is_told() {
    let project = shop();
    let mut editor = Editor::start_with(&project, recording()).open("src/main.pipe");
    for _ in 0..5 {
        let child = await_types(&mut editor, &project).child;
        child.signal("KILL");
        until(|| child.has_ended(), |&has_ended| has_ended);
    }
    // The server may learn of the last end only through a request.
    assert_our_hover_alone(&mut editor);
    assert_our_hover_alone(&mut editor);
    assert!(editor.message().contains("keeps failing"));
    assert_our_hover_alone(&mut editor);
    assert_eq!(editor.shut_down(), [Value::Null; 0]);
    assert_eq!(starts(&project).len(), 5);
}

#[test]
fn it_never_outlives_the_server() {
    let endings: [fn(Editor, Start); 3] = [
        |editor, _| drop(editor.shut_down()),
        |mut editor, _| {
            editor.client.hang_up();
            editor.client.wait_for_exit();
        },
        |_editor, start| start.server.signal("KILL"),
    ];
    for end in endings {
        let project = shop();
        let (editor, start) = warm(&project);
        assert!(!start.child.has_ended());
        if cfg!(target_os = "linux") {
            // Stopped, it cannot end by itself. Only Linux ends it for a server that is killed.
            start.child.signal("STOP");
        }
        end(editor, start);
        until(|| start.child.has_ended(), |&has_ended| has_ended);
    }
}
