//! The tokens up to the place where a parse stopped, and the lines that they stand on.

use crate::{
    syntax::{Kind, Node, Tree},
    text::{Span, is_in_word},
};

/// On a longer line, layout says nothing, and looking for its ends would be quadratic.
const LONGEST_LINE: usize = 400;

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub span: Span,
    pub text: &'t str,
    pub role: Role<'t>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role<'t> {
    Opens(Pair<'t>),
    /// With no text where the grammar has found a call left open.
    Closes(Pair<'t>),
    /// Part of a string, a template or a regular expression.
    Literal,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pair<'t> {
    Round,
    Square,
    Curly,
    Quotes(&'t str),
    /// A JSX element of this name.
    Element(&'t str),
}

impl<'t> Pair<'t> {
    pub fn opener(self) -> String {
        match self {
            Self::Round => "(".into(),
            Self::Square => "[".into(),
            Self::Curly => "{".into(),
            Self::Quotes(quote) => quote.into(),
            Self::Element(name) => format!("<{name}>"),
        }
    }

    pub fn closer(self) -> String {
        match self {
            Self::Round => ")".into(),
            Self::Square => "]".into(),
            Self::Curly => "}".into(),
            Self::Quotes(quote) => quote.into(),
            Self::Element(name) => format!("</{name}>"),
        }
    }
}

impl<'t> Token<'t> {
    /// The token at or after `offset`, read without its context. It is empty at the end of the text.
    pub fn after(text: &'t str, offset: usize) -> Self {
        const LONG: [&str; 18] = [
            "===", "!==", "...", "=>", "|>", "?.", "??", "&&", "||", "==", "!=", "<=", ">=", "++",
            "--", "->", "</", "/>",
        ];
        let rest = text[offset..].trim_start();
        let word = rest.len() - rest.trim_start_matches(is_in_word).len();
        let length = match LONG.iter().find(|it| rest.starts_with(**it)) {
            Some(long) => long.len(),
            None => word.max(rest.chars().next().map_or(0, char::len_utf8)),
        };
        let span = Span::new(0, length).shifted(text.len() - rest.len());
        Self { span, text: &rest[..length], role: role_of_bracket(&rest[..length]) }
    }

    pub fn is_word(self) -> bool {
        self.text.starts_with(is_in_word)
    }

    /// Whether an operator could follow.
    pub fn may_end_operand(self) -> bool {
        let ends = |it| is_in_word(it) || "#%^@/>!".contains(it);
        matches!(self.role, Role::Closes(_))
            || (self.text.ends_with(ends) && !matches!(self.text, "=>" | "|>"))
    }
}

fn role_of_bracket(text: &str) -> Role<'static> {
    match text {
        "(" => Role::Opens(Pair::Round),
        "[" => Role::Opens(Pair::Square),
        "{" | "${" => Role::Opens(Pair::Curly),
        ")" => Role::Closes(Pair::Round),
        "]" => Role::Closes(Pair::Square),
        "}" => Role::Closes(Pair::Curly),
        _ => Role::Other,
    }
}

/// The tokens of `tree`, as parts of `text`, which begins with the tree's own.
pub fn tokens_of<'t>(tree: &Tree, text: &'t str) -> Vec<Token<'t>> {
    let (mut tokens, mut open) = (Vec::new(), Vec::new());
    for node in tree.root().descendants().filter(|it| it.is_leaf() && !it.is(Kind::Program)) {
        let mut span = node.span();
        if node.is(Kind::JsxText) {
            span.start = span.end - node.text().trim_start().len();
            span.end = span.start + node.text().trim().len();
        }
        let role = role_of(node, text, open.last().copied());
        if span.is_empty() && !node.is(Kind::Unfinished) {
            continue;
        }
        match role {
            Role::Opens(pair) => open.push(pair),
            Role::Closes(_) => drop(open.pop()),
            _ => {}
        }
        tokens.push(Token { span, text: &text[span.range()], role });
    }
    tokens
}

fn role_of<'t>(node: Node, text: &'t str, innermost: Option<Pair>) -> Role<'t> {
    let written = |node: Node| &text[node.span().range()];
    let element = || {
        let name = node.next_sibling().filter(|it| !it.is(Kind::Token));
        Pair::Element(name.map_or("", written))
    };
    match (node.kind(), written(node)) {
        (Kind::Unfinished, _) if node.parent_kind() == Kind::Arguments => Role::Closes(Pair::Round),
        (Kind::StringFragment | Kind::Escape, _) => Role::Literal,
        (Kind::Token, quote @ ("`" | "'" | "\"")) if innermost == Some(Pair::Quotes(quote)) => {
            Role::Closes(Pair::Quotes(quote))
        }
        (Kind::Token, quote @ ("`" | "'" | "\"")) => Role::Opens(Pair::Quotes(quote)),
        (Kind::Token, "<") if node.parent_kind() == Kind::JsxTag => Role::Opens(element()),
        (Kind::Token, "</") if node.parent_kind() == Kind::JsxTag => Role::Closes(element()),
        (Kind::Token, bracket) => role_of_bracket(bracket),
        _ => Role::Other,
    }
}

/// The line that holds `offset`, without its line break, or of a very long one the part nearby.
pub fn line_around(text: &str, offset: usize) -> Span {
    let first = text.ceil_char_boundary(offset.saturating_sub(LONGEST_LINE));
    let last = text.floor_char_boundary(offset + LONGEST_LINE);
    Span::new(
        text[first..offset].rfind(['\n', '\r']).map_or(first, |at| first + at + 1),
        text[offset..last].find(['\n', '\r']).map_or(last, |at| offset + at),
    )
}

/// The blanks before `offset`, if nothing else is before it on its line.
pub fn indentation_before(text: &str, offset: usize) -> Option<&str> {
    let code = text[..offset].trim_end_matches([' ', '\t']);
    (code.is_empty() || code.ends_with(['\n', '\r'])).then(|| &text[code.len()..offset])
}

pub fn lines_between(text: &str, one: usize, other: usize) -> usize {
    crate::text::line_breaks(&text[one.min(other)..one.max(other)]).count()
}
