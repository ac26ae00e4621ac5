//! Puts a JavaScript parser's errors into the user's terms.

use oxc_diagnostics::OxcDiagnostic;

use crate::{
    diagnostics::{Cause, Code, Diagnostic, misplaced_decorator, missing_after, quoted},
    model::Model,
    syntax::{Field, Kind, Node},
    text::{Span, excerpt, is_in_word},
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
        .map(|it| excerpt(it, 400).trim_end_matches('.').to_owned())
        .map(|it| if it.ends_with(['?', '!']) { it } else { it + "." })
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
    // These speak of the mask, or of what `as` means in TypeScript.
    let misleads = ["Expected function body", "Expected `:`", "Type assertion"]
        .iter()
        .any(|it| error.message.starts_with(it));
    let statement = model.tree.covering(error.span).top_level_statement();
    let has_keyword =
        || statement.descendants().any(|it| it.is_token("def") || it.is_token("composite"));
    if error.message.starts_with("Type assertion") && statement.has_pipe_syntax() {
        return reworded(error.span, "Expected one name after `as`.".to_owned());
    }
    if misleads
        && has_keyword()
        && let Some(better) = of_unparsed_construct(statement)
    {
        return better;
    }
    let Some(previous) = model.tree.token_before(error.span.start) else { return error };
    let (token, found) = (previous.text(), &model.text()[error.span.range()]);
    let is_at_end = model.text()[error.span.start..].trim().is_empty();
    let is_unexpected = error.message.starts_with("Unexpected `") || is_at_end;
    if let Some(better) = of_missing_topic(model, previous, error.span) {
        return better;
    }
    match token {
        _ if previous.is(Kind::PrivateName) && error.message.starts_with("Expected `in`") => {
            let (name, property) = (quoted(token), quoted(&format!("#.{}", &token[1..])));
            reworded(
                previous.span(),
                format!("{name} is a private name. For a property of the topic, write {property}."),
            )
            .caused_by(Cause::PrivateNameForProperty)
        }
        _ if !is_unexpected || !matches!(previous.kind(), Kind::Token | Kind::OptionalChain) => {
            error
        }
        "|>" | "." | "?." => missing_after(previous),
        _ if is_at_end && !error.related.is_empty() => error,
        _ if is_at_end => reworded(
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

/// For what the grammar reads and JavaScript does not.
pub fn of_refused(model: &Model, error: Diagnostic) -> Diagnostic {
    let token = model.tree.covering(error.span);
    let decorator = token.parent().filter(|_| token.is_token("@"));
    match decorator.filter(|it| it.parent_kind() == Kind::Method) {
        Some(it) => Diagnostic::new(Code::UnsupportedSyntax, it.span(), misplaced_decorator()),
        None => {
            let previous =
                model.tree.token_before(error.span.start).filter(|_| token.is_token("."));
            previous.and_then(|it| of_missing_topic(model, it, error.span)).unwrap_or(error)
        }
    }
}

/// oxc marks the closing tag, but people change the opening one first. So that is marked, unless
/// only its name looks right.
pub fn of_mismatched_tags(model: &Model, error: Diagnostic) -> Diagnostic {
    let tags = || {
        error.message.starts_with("Expected corresponding").then_some(())?;
        let closing = model.tree.covering(error.span).ancestors().find(|it| it.is(Kind::JsxTag))?;
        Some((closing.parent()?.child_at(0)?, closing.operands().next()?))
    };
    let Some((opening, closing_name)) = tags() else { return error };
    let name = opening.child(Field::Name);
    if name.is_some_and(|it| is_likely_tag(it.text())) && !is_likely_tag(closing_name.text()) {
        return error;
    }
    let message = format!(
        "This tag is closed by {}. Give both the same name.",
        quoted(&format!("</{}>", closing_name.text()))
    );
    Diagnostic::new(Code::Syntax, name.unwrap_or(opening).span(), message)
        .with_related(closing_name.span(), "it is closed here")
}

fn is_likely_tag(name: &str) -> bool {
    const COMMON: &str = "a article aside b button code dialog div em fieldset figure footer form h1 h2 \
                          h3 h4 header i label li main nav ol option p pre section select span strong \
                          svg table tbody td textarea th thead tr ul";
    name.starts_with(char::is_uppercase) || COMMON.split(' ').any(|it| it == name)
}

/// `x |> .trim()`, `x |> await .json()` and `x |> throw`, where `found` follows `previous`.
fn of_missing_topic(model: &Model, previous: Node, found: Span) -> Option<Diagnostic> {
    let topic = model.options.dialect.topic()?.text();
    let keyword = Some(previous).filter(|it| matches!(it.text(), "throw" | "await" | "typeof"));
    let separator = keyword.map_or(Some(previous), |it| model.tree.token_before(it.span().start));
    separator.filter(|it| it.is_token("|>"))?;
    let rest = &model.text()[found.start..];
    let prefix = keyword.map_or(String::new(), |it| format!("{} ", it.text()));
    let Some(property) = rest.strip_prefix('.').or(rest.strip_prefix("?.")) else {
        let message = format!("`{}` needs a value. Write `{prefix}{topic}`.", keyword?.text());
        return Some(Diagnostic::new(Code::Syntax, previous.span(), message));
    };
    let after_name = property.trim_start_matches(is_in_word);
    (after_name.len() < property.len()).then_some(())?;
    let link = &rest[..rest.len() - after_name.strip_prefix("()").unwrap_or(after_name).len()];
    let dot = &rest[..rest.len() - property.len()];
    let message =
        format!("Nothing stands before `{dot}`. Write the topic: `{prefix}{topic}{link}`.");
    Some(Diagnostic::new(Code::Syntax, Span::new(0, dot.len()).shifted(found.start), message))
}

/// The first place in Pipe's own syntax that the grammar cannot read.
pub fn of_unparsed_construct(root: Node) -> Option<Diagnostic> {
    let is_innermost = |it: &Node| it.is_unparsed() && !it.children().any(Node::is_unparsed);
    let is_pipes = |it: &Node| {
        it.statement().descendants().any(|it| it.kind().is_pipe_syntax() || it.is_token("def"))
    };
    let place = root.descendants_where(Node::is_unparsed).filter(is_innermost).find(is_pipes)?;
    let mut tokens = place.descendants().filter(|it| it.is_leaf() && !it.span().is_empty());
    // What parsed as an expression is not the culprit.
    let stray = place.children().rfind(|it| matches!(it.kind(), Kind::Token | Kind::Topic));
    let token = tokens.clone().find(|it| it.is_token("if")).or(stray).or_else(|| tokens.next());
    let token = token.or_else(|| root.tree().token_before(place.span().start))?;
    let is_in = |kind| token.ancestors().any(|it| it.is(kind));
    let message = match token.text() {
        _ if is_in(Kind::Composite) && is_in(Kind::Parameters) && !is_in(Kind::Block) => {
            "A composite's parameter is a kind and a name, as in `expression $e`. The other kinds \
             are `type`, `function`, `attribute` and `operator`."
                .to_owned()
        }
        "if" => {
            "A conditional stage is `A if test else B`, with a JavaScript expression as the test."
                .to_owned()
        }
        topic if token.is(Kind::Topic) => {
            format!("The topic `{topic}` cannot stand here: it is a value, not a name.")
        }
        text if place.span().is_empty() => format!("Something is missing after {}.", quoted(text)),
        text => format!("Unexpected {}.", quoted(text)),
    };
    Some(Diagnostic::new(Code::Syntax, token.span(), message))
}

fn misspelled_optional_chain(text: &str, error: Span) -> Option<Span> {
    let start = error.start.checked_sub(2)?;
    text.get(start..)?.starts_with("??.").then(|| Span::new(start, start + 3))
}
