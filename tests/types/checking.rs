//! Type errors in the editor.

use serde_json::{Value, json};

use crate::{
    editor::{Editor, list, until},
    fixture::{MAIN, checked_shop, shop},
    support::places,
};

const FILE: &str = "src/new.pipe";
const WRONG: &str = "'😀é'\n  |> #.trim()\n  |> Math.round\n  |> String;\n";

/// The next type errors of a file, each as `file:line text`.
#[track_caller]
fn type_errors(editor: &mut Editor, file: &str) -> Vec<String> {
    let is_of_type = |it: &&Value| it["code"] == "type" && it["source"] == "pipe";
    let has_some = |all: &Value| list(all).iter().any(|it| is_of_type(&it));
    let all = until(|| editor.diagnostics(file), has_some);
    list(&all)
        .iter()
        .filter(is_of_type)
        .map(|it| editor.show(&editor.uri(file), &it["range"]))
        .collect()
}

#[track_caller]
fn errors_in(text: &str) -> Vec<String> {
    let project = checked_shop();
    let mut editor = Editor::start(&project);
    editor.write(FILE, text);
    type_errors(&mut editor, FILE)
}

#[test]
fn an_error_lands_on_its_stage_and_goes_when_mended() {
    let project = checked_shop();
    let mut editor = Editor::start(&project);
    editor.write(FILE, WRONG);
    assert_eq!(type_errors(&mut editor, FILE), ["src/new.pipe:2 Math.round"]);
    editor.write(FILE, &(WRONG.replace("trim()", "length") + "1 |> #.absent;"));
    assert_eq!(type_errors(&mut editor, FILE), ["src/new.pipe:4 absent"]);
}

#[test]
fn an_error_does_not_flicker_while_other_lines_are_typed() {
    let project = checked_shop();
    let mut editor = Editor::start(&project);
    editor.write(FILE, WRONG);
    type_errors(&mut editor, FILE);
    editor.write(FILE, &format!("\n{WRONG}"));
    assert_eq!(places(&editor.diagnostics(FILE)), ["type 3:5-3:15"]);
}

#[test]
fn a_comment_or_the_setting_asks_for_checking() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write(FILE, &format!("// @ts-check\n{WRONG}"));
    assert_eq!(type_errors(&mut editor, FILE), ["src/new.pipe:3 Math.round"]);

    let mut editor = Editor::start_with(&project, json!({"types.check": true}));
    editor.write(FILE, WRONG);
    assert_eq!(type_errors(&mut editor, FILE), ["src/new.pipe:2 Math.round"]);
}

#[test]
fn a_file_that_does_not_ask_is_not_checked() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write(FILE, WRONG);
    // Each round of checking covers every open file, so the second error shows that one is over.
    for name in ["first", "second"] {
        editor.write("asks.pipe", &format!("// @ts-check\n1 |> #.{name};"));
        assert_eq!(type_errors(&mut editor, "asks.pipe"), [format!("asks.pipe:1 {name}")]);
    }
    let uri = editor.uri(FILE);
    let unread = editor.client.shut_down();
    let mut published =
        unread.iter().map(|it| &it["params"]).filter(|it| it["uri"] == uri).peekable();
    assert!(
        published.peek().is_some() && published.all(|it| it["diagnostics"] == json!([])),
        "{unread:?}"
    );
}

#[test]
fn errors_in_closures_and_after_await_are_the_only_ones() {
    let text = MAIN.replace("#.cents", "#.pence").replace("orders.length", "orders.size");
    assert_eq!(errors_in(&text), ["src/new.pipe:7 size", "src/new.pipe:11 pence"]);
}

#[test]
fn annotations_count_as_types() {
    let text = "\
export def half(n: float) -> float = $$ / 2
export def wrong(text: str) =
  $$.trim() |
  half
export def result(n: int) -> str =
  half
half('one');
export async def later(n: int) -> str = half | Promise.resolve
export async def sound(n: int) -> float = half | Promise.resolve
";
    assert_eq!(
        errors_in(text),
        [
            "src/new.pipe:3 half",
            "src/new.pipe:5 half",
            "src/new.pipe:6 'one'",
            "src/new.pipe:7 Promise.resolve"
        ]
    );
}

#[test]
fn an_error_in_an_expansion_lands_on_the_invocation() {
    let text = "composite loud(expression $e) { return $e.toUpperCase(); }\n'a' |> loud(#);\n1 |> loud(#);\n";
    let errors = errors_in(text);
    assert!(matches!(&errors[..], [only] if only.starts_with("src/new.pipe:2 loud")), "{errors:?}");
}

#[test]
fn an_unfinished_stage_has_our_error_alone() {
    assert_eq!(errors_in("1 |> #.absent;\n2 |> String |> ;\n"), ["src/new.pipe:0 absent"]);
}

#[test]
fn an_edit_in_one_file_shows_in_another() {
    let project = checked_shop();
    let mut editor = Editor::start(&project).open("src/main.pipe");
    assert_eq!(places(&editor.diagnostics("src/main.pipe")), [""; 0]);
    editor.write("src/count.pipe", "export def count(id: int) -> str = String\n");
    assert_eq!(type_errors(&mut editor, "src/main.pipe"), ["src/main.pipe:6 load"]);
}
