//! Where bundlers keep their configurations.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::scripts::CODE_EXTENSIONS;

/// These have files such as `webpack.prod.js` and `esbuild.mjs`, beside `webpack.config.js`.
const FREELY_NAMED: [&str; 11] = [
    "webpack",
    "webpackfile",
    "rspack",
    "rollup",
    "rolldown",
    "esbuild",
    "build",
    "bundle",
    "gulpfile",
    "Gruntfile",
    "config-overrides",
];

/// These have `vite.config.ts` or `vite.lib.config.ts`.
const CONVENTIONAL: [&str; 14] = [
    "vite", "vitest", "rsbuild", "rslib", "tsup", "tsdown", "farm", "snowpack", "next", "nuxt",
    "astro", "vue", "craco", "electron",
];

/// The folders of a package that may hold its configuration.
pub const FOLDERS: [&str; 5] = ["config", "configs", "build", "scripts", "webpack"];

/// Patterns that cover their names, for a watcher.
pub fn globs() -> impl Iterator<Item = String> {
    let extensions = CODE_EXTENSIONS.join(",");
    let starts = [
        format!("{{{}}}", FREELY_NAMED.join(",")),
        format!("{{{}}}.*", FREELY_NAMED.join(",")),
        format!("{{{}}}.*config*", CONVENTIONAL.join(",")),
    ];
    starts.into_iter().map(move |start| format!("{start}.{{{extensions}}}"))
}

fn is_configuration(name: &str) -> bool {
    let parts: Vec<_> = name.split('.').collect();
    let [tool, middle @ .., extension] = &parts[..] else { return false };
    CODE_EXTENSIONS.contains(extension)
        && (FREELY_NAMED.contains(tool)
            || (CONVENTIONAL.contains(tool) && middle.contains(&"config")))
}

/// By name.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let found = entries.filter(|it| it.file_name().to_str().is_some_and(is_configuration));
    let mut files: Vec<_> = found.map(|it| it.path()).collect();
    files.sort();
    files
}
