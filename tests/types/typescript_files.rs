//! `.ts`, `.mts`, `.cts`, `.tsx` and `.tpipe` files, in a project that knows no JavaScript.

use serde_json::{Value, json};

use crate::{
    editor::{Editor, list, until},
    fixture::shop,
    support::{Project, places},
};

const CHECK: [&str; 5] = ["check", "--types", "--format", "json", "app"];
const STRICT: &str =
    r#""strict": true, "noEmit": true, "target": "esnext", "noUnusedLocals": true"#;

const ITEMS: &str = "\
import { rate } from './rate.pipe';
import { twice } from './twice.js';
export interface Item { sku: string; price: number }
export const total = (items: Item[]) => items |> #.map((it): number => it.price * rate) |> twice;
";

const MAIN: &str = "\
import { total, type Item } from './items.tpipe';
import { rate } from './rate.pipe';
const items: Item[] = [];
export const sums = items
  |> total
  |> new Set<number>
  |> [...#, rate];
";

fn app(options: &str) -> Project {
    let project = shop();
    let config = format!(r#"{{"compilerOptions": {{{STRICT}, {options}}}, "include": ["app"]}}"#);
    project.write("tsconfig.json", config);
    project.write("app/rate.pipe", "export const rate = '2' |> Number;\n");
    project.write("app/twice.ts", "export const twice = <T>(all: T[]) => all |> [...#, ...#];\n");
    project.write("app/items.tpipe", ITEMS);
    project.write("app/main.ts", MAIN);
    project
}

fn apps() -> [Project; 3] {
    let without_config = app("");
    std::fs::remove_file(without_config.root().join("tsconfig.json")).unwrap();
    [app(r#""module": "nodenext""#), app(r#""module": "preserve""#), without_config]
}

fn faults(project: &Project, arguments: &[&str]) -> Vec<String> {
    let found = project.pipe_lsp(arguments).run().exits(1).json();
    let paths = list(&found).iter().map(|it| it["path"].as_str().unwrap());
    paths.zip(places(&found)).map(|(path, place)| format!("{path} {place}")).collect()
}

#[test]
fn types_cross_every_kind_of_file() {
    for project in apps() {
        assert_eq!(project.pipe_lsp(&CHECK).run().json(), json!([]));
        let wrong = "import { sums } from './main.js';\nexport const a: string[] = sums;\n";
        project.write("app/plain.ts", wrong);
        project.write("app/b.mts", "import { rate } from './rate.pipe';\nrate |> #.absent;\n");
        project.write("app/c.cts", "export = 1 as 1 |> parseInt;\n");
        project.write("app/d.pipe", "import { total } from './items.tpipe';\n1 |> total;\n");
        let expected = [
            "app/b.mts type 1:10-1:16",
            "app/c.cts type 0:19-0:27",
            "app/d.pipe type 1:5-1:10",
            "app/plain.ts type 1:13-1:14",
        ];
        assert_eq!(faults(&project, &CHECK), expected);
        assert_eq!(
            faults(&project, &["check", "--types", "--format", "json", "app/plain.ts"]),
            expected[3..]
        );
        project.pipe_lsp(&["check", "app"]).env("PATH", "").run().exits(0);
    }
}

#[test]
fn the_projects_options_hold_in_a_tpipe_file() {
    let options = r#""module": "preserve", "verbatimModuleSyntax": true, "jsx": "preserve",
      "noUncheckedIndexedAccess": true, "paths": {"@/*": ["./app/*"]}"#;
    let project = app(options);
    project.write("app/jsx.d.ts", "declare namespace JSX { interface Element {} interface IntrinsicElements { p: { n: number } } }");
    project.write(
        "app/view.tpipe",
        "export const View = (it: { n: number }) => it.n |> <p n={#} />;\n",
    );
    project.write("app/page.tsx", "import { View } from '@/view.tpipe';\n'a' |> <View n={#} />;\n");
    project.write("app/e.tpipe", "import { Item } from './items.tpipe';\nexport const f = (all: Item[]) => all |> #[0] |> #.sku;\n");
    let expected =
        ["app/e.tpipe type 0:9-0:13", "app/e.tpipe type 1:49-1:50", "app/page.tsx type 1:13-1:14"];
    assert_eq!(faults(&project, &CHECK), expected);
    assert_eq!(
        faults(&project, &["check", "--types", "--format", "json", "app/page.tsx"]),
        expected[2..]
    );
}

#[test]
fn a_tpipe_file_is_a_module_in_any_package() {
    let project = app(r#""module": "nodenext", "verbatimModuleSyntax": true"#);
    project.write("app/old/package.json", "{}");
    project.write("app/old/a.tpipe", "export const a: number = await import.meta.url;\n");
    assert_eq!(faults(&project, &CHECK), ["app/old/a.tpipe type 0:13-0:14"]);
}

#[test]
fn a_directive_covers_the_stage_below_it() {
    let project = app(r#""module": "preserve""#);
    let text = "'a'\n  // @ts-expect-error\n  |> Math.round\n  |> parseInt;\n";
    project.write("app/a.tpipe", text);
    assert_eq!(faults(&project, &CHECK), ["app/a.tpipe type 3:5-3:13"]);
}

#[test]
fn the_editor_has_stage_types_hover_completion_and_definitions() {
    for project in apps() {
        let mut editor = Editor::start(&project).open("app/main.ts");
        let hints = ["3 Item[]", "4 number[]", "5 Set<number>", "6 number[]"];
        until(|| editor.hints(), |it| it == &hints);
        editor.await_hover("...‸#", "(topic) #: Set<number>");
        let definition = editor.ask("definition", "|> ‸total");
        let first = &list(&definition)[0];
        assert_eq!(
            editor.show(first["uri"].as_str().unwrap(), &first["range"]),
            "app/items.tpipe:3 total"
        );

        // An edit that is not saved reaches the file that imports it.
        editor.write("app/items.tpipe", &ITEMS.replace("|> twice;", "|> twice |> #."));
        let has = |items: &Value| list(items).iter().any(|it| it["label"] == "flatMap");
        until(|| editor.ask("completion", "twice |> #.‸"), has);
        editor.write("app/items.tpipe", &ITEMS.replace("|> twice;", "|> twice |> #.length;"));
        editor.write("app/main.ts", MAIN);
        until(|| editor.hints(), |it| it.contains(&"4 number".to_owned()));
    }
}

#[test]
fn a_topic_has_what_is_narrowed_by_a_pipeline_and_in_its_stage() {
    let project = app(r#""module": "preserve""#);
    let mut editor = Editor::start(&project);
    let text = "\
export function* f(a: unknown, b?: Date) {
  if (a |> typeof # === 'string') a |> #.trim();
  b |> (# ? #.getTime() : 0) as time |> (yield [#, time]) |> [time].map(() => time.toFixed());
  ((n) => n |> #.at(0)) |> [[true]].map(#);
}";
    editor.write("app/a.tpipe", text);
    editor.await_hover("‸#.trim", "#: string\n");
    editor.await_hover("(‸# ?", "#: Date | undefined\n");
    editor.await_hover("‸#.getTime", "#: Date\n");
    editor.await_hover("[‸#, time", "#: number\n");
    editor.await_hover("‸time.toFixed", "time: number\n");
    editor.await_hover("‸#.at", "#: boolean[]\n");
}

#[test]
fn a_file_is_checked_unless_the_editors_own_support_reads_it() {
    let project = app(r#""module": "preserve""#);
    let mut editor = Editor::start(&project);
    let wrong = "export const a: string = 1;\n";
    editor.write("app/plain.ts", wrong);
    let given = editor.uri("app/given.ts");
    editor.client.open_as(&given, "tpipe-ts", wrong);
    until(|| places(&editor.client.diagnostics(&given, 1)), |it| it == &["type 0:13-0:14"]);
    for (file, text) in
        [("app/a.tpipe", wrong), ("app/b.ts", "export const a: string = 1 |> # + 1;")]
    {
        editor.write(file, text);
        until(|| places(&editor.diagnostics(file)), |it| it == &["type 0:13-0:14"]);
    }
    let plain = editor.uri("app/plain.ts");
    let unread = editor.client.shut_down();
    let published: Vec<_> =
        unread.iter().map(|it| &it["params"]).filter(|it| it["uri"] == plain).collect();
    assert!(
        !published.is_empty() && published.iter().all(|it| it["diagnostics"] == json!([])),
        "{unread:?}"
    );
}
