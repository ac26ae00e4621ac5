//! Finds relative imports by text, so that it works on TypeScript files too.

use std::path::{Path, PathBuf};

use url::Url;

use crate::text::Span;

/// What a specifier may leave out.
const IMPLIED: [&str; 8] =
    [".ts", ".tsx", ".js", ".jsx", "/index.ts", "/index.tsx", "/index.js", "/index.jsx"];

/// The relative specifiers, without their quotes.
pub fn relative(text: &str) -> impl Iterator<Item = Span> {
    memchr::memmem::find_iter(text.as_bytes(), "./").filter_map(|at| {
        let start = at - usize::from(text[..at].ends_with('.'));
        let before = text[..start].strip_suffix(['"', '\''])?;
        let quote = char::from(text.as_bytes()[before.len()]);
        let before = before.trim_end();
        let before = before.strip_suffix('(').unwrap_or(before).trim_end();
        ["from", "import", "require"].iter().find(|it| before.ends_with(*it))?;
        let end = at + text[at..].find([quote, '\n'])?;
        text[end..].starts_with(quote).then(|| Span::new(start, end))
    })
}

pub fn of_pipe_files(text: &str) -> impl Iterator<Item = Span> {
    relative(text)
        .filter(|it| [".pipe", ".tpipe"].iter().any(|end| text[it.range()].ends_with(end)))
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
