//! What a character means to the text beside it.

/// Whether it can be part of a name, a keyword or a number.
pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

/// Whether a line that begins so would be read as more of the expression above it.
pub fn continues_expression(text: &str) -> bool {
    text.starts_with(['(', '[', '`', '+', '-', '*', '/', '%', '^', '<'])
}
