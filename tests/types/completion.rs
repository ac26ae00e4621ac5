//! Completion and signature help, mostly on unfinished lines.

use serde_json::Value;

use crate::{
    editor::{Editor, list, until},
    fixture::{shop, shops},
};

/// Types `text` after an import, and returns the place of its `‸`.
fn type_in(editor: &mut Editor, text: &str) -> String {
    let text = format!("import {{ money, convert }} from 'money';\n{text}");
    editor.write("src/new.pipe", &text.replace('‸', ""));
    text
}

#[track_caller]
fn completes(editor: &mut Editor, text: &str, label: &str) -> Value {
    let place = type_in(editor, text);
    let mut item =
        || list(&editor.ask("completion", &place)).iter().find(|it| it["label"] == label).cloned();
    until(|| (text, item()), |(_, item)| item.is_some()).1.unwrap()
}

#[test]
fn members_of_the_topic() {
    for project in shops() {
        let mut editor = Editor::start(&project);
        for text in [
            "1 |> money |> #.‸",
            "1 |> money |> #.ce‸",
            "1 |> money |> #?.‸;",
            "1\n  |> money\n  |> #.‸\n  |> String;",
            "1 |> money |> await convert(#, 'EUR') |> #.‸",
            "1 |> money |> [1].map(() => #.‸);",
            "'😀é' |> money(#.length, '€') |> #.‸",
        ] {
            completes(&mut editor, text, "cents");
        }
    }
}

#[test]
fn members_before_brackets_are_closed() {
    let project = shop();
    let mut editor = Editor::start(&project);
    completes(&mut editor, "1 |> money |> String(#.‸", "cents");
    completes(&mut editor, "function f() {\n  return 1 |> money |> #.‸\n}", "cents");
}

#[test]
fn members_before_another_statement() {
    let project = shop();
    completes(&mut Editor::start(&project), "1 |> money |> #.‸\nconst next = 2;\n", "cents");
}

#[test]
fn members_of_captures_and_other_objects() {
    let project = shop();
    let mut editor = Editor::start(&project);
    completes(&mut editor, "1 |> money as price |> String |> price.‸", "cents");
    completes(&mut editor, "1 |> Math.‸", "round");
    completes(&mut editor, "money(1).‸", "currency");
}

#[test]
fn members_in_a_def() {
    let project = shop();
    let mut editor = Editor::start(&project);
    completes(&mut editor, "def f(name: str) = $$.‸", "toUpperCase");
    completes(&mut editor, "def f(n: int) =\n  money |\n  $$.‸\n", "cents");
}

#[test]
fn members_in_the_argument_of_a_composite() {
    let project = shop();
    let text = "composite twice(expression $e) { return $e + $e; }\n1 |> money |> twice(#.‸);";
    completes(&mut Editor::start(&project), text, "cents");
}

#[test]
fn an_item_resolves_to_its_type_and_documentation() {
    let project = shop();
    let mut editor = Editor::start(&project);
    let item = completes(&mut editor, "1 |> money |> #.‸", "cents");
    let resolve = || editor.request("completionItem/resolve", item.clone()).unwrap();
    let resolved = until(resolve, |it| it["detail"].to_string().contains("cents: number"));
    assert!(resolved["documentation"].to_string().contains("smallest unit"), "{resolved}");
}

#[test]
fn signature_help_for_a_library_function() {
    let project = shop();
    let mut editor = Editor::start(&project);
    for text in ["1 |> money(#, ‸);", "1 |> money(#, ‸", "def f(n: int) = Math.abs | money(‸'EUR')"]
    {
        let place = type_in(&mut editor, text);
        let (_, help) =
            until(|| (text, editor.ask("signatureHelp", &place)), |(_, it)| !it.is_null());
        let signature = &help["signatures"][0];
        assert!(signature["label"].as_str().unwrap().starts_with("money(cents: number"), "{help}");
        assert_eq!(
            signature.get("activeParameter").unwrap_or(&help["activeParameter"]),
            1,
            "{text}"
        );
    }
}
