//! Asks everything everywhere. `Editor::request` fails on any generated name.

use serde_json::{Value, json};

use crate::{
    editor::{Editor, list, until},
    fixture::shop,
    support::position,
};

/// A function or a class takes its name from the constant that holds it.
const TEXT: &str = "\
composite id(expression $e) { const c = $e; return c; }
def f(n: int) = [String, Math.abs] as p | p[0]
1 as n |> (() => #) |> #() |> class { m = #; } |> new #()
  |> await [#, n] |> id(#)
  |> ({ k: #, n }) |> #.k;
";

#[test]
fn no_answer_at_any_word_has_a_generated_name() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write("a.pipe", TEXT);
    editor.await_hover("#.‸k", "k:");
    assert!(!editor.hints().is_empty());
    let uri = editor.uri("a.pipe");
    let mut answers = 0;
    for (line, text) in TEXT.lines().enumerate() {
        for (column, _) in text.match_indices(['#', '$', '(', 'n', 'k', 'p']) {
            let at = json!({
                "textDocument": {"uri": uri},
                "position": position(line, column),
                "context": {"includeDeclaration": true, "triggerKind": 1, "isRetrigger": false},
                "newName": "other",
            });
            for method in ["hover", "signatureHelp", "definition", "references", "rename"] {
                let answer = editor.request(&format!("textDocument/{method}"), at.clone());
                answers += answer.map_or(0, |it| list(&it).len());
            }
        }
    }
    assert!(answers > 50, "{answers}");
}

#[test]
fn completion_in_a_stage_offers_captures_and_globals_but_no_generated_name() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write("a.pipe", "1 as first |> await # |> [#, fi];");
    let has = |items: &Value, label| list(items).iter().filter(|it| it["label"] == label).count();
    let items = until(|| editor.ask("completion", "fi‸]"), |it| has(it, "document") > 0);
    assert_eq!(has(&items, "first"), 1);
}
