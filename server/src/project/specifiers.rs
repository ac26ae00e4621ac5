//! Finds imports by text, so that it works on TypeScript files too.

use std::path::{Component, Path, PathBuf};

use url::Url;

use super::folders::normalise;
use crate::text::{Span, is_in_word};

/// What a specifier may leave out.
const IMPLIED: [&str; 8] =
    [".ts", ".tsx", ".js", ".jsx", "/index.ts", "/index.tsx", "/index.js", "/index.jsx"];

/// The specifiers, without their quotes. A comment or a longer string can hold what looks like one.
pub fn all(text: &str) -> impl Iterator<Item = Span> {
    memchr::memchr2_iter(b'"', b'\'', text.as_bytes()).filter_map(|at| {
        let before = text[..at].trim_end();
        let (before, keywords) = match before.strip_suffix('(') {
            Some(callee) => (callee.trim_end(), ["import", "require"]),
            None => (before, ["from", "import"]),
        };
        let before = keywords.iter().find_map(|it| before.strip_suffix(it))?;
        let is_property = before.ends_with('.') && !before.ends_with("...");
        (!before.ends_with(is_in_word) && !is_property).then_some(())?;
        let (quote, start) = (char::from(text.as_bytes()[at]), at + 1);
        let end = start + text[start..].find([quote, '\n'])?;
        (text[end..].starts_with(quote) && start < end).then(|| Span::new(start, end))
    })
}

pub fn relative(text: &str) -> impl Iterator<Item = Span> {
    all(text).filter(|it| is_relative(&text[it.range()]))
}

pub fn is_relative(specifier: &str) -> bool {
    matches!(specifier.split('/').next(), Some("." | ".."))
}

/// Whether it names a Pipe file outright, so that nothing need be looked up.
pub fn is_of_pipe_file(specifier: &str) -> bool {
    is_relative(specifier) && [".pipe", ".tpipe"].iter().any(|end| specifier.ends_with(end))
}

/// The relative specifier for `target` in a file of `folder`. Both are absolute and normal.
pub fn between(folder: &Path, target: &Path) -> Option<String> {
    let shared = folder.components().zip(target.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let parts = up.chain(target.components().skip(shared)).map(|it| it.as_os_str().to_str());
    let path = parts.collect::<Option<Vec<_>>>().filter(|_| shared > 0)?.join("/");
    Some(match path.as_str() {
        "" => ".".to_owned(),
        _ if is_relative(&path) => path,
        _ => format!("./{path}"),
    })
}

/// The path that a relative specifier spells, wherever links may lead.
pub fn joined(folder: &Path, specifier: &str) -> PathBuf {
    normalise(&folder.join(specifier))
}

/// A path as it is written between quotes of either kind.
pub fn escaped(specifier: &str) -> String {
    specifier.replace('\\', "\\\\").replace('"', "\\\"").replace('\'', "\\'").replace('\n', "\\n")
}

/// The files that the text at `path` may import. To TypeScript, `a.js` can mean `a.ts`.
pub fn imported_files(text: &str, path: &Path) -> impl Iterator<Item = PathBuf> {
    let base = Url::from_file_path(path).ok();
    let resolve = move |it: Span| base.as_ref()?.join(&text[it.range()]).ok()?.to_file_path().ok();
    relative(text).filter_map(resolve).flat_map(|file| {
        let with = |end: &&str| {
            let mut name = file.clone().into_os_string();
            name.push(end);
            PathBuf::from(name)
        };
        let others: Vec<_> = match file.extension().and_then(|it| it.to_str()) {
            Some("js" | "jsx") => ["ts", "tsx"].map(|it| file.with_extension(it)).into(),
            Some(it @ ("mjs" | "cjs")) => vec![file.with_extension(it.replace("js", "ts"))],
            Some("pipe" | "tpipe" | "ts" | "tsx" | "mts" | "cts" | "json") => Vec::new(),
            _ => IMPLIED.iter().map(with).collect(),
        };
        others.into_iter().chain([file])
    })
}
