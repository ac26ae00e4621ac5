//! Finds the imports of `.pipe` files by text, so that it works on TypeScript files too.

use crate::text::Span;

/// The relative specifiers that end in `.pipe`, without their quotes.
pub fn of_pipe_files(text: &str) -> impl Iterator<Item = Span> {
    memchr::memmem::find_iter(text.as_bytes(), ".pipe").filter_map(|at| {
        let end = at + ".pipe".len();
        let quote = text[end..].chars().next().filter(|it| matches!(it, '"' | '\''))?;
        let start = text[..at].rfind([quote, '\n'])? + 1;
        let before = text[..start - 1].trim_end();
        let before = before.strip_suffix('(').unwrap_or(before).trim_end();
        let is_import = ["from", "import", "require"].iter().any(|it| before.ends_with(it));
        (is_import && text[start..].starts_with('.')).then(|| Span::new(start, end))
    })
}
