//! `eval` and `run`.

use expect_test::expect;

use crate::support::{Project, pipe_lsp};

#[track_caller]
fn value(code: &str) -> String {
    pipe_lsp(&["eval", code]).run().exits(0).stdout.trim_end().to_owned()
}

#[track_caller]
fn failure(code: &str) -> String {
    pipe_lsp(&["eval", code]).run().exits(1).stderr
}

#[test]
fn eval_prints_the_last_expression() {
    assert_eq!(value("1 |> # + 2 |> # * 3"), "9");
    assert_eq!(value("-4 |> Math.abs |> String"), "'4'");
    assert_eq!(value("console.log('first'); await 2 |> # + 1"), "first\n3");
    assert_eq!(pipe_lsp(&["eval", "-"]).stdin("[1] |> #.length").run().stdout, "1\n");
    assert_eq!(pipe_lsp(&["eval", "--topic", "%", "1 |> % + 1"]).run().stdout, "2\n");
}

#[test]
fn a_misspelt_flag_is_not_taken_for_code() {
    assert!(pipe_lsp(&["eval", "--trcae"]).run().exits(2).stderr.contains("no option `--trcae`"));
}

#[test]
fn a_trace_shows_each_value_as_it_was_produced() {
    let code = "[1] |> (#.push(2), #)\n  |> #.map(n => n |> # * 2)";
    expect![[r#"
        1:1   [1]                     → [ 1 ]
        1:8   (#.push(2), #)          → [ 1, 2 ]
        2:6   #.map(n => n |> # * 2)  → [ 2, 4 ]
        2:17  n                       → 2  (×2)
        2:22  # * 2                   → 4  (×2)
        [ 2, 4 ]
    "#]]
    .assert_eq(&pipe_lsp(&["eval", "--trace", code]).run().exits(0).stdout);
}

#[test]
fn run_leaves_standard_output_to_the_program() {
    let code = "console.error('careful');\n2 |> # * 2 |> console.log";
    let output = pipe_lsp(&["run", "--trace", "-"]).stdin(code).run().exits(0);
    assert_eq!(output.stdout, "4\n");
    expect![[r#"
        careful
        2:1   2            → 2
        2:6   # * 2        → 4
        2:15  console.log  → undefined
    "#]]
    .assert_eq(&output.stderr);
}

#[test]
fn run_tells_scripts_from_modules() {
    let code = "console.log((function () { return this; })() === undefined)";
    let project = Project::new(&[("a.cjs", code), ("a.mjs", code)]);
    assert_eq!(project.pipe_lsp(&["run", "a.cjs"]).run().stdout, "false\n");
    assert_eq!(project.pipe_lsp(&["run", "a.mjs"]).run().stdout, "true\n");
    project.pipe_lsp(&["run", "missing.pipe"]).run().exits(2);
}

#[test]
fn a_thrown_error_underlines_its_stage() {
    let shown = failure("'é😀' |> #.nothing |> #.length |> String");
    assert!(shown.starts_with("error[thrown]: TypeError: "), "{shown}");
    assert!(shown.contains("<eval>:1:23") && shown.contains(" ^^^^^^^^\n"), "{shown}");
}

#[test]
fn run_places_an_error_without_a_trace() {
    let shown = pipe_lsp(&["run", "-"]).stdin("null |> #.a |> String").run().exits(1).stderr;
    assert!(shown.starts_with("error[thrown]") && shown.contains("<stdin>:1:9"), "{shown}");
}

#[test]
fn run_places_an_error_in_a_function_without_a_trace() {
    for (text, column) in [
        ("const f = (n) => n |> # + 1 |> #.a.b |> # + 2;\n1 |> f |> String;", 32),
        ("const f = (n) => n |> [#] |> [#, #].a.b;\nf(1);", 30),
        ("def f(n) = $$ + 1 |> missing($$) |> String\nf(1);", 22),
        ("async function f() { await 0; null |> #.a; }\nf();", 39),
    ] {
        let shown = pipe_lsp(&["run", "-"]).stdin(text).run().exits(1).stderr;
        let underline = shown.lines().find_map(|it| it.strip_prefix("  | ")).unwrap();
        assert!(
            shown.contains("<stdin>:1:") && underline[column - 1..].starts_with('^'),
            "{shown}"
        );
    }
}

#[test]
fn run_adds_nothing_to_a_function_without_a_trace() {
    let function = "function f(n) { try { return n |> # + 1; } catch { return 0; } }";
    let expected = pipe_lsp(&["desugar", "-"]).stdin(function).run().exits(0).stdout;
    let text = format!("{function}\nf |> String |> console.log;");
    let printed = pipe_lsp(&["run", "-"]).stdin(text).run().exits(0).stdout;
    assert_eq!(printed.trim_end(), expected.trim_end());
}

#[test]
fn a_program_with_mistakes_does_not_run() {
    let output = pipe_lsp(&["eval", "console.log(1); 1 |> f(); 2 |> g()"]).run().exits(1);
    assert_eq!((output.stdout.as_str(), output.stderr.matches("topic-missing").count()), ("", 2));
}

#[test]
fn what_the_runtime_lacks_is_explained() {
    assert!(failure("<a/>").contains("JSX cannot be evaluated"));
    assert!(failure("import 'node:fs'").contains("none of Node's modules"));
    assert!(failure("import 'not-installed'").contains("no package in the workspace"));
    assert!(failure("require('fs')").contains("has no `require`. For Node"));
}

#[test]
fn values_and_the_console_print_as_in_node() {
    let output = pipe_lsp(&["run", "-"]).stdin(include_str!("evaluation/printing.mjs")).run();
    expect_test::expect_file!["evaluation/printing.txt"].assert_eq(&output.exits(0).stdout);
}

#[test]
fn printing_runs_none_of_the_programs_code() {
    let code = "
        let calls = 0;
        const spy = () => { calls++; };
        const proxy = new Proxy({ a: 1 }, new Proxy({}, { get: spy }));
        const all = [{ get a() { spy(); } }, proxy, Object.create(proxy), new Map([[1, 2]]), /a/g,
            new Date(0), new (class { get [Symbol.toStringTag]() { spy(); } })(),
            Object.defineProperty(new Error(), 'message', { get: spy }), 'x'.repeat(2000)];
        Map.prototype.entries = Date.prototype.toISOString = String.prototype.slice = spy;
        Object.defineProperty(RegExp.prototype, 'global', { get: spy });
        Object.defineProperty(Object.prototype, 'value', { get: spy });
        all |> (console.log(#), calls)";
    let output = pipe_lsp(&["eval", "--trace", code]).run().exits(0).stdout;
    assert!(output.contains("Map(1) { 1 => 2 }") && output.ends_with("\n0\n"), "{output}");
}

#[test]
fn an_error_prints_with_its_class() {
    assert_eq!(value("new (class Oops extends Error {})('x')"), "Oops [Error]: x");
    assert_eq!(value("[new TypeError('x', { cause: 1 })]"), "[ [TypeError: x] { [cause]: 1 } ]");
}

#[test]
fn large_values_are_cut() {
    assert!(value("'x'.repeat(1e6)").ends_with("'... 999000 more characters"));
    let wide = "Object.fromEntries(Array.from({ length: 1e4 }, (_, n) => ['k' + n, n]))";
    for code in [wide, "Array(100).fill(Array(100).fill(Array(100).fill(0)))"] {
        let printed = value(code);
        assert!(printed.len() < 8000 && printed.contains("more items"), "{printed}");
    }
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let code = "Symbol('\\x1b[2J') |> (throw new Error(#.description))";
    let output = pipe_lsp(&["eval", "--trace", code]).run().exits(1);
    assert!(output.stdout.contains("Symbol(␛[2J)") && output.stderr.contains("Error: ␛[2J"));
    assert_eq!(value("Symbol('\\x1b')"), "Symbol(␛)");
}

#[test]
fn timers_run_after_jobs_and_can_be_cleared() {
    let code = "
        clearTimeout(setTimeout(() => console.log('never')));
        let ticks = 0;
        const id = setInterval((word) => {
            console.log(word, ++ticks);
            if (ticks === 2) clearInterval(id);
        }, 1, 'tick');
        queueMicrotask(() => console.log('job'));
        console.log('now');";
    assert_eq!(pipe_lsp(&["run", "-"]).stdin(code).run().stdout, "now\njob\ntick 1\ntick 2\n");
}

#[test]
fn a_rejection_fails_the_run_unless_it_is_handled() {
    assert!(failure("Promise.reject(7); 1").contains("Unhandled rejection: 7"));
    assert_eq!(value("const late = Promise.reject(7); await 0; await late.catch(n => n)"), "7");
}

#[test]
fn imports_are_lowered_and_run_once() {
    let project = Project::new(&[
        ("pipe.toml", ""),
        ("lib/math.pipe", "import '../app/main.pipe'; export const double = n => n |> # * 2;"),
        ("lib/data.json", r#"{"n": 4}"#),
        (
            "app/main.pipe",
            "import { double } from '../lib/math.pipe';
             const { default: data } = await import('../lib/data.json', { with: { type: 'json' } });
             await import('./missing.js').catch(() => console.log('caught'));
             data.n |> double |> console.log;",
        ),
    ]);
    assert_eq!(project.pipe_lsp(&["run", "app/main.pipe"]).run().exits(0).stdout, "caught\n8\n");
}

#[test]
fn a_failure_in_an_import_names_its_place() {
    let project = Project::new(&[
        ("wrong.pipe", "\n1 |> f()"),
        ("throws.pipe", "\n  throw new Error('no')"),
        ("broken.json", "{"),
        ("notes.txt", ""),
    ]);
    for (file, expected) in [
        ("wrong.pipe", "(at wrong.pipe:2:6)"),
        ("throws.pipe", "Error: no (at throws.pipe:2:"),
        ("broken.json", "broken.json is not JSON"),
        ("notes.txt", "only source and JSON files"),
        ("absent.js", "there is no such file"),
    ] {
        let output = project.pipe_lsp(&["eval", &format!("import './{file}'")]).run().exits(1);
        assert!(output.stderr.contains(expected) && output.stderr.contains(":1:8"), "{output:?}");
    }
}

#[test]
fn imports_stay_inside_the_workspace() {
    let project = Project::new(&[("outside.js", "console.log('ran')"), ("inner/pipe.toml", "")]);
    let absolute = project.root().join("outside.js");
    let mut specifiers = vec!["../outside.js", "../absent.js", absolute.to_str().unwrap()];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&absolute, project.root().join("inner/link.js")).unwrap();
        std::os::unix::fs::symlink(project.root(), project.root().join("inner/up")).unwrap();
        specifiers.extend(["./link.js", "./up/outside.js", "./absent/../link.js"]);
    }
    for specifier in specifiers {
        for code in [format!("import {specifier:?}"), format!("await import({specifier:?})")] {
            project.write("inner/main.pipe", code);
            let output = project.pipe_lsp(&["run", "inner/main.pipe"]).run().exits(1);
            assert!(output.stderr.contains("outside the workspace"), "{output:?}");
            assert_eq!(output.stdout, "");
        }
    }
}

#[test]
fn flags_set_the_limits() {
    let limited = |flag, limit, code| pipe_lsp(&["eval", flag, limit, code]).run();
    assert!(limited("--timeout-ms", "50", "for (;;);").exits(1).stderr.contains("after 50 ms"));
    let allocate = "new Uint8Array(12 << 20).length";
    assert!(limited("--memory-mb", "8", allocate).exits(1).stderr.contains("more than 8 MiB"));
    limited("--memory-mb", "16", allocate).exits(0);
    let output = limited("--output-kb", "1", "console.log('x'.repeat(5000)); 1").exits(0);
    assert_eq!(output.stdout, format!("{}\n1\n", "x".repeat(1023)));
    assert_eq!(output.stderr, "… output cut at 1 KiB\n");
}

/// The child shares its parent's standard error, which therefore ends only when both have.
#[test]
fn the_program_ends_when_its_parent_is_killed() {
    use std::io::{BufRead, BufReader, Read};

    let project = Project::new(&[("a.pipe", "console.log('started'); for (;;);")]);
    let mut parent = project.pipe_lsp(&["run", "a.pipe"]).process.spawn().unwrap();
    let first = BufReader::new(parent.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "started");
    parent.kill().unwrap();
    parent.wait().unwrap();
    assert_eq!(parent.stderr.take().unwrap().read_to_end(&mut Vec::new()).unwrap(), 0);
}
