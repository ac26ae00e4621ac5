//! The type of each stage, at the end of its line.

use serde_json::json;

use crate::{
    editor::{Editor, until},
    fixture::{shop, shops},
};

const SHORT: &str = "'a b'\n  |> #.split(' ')\n  |> #.length;\n";

#[track_caller]
fn assert_hints(editor: &mut Editor, expected: &[&str]) {
    until(|| editor.hints(), |hints| hints == expected);
}

#[test]
fn each_stage_has_its_type() {
    for project in shops() {
        let mut editor = Editor::start(&project).open("src/main.pipe");
        let expected = [
            "5 number",
            "6 Order[]",
            "7 number[]",
            "8 number",
            "9 Money",
            "10 Money",
            "11 number[]",
            "12 string",
        ];
        assert_hints(&mut editor, &expected);
    }
}

#[test]
fn a_def_has_hints_and_a_single_line_has_none() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write(
        "a.pipe",
        "1 |> String |> #.length;\ndef f(text: str) =\n  $$.split('é') |\n  $$.length\n",
    );
    assert_hints(&mut editor, &["2 string[]", "3 number"]);
}

#[test]
fn an_unfinished_stage_leaves_the_earlier_hints() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write("a.pipe", &SHORT.replace("length;", ""));
    assert_hints(&mut editor, &["0 string", "1 string[]"]);
}

#[test]
fn a_live_value_takes_the_place_of_a_type_until_it_is_cleared() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write("a.pipe", SHORT);
    let types = ["0 string", "1 string[]", "2 number"];
    assert_hints(&mut editor, &types);
    editor.client.command("pipe.evaluate", json!({"uri": editor.uri("a.pipe")})).unwrap();
    let values = editor.hints();
    assert!(
        values.iter().all(|it| it.contains('→')) && values.ends_with(&["2 → 2".into()]),
        "{values:?}"
    );
    editor.client.command("pipe.clearValues", json!({"uri": editor.uri("a.pipe")})).unwrap();
    assert_hints(&mut editor, &types);
}

#[test]
fn a_setting_turns_off_the_hints_alone() {
    let project = shop();
    let mut editor = Editor::start_with(&project, json!({"inlayHints.types": false}));
    editor.write("a.pipe", SHORT);
    editor.await_hover("‸#.length", "#: string[]");
    assert_eq!(editor.hints(), [""; 0]);
}

#[test]
fn a_long_type_is_shortened_by_its_structure() {
    let project = shop();
    let mut editor = Editor::start(&project);
    let order = "{ id: 1, customer: 'Ada', destination: 'Lyon', description: 'tea', quantity: 2, discount: 0 }";
    editor.write("a.pipe", &format!("[{order}]\n  |> #.length;\n"));
    let hints = until(|| editor.hints(), |it| it.len() == 2);
    assert!(
        hints[0].starts_with("0 { id, customer, ") && hints[0].ends_with(", … }[]"),
        "{hints:?}"
    );
}

#[test]
fn a_name_has_its_own_type_first_and_a_parameter_no_value() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write("a.pipe", "['a']\n  |> #.map((word) => word.length);\n");
    editor.client.command("pipe.evaluate", json!({"uri": editor.uri("a.pipe")})).unwrap();
    let hover = editor.await_hover("(‸word)", "word: string");
    assert!(hover.starts_with("(parameter) word") && !hover.contains("Value"), "{hover}");
    let hover = editor.await_hover("#.‸map", "Array<string>.map");
    assert!(hover.find("Value of this stage") > hover.find("Array<string>.map"), "{hover}");
}
