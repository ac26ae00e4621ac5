//! A Svelte file is markup, and a script is the component's own if nothing is open around it.

use super::{
    Outline, after, code, next_mark,
    tag::{Braces, Tag},
};
use crate::{syntax::Grammar, text::Span};

/// Stands for `{#if}` and the like among the open elements.
const BLOCK: &str = "#";
/// These end an open `<p>`.
const AFTER_PARAGRAPH: &str = "address article aside blockquote div dl fieldset footer form h1 h2 \
    h3 h4 h5 h6 header hgroup hr main menu nav ol p pre section table ul";
/// How far a closing tag looks for its element, so that stray ones cost little.
const MOST_LEFT_OPEN: usize = 256;

pub fn outline(text: &str) -> Outline {
    let mut reader = Reader { text, open: Vec::new(), outline: Outline::default() };
    let mut at = 0;
    while let Some(start) = next_mark(text, at) {
        at = match Tag::at(text, start, Braces::Code) {
            _ if text[start..].starts_with("<!--") => after(text, start + 4, "-->"),
            _ if text[start..].starts_with('{') => reader.braces(start + 1),
            Some(tag) => reader.tag(&tag),
            None => start + 1,
        };
    }
    let mut outline = reader.outline;
    // Svelte reads the whole component as TypeScript, if one script is.
    if outline.scripts.iter().any(|&(_, grammar)| grammar == Grammar::TypeScript) {
        outline.scripts.iter_mut().for_each(|(_, grammar)| *grammar = Grammar::TypeScript);
    }
    outline
}

/// Each method returns where to go on.
struct Reader<'t> {
    text: &'t str,
    open: Vec<&'t str>,
    outline: Outline,
}

impl<'t> Reader<'t> {
    fn braces(&mut self, start: usize) -> usize {
        match self.text[start..].trim_start().as_bytes() {
            [b'/', b'a'..=b'z', ..] => {
                self.close(BLOCK);
                return after(self.text, start, "}");
            }
            [b'#', ..] => self.open.push(BLOCK),
            _ => {}
        }
        let end = code::closing_brace(self.text, start);
        self.outline.add_expression(self.text, Span::new(start, end));
        end
    }

    fn tag(&mut self, tag: &Tag<'t>) -> usize {
        tag.expressions.iter().for_each(|&it| self.outline.add_expression(self.text, it));
        if tag.is_closing {
            self.close(tag.name);
        } else if AFTER_PARAGRAPH.split(' ').any(|it| tag.is(it)) {
            self.open.pop_if(|it| *it == "p");
        }
        if !tag.opens() {
            return tag.end;
        }
        let is_top_level = self.open.is_empty();
        self.open.push(tag.name);
        if !matches!(tag.name, "script" | "style" | "textarea") {
            return tag.end;
        }
        let content = tag.raw_content();
        if tag.is("textarea") {
            let (text, mut at) = (&self.text[..content.end], content.start);
            while at < text.len() {
                let start = after(text, at, "{");
                at = code::closing_brace(text, start);
                self.outline.add_expression(text, Span::new(start, at));
            }
        } else if is_top_level && tag.is("script") {
            self.outline.add_script(self.text, tag, content);
        } else {
            self.outline.add_inner_script(self.text, tag, content);
        }
        content.end
    }

    fn close(&mut self, name: &str) {
        if let Some(inside) = self.open.iter().rev().take(MOST_LEFT_OPEN).position(|it| *it == name)
        {
            self.open.truncate(self.open.len() - inside - 1);
        }
    }
}
