//! One tag of HTML, or of a language like it.

use super::{code, find};
use crate::{syntax::Grammar, text::Span};

/// What `{` means in a tag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Braces {
    Text,
    Code,
}

pub struct Tag<'t> {
    text: &'t str,
    pub name: &'t str,
    pub is_closing: bool,
    pub is_self_closing: bool,
    /// Each name with its value, without the quotes.
    pub attributes: Vec<(&'t str, Span)>,
    /// What stands in braces.
    pub expressions: Vec<Span>,
    pub end: usize,
}

impl<'t> Tag<'t> {
    /// `None` if no tag begins at `start`.
    pub fn at(text: &'t str, start: usize, braces: Braces) -> Option<Self> {
        let rest = text[start..].strip_prefix('<')?;
        let is_closing = rest.starts_with('/');
        let end = start + 1 + usize::from(is_closing);
        text[end..].starts_with(char::is_alphabetic).then_some(())?;
        let (name, is_self_closing, attributes, expressions) = Default::default();
        let mut tag =
            Self { text, name, is_closing, is_self_closing, attributes, expressions, end };
        tag.name = &text[tag.read(Braces::Text, |rest| ends_word(rest) || rest[0] == b'/').range()];
        // As in `generics="T extends { id: string }"`.
        tag.read_attributes(if tag.is("script") || tag.is("style") {
            Braces::Text
        } else {
            braces
        });
        Some(tag)
    }

    fn read_attributes(&mut self, braces: Braces) {
        let text = self.text;
        loop {
            self.skip_space();
            match text.as_bytes()[self.end..] {
                [] => return,
                [b'>', ..] | [b'/', b'>', ..] => {
                    self.is_self_closing = text[self.end..].starts_with('/');
                    self.end += 1 + usize::from(self.is_self_closing);
                    return;
                }
                [b'/', b'/', ..] if braces == Braces::Code => self.end = find(text, self.end, "\n"),
                [b'/', b'*', ..] if braces == Braces::Code => self.end = find(text, self.end, "*/"),
                _ => {
                    let name = self.read(braces, |rest| ends_word(rest) || rest[0] == b'=');
                    self.skip_space();
                    let value = self.read_value(braces);
                    self.attributes.push((&text[name.range()], value));
                }
            }
        }
    }

    fn read_value(&mut self, braces: Braces) -> Span {
        if !self.text[self.end..].starts_with('=') {
            return Span::empty(self.end);
        }
        self.end += 1;
        self.skip_space();
        let Some(&quote @ (b'"' | b'\'')) = self.text.as_bytes().get(self.end) else {
            return self.read(braces, ends_word);
        };
        self.end += 1;
        let value = self.read(braces, |rest| rest[0] == quote);
        self.end = (self.end + 1).min(self.text.len());
        value
    }

    fn skip_space(&mut self) {
        self.read(Braces::Text, |rest| !rest[0].is_ascii_whitespace());
    }

    fn read(&mut self, braces: Braces, stops: impl Fn(&[u8]) -> bool) -> Span {
        let (start, bytes) = (self.end, self.text.as_bytes());
        while self.end < bytes.len() && !stops(&bytes[self.end..]) {
            if braces == Braces::Code && bytes[self.end] == b'{' {
                let closer = code::closing_brace(self.text, self.end + 1);
                self.expressions.push(Span::new(self.end + 1, closer));
                self.end = closer;
            }
            self.end = (self.end + 1).min(bytes.len());
        }
        Span::new(start, self.end)
    }

    /// Exactly: `<Script>` is a component.
    pub fn is(&self, name: &str) -> bool {
        self.name == name
    }

    pub fn opens(&self) -> bool {
        const VOID: &str = "area base br col embed hr img input link meta param source track wbr";
        !self.is_closing && !self.is_self_closing && !VOID.split(' ').any(|it| self.is(it))
    }

    pub fn attribute(&self, name: &str) -> Option<&'t str> {
        let (_, value) = self.attributes.iter().find(|(it, _)| it.eq_ignore_ascii_case(name))?;
        Some(&self.text[value.range()])
    }

    /// All up to the closing tag, for an element that holds no others.
    pub fn raw_content(&self) -> Span {
        let closes = |&at: &usize| {
            let rest = &self.text.as_bytes()[at + 2..];
            rest.split_at_checked(self.name.len()).is_some_and(|(name, rest)| {
                name.eq_ignore_ascii_case(self.name.as_bytes()) && ends_word(rest)
            })
        };
        let closers = memchr::memmem::find_iter(&self.text.as_bytes()[self.end..], "</");
        let end = closers.map(|at| self.end + at).find(closes);
        Span::new(self.end, end.unwrap_or(self.text.len()))
    }

    /// Of a script, by its `type` or its `lang`.
    pub fn language(&self) -> Option<&'t str> {
        let media_type = self.attribute("type").filter(|it| !matches!(*it, "" | "module"));
        let subtype = media_type.and_then(|it| it.split(';').next()?.trim().rsplit('/').next());
        let lang = self.attribute("lang").filter(|it| !it.is_empty());
        subtype.filter(|it| lang.is_none() || !it.ends_with("script")).or(lang)
    }

    /// `None` for a script that is data, or in another language.
    pub fn grammar(&self) -> Option<Grammar> {
        match self.language().unwrap_or("js").to_ascii_lowercase().as_str() {
            "js" | "jsx" | "javascript" | "ecmascript" | "babel" => Some(Grammar::JavaScript),
            "ts" | "typescript" => Some(Grammar::TypeScript),
            "tsx" => Some(Grammar::Tsx),
            _ => None,
        }
    }
}

fn ends_word(rest: &[u8]) -> bool {
    matches!(rest, [] | [b'>', ..] | [b'/', b'>', ..]) || rest[0].is_ascii_whitespace()
}
