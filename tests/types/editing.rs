//! TypeScript's edits land on the user's own text: imports, quick fixes and formatting.

use serde_json::{Value, json};

use crate::{
    editor::{Editor, list, until},
    fixture::{checked_shop, shop},
    support::{Project, range},
};

const KINDS_OF_FILE: [&str; 4] = ["src/a.pipe", "src/b.js", "src/c.tpipe", "src/d.ts"];

fn editor(project: &Project) -> Editor {
    let literals = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}});
    Editor::start_able(
        project,
        json!({"codeAction": literals, "completion": {"completionItem": {"snippetSupport": true}}}),
    )
}

fn item(editor: &mut Editor, params: &Value, label: &str) -> Value {
    let find = || {
        let answer = editor.request("textDocument/completion", params.clone()).unwrap();
        list(answer.get("items").unwrap_or(&answer)).iter().find(|it| it["label"] == label).cloned()
    };
    until(find, Option::is_some).unwrap()
}

fn actions(editor: &mut Editor, place: &str, only: &str) -> Value {
    let mut params = editor.at(place);
    params["range"] = json!({"start": params["position"], "end": params["position"]});
    params["context"] = json!({"diagnostics": [], "only": [only]});
    editor.request("textDocument/codeAction", params).unwrap()
}

fn after_action(editor: &mut Editor, file: &str, place: &str, only: &str, title: &str) -> String {
    let is_it = |it: &&Value| it["title"].as_str().unwrap().contains(title);
    let all = until(|| actions(editor, place, only), |it| list(it).iter().any(|it| is_it(&it)));
    editor
        .edited(file, &list(&all).iter().find(is_it).unwrap()["edit"]["changes"][editor.uri(file)])
}

fn formatted(editor: &mut Editor, file: &str) -> String {
    let options = json!({"tabSize": 2, "insertSpaces": true});
    let params = json!({"textDocument": {"uri": editor.uri(file)}, "options": options});
    let edits = editor.request("textDocument/formatting", params).unwrap();
    editor.edited(file, &edits)
}

#[test]
fn a_completion_brings_its_import() {
    let project = checked_shop();
    let mut editor = editor(&project);
    for file in KINDS_OF_FILE {
        for (label, imports, expected) in [
            ("count", "", "import { count } from \"./count.pipe\";\n"),
            (
                "taxed",
                "import './orders.js';\n",
                "import './orders.js';\nimport { taxed } from './tax.js';\n",
            ),
            (
                "format",
                "import { money } from 'money';\n",
                "import { format, money } from 'money';\n",
            ),
        ] {
            let stage = format!("export const a = 1 |> {}", &label[..3]);
            editor.write(file, &format!("{imports}{stage}"));
            let params = editor.at(&format!("{stage}‸"));
            let item = item(&mut editor, &params, label);
            let resolved = editor.request("completionItem/resolve", item).unwrap();
            let text = editor.edited(file, &resolved["additionalTextEdits"]);
            assert_eq!(text.replace("\n\n", "\n"), format!("{expected}{stage}"), "{file}");
        }
    }
}

#[test]
fn the_word_that_is_being_typed_is_no_suggestion() {
    let project = shop();
    let mut editor = editor(&project);
    editor.write("a.pipe", "'1' |> parseFl");
    let params = editor.at("parseFl‸");
    item(&mut editor, &params, "parseFloat");
    assert!(list(&editor.ask("completion", "parseFl‸")).iter().all(|it| it["label"] != "parseFl"));
}

#[test]
fn paths_and_jsdoc_templates_are_completed() {
    let project = shop();
    let mut editor = editor(&project);
    editor.write(
        "src/a.pipe",
        "import {} from './';\n/** */\nfunction half(n) { return n |> # / 2; }\n",
    );
    for (place, trigger, label, text) in
        [("'./‸'", "/", "count.pipe", "count.pipe"), ("/**‸ */", "*", "/** */", "@param")]
    {
        let mut params = editor.at(place);
        params["context"] = json!({"triggerKind": 2, "triggerCharacter": trigger});
        let item = item(&mut editor, &params, label);
        assert!(item["textEdit"]["newText"].as_str().unwrap_or(label).contains(text), "{item}");
    }
}

#[test]
fn imports_are_organized_under_their_own_names() {
    let project = shop();
    project.write(
        "package.json",
        r##"{"type": "module", "imports": {"#count": "./src/count.pipe"}}"##,
    );
    let mut editor = editor(&project);
    let code = "\ncomposite shown(expression $e) { return format($e); }\nexport const a = 1 |> count |> money |> shown(#);\n";
    let imports = "import { taxed } from './tax.js';\nimport { money, convert, format } from 'money';\nimport { count } from '#count';\nimport './main.pipe';\n";
    for file in ["src/a.pipe", "src/c.tpipe"] {
        editor.write(file, &format!("{imports}{code}"));
        let organized =
            after_action(&mut editor, file, "‸export", "source.organizeImports", "Organize");
        let expected = "import { count } from '#count';\nimport { format, money } from 'money';\nimport './main.pipe';\n";
        assert_eq!(organized, format!("{expected}{code}"));
    }
    editor.write("src/a.pipe", &format!("{imports}taxed(;\n"));
    assert_eq!(actions(&mut editor, "‸taxed(", "source"), json!([]));
}

#[test]
fn an_import_that_only_jsx_or_a_dropped_argument_needs_stays() {
    let project = shop();
    let mut editor = editor(&project);
    let code = "composite first(expression $a, expression $b) { return $a; }\nexport default first(1, b) |> <b>{#}</b>;\n";
    editor.write(
        "a.pipe",
        &format!("/** @jsx h */\nimport React, {{ b, h, spare }} from 'x';\n{code}"),
    );
    let organized = after_action(&mut editor, "a.pipe", "‸export", "source", "Organize");
    assert_eq!(organized, format!("/** @jsx h */\nimport React, {{ b, h }} from 'x';\n{code}"));
}

#[test]
fn a_path_is_completed_in_an_alias_that_already_leads_somewhere() {
    let project = shop();
    project.write(
        "tsconfig.json",
        r#"{"compilerOptions": {"module": "preserve", "paths": {"@/*": ["./src/*"]}}}"#,
    );
    let mut editor = editor(&project);
    editor.write("a.pipe", "import {} from '@/count.pipe';\n");
    let params = editor.at("@/‸count");
    assert_eq!(item(&mut editor, &params, "main.pipe")["kind"], 17);
}

#[test]
fn a_quick_fix_adds_a_missing_import() {
    let project = checked_shop();
    let mut editor = editor(&project);
    for file in KINDS_OF_FILE {
        let code = "import { load } from './orders.js';\nexport const a = 1 |> count |> load;\n";
        editor.write(file, code);
        let fixed = after_action(&mut editor, file, "|> ‸count", "quickfix", "\"./count.pipe\"");
        assert_eq!(fixed, format!("import {{ count }} from './count.pipe';\n{code}"));
    }
}

#[test]
fn a_quick_fix_implements_an_interface_beside_pipelines() {
    let project = shop();
    let mut editor = editor(&project);
    editor.write("a.tpipe", "interface Sized { size: number }\nexport class Box implements Sized {\n  name = 1 |> String;\n}\n");
    let fixed = after_action(&mut editor, "a.tpipe", "class ‸Box", "quickfix", "Implement");
    assert!(
        fixed.contains("size: number;\n") && fixed.contains("  name = 1 |> String;\n"),
        "{fixed}"
    );
}

#[test]
fn the_whole_file_is_formatted() {
    let project = shop();
    let mut editor = editor(&project);
    let text = "import {money} from 'money';\nfunction f( a,b ){\nconst c=a|>g(#,b)|>#+1 as d|>[d,#];\n\
        return c\n|>#.map(x=>{\n        return x*2;\n      })\n|>`a  ${#}`;\n}\ndef h(n:int)->int=n+1|$$*2\n";
    let expected = "import { money } from 'money';\nfunction f(a, b) {\n  const c = a |> g(#, b) |> # + 1 as d |> [d, #];\n  return c\n    |> #.map(x => {\n      return x * 2;\n    })\n    |> `a  ${#}`;\n}\ndef h(n:int)->int= n + 1 | $$ * 2\n";
    for file in ["a.pipe", "b.tpipe"] {
        editor.write(file, text);
        let once = until(|| formatted(&mut editor, file), |it| it.starts_with("import { money"));
        assert_eq!(once, expected);
        editor.write(file, &once);
        assert_eq!(formatted(&mut editor, file), once);
    }
    let prettiers = "const a =\n  b\n  |> (\n    <p>\n      some\n      words\n    </p>\n  )\n  |> `\n  ${#}`;\n";
    editor.write("a.pipe", &format!("{}f( a )", prettiers.replace("  words", "words")));
    assert_eq!(formatted(&mut editor, "a.pipe"), format!("{prettiers}f(a)"));
    let params = json!({"textDocument": {"uri": editor.uri("a.pipe")}, "range": range((1, 0), (2, 0)), "options": {"tabSize": 2, "insertSpaces": true}});
    editor.write("a.pipe", "let a=1;\nlet b=a|>f(#,1);\nlet c=3;\n");
    let edits = editor.request("textDocument/rangeFormatting", params).unwrap();
    assert_eq!(editor.edited("a.pipe", &edits), "let a=1;\nlet b = a |> f(#, 1);\nlet c=3;\n");
}

#[test]
fn imports_follow_a_file_that_moves() {
    let project = shop();
    project.write("src/words.js", "export const words = \"import './count.pipe'\";\n");
    project.write("src/lazy.js", "import(/* webpackChunkName: 'a' */ `./tax.js`);\nvi.mock('./tax.js');\nnew URL('./tax.js', import.meta.url);\nnew URL('./tax.js', site);\n");
    project.write("plain/a.js", "import './b.js';\n");
    project.write("plain/b.js", "");
    let mut editor = editor(&project).open("src/main.pipe");
    let mut moved = |old: &str, new: &str| {
        let files = json!([{"oldUri": editor.uri(old), "newUri": editor.uri(new)}]);
        let edit = editor.request("workspace/willRenameFiles", json!({"files": files})).unwrap();
        editor.changed_lines(&edit)
    };
    let expected = [
        "src/count.pipe: import { load } from '../src/orders.js';",
        "src/main.pipe: import { count } from '../lib/tally.pipe';",
        "src/report.ts: import { count } from '../lib/tally.pipe';",
    ];
    assert_eq!(moved("src/count.pipe", "lib/tally.pipe"), expected);
    let expected = [
        "src/count.pipe: import { load } from './sales.js';",
        "src/main.pipe: import { load } from './sales.js';",
    ];
    assert_eq!(moved("src/orders.ts", "src/sales.ts"), expected);
    let expected = [
        "import(/* webpackChunkName: 'a' */ `./vat.js`);",
        "vi.mock('./vat.js');",
        "new URL('./vat.js', import.meta.url);",
    ];
    assert_eq!(
        moved("src/tax.js", "src/vat.js")[..4],
        [
            &expected.map(|it| format!("src/lazy.js: {it}"))[..],
            &["src/main.pipe: import { taxed } from './vat.js';".to_owned()]
        ]
        .concat()
    );
    assert_eq!(moved("src", "app"), [""; 0]);
    assert_eq!(moved("plain/b.js", "plain/c.js"), [""; 0]);
}
