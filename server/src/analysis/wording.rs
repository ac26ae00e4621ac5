//! Puts a JavaScript parser's errors into the user's terms.

use oxc_diagnostics::OxcDiagnostic;

use crate::{
    diagnostics::{Code, Diagnostic, quoted},
    model::Model,
    syntax::{Kind, Node},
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

/// Says what is missing, at the token after which it is missing, where the parser only says what
/// it met instead.
pub fn of_unparsed(model: &Model, error: Diagnostic) -> Diagnostic {
    let Some(previous) = token_before(model, error.span.start) else { return error };
    let found = &model.text()[error.span.range()];
    let token = previous.text();
    let is_unexpected = error.message.starts_with("Unexpected `") || found.is_empty();
    let reworded = |span, message: String| Diagnostic::new(Code::Syntax, span, message);
    if let Some(span) = misspelled_optional_chain(model.text(), error.span) {
        return reworded(
            span,
            "There is no `??.` operator. Write `?.` for an optional property.".to_owned(),
        );
    }
    if let Some(diagnostic) = model
        .tree
        .root()
        .descendants_where(Node::is_broken)
        .find_map(|it| unfinished(model, it, error.span))
    {
        return diagnostic;
    }
    match token {
        _ if !is_unexpected || !previous.is(Kind::Token) && !previous.is(Kind::OptionalChain) => {
            error
        }
        "|>" => reworded(previous.span(), missing_after(previous)),
        "." | "?." => reworded(previous.span(), missing_after(previous)),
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

/// The grammar knows that a half-typed stage ends at its line, where JavaScript's reads on.
fn unfinished(model: &Model, node: Node, error: Span) -> Option<Diagnostic> {
    if !node.is(Kind::Unfinished) || node.span().start > error.start {
        return None;
    }
    let open = node
        .parent()
        .and_then(|it| it.token("("))
        .filter(|_| node.parent_kind() == Kind::Arguments);
    let (token, message) = match open {
        Some(open) => (open, "This `(` is never closed. Add the `)`.".to_owned()),
        None => token_before(model, node.span().start).map(|it| (it, missing_after(it)))?,
    };
    Some(Diagnostic::new(Code::Syntax, token.span(), message))
}

fn missing_after(token: Node) -> String {
    match token.text() {
        separator @ ("|>" | "|") => {
            format!("Expected a stage after `{separator}`. Write one, or remove the `{separator}`.")
        }
        "=" => "Expected the first stage of this `def` after `=`. Its topic is `$$`.".to_owned(),
        dot => format!("Expected a property name after `{dot}`."),
    }
}

fn misspelled_optional_chain(text: &str, error: Span) -> Option<Span> {
    let start = error.start.checked_sub(2)?;
    text.get(start..)?.starts_with("??.").then(|| Span::new(start, start + 3))
}

fn token_before(model: &Model, offset: usize) -> Option<Node<'_>> {
    let mut pending = vec![model.tree.root()];
    while let Some(node) = pending.pop() {
        if node.is_leaf() && !node.span().is_empty() && node.span().end <= offset {
            return Some(node);
        }
        pending.extend(node.children().take_while(|it| it.span().start < offset));
    }
    None
}
