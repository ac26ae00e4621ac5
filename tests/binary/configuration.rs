//! Finding a project's dialect, on the command line and in the editor.

use serde_json::{Value, json};
use url::Url;

use crate::support::{Client, Project};

const PLUGIN: &str = "@babel/plugin-proposal-pipeline-operator";
pub const PRESET: &str = r#"{"presets": ["company"]}"#;
const CARETS: &str = "`hack` with the topic `^^`";

fn babelrc(proposal: &str) -> String {
    json!({"plugins": [[PLUGIN, {"proposal": proposal}]]}).to_string()
}

pub fn spelled_out(text: &str) -> String {
    (text.replace("ENTRY", "[NAME, OPTIONS]").replace("NAME", &format!("\"{PLUGIN}\"")))
        .replace("OPTIONS", r#"{"proposal": "hack", "topicToken": "^^"}"#)
        .replace("OTHER", r#"{"proposal": "smart"}"#)
}

/// What `check --verbose` says of one file.
#[track_caller]
pub fn verdict(project: &Project, file: &str, flags: &[&str]) -> String {
    let output = project.pipe_lsp(&[&["check", "--verbose", file], flags].concat()).run();
    let prefix = format!("{file}: dialect ");
    let line = output.stderr.lines().find_map(|line| line.strip_prefix(&prefix));
    line.unwrap_or_else(|| panic!("{output:?}")).to_owned()
}

#[track_caller]
fn assert_named(project: &Project, file: &str, dialect: &str, source: &str) {
    let verdict = verdict(project, file, &[]).replace('\\', "/");
    assert!(verdict.starts_with(&format!("{dialect} (named in ")), "{source}: {verdict}");
    assert!(verdict.ends_with(&format!("/{source})")), "{source}: {verdict}");
}

#[test]
fn every_spelling_of_a_babel_configuration_is_read() {
    for (name, text) in [
        (".babelrc", "\u{feff}// Pipelines\n{plugins: [/* a */ [NAME, OPTIONS,],],} // end"),
        (".babelrc", r#"{"plugins": [["@babel/proposal-pipeline-operator", OPTIONS]]}"#),
        (".babelrc", r#"{"env": {"test": {"plugins": [[NAME, OPTIONS]]}}}"#),
        (".babelrc", "{env: {a: {plugins: [[NAME, OTHER]]}}, plugins: [[NAME, OPTIONS]]}"),
        (".babelrc.json", r#"{"plugins": [["@babel/plugin-syntax-pipeline-operator", OPTIONS]]}"#),
        (".babelrc.js", "module.exports = {plugins: [[require(NAME).default, OPTIONS]]};"),
        (".babelrc.cjs", "module.exports = {plugins: [[require.resolve(NAME), OPTIONS]]};"),
        (".babelrc.mjs", "import pipes from NAME; export default {plugins: [[pipes, OPTIONS]]};"),
        ("babel.config.json", r#"{"overrides": [{"plugins": [[NAME, OPTIONS]]}]}"#),
        ("babel.config.js", "module.exports = api => { return {plugins: [[NAME, OPTIONS]]}; };"),
        ("babel.config.js", "// [NAME, OTHER]\nexports.plugins = [['a', OTHER], [NAME, OPTIONS]];"),
        ("babel.config.js", "throw `[NAME, OTHER]`; exports.plugins = [[NAME, OPTIONS]];"),
        ("babel.config.cjs", "const options = OPTIONS; exports.plugins = [[NAME, options]];"),
        (
            "babel.config.mjs",
            "const proposal = 'hack', topicToken = `^^`;
            export default () => ({plugins: [[NAME, {proposal, topicToken}]]});",
        ),
        ("package.json", r#"{"a": [NAME, OTHER], "babel": {"plugins": [[NAME, OPTIONS]]}}"#),
    ] {
        let project = Project::new(&[(name, &spelled_out(text)), ("src/a.js", "1 |> f(^^);")]);
        assert_named(&project, "src/a.js", CARETS, name);
        project.pipe_lsp(&["check", "src"]).run().exits(0);
    }
}

#[test]
fn a_bundler_names_the_dialect_of_the_files_that_it_gives_babel() {
    for (name, text) in [
        (
            "webpack.config.js",
            "const path = require('node:path');
            const use = [{loader: require.resolve('babel-loader'), options: {plugins: [ENTRY]}}];
            module.exports = (env) => ({module: {rules: [
              {test: /\\.css$/, loader: 'babel-loader', options: {plugins: [[NAME, OTHER]]}},
              {test: /\\.jsx?$/, include: path.resolve(__dirname, 'src'), use},
            ]}});",
        ),
        (
            "config/webpack.prod.cjs",
            "const {join} = require('path'), plugins = [];
            plugins.push(ENTRY);
            module.exports = merge(base, {module: {rules: [{include: [join(__dirname, '..', 'src')],
              exclude: /node_modules\\/(?!ours)/, loader: 'babel-loader', options: {plugins}}]}});",
        ),
        (
            "rspack.config.ts",
            "import type {Configuration} from '@rspack/core';
            import {type Rule, defineConfig} from '@rspack/cli';
            export interface Env { mode?: 'a' | 'b' }
            const plugins: Array<[string, object]> = [ENTRY as const];
            const rule = <Rule>{exclude: /lib.a/, loader: 'babel-loader', options: {plugins: plugins!}};
            export default <T,>(env?: Env): Configuration => ({module: {rules: [rule]}}) satisfies T;",
        ),
        (
            "rollup.config.mjs",
            "import {babel} from '@rollup/plugin-babel';
            export default [{plugins: [babel({include: 'src/**/*.{js,jsx}', plugins: [ENTRY]})]}];",
        ),
        (
            "vite.config.mts",
            "export default defineConfig(({mode}: Env) => ({test: {include: ['x']},
              plugins: [react({exclude: ['lib/**'], babel: {parserOpts: {plugins: [ENTRY]}}})]}));",
        ),
        (
            "esbuild.mjs",
            "import babel from 'esbuild-plugin-babel';
            const result = await build({plugins: [babel({filter: /src.a/, config: {plugins: [ENTRY]}})]});",
        ),
        (
            "scripts/build.js",
            "import * as core from '@babel/core';
            async function main() { await core.transformAsync(code, {only: ['src'], plugins: [ENTRY]}); }
            main();",
        ),
        (
            "package.json",
            r#"{"browserify": {"transform": [["babelify", {"ignore": ["lib"], "plugins": [ENTRY]}]]}}"#,
        ),
    ] {
        let project = Project::new(&[
            ("package.json", "{}"),
            (".babelrc", "{presets: ['@babel/env']}"),
            (name, &spelled_out(text)),
            ("src/a.js", ""),
            ("lib/a.js", ""),
        ]);
        assert_named(&project, "src/a.js", CARETS, name);
        assert_eq!(verdict(&project, "lib/a.js", &[]), "`pipe` (the default)", "{name}");
        project.write(".babelrc", babelrc("fsharp"));
        assert_named(&project, "src/a.js", "`fsharp`", ".babelrc");
    }
}

#[test]
fn options_are_followed_into_the_files_of_the_project() {
    for (name, text, shared) in [
        (".babelrc", "{presets: ['./shared']}", "module.exports = () => ({plugins: [ENTRY]});"),
        (".babelrc.js", "module.exports = require('./shared');", "exports.plugins = [ENTRY];"),
        (
            "vite.config.js",
            "import {options} from './shared.js'; export default [react({babel: options})];",
            "export const other = {plugins: [[NAME, OTHER]]}, options = {plugins: [ENTRY]};",
        ),
    ] {
        let shared = spelled_out(shared);
        let project = Project::new(&[(name, text), ("shared.js", &shared), ("a.js", "")]);
        assert_named(&project, "a.js", CARETS, "shared.js");
    }
}

#[test]
fn a_babelrc_ends_at_its_package_and_yields_to_a_root_that_names_a_dialect() {
    let project = Project::new(&[
        (".babelrc", &babelrc("smart")),
        ("a/package.json", "{}"),
        ("a/x.js", ""),
        ("b/package.json", "{}"),
        ("b/.babelrc", &babelrc("fsharp")),
        ("b/x.js", ""),
    ]);
    assert_eq!(verdict(&project, "a/x.js", &[]), "`pipe` (the default)");
    project.write("babel.config.json", "{}");
    assert_named(&project, "b/x.js", "`fsharp`", "b/.babelrc");
    project.write("babel.config.json", babelrc("minimal"));
    assert_named(&project, "b/x.js", "`minimal`", "babel.config.json");
}

#[test]
fn each_package_of_a_monorepo_has_its_own_dialect() {
    let project = Project::new(&[
        ("babel.config.json", &babelrc("smart")),
        ("a/.babelrc", &babelrc("fsharp")),
        ("b/package.json", r#"{"devDependencies": {"babel": "5"}}"#),
        ("c/.babelrc", PRESET),
        ("d/.babelrc", r#"{"extends": "../shared/base"}"#),
        ("shared/base.json", &babelrc("minimal")),
    ]);
    for (file, dialect, source) in [
        ("a/x.js", "`fsharp`", "a/.babelrc"),
        ("b/x.js", "`smart`", "babel.config.json"),
        ("c/x.js", "`smart`", "babel.config.json"),
        ("d/x.js", "`minimal`", "shared/base.json"),
        ("a/../x.js", "`smart`", "babel.config.json"),
    ] {
        project.write(file, "1 |> f;");
        assert_named(&project, file, dialect, source);
    }
}

#[test]
fn overrides_apply_to_their_paths() {
    let plugins = |proposal| json!([[PLUGIN, {"proposal": proposal}]]);
    let old = json!({"test": ["./old"], "plugins": plugins("minimal")});
    let text = json!({"overrides": [old], "plugins": plugins("fsharp")}).to_string();
    let project = Project::new(&[(".babelrc", &text), ("old/a.js", ""), ("older/a.js", "")]);
    assert_named(&project, "old/a.js", "`minimal`", ".babelrc");
    assert_named(&project, "older/a.js", "`fsharp`", ".babelrc");
}

#[test]
fn the_sources_count_in_order() {
    let project = Project::new(&[
        ("pipe.toml", "dialect = 'hack'\ntopic = '^^'\nlater = [1]\n"),
        ("src/.babelrc", &babelrc("minimal")),
        ("src/a.js", ""),
        ("src/a.pipe", ""),
    ]);
    assert_named(&project, "src/a.js", CARETS, "pipe.toml");
    assert_eq!(verdict(&project, "src/a.pipe", &[]), "`pipe` (a .pipe file)");
    let flagged = verdict(&project, "src/a.js", &["--dialect", "smart"]);
    assert_eq!(flagged, "`smart` (chosen on the command line)");
    let with_topic = verdict(&project, "src/a.js", &["--topic", "#"]);
    assert!(with_topic.starts_with("`hack` with the topic `#`"), "{with_topic}");
    project.write("pipe.toml", "");
    assert_named(&project, "src/a.js", "`minimal`", ".babelrc");
}

#[test]
fn a_hidden_dialect_is_guessed_for_the_whole_project() {
    for (telling, dialect) in [
        ("1 |> add(2);", "`minimal`"),
        ("async () => { f() |> await |> x => x + 1 |> g; };", "`fsharp`"),
        ("1 |> f(%) |> % + 1;", "`hack` with the topic `%`"),
        ("1 |> f(^^) |> ^^ + 1;", CARETS),
        ("1 |> f(#, 2) |> g;", "`smart`"),
    ] {
        let project = Project::new(&[(".babelrc", PRESET), ("a.js", "0;"), ("z/z.js", telling)]);
        let verdict = verdict(&project, "a.js", &[]);
        assert!(verdict.starts_with(&format!("{dialect} (fits")), "{telling}: {verdict}");
        let said = project.pipe_lsp(&["check"]).run().exits(0).stderr;
        assert!(said.lines().count() == 1 && said.contains(dialect), "{said}");
    }
}

#[test]
fn without_pipelines_or_a_configuration_nothing_is_guessed() {
    for files in [
        [(".babelrc", r#"{"extends": "./.babelrc"}"#), ("a.js", "// a |> b")],
        [("package.json", "{}"), ("a.js", "1 |> f;")],
    ] {
        assert_eq!(verdict(&Project::new(&files), "a.js", &[]), "`pipe` (the default)");
    }
}

#[test]
fn a_broken_pipe_toml_names_its_line_once_and_stops_no_other_file() {
    for broken in ["dialect = hack", "dialect = 'elm'", "topic = 3"] {
        let text = format!("# Pipelines\n{broken}\n");
        let project = Project::new(&[
            ("a/pipe.toml", &text),
            ("a/x.js", ""),
            ("a/y.js", ""),
            ("b.js", "1 |> f();"),
        ]);
        let output = project.pipe_lsp(&["check"]).run().exits(2);
        assert_eq!(output.stderr.matches("pipe.toml:2: ").count(), 1, "{output:?}");
        assert!(output.stdout.contains("topic-missing"), "{output:?}");
    }
}

#[test]
fn github_gets_escaped_workflow_commands() {
    let project = Project::new(&[("a,1%.pipe", "0;\n1 |> f();\n")]);
    let arguments = ["check", "--format", "github", "--dialect", "hack"];
    let printed = project.pipe_lsp(&arguments).run().exits(1).stdout;
    let head =
        "::error file=a%2C1%25.pipe,line=2,endLine=2,col=6,endColumn=9,title=topic-missing::";
    let message = printed.strip_prefix(head).unwrap_or_else(|| panic!("{printed}"));
    assert!(message.contains("%25") && message.lines().count() == 1, "{message}");
}

pub fn uri(project: &Project, name: &str) -> String {
    Url::from_file_path(project.root().join(name)).unwrap().into()
}

fn dialect(client: &mut Client, uri: &str) -> Value {
    client.command("pipe.dialect", json!({"uri": uri})).unwrap()["dialect"].take()
}

#[test]
fn a_watched_change_takes_effect() {
    let project = Project::new(&[(".babelrc", &babelrc("minimal"))]);
    let workspace = json!({"didChangeWatchedFiles": {"dynamicRegistration": true}});
    let mut client = Client::start_with(json!({"capabilities": {"workspace": workspace}}));
    let registration = client.receive("client/registerCapability");
    assert!(registration.to_string().contains("**/pipe.toml"), "{registration}");
    client.answer(&registration, Value::Null);
    let file = uri(&project, "a.js");
    client.open(&file, "1 |> add(2);");
    assert_eq!(client.diagnostics(&file, 1), json!([]));
    project.write("pipe.toml", "dialect = 'hack'");
    let changes = json!([{"uri": uri(&project, "pipe.toml"), "type": 1}]);
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    assert_eq!(client.diagnostics(&file, 1)[0]["code"], "topic-missing");
    let choice = client.command("pipe.dialect", json!({"uri": file})).unwrap();
    assert!(choice["reason"].as_str().unwrap().ends_with("pipe.toml"), "{choice}");
}

#[test]
fn without_watchers_a_change_is_seen_at_the_next_edit_save_or_open() {
    let project = Project::new(&[(".babelrc", &babelrc("minimal"))]);
    let (mut client, file) = (Client::start(), uri(&project, "a.js"));
    client.open(&file, "");
    assert_eq!(dialect(&mut client, &file), "minimal");
    project.write(".babelrc", babelrc("fsharp"));
    client.edit(&file, 2, Value::Null, "1;");
    assert_eq!(dialect(&mut client, &file), "fsharp");
    project.write(".babelrc", babelrc("smart"));
    client.notify("textDocument/didSave", json!({"textDocument": {"uri": file}}));
    assert_eq!(dialect(&mut client, &file), "smart");
    std::fs::remove_file(project.root().join(".babelrc")).unwrap();
    client.open(&uri(&project, "b.js"), "");
    assert_eq!(dialect(&mut client, &file), "pipe");
    project.write("webpack.dev.js", spelled_out("exports.plugins = [ENTRY];"));
    client.edit(&file, 3, Value::Null, "2;");
    assert_eq!(dialect(&mut client, &file), "hack");
}

#[test]
fn the_first_saved_pipeline_settles_a_hidden_dialect() {
    let project = Project::new(&[(".babelrc", PRESET)]);
    let (mut client, file) = (Client::start(), uri(&project, "a.js"));
    client.open(&file, "1 |> f(%);");
    assert_eq!(dialect(&mut client, &file), "pipe");
    project.write("a.js", "1 |> f(%);");
    client.notify("textDocument/didSave", json!({"textDocument": {"uri": file}}));
    client.receive("window/showMessage");
    assert_eq!(dialect(&mut client, &file), "hack");
}

#[test]
fn the_editor_hears_once_of_a_guess_or_a_broken_file() {
    for (name, text, words) in [(".babelrc", PRESET, "`hack`"), ("pipe.toml", "\n=", "toml:2: ")] {
        let project = Project::new(&[(name, text), ("a.js", "1 |> f(%);")]);
        let mut client = Client::start();
        for file in ["a.js", "b.js"].map(|name| uri(&project, name)) {
            client.open(&file, "");
            client.diagnostics(&file, 1);
        }
        let message = client.receive("window/showMessage");
        assert!(message.to_string().contains(words), "{message}");
        assert!(client.shut_down().iter().all(|it| it["method"] != "window/showMessage"));
    }
}
