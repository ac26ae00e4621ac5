//! What a character means to the text beside it.

use super::Span;

/// Whether it can be part of a name, a keyword or a number.
pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

/// Whether a line that begins so would be read as more of the expression above it.
pub fn continues_expression(text: &str) -> bool {
    text.starts_with(['(', '[', '`', '+', '-', '*', '/', '%', '^', '<'])
}

/// Where `word` stands in `text`, and is no part of a longer one.
pub fn word_spans<'t>(text: &'t str, word: &'t str) -> impl Iterator<Item = Span> + 't {
    let all = memchr::memmem::find_iter(text.as_bytes(), word).filter(|_| !word.is_empty());
    all.map(|at| Span::new(at, at + word.len())).filter(|it| {
        !text[..it.start].ends_with(is_in_word) && !text[it.end..].starts_with(is_in_word)
    })
}

/// The word that touches `offset`, which may be empty.
pub fn word_at(text: &str, offset: usize) -> &str {
    let start = text[..offset].trim_end_matches(is_in_word).len();
    &text[start..text.len() - text[offset..].trim_start_matches(is_in_word).len()]
}
