//! `run`, `eval`, `pipe.evaluate` and `transform` on TypeScript.

use serde_json::{Value, json};
use url::Url;

use crate::support::{Client, Project, position, range};

#[test]
fn an_import_finds_the_file_that_typescript_means() {
    let main = "import a from './a.js'; import b from './b.mjs'; import c from './c';
        import d from './d.js'; import { Gone } from './absent.js';
        const all: Gone = [a, b, c, d]; console.log(all.join());";
    let project = Project::new(&[
        ("main.ts", main),
        ("a.tsx", "export default 'a' as string;"),
        ("b.mts", "export default <string>'b';"),
        ("c/index.ts", "export { default } from './c.cjs';"),
        ("c/c.cts", "export default 'c'!;"),
        ("d.js", "export default 'd';"),
        ("d.ts", "export default 'hidden';"),
    ]);
    assert_eq!(project.pipe_lsp(&["run", "main.ts"]).run().exits(0).stdout, "a,b,c,d\n");
    let code = "(await import('./a.js')).default";
    assert_eq!(project.pipe_lsp(&["eval", code]).run().exits(0).stdout, "'a'\n");
}

#[test]
fn an_error_in_an_import_has_its_own_line_and_column() {
    let failing =
        "interface A {}\n\nenum B { C }\nexport const f = (a: A): void => {   missing(); };";
    let project =
        Project::new(&[("a.pipe", "import { f } from './b.js'; f();"), ("b.ts", failing)]);
    let stderr = project.pipe_lsp(&["run", "a.pipe"]).run().exits(1).stderr;
    assert!(stderr.contains("(at b.ts:4:38)"), "{stderr}");
}

#[test]
fn the_tsconfig_that_covers_a_file_decides_its_meaning() {
    let source = "class A { a?: 1 } console.log(Object.keys(new A()).length);";
    let project = Project::new(&[
        (
            "tsconfig.json",
            r#"{"files": [], "references": [{"path": "./app.json"}, {"path": "x"}]}"#,
        ),
        ("app.json", "// Old.\n{\"extends\": [\"@a/b/old\"], \"include\": [\"src/**/*.ts\",],}"),
        ("node_modules/@a/b/old.json", r#"{"compilerOptions": {"target": "ES2020"}}"#),
        ("src/a.ts", source),
        ("src/b.tpipe", source),
        ("other.ts", source),
        ("loop/tsconfig.json", r#"{"extends": "./tsconfig"}"#),
        ("loop/a.ts", source),
        ("loop/b.js", "console.log(2)"),
    ]);
    let run = |name| project.pipe_lsp(&["run", name]).run();
    let printed = ["src/a.ts", "src/b.tpipe", "other.ts", "loop/b.js"].map(|it| run(it).stdout);
    assert_eq!(printed, ["0\n", "0\n", "1\n", "2\n"]);
    assert!(run("loop/a.ts").exits(1).stderr.contains("tsconfig.json extends itself"));
}

#[test]
fn decorators_say_what_they_need() {
    let project = Project::new(&[("a.ts", "@console.log class A {}")]);
    let run = || project.pipe_lsp(&["run", "a.ts"]).run();
    assert!(run().exits(1).stderr.contains("only with `experimentalDecorators`"));
    project.write("tsconfig.json", r#"{"compilerOptions": {"experimentalDecorators": true}}"#);
    assert_eq!(run().exits(0).stdout, "[class A]\n");
}

#[test]
fn transform_removes_types_unless_the_host_does() {
    let answer = |mut request: Value| {
        (request["path"], request["text"]) = (json!("a.cts"), json!("export let a: 1;"));
        Project::new(&[]).pipe_lsp(&["transform"]).stdin(format!("{request}\n")).run().json()
    };
    let converted = answer(json!({}));
    assert!(converted["code"].as_str().unwrap().contains("(exports, \"a\""), "{converted}");
    assert_eq!((&converted["isModule"], &converted["format"]), (&json!(false), &json!("commonjs")));
    assert_eq!(answer(json!({"keepModules": true}))["code"], "export let a;\n");
    let kept = answer(json!({"keepTypes": true}));
    assert_eq!((&kept["code"], &kept["map"]), (&json!("export let a: 1;"), &Value::Null));
}

#[test]
fn the_editor_calls_a_typed_function_and_sees_its_stages() {
    let project = Project::new(&[]);
    let uri = Url::from_file_path(project.root().join("a.tpipe")).unwrap().to_string();
    let mut client = Client::start();
    let text = "enum Size { Large = 2 }\nfunction f(n: 1): 1;\nfunction f(n: number): number {\n  \
                return n |> (# as number) + 1 |> #.a.b;\n}";
    client.open_as(&uri, "tpipe", text);
    let argument = json!({"uri": uri, "position": position(3, 12), "arguments": ["Size.Large!"]});
    let result = client.command("pipe.evaluate", argument).unwrap();
    let values: Vec<_> =
        result["stages"].as_array().unwrap().iter().map(|it| &it["value"]).collect();
    assert_eq!(values, ["2", "3"]);
    assert_eq!(result["error"]["range"], range((3, 35), (3, 40)));
}
