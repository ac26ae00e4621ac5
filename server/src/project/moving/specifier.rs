//! What a specifier must become when files move. Ask before they do.

use std::path::{Path, PathBuf};

use crate::model::{FileKind, FileType};
use crate::project::{
    Resolver, folders::normalise, real_path, resolve::other_spellings, specifiers,
};

/// Files or folders, each with its new path.
pub struct Moves {
    real: Vec<(PathBuf, PathBuf)>,
    resolver: Resolver,
}

pub struct Mended {
    pub specifier: String,
    /// Where the imported file is before the move.
    pub target: PathBuf,
}

impl Moves {
    pub fn new(moves: &[(PathBuf, PathBuf)]) -> Self {
        // A link that moves leaves its target in place.
        let real = |path: &Path| match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => real_path(folder).join(name),
            _ => path.to_owned(),
        };
        Self {
            real: moves.iter().map(|(old, new)| (real(old), real(new))).collect(),
            resolver: Resolver::new(&["import", "node", "require", "default"]),
        }
    }

    fn after(&self, path: &Path) -> PathBuf {
        let moved = self.real.iter().find_map(|(old, new)| {
            Some(new.components().chain(path.strip_prefix(old).ok()?.components()).collect())
        });
        moved.unwrap_or_else(|| path.to_owned())
    }

    /// `None` if the specifier still holds, or names no file. `importer` is a real path.
    pub fn mend(&self, importer: &Path, written: &str) -> Option<Mended> {
        let suffix = written.char_indices().skip(1).find(|(_, it)| matches!(it, '?' | '#'));
        let (specifier, suffix) = written.split_at(suffix.map_or(written.len(), |(at, _)| at));
        let target = self.resolver.resolve(importer, specifier).ok()?;
        let (new_importer, new_target) = (self.after(importer), self.after(&target));
        let is_relative = specifiers::is_relative(specifier);
        if new_target == target && (new_importer == importer || !is_relative) {
            return None;
        }
        let last = match is_relative {
            true => normalise(&importer.parent()?.join(specifier)),
            false => PathBuf::from(specifier),
        };
        let (old_name, new_name) = as_named(last.file_name()?.to_str()?, &target, &new_target)?;
        let new_folder = new_importer.parent()?;
        let mended = if is_relative {
            let is_unchanged = normalise(&new_folder.join(specifier)) == new_name;
            specifiers::between(new_folder, &new_name).filter(|_| !is_unchanged)?
        } else {
            // A package keeps its name wherever it goes, and its `exports` are its own affair.
            let is_of_package = is_of_package(importer, specifier);
            let through_alias = alias_of(specifier, &old_name).and_then(|(alias, base)| {
                let inside =
                    specifiers::between(base, &new_name).filter(|_| new_name.starts_with(base))?;
                Some(format!("{alias}{}", &inside[1..]))
                    .filter(|it| self.resolver.would_find(importer, it, &new_target))
            });
            // Node takes a relative path only with its extension.
            through_alias.or_else(|| {
                specifiers::between(new_folder, &new_target).filter(|_| !is_of_package)
            })?
        };
        (mended != specifier)
            .then(|| Mended { specifier: specifiers::escaped(&mended) + suffix, target })
    }
}

/// Both paths in the manner of a specifier that ends in `last`, which may leave out an extension
/// or `index`, or have `.js` for `.ts`.
fn as_named(last: &str, old: &Path, new: &Path) -> Option<(PathBuf, PathBuf)> {
    let split = |path: &Path| {
        let name = path.file_name()?.to_str()?.to_owned();
        let dot = name.rfind(".d.").or(name.rfind('.')).unwrap_or(name.len());
        Some((name[..dot].to_owned(), name))
    };
    let ((old_stem, old_name), (new_stem, new_name)) = (split(old)?, split(new)?);
    let is_pipe =
        |path: &Path| FileType::recognise(path).is_some_and(|it| it.kind == FileKind::Pipe);
    let written_extension =
        last.strip_prefix(&old_stem).filter(|it| it.is_empty() || it.starts_with('.'));
    let is_folder = written_extension.is_none();
    let old_named = if is_folder { old.parent()?.to_owned() } else { old.with_file_name(last) };
    let same_manner = format!("{new_stem}{}", written_extension.unwrap_or_default());
    let new_named = match written_extension {
        // Few tools guess our extensions.
        _ if is_pipe(new) && !is_pipe(old) || is_pipe(old) && last == old_name => new.to_owned(),
        None if old_stem != "index" => {
            return Some((old_named.clone(), package_folder(&old_named, old, new)?));
        }
        None if new_stem == "index" => new.parent()?.to_owned(),
        None | Some("") => new.with_file_name(same_manner),
        _ if last != old_name && old.extension() == new.extension() => {
            new.with_file_name(same_manner)
        }
        Some(".js" | ".mjs" | ".cjs")
            if !new_name.ends_with(".jsx")
                && other_spellings(&same_manner).any(|it| it == new_name) =>
        {
            new.with_file_name(same_manner)
        }
        Some(_) => new.to_owned(),
    };
    Some((old_named, new_named))
}

/// Where `folder` goes, if the file that its `package.json` names keeps its name in it.
fn package_folder(folder: &Path, old: &Path, new: &Path) -> Option<PathBuf> {
    let is_whole = folder.join("package.json").is_file() && old.file_name() == new.file_name();
    Some(new.parent().filter(|_| is_whole)?.to_owned())
}

fn is_of_package(importer: &Path, specifier: &str) -> bool {
    let name: PathBuf =
        specifier.split('/').take(if specifier.starts_with('@') { 2 } else { 1 }).collect();
    importer
        .ancestors()
        .any(|it| it.join("node_modules").join(&name).join("package.json").is_file())
}

/// The start of `specifier` that may stand for a folder, such as `@` in `@/lib/a`, and that folder.
fn alias_of<'s, 'p>(specifier: &'s str, named: &'p Path) -> Option<(&'s str, &'p Path)> {
    let (mut alias, mut base) = (specifier, named);
    while let Some((start, last)) = alias.rsplit_once('/')
        && base.file_name().is_some_and(|it| it == last)
    {
        (alias, base) = (start, base.parent()?);
    }
    (alias != specifier).then_some((alias, base))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_specifier_keeps_its_manner() {
        let folder = tempfile::tempdir().unwrap();
        let root = real_path(folder.path());
        for name in [
            "lib/a.pipe",
            "lib/b.ts",
            "lib/c.js",
            "lib/index.js",
            "lib/d.css",
            "node_modules/@s/lib/index.js",
        ] {
            fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
            fs::write(root.join(name), "").unwrap();
        }
        fs::write(root.join("node_modules/@s/lib/package.json"), "{}").unwrap();
        fs::write(root.join("package.json"), r##"{"imports": {"#lib/*": "./lib/*", "#one/c": "./lib/c.js", "#js/*": "./lib/*.js"}}"##).unwrap();
        for (old, new, specifier, mended) in [
            ("lib/a.pipe", "x/it's.pipe", "./lib/a.pipe?raw", Some("./x/it\\'s.pipe?raw")),
            ("lib/a.pipe", "lib/a.js", "./lib/a.pipe", Some("./lib/a.js")),
            ("lib/a.pipe", "lib/z.pipe", "./lib/a.js", Some("./lib/z.js")),
            ("lib/b.ts", "z.ts", "./lib/b.js", Some("./z.js")),
            ("lib/b.ts", "z.ts", "./lib/b.ts", Some("./z.ts")),
            ("lib/b.ts", "z.ts", "./lib/b", Some("./z")),
            ("lib/b.ts", "lib/b.tpipe", "./lib/b", Some("./lib/b.tpipe")),
            ("lib/c.js", "lib/c.pipe", "./lib/c.js", Some("./lib/c.pipe")),
            ("lib/c.js", "lib/c.ts", "./lib/c.js", None),
            ("lib", "src/lib", "./lib", Some("./src/lib")),
            ("lib/index.js", "lib/all.js", "./lib", Some("./lib/all")),
            ("main.pipe", "app/main.pipe", "./lib/d.css", Some("../lib/d.css")),
            ("main.pipe", "other.pipe", "./lib/../lib/c.js", None),
            ("main.pipe", "app/main.pipe", "#lib/a.pipe", None),
            ("lib/a.pipe", "lib/x/z.pipe", "#lib/a.pipe", Some("#lib/x/z.pipe")),
            ("lib/a.pipe", "z.pipe", "#lib/a.pipe", Some("./z.pipe")),
            ("node_modules/@s/lib", "node_modules/@s/other", "@s/lib", None),
            ("lib/c.js", "lib/z.js", "#one/c", Some("./lib/z.js")),
            ("lib/c.js", "lib/z.js", "#js/c", Some("#js/z")),
            ("lib/c.js", "lib/c.pipe", "#js/c", Some("./lib/c.pipe")),
            ("lib/a.pipe", "z.pipe", "./lib/missing.pipe", None),
        ] {
            let moves = Moves::new(&[(root.join(old), root.join(new))]);
            let found = moves.mend(&root.join("main.pipe"), specifier).map(|it| it.specifier);
            assert_eq!(found.as_deref(), mended, "{specifier} when {old} becomes {new}");
        }
    }
}
