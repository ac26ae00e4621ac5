//! Lets a test of the binary see what a bug in the analysis does.

use std::sync::LazyLock;

const VARIABLE: &str = "PIPE_LSP_PANIC_ON";

/// Panics if `text` holds the word that the environment names.
pub fn inject(text: &str) {
    static WORD: LazyLock<Option<String>> = LazyLock::new(|| std::env::var(VARIABLE).ok());
    if WORD.as_ref().is_some_and(|word| text.contains(word)) {
        panic!("{VARIABLE} asks for a panic");
    }
}
