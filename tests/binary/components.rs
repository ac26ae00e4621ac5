//! Vue and Svelte files, in the commands and in the server.

use serde_json::{Value, json};

use crate::support::{Client, Project, places, position, range, read};

fn desugared(name: &str, script: &str) -> String {
    let project = Project::new(&[(name, &format!("<p>é</p><script>{script}</script>\r\n"))]);
    let text = project.pipe_lsp(&["desugar", name]).run().exits(0).stdout;
    let inside =
        text.strip_prefix("<p>é</p><script>").and_then(|it| it.strip_suffix("</script>\r\n"));
    inside.unwrap_or_else(|| panic!("{text}")).to_owned()
}

#[test]
fn check_reports_each_script_and_the_markup_in_place() {
    let text = "<template>😀 |> {{ a |> f }}</template><script>1 |> f()</script>\n\
                <script setup>\nconst a = #;\n</script>";
    let project = Project::new(&[("a.vue", text)]);
    let found = project.pipe_lsp(&["check", "--format", "json"]).run().exits(1).json();
    let starts = found.as_array().unwrap().iter().map(|it| (&it["code"], &it["range"]["start"]));
    assert_eq!(
        json!(starts.collect::<Vec<_>>()),
        json!([
            ["unsupported-syntax", position(0, 21)],
            ["topic-missing", position(0, 52)],
            ["topic-unbound", position(2, 10)]
        ])
    );
}

#[test]
fn what_the_frameworks_allow_is_no_mistake() {
    let svelte = "<script module>const a = 1; export { a, row };</script>\n\
                  <script>const a = 2; export let b; $: c = $b |> f; $: d = $$props;</script>\n\
                  {#snippet row()}{/snippet}";
    let vue =
        "<script>export { x }; export default {}</script><script setup>const x = await 1</script>";
    let project = Project::new(&[("a.svelte", svelte), ("b.vue", vue)]);
    assert_eq!(project.pipe_lsp(&["check", "--format", "json"]).run().exits(0).json(), json!([]));
}

#[test]
fn fmt_and_migrate_change_only_the_scripts() {
    let whole = |a, b| {
        format!("<script module>{a}</script>\r\n<p>a|>b</p>\r\n<script>\r\n\t{b}\r\n</script>")
    };
    let project = Project::new(&[("a.svelte", &whole("a|>f", "b|>g"))]);
    project.pipe_lsp(&["fmt"]).run().exits(0);
    assert_eq!(read(&project, "a.svelte"), whole("a |> f", "b |> g"));
    project.pipe_lsp(&["migrate", "--dialect", "fsharp"]).run().exits(0);
    assert_eq!(read(&project, "a.svelte"), whole("a |> f(%)", "b |> g(%)"));

    project.write("a.svelte", whole("a|>f", "b|>g )"));
    assert!(project.pipe_lsp(&["fmt"]).run().exits(1).stderr.contains("a.svelte:4:"));
    assert_eq!(read(&project, "a.svelte"), whole("a|>f", "b|>g )"));
}

#[test]
fn a_framework_sees_no_variable_of_ours() {
    assert_eq!(
        desugared("a.svelte", "$: y = f() |> # + #;"),
        "$: y = ((_t0) => (_t0 = f(), _t0 + _t0))();"
    );
    assert_eq!(
        desugared("a.svelte", "function g() { let y = f() |> # + # |> $derived; }"),
        "function g() { let y = $derived(((_t0) => (_t0 = f(), _t0 + _t0))()); }"
    );
}

#[test]
fn a_svelte_module_has_runes_too() {
    let project = Project::new(&[("a.svelte.js", "let y = f()\n  |> g\n  |> $state;")]);
    let text = project.pipe_lsp(&["desugar", "a.svelte.js"]).run().exits(0).stdout;
    assert!(text.starts_with("let y = $state(") && text.lines().count() == 3, "{text}");
}

#[test]
fn a_closure_keeps_the_value_of_a_variable_that_the_framework_changes() {
    for (name, declaration) in
        [("a.svelte", "let x = 1;"), ("a.vue", "const { x } = defineProps(['x']);")]
    {
        let text = desugared(name, &format!("{declaration} const get = x |> (() => #);"));
        assert!(text.contains("_t0 = x") && !text.contains("=> x"), "{text}");
    }
}

#[test]
fn a_folded_string_does_not_end_the_script() {
    let script = "composite end(expression $e) { return '<' + $e; } f(end('/script>'));";
    assert!(desugared("a.vue", script).contains(r"<\/script>"));
}

const URI: &str = "untitled:Box";
const BOX: &str = "<template>😀 {{ shown }}</template><script>const a = 1|>f()</script>\n\
                   <script setup>\nconst shown = 2 as n |> # + n;\n</script>\n";

fn ask(client: &mut Client, method: &str, mut params: Value) -> Result<Value, Value> {
    params["textDocument"] = json!({"uri": URI});
    client.request(&format!("textDocument/{method}"), params)
}

#[test]
fn the_server_answers_in_the_documents_own_positions() {
    let mut client = Client::start();
    client.open_as(URI, "vue", BOX);
    assert_eq!(client.diagnostics(URI, 1)[0]["range"], range((0, 56), (0, 59)));
    let here = json!({"range": range((0, 57), (0, 57)), "context": {"diagnostics": []}});
    let fixes = ask(&mut client, "codeAction", here).unwrap();
    assert_eq!(fixes[0]["edit"]["changes"][URI][0]["range"]["start"], position(0, 58));
    let options = json!({"options": {"tabSize": 2, "insertSpaces": true}});
    let edits = ask(&mut client, "formatting", options).unwrap();
    assert_eq!(edits, json!([{"range": range((0, 54), (0, 56)), "newText": " |> "}]));
    let tokens = ask(&mut client, "semanticTokens/full", json!({})).unwrap();
    assert_eq!(tokens["data"].as_array().unwrap()[..3], [0, 43, 5]);

    client.edit(URI, 2, range((0, 57), (0, 59)), "\n");
    assert!(places(&client.diagnostics(URI, 2)).is_empty());
    assert_eq!(client.hover(URI, 3, 24)["range"], range((3, 24), (3, 25)));
    assert_eq!(client.hover(URI, 0, 18), Value::Null);
    let found = ask(&mut client, "definition", json!({"position": position(3, 28)})).unwrap();
    assert_eq!(found["range"], range((3, 19), (3, 20)));
    client.shut_down();
}

#[test]
fn a_half_typed_component_gets_an_answer_to_every_request() {
    let mut client = Client::start();
    let mut random = fastrand::Rng::with_seed(1);
    for language in ["vue", "svelte"] {
        for (at, character) in BOX.char_indices().step_by(3) {
            let rest = if random.bool() { &BOX[at + character.len_utf8()..] } else { "" };
            client.open_as(URI, language, &[&BOX[..at], rest].concat());
            let start = (random.usize(..3), random.usize(..60));
            let params = json!({
                "position": position(start.0, start.1),
                "positions": [position(start.0, start.1)],
                "range": range(start, (2, random.usize(..30))),
                "context": {"diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false},
                "options": {"tabSize": 2, "insertSpaces": true},
            });
            let methods = "codeAction completion diagnostic documentHighlight documentSymbol \
                           foldingRange hover inlayHint rangeFormatting references selectionRange \
                           semanticTokens/range signatureHelp";
            for method in methods.split(' ') {
                let answer = ask(&mut client, method, params.clone());
                assert!(answer.is_ok(), "{method} at {at}: {answer:?}");
            }
            client.close(URI);
        }
    }
    client.shut_down();
}

#[test]
fn a_name_that_the_markup_uses_is_not_renamed() {
    let mut client = Client::start();
    client.open_as(URI, "vue", BOX);
    let mut rename = |column| {
        ask(&mut client, "rename", json!({"position": position(2, column), "newName": "other"}))
    };
    assert!(rename(7).unwrap_err()["message"].as_str().unwrap().contains("may use `shown`"));
    assert_eq!(rename(19).unwrap()["changes"][URI][1]["range"], range((2, 28), (2, 29)));
    client.shut_down();
}
