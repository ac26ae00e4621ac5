//! Tells code from its strings and comments, without parsing it.

use super::after;
use crate::text::{Span, is_in_word};

/// A `/` that nothing closes within this many bytes divides, so that many of them cost little.
const LONGEST_PATTERN: usize = 1024;

/// The first `|>` that is an operator.
pub fn first_pipe(text: &str, span: Span) -> Option<Span> {
    let mut marks = Marks::new(&text[..span.end], span.start);
    marks.find(|&at| text.as_bytes()[at] == b'|').map(|at| Span::new(at, at + 2))
}

/// The place of the `}` that ends the expression at `start`, or the end of the text.
pub fn closing_brace(text: &str, start: usize) -> usize {
    Marks::new(text, start).find(|&at| text.as_bytes()[at] == b'}').unwrap_or(text.len())
}

pub fn first_pipe_in_coffee(text: &str, span: Span) -> Option<Span> {
    let (text, mut at) = (&text[..span.end], span.start);
    while at < text.len() {
        at = match text.as_bytes()[at..] {
            [b'|', b'>', ..] => return Some(Span::new(at, at + 2)),
            [b'#', b'#', b'#', next, ..] if next != b'#' => after(text, at + 3, "###"),
            [b'\\', ..] => at + 2,
            [b'#', ..] => after(text, at, "\n"),
            [first @ (b'"' | b'\'' | b'/'), second, third, ..] if [second, third] == [first; 2] => {
                after(text, at + 3, &text[at..at + 3])
            }
            [quote @ (b'"' | b'\''), ..] => end_of_literal(text, at, quote).unwrap_or(at + 1),
            [b'/', ..] if begins_operand(&text[..at]) => {
                end_of_literal(text, at, b'/').unwrap_or(at + 1)
            }
            _ => at + 1,
        };
    }
    None
}

/// The place of each `|>`, and of each `}` that closes nothing.
struct Marks<'t> {
    text: &'t str,
    start: usize,
    at: usize,
    /// The `{` and the backticks that are open.
    open: Vec<u8>,
}

impl<'t> Marks<'t> {
    fn new(text: &'t str, start: usize) -> Self {
        Self { text, start, at: start, open: Vec::new() }
    }
}

impl Iterator for Marks<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let text = self.text;
        while self.at < text.len() {
            let at = self.at;
            self.at += 1;
            match (self.open.last(), &text.as_bytes()[at..]) {
                (_, [b'\\', ..]) => self.at += 1,
                (Some(b'`'), [b'$', b'{', ..]) => {
                    self.open.push(b'{');
                    self.at += 1;
                }
                (Some(b'`'), [b'`', ..]) | (Some(b'{'), [b'}', ..]) => {
                    self.open.pop();
                }
                (Some(b'`'), _) => {}
                (_, [b'|', b'>', ..] | [b'}', ..]) => return Some(at),
                (_, &[opener @ (b'{' | b'`'), ..]) => self.open.push(opener),
                (_, [b'/', b'/', ..]) => self.at = after(text, at, "\n"),
                (_, [b'/', b'*', ..]) => self.at = after(text, at + 2, "*/"),
                (_, [b'/', ..]) if !begins_operand(&text[self.start..at]) => {}
                (_, &[quote @ (b'"' | b'\'' | b'/'), ..]) => {
                    self.at = end_of_literal(text, at, quote).unwrap_or(self.at);
                }
                _ => {}
            }
        }
        None
    }
}

/// Whether a `/` after this code begins a regular expression.
fn begins_operand(before: &str) -> bool {
    let before = before.trim_end();
    match &before[before.trim_end_matches(is_in_word).len()..] {
        "" => {
            !before.ends_with([')', ']', '}', '"', '\'', '`', '<', '#', '%'])
                && !before.ends_with("++")
                && !before.ends_with("--")
                && !before.strip_suffix('!').is_some_and(|it| it.ends_with(is_in_word))
        }
        word => matches!(word, "return" | "typeof" | "case" | "in" | "of" | "if" | "await"),
    }
}

/// The place after a string or a regular expression, if it ends on its line.
fn end_of_literal(text: &str, start: usize, quote: u8) -> Option<usize> {
    let (mut at, mut is_in_class) = (start + 1, false);
    loop {
        match text.as_bytes().get(at..)? {
            [] | [b'\n', ..] => return None,
            _ if quote == b'/' && at - start > LONGEST_PATTERN => return None,
            [b'\\', b'\r', b'\n', ..] => at += 2,
            [b'\\', ..] => at += 1,
            [bracket @ (b'[' | b']'), ..] if quote == b'/' => is_in_class = *bracket == b'[',
            [byte, ..] if *byte == quote && !is_in_class => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
}
