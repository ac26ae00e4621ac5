//! Finds imports by text, so that it works on TypeScript files too.

use std::path::{Component, Path, PathBuf};

use url::Url;

use super::folders::normalise;
use crate::text::{Span, is_in_word};

/// What a specifier may leave out.
const IMPLIED: [&str; 8] =
    [".ts", ".tsx", ".js", ".jsx", "/index.ts", "/index.tsx", "/index.js", "/index.jsx"];

const LONGEST_COMMENT: usize = 200;
/// Calls that name a module and do not load it.
const NAMING: [&str; 10] = [
    ".mock",
    ".doMock",
    ".unmock",
    ".doUnmock",
    ".unstable_mockModule",
    ".requireActual",
    ".importActual",
    "require.resolve",
    "import.meta.resolve",
    "new URL",
];

/// The specifiers, without their quotes. A comment or a longer string can hold what looks like one.
pub fn all(text: &str) -> impl Iterator<Item = Span> {
    quoted(text, |before, is_argument| {
        let keywords = if is_argument { ["import", "require"] } else { ["from", "import"] };
        keywords.iter().find_map(|it| before.strip_suffix(it)).is_some_and(|before| {
            !before.ends_with(is_in_word) && (!before.ends_with('.') || before.ends_with("..."))
        })
    })
}

/// Those of mocks, workers and the like.
pub fn named(text: &str) -> impl Iterator<Item = Span> {
    quoted(text, |before, is_argument| is_argument && NAMING.iter().any(|it| before.ends_with(it)))
        .filter(|span| {
            let is_url = text[..span.start - 1].trim_end().ends_with("URL(");
            !is_url
                || text[span.end + 1..]
                    .trim_start_matches([',', ' ', '\t', '\r', '\n'])
                    .starts_with("import.meta.url")
        })
}

/// The strings that `follows` accepts, by the text before one, or before its call's parenthesis.
fn quoted(text: &str, follows: impl Fn(&str, bool) -> bool) -> impl Iterator<Item = Span> {
    memchr::memchr3_iter(b'"', b'\'', b'`', text.as_bytes()).filter_map(move |at| {
        let mut before = text[..at].trim_end();
        // Bundlers take their options in comments.
        while let Some(comment) = before.strip_suffix("*/") {
            let nearby = comment.floor_char_boundary(comment.len().saturating_sub(LONGEST_COMMENT));
            before = comment[..nearby + comment[nearby..].rfind("/*")?].trim_end();
        }
        let (callee, quote) = (before.strip_suffix('('), char::from(text.as_bytes()[at]));
        (follows(callee.map_or(before, str::trim_end), callee.is_some())
            && (quote != '`' || callee.is_some()))
        .then_some(())?;
        let end = at + 1 + text[at + 1..].find([quote, '\n'])?;
        let is_whole = text[end..].starts_with(quote) && !text[at..end].contains("${");
        (is_whole && at + 1 < end).then(|| Span::new(at + 1, end))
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
