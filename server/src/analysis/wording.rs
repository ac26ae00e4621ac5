//! Puts a JavaScript parser's errors into the user's terms.

use oxc_diagnostics::OxcDiagnostic;

use crate::{
    diagnostics::{Code, Diagnostic, missing_after, quoted},
    model::Model,
    syntax::Kind,
    text::{Span, excerpt},
};

/// `lowered` is the text that oxc marked, and `written` what the user has in its place.
pub fn of_javascript(error: &OxcDiagnostic, lowered: &str, written: &str) -> String {
    let found = if written.is_empty() { "the end of the file".to_owned() } else { quoted(written) };
    let message = match error.message.split_once(" but found ") {
        _ if error.message == "Unexpected token" && written.is_empty() => {
            "The file ends too early".to_owned()
        }
        _ if error.message == "Unexpected token" => format!("Unexpected {found}"),
        Some((expected, _)) if expected.starts_with("Expected `") => {
            format!("{expected} but found {found}")
        }
        _ if lowered != written && !lowered.is_empty() => {
            error.message.replace(&format!("`{lowered}`"), &found)
        }
        _ => error.message.to_string(),
    };
    let sentences = [Some(message.as_str()), error.help.as_deref()].into_iter().flatten();
    sentences
        .map(|it| format!("{}.", excerpt(it, 400).trim_end_matches('.')))
        .collect::<Vec<_>>()
        .join(" ")
}

/// oxc marks the empty place where a semicolon would do, which is seldom the remedy.
pub fn missing_semicolon(model: &Model, error: &OxcDiagnostic, at: Span) -> Option<Diagnostic> {
    let rest =
        model.text().get(at.end..).filter(|_| error.message.starts_with("Expected a semicolon"))?;
    let start = at.end + rest.len() - rest.trim_start().len();
    let token = model.tree.tokens_at(start).next().filter(|it| it.span().start == start)?;
    let message = format!(
        "Unexpected {}. Put an operator before it, or end the statement with `;`.",
        quoted(token.text())
    );
    Some(Diagnostic::new(Code::Syntax, token.span(), message))
}

/// Says what is missing, where the parser only says what it met instead.
pub fn of_unparsed(model: &Model, error: Diagnostic) -> Diagnostic {
    let reworded = |span, message: String| Diagnostic::new(Code::Syntax, span, message);
    if let Some(span) = misspelled_optional_chain(model.text(), error.span) {
        return reworded(
            span,
            "There is no `??.` operator. Write `?.` for an optional property.".to_owned(),
        );
    }
    let Some(previous) = model.tree.token_before(error.span.start) else { return error };
    let (token, found) = (previous.text(), &model.text()[error.span.range()]);
    let is_unexpected = error.message.starts_with("Unexpected `") || found.is_empty();
    match token {
        _ if previous.is(Kind::PrivateName) && error.message.starts_with("Expected `in`") => {
            let (name, property) = (quoted(token), quoted(&format!("#.{}", &token[1..])));
            reworded(
                previous.span(),
                format!("{name} is a private name. For a property of the topic, write {property}."),
            )
        }
        _ if !is_unexpected || !matches!(previous.kind(), Kind::Token | Kind::OptionalChain) => {
            error
        }
        "|>" | "." | "?." => missing_after(previous),
        _ if found.is_empty() && !error.related.is_empty() => error,
        _ if found.is_empty() => reworded(
            previous.span(),
            format!("The file ends after `{token}`. Finish the statement."),
        ),
        _ if token.ends_with(|it: char| "+-*/%&|^<>=?!~".contains(it)) => reworded(
            error.span,
            format!("Expected an expression after `{token}` but found {}.", quoted(found)),
        ),
        _ => error,
    }
}

fn misspelled_optional_chain(text: &str, error: Span) -> Option<Span> {
    let start = error.start.checked_sub(2)?;
    text.get(start..)?.starts_with("??.").then(|| Span::new(start, start + 3))
}
