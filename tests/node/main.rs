//! The built binary with the real Node. Needs `node` on PATH, and a Unix.

mod editor;
mod embedded;
mod ending;
mod faithful;
mod load_options;
mod packages;
mod recording;
mod run;
#[expect(dead_code, unused_imports, reason = "shared with `tests/binary`, which uses all of it")]
#[path = "../binary/support/mod.rs"]
mod support;
mod typescript;

/// A package to import or require.
const PACKAGE: (&str, &str) = ("node_modules/twice/index.js", "module.exports = (n) => n * 2;");
