//! Kinds of file that can hold JavaScript, and that Pipe does not read.

use std::path::Path;

use super::{
    after, code, find, next_mark,
    tag::{Braces, Tag},
};
use crate::text::{BYTE_ORDER_MARK, Span};

/// Prose is not among them, nor is a language with a `|>` of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Html,
    Astro,
    Mdx,
    Coffee,
    /// JavaScript or TypeScript under another name, or with additions.
    Script,
}

impl Foreign {
    pub fn of(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "html" | "htm" | "xhtml" | "riot" => Self::Html,
            "astro" => Self::Astro,
            "mdx" => Self::Mdx,
            "coffee" | "cjsx" => Self::Coffee,
            "es6" | "jsm" | "gjs" | "gts" => Self::Script,
            _ => return None,
        })
    }

    /// Whether a `|>` stands in its code.
    pub fn has_pipe(self, text: &str) -> bool {
        let text = text.trim_start_matches(BYTE_ORDER_MARK);
        match self {
            Self::Html => in_markup(text, Braces::Text),
            Self::Astro => match text.trim_start().strip_prefix("---") {
                Some(rest) => {
                    let (script, markup) = rest.split_at(find(rest, 0, "\n---"));
                    in_script(script) || in_markup(markup, Braces::Code)
                }
                None => in_markup(text, Braces::Code),
            },
            Self::Mdx => in_mdx(text),
            Self::Coffee => code::first_pipe_in_coffee(text, Span::new(0, text.len())).is_some(),
            Self::Script => in_script(text),
        }
    }
}

fn in_script(text: &str) -> bool {
    code::first_pipe(text, Span::new(0, text.len())).is_some()
}

fn in_markup(text: &str, braces: Braces) -> bool {
    let (mut at, mut pieces) = (0, Vec::new());
    while let Some(start) = next_mark(text, at) {
        at = match Tag::at(text, start, braces) {
            _ if text[start..].starts_with("<!--") => after(text, start + 2, "-->"),
            _ if text[start..].starts_with('{') && braces == Braces::Code => {
                let end = code::closing_brace(text, start + 1);
                pieces.push(Span::new(start + 1, end));
                end
            }
            Some(tag) => {
                let handlers = tag.attributes.iter().filter(|(name, _)| name.starts_with("on"));
                pieces.extend(handlers.map(|&(_, value)| value).chain(tag.expressions.clone()));
                let is = |name| tag.name.eq_ignore_ascii_case(name);
                let is_raw = is("script") || is("style") || tag.attribute("is:raw").is_some();
                let content = (is_raw && tag.opens()).then(|| tag.raw_content());
                pieces.extend(content.filter(|_| is("script") && tag.grammar().is_some()));
                content.map_or(tag.end, |it| it.end)
            }
            None => start + 1,
        };
    }
    pieces.into_iter().any(|it| code::first_pipe(text, it).is_some())
}

/// Code that a page only shows, in fences or backticks, is prose.
fn in_mdx(text: &str) -> bool {
    let (mut markup, mut modules) = (String::new(), String::new());
    let (mut fence, mut is_in_module) = (None, false);
    for line in text.split_inclusive('\n') {
        let content = line.trim_start_matches([' ', '\t', '>']);
        let marks = &content[..content.len() - content.trim_start_matches(['`', '~']).len()];
        // An export goes on past a blank line, while its lines are indented.
        is_in_module = line.starts_with("import ")
            || line.starts_with("export ")
            || (is_in_module && (!modules.ends_with("\n\n") || line.starts_with([' ', '\t', '}'])));
        match fence {
            Some(opening) => fence = fence.filter(|_| !marks.starts_with(opening)),
            None if marks.len() >= 3 => fence = Some(marks),
            None if is_in_module => modules.extend([line.trim_end(), "\n"]),
            None => markup.extend(line.replace("\\{", "").replace("``", "`").split('`').step_by(2)),
        }
    }
    in_script(&modules) || in_markup(&markup, Braces::Code)
}
