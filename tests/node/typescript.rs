//! TypeScript on the Node runtime, and as `build` writes it for Node.

use std::process::Command;

use crate::{PACKAGE, support::Project};

#[test]
fn modules_and_commonjs_run_as_they_do_when_built() {
    let project = Project::new(&[
        PACKAGE,
        ("package.json", r#"{"type": "module"}"#),
        (
            "src/main.ts",
            "import { n, next } from './count.cjs'; import twice = require('twice');\n\
             import { fail } from './fail.js';\nconsole.log(n, twice(next()) as number); fail();",
        ),
        (
            "src/count.cts",
            "import first = require('./first.cts'); import twice from 'twice';\n\
             export let n: number = first.n; export const next = () => twice(++n);",
        ),
        ("src/first.cts", "enum N { One = 1 } export = { n: N.One };"),
        ("src/fail.ts", "type A = 1;\n\nexport function fail(a?: A) {   throw new Error('no'); }"),
    ]);
    let ran = project.pipe_lsp(&["run", "--runtime", "node", "src/main.ts"]).run().exits(1);
    assert_eq!(ran.stdout, "1 8\n");
    assert!(ran.stderr.contains("fail.ts:3:39"), "{}", ran.stderr);

    project.pipe_lsp(&["build", "src", "--out-dir", "out"]).run().exits(0);
    let mut node = Command::new("node");
    let built = node.args(["--enable-source-maps", "out/main.js"]).current_dir(project.root());
    let built = built.output().unwrap();
    let stderr = String::from_utf8_lossy(&built.stderr);
    assert_eq!(built.stdout, b"1 8\n", "{stderr}");
    assert!(stderr.contains("fail.ts:3:39"), "{stderr}");
}
