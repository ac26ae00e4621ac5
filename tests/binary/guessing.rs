//! When a dialect is a guess, and the warning where that matters.

use serde_json::{Value, json};

use crate::{
    configuration::{PRESET, spelled_out, uri, verdict},
    support::{Client, Project},
};

const WARNING: &str = "ambiguous-grouping";
const AMBIGUOUS: &str = "const f = (s) => s + s;\nconsole.log(true ? 'a' : 'b' |> f);\n";

#[test]
fn an_unrelated_configuration_changes_nothing() {
    for (name, text) in [
        (".babelrc", "{}"),
        (".babelrc", "{presets: [['@babel/env', {targets: 'x'}], '@babel/preset-react']}"),
        (".babelrc", "{plugins: ['macros', ['styled-components', {ssr: true}]]}"),
        (".babelrc", "{overrides: [{test: './other', presets: ['house'], plugins: [ENTRY]}]}"),
        ("package.json", r#"{"babel": {"env": {"test": {"presets": ["@babel/typescript"]}}}}"#),
        (
            "babel.config.js",
            "module.exports = function (api) {
              const isTest = api.env('test'), plugins = [require('a'), isTest && 'b'];
              if (!isTest) plugins.push(['c', {level: process.env.LEVEL}]);
              const presets = [[require.resolve('@babel/preset-env'), {modules: isTest}]];
              return {presets, plugins: plugins.filter(Boolean), ...(isTest && {compact: true})};
            };",
        ),
        ("babel.config.ts", "export default {presets: ['@babel/env']} satisfies Options;"),
        (
            "webpack.config.js",
            "module.exports = {plugins: [new Html(x)], module: {rules: [{use: 'babel-loader'}]}};",
        ),
        (
            "rollup.config.js",
            "import babel from '@rollup/plugin-babel'; export default {plugins: [other(), babel({babelHelpers: 'bundled'})]};",
        ),
        ("vite.config.ts", "export default defineConfig({plugins: [react(), ...more], test: {}});"),
    ] {
        let project = Project::new(&[(name, &spelled_out(text)), ("a.js", AMBIGUOUS)]);
        assert_eq!(verdict(&project, "a.js", &[]), "`pipe` (the default)", "{text}");
        let output = project.pipe_lsp(&["run", "a.js"]).run().exits(0);
        assert_eq!((&*output.stdout, &*output.stderr), ("aa\n", ""), "{text}");
    }
}

#[test]
fn a_configuration_that_could_hide_a_dialect_leads_to_a_guess() {
    for (name, text) in [
        (".babelrc", "{env: {test: {presets: ['@house/babel-preset']}}}"),
        (".babelrc", "{presets: ['@babel/preset-stage-1']}"),
        (".babelrc", "{extends: 'house/babelrc'}"),
        (".babelrc", "{env: {a: {plugins: [ENTRY]}, b: {plugins: [[NAME, OTHER]]}}}"),
        (".babelrc.js", "module.exports = require('house');"),
        (".babelrc.js", "module.exports = {...require('house'), compact: true};"),
        (".babelrc.js", "module.exports = {plugins: require('house').plugins};"),
        (".babelrc.js", "module.exports = {plugins: ['a', ...more()]};"),
        (".babelrc.js", "exports.plugins = [[NAME, {proposal: process.env.P || 'smart'}]];"),
        (".babelrc.js", "exports.plugins = [isNew ? ENTRY : [NAME, OTHER]];"),
        (".babelrc.js", "const c = {presets: []}; c.presets.push('house'); module.exports = c;"),
        (".babelrc.js", "const a = [...b, ...b], b = [...a, ...a]; exports.plugins = a;"),
        (".babelrc.js", "const f = () => ({...f(), ...f()}); module.exports = f;"),
        (
            "webpack.config.js",
            "exports.rules = [{loader: 'babel-loader', options: {presets: ['house']}}];",
        ),
        ("gulpfile.js", "gulp.src('*.js').pipe($.babel({presets: ['house']}));"),
        ("vite.config.js", "export default {plugins: [react({babel: load()})]};"),
    ] {
        let project = Project::new(&[(name, &spelled_out(text)), ("a.js", AMBIGUOUS)]);
        assert!(verdict(&project, "a.js", &[]).starts_with("`minimal` (fits"), "{text}");
    }
}

#[test]
fn every_command_warns_once_and_only_of_a_guess() {
    let commands: [&[&str]; 9] = [
        &["check"],
        &["run", "a.js"],
        &["run", "main.js"],
        &["eval", "await import('./a.js')"],
        &["desugar", "a.js"],
        &["build", "a.js", "--out-dir", "out"],
        &["fmt", "a.js"],
        &["migrate", "a.js"],
        &["transform"],
    ];
    for command in commands {
        for (flags, count) in [(&[][..], 1), (&["--dialect", "minimal"], 0)] {
            let files =
                [(".babelrc", PRESET), ("a.js", AMBIGUOUS), ("main.js", "import './a.js';")];
            let project = Project::new(&files);
            let run = project.pipe_lsp(&[command, flags].concat()).stdin("{\"path\": \"a.js\"}\n");
            let output = run.run().exits(0);
            let said = output.stdout + &output.stderr;
            assert_eq!(said.matches(WARNING).count(), count, "{command:?}: {said}");
        }
    }
}

/// The text after each quick fix for the first warning. A capture makes the guess `pipe`.
fn fixed(text: &str, is_pipe: bool) -> Vec<String> {
    let telling = if is_pipe { "1 as n |> f(#, n);" } else { "1 |> f;" };
    let project = Project::new(&[(".babelrc", PRESET), ("z.js", telling)]);
    let literals = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}});
    let capabilities = json!({"capabilities": {"textDocument": {"codeAction": literals}}});
    let (mut client, file) = (Client::start_with(capabilities), uri(&project, "a.js"));
    client.open(&file, text);
    let found = client.diagnostics(&file, 1);
    let Some(warning) = found.get(0) else { return Vec::new() };
    assert_eq!((&warning["code"], &warning["severity"]), (&json!(WARNING), &json!(2)), "{text}");
    let context = json!({"diagnostics": [], "only": ["quickfix"]});
    let asked =
        json!({"textDocument": {"uri": file}, "range": warning["range"], "context": context});
    let actions = client.request("textDocument/codeAction", asked).unwrap();
    let apply = |action: &Value| {
        let mut text = text.to_owned();
        for edit in action["edit"]["changes"][&file].as_array().unwrap().iter().rev() {
            let place = |key: &str| edit["range"]["start"][key].as_u64().unwrap() as usize;
            let line: usize = text.split_inclusive('\n').take(place("line")).map(str::len).sum();
            text.insert_str(line + place("character"), edit["newText"].as_str().unwrap());
        }
        text
    };
    actions.as_array().unwrap().iter().map(apply).collect()
}

#[test]
fn parentheses_settle_the_grouping() {
    for (text, is_pipe, expected) in [
        ("c ? a : b |> f", false, &["c ? a : (b |> f)", "(c ? a : b) |> f"][..]),
        ("c ? a : b |> f", true, &["(c ? a : b) |> f", "c ? a : (b |> f)"]),
        (
            "c ? a : d ? e : b |> f",
            false,
            &["c ? a : d ? e : (b |> f)", "(c ? a : d ? e : b) |> f"],
        ),
        ("g()\nx |> f ? a : b", false, &["g()\n;(x |> f) ? a : b"]),
        ("c ? a : b |> # ? 1 : 2 |> f", true, &["(c ? a : b) |> (# ? 1 : 2) |> f"]),
        ("c ? a |> f : b", false, &[]),
        ("c ? a : (y) => y |> f", false, &[]),
    ] {
        assert_eq!(fixed(text, is_pipe), expected);
        for settled in expected {
            assert_eq!(fixed(settled, is_pipe), [""; 0], "{settled}");
        }
    }
}
