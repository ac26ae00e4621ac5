//! Packages and CommonJS on the embedded runtime.

use expect_test::expect;
use serde_json::json;

use crate::support::{Client, Project};

const USE_NODE: &str = "For Node, use `run --runtime node` or the setting `pipe.evaluate.runtime`.";

#[track_caller]
fn printed(files: &[(&str, &str)]) -> String {
    let output = Project::new(files).pipe_lsp(&["run", files[0].0]).run().exits(0);
    assert_eq!(output.stderr, "");
    output.stdout
}

#[track_caller]
fn failure(files: &[(&str, &str)]) -> String {
    Project::new(files).pipe_lsp(&["run", files[0].0]).run().exits(1).stderr
}

#[test]
fn exports_imports_and_conditions_choose_the_file() {
    let manifest = r##"{"name": "dual", "imports": {"#own": {"node": "./own.js"}}, "exports": {
        ".": {"browser": "./no.js", "import": "./m.mjs", "require": "./c.js"},
        "./parts/*": "./lib/*.js"}}"##;
    let main = "import dual from 'dual'; import part from 'dual/parts/a'; import old from '@s/old';
        const hidden = await import('dual/own.js').catch((error) => error.code);
        console.log(dual, part, old, hidden, import.meta.resolve('dual').endsWith('/dual/m.mjs'));";
    let stdout = printed(&[
        ("a.pipe", main),
        ("node_modules/dual/package.json", manifest),
        ("node_modules/dual/m.mjs", "import own from '#own'; export default `import ${own}`;"),
        ("node_modules/dual/c.js", "module.exports = 'require';"),
        ("node_modules/dual/own.js", "module.exports = 'own';"),
        ("node_modules/dual/lib/a.js", "module.exports = require('dual');"),
        ("node_modules/@s/old/package.json", r#"{"main": "lib"}"#),
        ("node_modules/@s/old/lib/index.js", "#!/bin/node\nmodule.exports = require('./n'); //"),
        ("node_modules/@s/old/lib/n.json", "[1]"),
    ]);
    assert_eq!(stdout, "import own require [ 1 ] ERR_PACKAGE_PATH_NOT_EXPORTED true\n");
}

#[test]
#[cfg(unix)]
fn a_linked_package_finds_its_own_dependencies() {
    let project = Project::new(&[
        ("a.pipe", "import a from 'a'; import b from 'b'; console.log(a, b);"),
        ("node_modules/.pnpm/a@1/node_modules/a/index.js", "module.exports = require('b');"),
        ("node_modules/.pnpm/b@1/node_modules/b/index.js", "module.exports = 1;"),
        ("node_modules/.pnpm/b@2/node_modules/b/index.js", "module.exports = 2;"),
    ]);
    for (link, target) in [
        ("node_modules/a", ".pnpm/a@1/node_modules/a"),
        ("node_modules/b", ".pnpm/b@2/node_modules/b"),
        ("node_modules/.pnpm/a@1/node_modules/b", "../../b@1/node_modules/b"),
    ] {
        std::os::unix::fs::symlink(target, project.root().join(link)).unwrap();
    }
    assert_eq!(project.pipe_lsp(&["run", "a.pipe"]).run().exits(0).stdout, "1 2\n");
}

#[test]
fn import_takes_names_from_commonjs_and_runs_it_in_its_turn() {
    let index = "console.log('second'); exports.a = 1; module.exports['b c'] = 2;
        Object.defineProperty(exports, 'd', { enumerable: true, get: function () { return exports.a; } });
        const __exportStar = (from, to) => Object.assign(to, from);
        __exportStar(require('./literal'), exports);
        var _babel = require('./babel');
        Object.keys(_babel).forEach(function (key) { exports[key] = _babel[key]; });";
    let main = "import './first.mjs'; import * as all from 'p';
        console.log(Object.keys(all).join(), all['b c'], all.e, all.default.f);";
    let stdout = printed(&[
        ("a.pipe", main),
        ("first.mjs", "console.log('first');"),
        ("node_modules/p/index.js", index),
        ("node_modules/p/literal.js", "const e = 5; module.exports = { e };"),
        ("node_modules/p/babel.js", "module.exports = require('./last');"),
        ("node_modules/p/last.js", "exports.f = 6;"),
    ]);
    assert_eq!(stdout, "first\nsecond\na,b c,d,default,e,f 2 5 6\n");
}

#[test]
fn a_name_that_commonjs_hides_is_explained_at_its_import() {
    let stderr = failure(&[
        ("a.pipe", "1;\nimport { a } from 'p';"),
        ("node_modules/p/index.js", "Object.assign(exports, { a: 1 });"),
    ]);
    assert!(
        stderr.contains("has no export `a`") && stderr.contains("import its default"),
        "{stderr}"
    );
    assert!(stderr.contains("a.pipe:2:19"), "{stderr}");
}

#[test]
fn a_script_requires_as_in_node() {
    let main = "exports.early = 1;
        const attempt = (name) => { try { return require(name); } catch (e) { return e.code ?? e; } };
        require('./lib/cycle') |> console.log(#, require.main === module, this === exports);
        console.log(attempt('absent'), attempt('./absent'), attempt('./throws'), attempt('./throws'));
        console.log(require('./lib/cycle') === require.cache[require.resolve('./lib/cycle')].exports);
        console.log(require('./typed.js'), require.resolve('fs'), __filename.startsWith(__dirname));";
    let stdout = printed(&[
        ("index.js", main),
        ("lib/cycle.js", "let exports = require('..'); module.exports = exports |> #.early + 1;"),
        ("throws.js", "throw globalThis.runs = (globalThis.runs ?? 0) + 1;"),
        ("typed.ts", "export = 3 as number;"),
    ]);
    expect![[r#"
        2 true true
        MODULE_NOT_FOUND MODULE_NOT_FOUND 1 2
        true
        3 fs true
    "#]]
    .assert_eq(&stdout);
}

#[test]
fn require_runs_a_module_unless_it_waits_or_is_running() {
    let script = "for (const name of ['m.pipe', 'waits.mjs', 'back.mjs', 'throws.mjs']) {
            try { console.log({ ...require(`./${name}`) }); } catch (e) { console.log(e.code ?? e); }
        }
        exports.late = () => { try { require('./back.mjs'); } catch (e) { return e.code; } };";
    let stdout = printed(&[
        ("a.mjs", "import { late } from './b.cjs'; console.log(late());"),
        ("b.cjs", script),
        ("m.pipe", "export default 1 |> # + 1;"),
        ("waits.mjs", "await 0;"),
        ("back.mjs", "import './a.mjs';"),
        ("throws.mjs", "throw 'thrown';"),
    ]);
    expect![[r#"
        { __esModule: true, default: 2 }
        ERR_REQUIRE_ASYNC_MODULE
        ERR_REQUIRE_CYCLE_MODULE
        thrown
        ERR_REQUIRE_CYCLE_MODULE
    "#]]
    .assert_eq(&stdout);
}

#[test]
fn a_package_has_pipelines_and_fresh_loop_variables() {
    let loops = "const all = [];
        outer: for (let i = 0; i < 3; i++) for (let j = 0; j < 2; j++) {
            all.push(() => `${i}${j}`);
            if (i === 0) continue
            else continue outer;
        }
        export default all.map((it) => it()).join(); // |>";
    let stdout = printed(&[
        ("a.pipe", "import a from 'p/a.js'; import b from 'p/b.js'; console.log(a, b);"),
        ("node_modules/p/a.js", loops),
        ("node_modules/p/b.js", "export default 1 |> # + 1;"),
    ]);
    assert_eq!(stdout, "00,01,10,20 2\n");
}

#[test]
fn an_error_in_a_package_has_its_place_there() {
    for (code, place) in [("exports.a = missing;", "1:13"), ("\n  let = = 1;", "2:")] {
        let stderr = failure(&[("a.pipe", "import 'p';"), ("node_modules/p/index.js", code)]);
        assert!(stderr.contains(&format!("index.js:{place}")), "{stderr}");
        assert!(stderr.contains("a.pipe:1:8") && !stderr.contains(USE_NODE), "{stderr}");
    }
}

#[test]
fn a_package_cannot_leave_the_workspace() {
    let project = Project::new(&[
        ("secret.js", "console.log('SECRET');"),
        ("secret.json", "SECRET"),
        ("other/package.json", "SECRET"),
        ("inner/pipe.toml", ""),
        ("inner/a.pipe", "import p from 'p'; await p;"),
    ]);
    let refused = |manifest: &str, index: &str| {
        project.write("inner/node_modules/p/package.json", manifest);
        project.write("inner/node_modules/p/index.js", index);
        let output = project.pipe_lsp(&["run", "inner/a.pipe"]).run().exits(1);
        assert!(output.stderr.contains("outside the workspace"), "{manifest} {index} {output:?}");
        assert!(!format!("{output:?}").contains("SECRET") && !output.stderr.contains(USE_NODE));
    };
    let absolute = project.root().join("secret.js");
    let url = url::Url::from_file_path(&absolute).unwrap();
    let mut paths = vec!["../../../secret.js", "../../../secret.json", "../../../absent.js"];
    paths.extend(["../../../other", "./../../../secret", absolute.to_str().unwrap()]);
    #[cfg(unix)]
    {
        let package = project.write("inner/node_modules/p/index.js", "");
        std::os::unix::fs::symlink(&absolute, package.with_file_name("link.js")).unwrap();
        std::os::unix::fs::symlink(project.root(), package.with_file_name("up")).unwrap();
        paths.extend(["./link.js", "./up/other"]);
    }
    for path in &paths {
        refused(&json!({"exports": path}).to_string(), "export default 1;");
        refused(&json!({"main": path}).to_string(), "export default 1;");
    }
    for path in paths.into_iter().chain([url.as_str(), "p/../../../secret.js"]) {
        refused("{}", &format!("try {{ require({path:?}); }} catch {{}} require({path:?});"));
        refused("{}", &format!("export default import({path:?});"));
        refused("{}", &format!("export {{ default }} from {path:?};"));
    }
}

#[test]
fn a_packages_configuration_is_not_read() {
    let stdout = printed(&[
        ("inner/a.pipe", "import 'p/a.ts';"),
        ("inner/pipe.toml", ""),
        ("inner/node_modules/p/a.ts", "console.log(1 as number);"),
        ("inner/node_modules/p/tsconfig.json", r#"{"extends": "../../../broken.json"}"#),
        ("broken.json", "{"),
    ]);
    assert_eq!(stdout, "1\n");
}

#[test]
fn an_error_whose_message_is_a_getter_shows_its_data() {
    let index = "const message = { get() { console.log('called'); } };
        throw Object.defineProperties(new Error(), { message, issues: { value: ['short'] } });";
    let project = Project::new(&[("a.pipe", "import 'p';"), ("node_modules/p/index.js", index)]);
    let output = project.pipe_lsp(&["run", "a.pipe"]).run().exits(1);
    assert!(output.stderr.contains("Error { issues: [ 'short' ] }"), "{output:?}");
    assert_eq!(output.stdout, "");
}

#[test]
fn packages_above_the_workspace_are_left_to_node() {
    let stderr = failure(&[
        ("inner/a.pipe", "import 'p';"),
        ("inner/package.json", "{}"),
        ("node_modules/p/index.js", ""),
    ]);
    assert!(
        stderr.contains("no package in the workspace") && stderr.contains(USE_NODE),
        "{stderr}"
    );
}

#[test]
fn require_reads_only_source_and_json() {
    let stderr = failure(&[("a.cjs", "require('./.env');"), (".env", "KEY=SECRET")]);
    assert!(stderr.contains("only source and JSON") && !stderr.contains("SECRET"), "{stderr}");
}

#[test]
fn what_needs_node_is_blamed_on_the_import_or_the_stage() {
    let project = Project::new(&[("node_modules/p/addon.node", "")]);
    let uri = |path| url::Url::from_file_path(path).unwrap().to_string();
    let mut client = Client::start();
    let file = uri(project.root().join("a.pipe"));
    client.open(&file, "import f from 'p';\n1 |> f(#) |> # + 1;");
    let (import, stage) = (json!({"line": 0, "character": 14}), json!({"line": 1, "character": 5}));
    let mut check = |code: String, start| {
        project.write("node_modules/p/index.js", &code);
        let result = client.command("pipe.evaluate", json!({"uri": file})).unwrap();
        assert!(result["error"]["message"].as_str().unwrap().contains(USE_NODE), "{code} {result}");
        assert_eq!(&result["error"]["range"]["start"], start, "{code} {result}");
    };
    check("export { default } from 'node:fs';".to_owned(), &import);
    check("export { default } from 'fs/promises';".to_owned(), &import);
    for need in [
        "require('path')",
        "require('./addon')",
        "process.env.HOME",
        "Buffer.from('a')",
        "new Intl.Collator()",
        "globalThis.crypto.randomUUID()",
    ] {
        check(format!("{need};"), &import);
        check(format!("module.exports = () => {need};"), &stage);
    }
}

#[test]
fn a_package_may_look_for_what_only_node_has() {
    let index = "const root = globalThis, has = root.Buffer; let util;
        try { util = require('util'); } catch {}
        module.exports = [has, util, typeof process];";
    let main = "import p from 'p'; console.log(p);";
    let stdout = printed(&[("a.pipe", main), ("node_modules/p/index.js", index)]);
    assert_eq!(stdout, "[ undefined, undefined, 'undefined' ]\n");
}
