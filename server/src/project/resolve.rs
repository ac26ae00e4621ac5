//! The file that a specifier names, as Node, TypeScript and the bundlers find it.

use std::path::{Path, PathBuf};

pub use oxc_resolver::ResolveError;
use oxc_resolver::{ResolveContext, ResolveOptions, TsconfigDiscovery};

/// What a specifier may leave out, in the order of trying.
const IMPLIED: [&str; 13] = [
    ".ts", ".tsx", ".js", ".jsx", ".mjs", ".mts", ".cjs", ".cts", ".pipe", ".tpipe", ".json",
    ".node", ".d.ts",
];

/// The extensions that a written one can stand for: TypeScript's rules, and what `build` renames.
const STANDS_FOR: [(&str, &[&str]); 8] = [
    (".js", &[".js", ".ts", ".tsx", ".jsx", ".pipe", ".tpipe", ".d.ts"]),
    (".jsx", &[".jsx", ".tsx", ".ts", ".js", ".pipe", ".tpipe", ".d.ts"]),
    (".ts", &[".ts", ".tsx", ".js", ".jsx", ".d.ts"]),
    (".tsx", &[".tsx", ".ts", ".jsx", ".js", ".d.ts"]),
    (".mjs", &[".mjs", ".mts", ".d.mts"]),
    (".mts", &[".mts", ".mjs", ".d.mts"]),
    (".cjs", &[".cjs", ".cts", ".d.cts"]),
    (".cts", &[".cts", ".cjs", ".d.cts"]),
];

/// Remembers what it has seen of the disk, so make a new one once files may have changed.
pub struct Resolver(oxc_resolver::Resolver);

impl Resolver {
    /// `conditions` choose among a package's `exports` and `imports`, as `import` and `node` do.
    pub fn new(conditions: &[&str]) -> Self {
        let owned = |all: &[&str]| all.iter().map(|&it| it.to_owned()).collect::<Vec<_>>();
        let is_for_browser = conditions.contains(&"browser");
        Self(oxc_resolver::Resolver::new(ResolveOptions {
            tsconfig: Some(TsconfigDiscovery::Auto),
            condition_names: owned(conditions),
            extensions: owned(&IMPLIED),
            extension_alias: STANDS_FOR.map(|(it, all)| (it.to_owned(), owned(all))).into(),
            alias_fields: is_for_browser.then(|| owned(&["browser"])).into_iter().collect(),
            builtin_modules: true,
            node_path: false,
            ..ResolveOptions::default()
        }))
    }

    /// The real path, without a `?` or `#` suffix. `importer` is absolute, and need not exist.
    pub fn resolve(&self, importer: &Path, specifier: &str) -> Result<PathBuf, ResolveError> {
        self.search(importer, specifier, &mut ResolveContext::default())
    }

    /// Whether `specifier` would lead to the real path `file`, if that were there.
    pub fn would_find(&self, importer: &Path, specifier: &str, file: &Path) -> bool {
        let mut context = ResolveContext::default();
        self.search(importer, specifier, &mut context).is_ok_and(|it| it == file)
            || context.missing_dependencies.iter().any(|it| super::real_path(it) == file)
    }

    fn search(
        &self,
        importer: &Path,
        specifier: &str,
        context: &mut ResolveContext,
    ) -> Result<PathBuf, ResolveError> {
        // A broken `tsconfig.json` costs only its `paths` and `rootDirs`.
        let config = self.0.find_tsconfig(importer).ok().flatten();
        let folder = importer.parent().unwrap_or(importer);
        let found = self.0.resolve_with_context(folder, specifier, config.as_deref(), context);
        found.map(|it| it.into_path_buf())
    }
}

/// The names of the files that `name` can stand for, such as `b.ts` for `b.js`.
pub fn other_spellings(name: &str) -> impl Iterator<Item = String> {
    let split = STANDS_FOR.iter().find_map(|(it, all)| Some((name.strip_suffix(it)?, *all)));
    split.into_iter().flat_map(|(stem, all)| all.iter().map(move |it| format!("{stem}{it}")))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::project::real_path;

    #[test]
    fn packages_aliases_and_other_extensions_are_found() {
        let folder = tempfile::tempdir().unwrap();
        let root = real_path(folder.path());
        for (name, text) in [
            ("package.json", r##"{"imports": {"#lib/*": "./lib/*"}}"##),
            ("tsconfig.json", r#"{"compilerOptions": {"paths": {"@/*": ["./lib/*"]}}}"#),
            ("broken/tsconfig.json", "{"),
            ("lib/b.ts", ""),
            ("lib/index.pipe", ""),
            (
                "node_modules/p/package.json",
                r#"{"exports": {"import": "./m.js", "default": "./c.js"}}"#,
            ),
            ("node_modules/p/m.js", ""),
            ("node_modules/p/c.js", ""),
        ] {
            fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
            fs::write(root.join(name), text).unwrap();
        }
        for (importer, condition, specifier, found) in [
            ("a.ts", "import", "./lib/b.js?raw", Some("lib/b.ts")),
            ("a.ts", "import", "./lib", Some("lib/index.pipe")),
            ("a.ts", "import", "#lib/index.pipe", Some("lib/index.pipe")),
            ("a.ts", "import", "@/b", Some("lib/b.ts")),
            ("a.ts", "import", "p", Some("node_modules/p/m.js")),
            ("a.ts", "require", "p", Some("node_modules/p/c.js")),
            ("a.ts", "import", "./lib/c", None),
            ("broken/a.ts", "import", "../lib/b", Some("lib/b.ts")),
        ] {
            let resolved = Resolver::new(&[condition]).resolve(&root.join(importer), specifier);
            assert_eq!(resolved.ok(), found.map(|it| root.join(it)), "{specifier}");
        }
    }
}
