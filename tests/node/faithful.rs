//! A program under `run --runtime node` sees what it would under plain `node`.

use std::process::Command;

use crate::support::Project;

/// Standard output, of a run that ends well and prints nothing else.
fn printed(project: &Project, file: &str) -> String {
    let output = project.pipe_lsp(&["run", "--runtime", "node", file]).run().exits(0);
    assert_eq!(output.stderr, "");
    output.stdout
}

fn printed_by_node(project: &Project, file: &str) -> String {
    let output = Command::new("node").arg(file).current_dir(project.root()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_function_has_the_text_that_desugar_gives_it() {
    let main = "composite later(expression $x) { return () => $x; }\n\
                def twice(n) = $$ * 2 |> String\n\
                class A extends (Object |> #) { [1 |> # + 1] = 2 |> # + 1; }\n\
                function loop(all = [] |> #.concat(1)) {\n\
                  for (let i = 0; i < 2; i++) { all.push(() => i); continue; }\n\
                  try { all |> #.a.b; } catch { return all; }\n\
                }\n\
                [twice, A, loop, later(1 |> # + 1)] |> #.join('\\n') |> console.log;";
    let project = Project::new(&[("a.pipe", main)]);
    project.write("a.mjs", project.pipe_lsp(&["desugar", "a.pipe"]).run().exits(0).stdout);
    assert_eq!(printed(&project, "a.pipe"), printed_by_node(&project, "a.mjs"));
}

#[test]
fn a_function_runs_in_another_realm() {
    let main = "import vm from 'node:vm';\nconst inc = (x) => x |> # + 1;\n\
                console.log(vm.runInNewContext(`(${inc})(1)`));";
    assert_eq!(printed(&Project::new(&[("a.pipe", main)]), "a.pipe"), "2\n");
}

#[test]
fn an_error_in_a_function_underlines_its_stage() {
    let main = "const f = (n) => n |> # + 1 |> #.a.missing |> # + 2;\n1 |> f(#) |> String;";
    let project = Project::new(&[("a.pipe", main)]);
    let stderr = project.pipe_lsp(&["run", "--runtime", "node", "a.pipe"]).run().exits(1).stderr;
    assert!(stderr.contains("--> a.pipe:1:32") && stderr.contains(" ^^^^^^^^^^^\n"), "{stderr}");
}

#[test]
fn line_separators_pass_in_sources_names_and_values() {
    let main = "import b from './b\u{2028}.pipe'; import c from './c.cjs'; // \u{2029}\n\
                '\u{2028}' |> # + b + c |> escape |> console.log;";
    let project = Project::new(&[
        ("a\u{2029}.pipe", main),
        ("b\u{2028}.pipe", "export default '\u{2029}' |> String;"),
        ("c.cjs", "module.exports = '\u{2028}';"),
    ]);
    let command = project.pipe_lsp(&["run", "--runtime", "node", "--trace", "a\u{2029}.pipe"]);
    assert_eq!(command.run().exits(0).stdout, "%u2028%u2029%u2028\n");
}

#[test]
fn an_error_after_a_line_separator_has_its_place() {
    let main = "const s = '\u{2028}\u{2029}';\nconst f = (n) => n |> #.a.missing;\nf(1);\n\n";
    let project = Project::new(&[("a.pipe", main)]);
    let stderr = project.pipe_lsp(&["run", "--runtime", "node", "a.pipe"]).run().exits(1).stderr;
    assert!(stderr.contains("--> a.pipe:2:23"), "{stderr}");
}

#[test]
fn only_the_entry_is_main() {
    let main = "import './b.mjs';\nconsole.log(import.meta.main);\nawait import('./c.mjs');";
    let other = "console.log(import.meta.main);";
    let project =
        Project::new(&[("a.pipe", main), ("a.mjs", main), ("b.mjs", other), ("c.mjs", other)]);
    assert_eq!(printed(&project, "a.pipe"), printed_by_node(&project, "a.mjs"));
}

#[test]
fn require_runs_a_pipe_file_as_a_module() {
    let bare = "(function () { return this; })() |> console.log(#, this, typeof module);";
    let project = Project::new(&[("a.cjs", "require('./b.pipe');"), ("b.pipe", bare)]);
    assert_eq!(printed(&project, "a.cjs"), "undefined undefined undefined\n");

    let command = project.pipe_lsp(&["run", "--runtime", "node", "a.cjs"]);
    let older = command.env("NODE_OPTIONS", "--no-experimental-require-module").run().exits(1);
    assert!(older.stderr.contains("b.pipe is a module, which this Node cannot"), "{older:?}");
}

#[test]
fn imported_scripts_have_the_whole_of_require() {
    let project = Project::new(&[
        ("a.pipe", "import './b.cjs'; import 'dep';"),
        ("b.cjs", "typeof require.cache |> console.log;"),
        ("node_modules/dep/index.js", "console.log(typeof require.cache);"),
    ]);
    assert_eq!(printed(&project, "a.pipe"), "object\nobject\n");
}
