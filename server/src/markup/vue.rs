//! A Vue file is a list of blocks, and only the template has elements in it.

use super::{
    Outline, after, find, next_mark,
    tag::{Braces, Tag},
};
use crate::text::Span;

pub fn outline(text: &str) -> Outline {
    let (mut outline, mut at) = (Outline::default(), 0);
    while let Some(start) = next_mark(text, at) {
        at = match Tag::at(text, start, Braces::Text) {
            _ if text[start..].starts_with("<!--") => after(text, start + 2, "-->"),
            Some(tag) if !tag.opens() => tag.end,
            Some(tag) => block(text, &tag, &mut outline),
            None => start + 1,
        };
    }
    outline
}

/// Returns where the block ends.
fn block(text: &str, tag: &Tag, outline: &mut Outline) -> usize {
    if tag.is("template") && matches!(tag.attribute("lang"), None | Some("" | "html")) {
        return template(text, tag.end, outline);
    }
    let content = tag.raw_content();
    if tag.is("script") && tag.attribute("src").is_none() {
        outline.add_script(text, tag, content);
    } else if tag.is("template") {
        interpolations(text, content, outline);
    }
    content.end
}

fn template(text: &str, mut at: usize, outline: &mut Outline) -> usize {
    let mut depth = 0;
    // An interpolation that is never closed is text.
    let last_closer = text.rfind("}}").unwrap_or_default();
    while let Some(start) = next_mark(text, at) {
        at = match Tag::at(text, start, Braces::Text) {
            _ if text[start..].starts_with("<!--") => after(text, start + 2, "-->"),
            _ if text[start..].starts_with("{{") && start < last_closer => {
                interpolation(text, start, outline)
            }
            Some(tag) if tag.is("template") && tag.is_closing && depth == 0 => return tag.end,
            Some(tag) if tag.attribute("v-pre").is_some() => end_of_element(text, &tag),
            Some(tag) => {
                if tag.is("template") {
                    depth += isize::from(tag.opens()) - isize::from(tag.is_closing);
                }
                element(text, &tag, outline)
            }
            None => start + 1,
        };
    }
    text.len()
}

/// Returns where tags can begin again.
fn element(text: &str, tag: &Tag, outline: &mut Outline) -> usize {
    for &(name, value) in &tag.attributes {
        if name.starts_with([':', '@', '#', '.']) || name.starts_with("v-") {
            outline.add_expression(text, value);
        }
    }
    if !tag.opens() || !matches!(tag.name, "script" | "style" | "textarea") {
        return tag.end;
    }
    let content = tag.raw_content();
    outline.add_inner_script(text, tag, content);
    if tag.is("textarea") {
        interpolations(text, content, outline);
    }
    content.end
}

fn end_of_element(text: &str, element: &Tag) -> usize {
    let (mut at, mut depth) = (element.end, isize::from(element.opens()));
    while let Some(start) = next_mark(text, at).filter(|_| depth > 0) {
        let tag = Tag::at(text, start, Braces::Text);
        at = tag.as_ref().map_or(start + 1, |it| it.end);
        if let Some(tag) = tag.filter(|it| it.is(element.name)) {
            depth += isize::from(tag.opens()) - isize::from(tag.is_closing);
        }
    }
    at
}

fn interpolations(text: &str, within: Span, outline: &mut Outline) {
    let text = &text[..within.end];
    let mut start = find(text, within.start, "{{");
    while start < text.len() {
        start = find(text, interpolation(text, start, outline), "{{");
    }
}

/// Vue ends it at the first `}}`, even one in a string.
fn interpolation(text: &str, start: usize, outline: &mut Outline) -> usize {
    let end = find(text, start + 2, "}}");
    outline.add_expression(text, Span::new(start + 2, end));
    end
}
