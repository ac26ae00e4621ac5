//! The one diagnostic for a repair.

use super::{
    site::Site,
    tokens::{Pair, Role, Token, line_around, lines_between},
    trials::Choice,
};
use crate::{
    analysis::{Analysis, javascript, wording},
    diagnostics::{Code, Diagnostic, quoted},
    text::{Edit, Span},
};

/// Further from the repair than this, the place where a parser stops is not that of the mistake.
const MOST_LINES_AWAY: usize = 1;

/// `None` where the code is valid, and only the grammar cannot read it.
pub fn explain(site: &Site, choice: &Choice) -> Option<Diagnostic> {
    let (edit, stop) = (&choice.edit, site.stop());
    let analysis = Analysis::new(site.text.into(), site.options).without_recovery();
    let model = analysis.model();
    let found = javascript::first_error(model)?.errors.pop()?;
    // oxc has read as far without the repair as the grammar has with it.
    if choice.next_stop.is_some_and(|it| found.span.start >= it && it > stop.span.start) {
        let statement = model.tree.covering(stop.span).statement();
        return wording::of_unparsed_construct(statement).map(|_| unexpected(site));
    }
    let is_near = |span: Span| {
        edit.span.touches(span.start)
            || lines_between(site.text, edit.span.start, span.start) <= MOST_LINES_AWAY
    };
    let ends_statement = |it: &&Token| it.text == ";" && it.span.end <= edit.span.start;
    let from = site.tokens.iter().rfind(ends_statement).map_or(0, |it| it.span.end);
    let statement = Span::new(from, Token::after(site.text, stop.span.end).span.start);
    // The end of this text, or of what the mask has added, is not that of the user's file.
    let is_about_end =
        ["The file ends", "the end of the file"].iter().any(|it| found.message.contains(it));
    let is_same_mistake = (stop.text.is_empty() || !is_about_end)
        && is_near(found.span)
        && statement.touches(found.span.start);
    let is_noticed_at_once = stop.span.start <= line_around(site.text, edit.span.end).end;
    if is_same_mistake && (is_noticed_at_once || found.is_about_types()) {
        return Some(found);
    }
    Some(of_brackets(site, edit).unwrap_or_else(|| match is_near(stop.span) {
        _ if is_same_mistake => found,
        true => unexpected(site),
        false => of_edit(site, edit),
    }))
}

fn error(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, message)
}

fn unexpected(site: &Site) -> Diagnostic {
    match (site.stop(), site.before(site.stop_index())) {
        (Token { text: "", .. }, Some(last)) => error(
            last.span,
            format!("The file ends after {}. Finish the statement.", quoted(last.text)),
        ),
        (stop, Some(last)) if last.text == "${" => error(
            stop.span,
            format!("Expected an expression after `${{` but found {}.", quoted(stop.text)),
        ),
        (stop, _) => error(stop.span, format!("Unexpected {}.", quoted(stop.text))),
    }
}

/// The number of the first token that `edit` removes, or of the one that it stands before.
fn token_at(site: &Site, edit: &Edit) -> usize {
    let after = site.tokens.partition_point(|it| it.span.end <= edit.span.start);
    after.min(site.stop_index())
}

/// For a repair that adds or removes a bracket, of which a parser knows only a later effect.
fn of_brackets(site: &Site, edit: &Edit) -> Option<Diagnostic> {
    let (index, added) = (token_at(site, edit), edit.text.trim());
    let token = site.tokens[index];
    if let Some(opener) = site.layout.places[index].opener
        && let Some(pair) = site.pair_of(opener)
        && added.starts_with(&pair.closer())
    {
        return unclosed(site, edit, site.tokens[opener].span, pair);
    }
    match token.role {
        _ if edit.span.is_empty() && added != "/" => None,
        Role::Opens(pair) => Some(never_closed(token.span, pair)),
        Role::Closes(pair) if index < site.stop_index() => Some(error(
            token.span,
            format!(
                "This `{}` closes too much. Remove it, or add its `{}`.",
                pair.closer(),
                pair.opener()
            ),
        )),
        _ if added == "/" => {
            let mut openers = site.layout.openers(index);
            let opener = openers.find(|&it| matches!(site.pair_of(it), Some(Pair::Element(_))))?;
            Some(never_closed(site.tokens[opener].span, site.pair_of(opener)?))
        }
        _ => None,
    }
}

/// `edit` adds the closer. In code over several lines, that is where it has been lost.
fn unclosed(site: &Site, edit: &Edit, opener: Span, pair: Pair) -> Option<Diagnostic> {
    let (index, closer) = (token_at(site, edit), pair.closer());
    let error = match site.tokens[index] {
        _ if matches!(pair, Pair::Quotes(_)) => return Some(never_closed(opener, pair)),
        token if !edit.span.is_empty() => {
            error(token.span, format!("Expected `{closer}` but found {}.", quoted(token.text)))
        }
        _ if lines_between(site.text, opener.start, edit.span.start) == 0 => {
            return Some(never_closed(opener, pair));
        }
        _ => error(site.before(index)?.span, format!("Expected `{closer}` after this.")),
    };
    Some(error.with_related(opener, "this is never closed"))
}

fn never_closed(opener: Span, pair: Pair) -> Diagnostic {
    let message = match pair {
        Pair::Quotes("`") => "This template is never closed. Add the backtick.".to_owned(),
        Pair::Quotes(quote) => format!("This string is never closed. Add the `{quote}`."),
        _ => format!("This `{}` is never closed. Add the `{}`.", pair.opener(), pair.closer()),
    };
    error(opener, message)
}

fn of_edit(site: &Site, edit: &Edit) -> Diagnostic {
    let (index, added) = (token_at(site, edit), edit.text.trim());
    let token = site.tokens[index];
    match site.before(index).filter(|_| edit.span.is_empty()) {
        _ if added == "`" => error(token.span, "A backtick is missing on this line.".to_owned()),
        Some(last) if added.contains('_') => {
            error(last.span, format!("Something is missing after {}.", quoted(last.text)))
        }
        Some(last) => {
            error(last.span, format!("Expected {} after {}.", quoted(added), quoted(last.text)))
        }
        None => error(token.span, format!("Unexpected {}.", quoted(token.text))),
    }
}
