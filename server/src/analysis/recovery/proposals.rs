//! The syntax of other proposals, where the grammar has no rule for it. Another tool may compile it,
//! so it is not called a mistake.

use super::{
    site::Site,
    tokens::{Pair, Role, Token},
};
use crate::{
    diagnostics::{self, Code, DO_EXPRESSION, Diagnostic},
    text::{Edit, Span},
};

/// An edit that makes JavaScript of the syntax at the stop, and what to say of it.
pub fn at_stop(site: &Site) -> Option<(Edit, Diagnostic)> {
    let (index, stop) = (site.stop_index(), site.stop());
    let back = |count: usize| site.tokens[index.checked_sub(count)?..].first().copied();
    let ahead = |token: Token| Token::after(site.text, token.span.end);
    let found = |marked: Span, edit: Edit, message: String| {
        Some((edit, Diagnostic::new(Code::UnsupportedSyntax, marked, message)))
    };
    let other = diagnostics::of_another_proposal;
    let previous = back(1)?;
    // What a `)` or `}` before the stop has closed.
    let group =
        site.layout.places[index - 1].opener.filter(|_| matches!(previous.role, Role::Closes(_)));
    let before_group = group.and_then(|it| site.tokens.get(it.checked_sub(1)?)).copied();
    let through_braces =
        |from: Token| Some(Span::new(from.span.start, end_of_braces(site.text, stop)?));

    match (previous.text, stop.text) {
        ("export", _) if stop.is_word() && is_export_from(site.text, stop) => {
            let name = stop.text;
            let remedy = format!("Write `export {{ default as {name} }} from`.");
            let list =
                if ahead(stop).text == "," { stop.span.cover(ahead(stop).span) } else { stop.span };
            let edit = site.replace(list, if list == stop.span { "{}" } else { "" });
            found(stop.span, edit, other(&format!("`export {name} from` is"), &remedy))
        }
        ("from", "\"" | "'") if back(2)?.text == "default" => {
            let message = other("`export default from` is", "Write `export { default } from`.");
            found(back(2)?.span, site.replace(back(2)?.span, "{}"), message)
        }
        ("#", "{") if previous.span.end == stop.span.start => {
            let message = other("A record, `#{…}`, is", "Write an object.");
            found(previous.span.cover(stop.span), site.replace(previous.span, ""), message)
        }
        ("async", "do") => {
            found(stop.span, site.replace(stop.span, "function* ()"), DO_EXPRESSION.to_owned())
        }
        ("function", ".") if ahead(stop).text == "sent" => {
            let span = previous.span.cover(ahead(stop).span);
            found(
                span,
                site.replace(span, "_"),
                other("`function.sent` is", "Use the value of a `yield`."),
            )
        }
        ("module", "{") if !site.options.grammar.has_types() => {
            let message = other("A `module` expression is", "Put the code in a file of its own.");
            found(previous.span, site.replace(through_braces(previous)?, "_"), message)
        }
        (")", "{") if before_group?.text == "match" => {
            let message = other("Pattern matching is", "Write a `switch` or a conditional.");
            found(before_group?.span, site.replace(through_braces(before_group?)?, "_"), message)
        }
        // At the start of a line, the grammar takes `do` for a loop after half-typed code.
        ("}", _) if before_group.is_some_and(|it| it.text == "do") && stop.text != "while" => {
            let keyword = before_group?.span;
            site.tokens.get(group?.checked_sub(2)?).filter(|it| it.text.is_empty())?;
            found(keyword, site.replace(keyword, "async function* ()"), DO_EXPRESSION.to_owned())
        }
        (_, "function" | "async" | "const" | "let") => {
            let name = before_group.filter(|_| site.pair_of(index - 1) == Some(Pair::Round));
            let start = name.unwrap_or(previous).span.start;
            let at =
                site.text[..start].trim_end_matches(|it| crate::text::is_in_word(it) || it == '.');
            let span = Span::new(at.strip_suffix('@')?.len(), previous.span.end);
            found(span, site.replace(span, ""), diagnostics::misplaced_decorator())
        }
        _ => None,
    }
}

fn is_export_from(text: &str, name: Token) -> bool {
    let next = Token::after(text, name.span.end);
    let after = Token::after(text, next.span.end).text;
    matches!((next.text, after), ("from", "\"" | "'") | (",", "{" | "*"))
}

/// By counting, which a trial then checks.
fn end_of_braces(text: &str, opener: Token) -> Option<usize> {
    let mut depth = 0;
    let mut braces = text[opener.span.start..].match_indices(['{', '}']);
    let (at, _) = braces.find(|&(_, brace)| {
        depth += if brace == "{" { 1 } else { -1 };
        depth == 0
    })?;
    Some(opener.span.start + at + 1)
}
