//! Real packages, on the embedded runtime and on Node. Needs `npm ci`.

use std::{path::Path, process::Command};

use crate::support::Project;

/// Both must print the same, and the embedded runtime no warning.
#[track_caller]
fn assert_alike(package: &str, name: &str, code: &str) {
    let project = Project::new(&[(name, code), ("node_modules/.keep", "")]);
    // A link would lead out of the workspace.
    let installed = Path::new(env!("CARGO_MANIFEST_DIR")).join("node_modules").join(package);
    let mut copy = Command::new("cp");
    copy.arg("-R").arg(installed).arg(project.root().join("node_modules"));
    assert!(copy.status().unwrap().success(), "run `npm ci` first");

    let ours = project.pipe_lsp(&["run", name]).run().exits(0);
    let theirs = Command::new("node").arg(project.root().join(name)).output().unwrap();
    assert_eq!((ours.stdout, ours.stderr), (String::from_utf8(theirs.stdout).unwrap(), "".into()));
}

#[test]
fn lodash_as_modules_and_as_commonjs() {
    let uses = "console.log(_.groupBy([1, 2, 3], (n) => n % 2), _.cloneDeep(new Set([{ a: 1 }])),
        _.template('<%= a %>!')({ a: 1 }), _.chain([3, 1]).sortBy().value());";
    assert_alike("lodash-es", "a.mjs", &format!("import _ from 'lodash-es'; {uses}"));
    assert_alike("lodash", "a.mjs", &format!("import _ from 'lodash'; {uses}"));
}

#[test]
fn ramda_imported_and_required() {
    let uses = "console.log(Object.keys(R).length, R.pipe(R.map(R.inc), R.sum)([1, 2]));";
    assert_alike("ramda", "a.mjs", &format!("import * as R from 'ramda'; {uses}"));
    assert_alike("ramda", "a.cjs", &format!("const R = require('ramda'); {uses}"));
}

#[test]
fn zod_parses_and_reports() {
    let code = "import { z } from 'zod';
        const Link = z.object({ to: z.url(), hits: z.coerce.number().int() });
        console.log(Link.parse({ to: 'https://a.b', hits: '3' }), Link.safeParse({ to: 'a' }).error.message);";
    assert_alike("zod", "a.mjs", code);
}
