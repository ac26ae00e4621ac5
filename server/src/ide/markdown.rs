//! Puts the user's text into Markdown so that it stays text.

use crate::text::excerpt;

const MAX_BLOCK_BYTES: usize = 8 << 10;

pub fn inline(text: &str) -> String {
    let text = excerpt(text, 80);
    let fence = "`".repeat(longest_run_of_backticks(&text) + 1);
    let padding = if text.contains('`') { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}

pub fn block(language: &str, code: &str) -> String {
    let shown = &code[..code.floor_char_boundary(MAX_BLOCK_BYTES)];
    let cut = if shown.len() < code.len() { " …" } else { "" };
    let fence = "`".repeat(longest_run_of_backticks(shown).max(2) + 1);
    format!("{fence}{language}\n{}{cut}\n{fence}", dedent(shown))
}

fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}

/// Code cut from the middle of a file keeps the file's indentation on all lines but the first.
fn dedent(code: &str) -> String {
    let code = code.replace("\r\n", "\n").replace('\r', "\n");
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = code.lines().skip(1).filter(|line| !line.trim().is_empty());
    let closes =
        later.clone().last().is_some_and(|it| it.trim_start().starts_with([')', ']', '}']));
    let common = later.map(indent).min().unwrap_or(0).saturating_sub(if closes { 0 } else { 2 });
    let lines: Vec<_> = code.lines().map(|line| &line[indent(line).min(common)..]).collect();
    lines.join("\n")
}
