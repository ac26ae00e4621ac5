//! Half-typed code. The grammar knows that it ends at its line, where JavaScript's reads on.

use super::{Cause, Code, Diagnostic, Report};
use crate::{
    model::FileKind,
    syntax::{Kind, Node},
};

pub(super) fn check(report: &mut Report) {
    let tree = &report.model.tree;
    let mut last_statement = None;
    for node in tree.root().descendants_where(Node::is_broken).filter(|it| it.is(Kind::Unfinished))
    {
        let statement = node.statement();
        if statement.is_unparsed() || last_statement.replace(statement) == Some(statement) {
            continue;
        }
        // In other files such a comment has a diagnostic of its own.
        let before = tree.token_before(node.span().start);
        if report.model.options.kind != FileKind::Pipe && before.is_some_and(precedes_hash_comment)
        {
            continue;
        }
        let open = node.parent().filter(|it| it.is(Kind::Arguments)).and_then(|it| it.token("("));
        report.found.extend(match open {
            Some(open) => before.map(|last| unclosed_call(report, open, last)),
            None => before.map(missing_after),
        });
    }
}

/// In a call that is laid out over several lines, the `)` has been lost at its end.
fn unclosed_call(report: &Report, open: Node, last: Node) -> Diagnostic {
    let (text, lines) = (report.model.text(), &report.model.lines);
    let [first_line, last_line] = [open, last].map(|it| lines.line_of(it.span().start));
    let line = |number| text[lines.line_span(text, number).range()].trim();
    let is_laid_out =
        || line(first_line).ends_with('(') || line(last_line).starts_with([')', ']', '}']);
    // Parentheses that only wrap an argument show that a `(` is one too many instead.
    let wraps = |it: Node| {
        let inner = it.operands().next().filter(|_| it.is(Kind::Parenthesized));
        inner.is_some_and(|inner| lines.line_of(inner.span().start) == first_line)
    };
    if last_line > first_line + 1 && is_laid_out() && !last.parent().is_some_and(wraps) {
        return Diagnostic::new(Code::Syntax, last.span(), "Expected `)` after this.")
            .with_related(open.span(), "this is never closed")
            .caused_by(Cause::UnclosedCall);
    }
    Diagnostic::new(Code::Syntax, open.span(), "This `(` is never closed. Add the `)`.")
}

/// `token` is a dot, or stands before a stage.
pub fn missing_after(token: Node) -> Diagnostic {
    let message = match token.text() {
        "|" | "=" if precedes_hash_comment(token) => {
            "Expected a stage here, where `#` begins a comment. In a `def` the topic is `$$`."
                .to_owned()
        }
        separator @ ("|>" | "|") => {
            let message = format!(
                "Expected a stage after `{separator}`. Write one, or remove the `{separator}`."
            );
            return Diagnostic::new(Code::Syntax, token.span(), message)
                .caused_by(Cause::TrailingSeparator);
        }
        "=" => "Expected the first stage of this `def` after `=`.".to_owned(),
        dot => format!("Expected a property name after `{dot}`."),
    };
    Diagnostic::new(Code::Syntax, token.span(), message)
}

fn precedes_hash_comment(token: Node) -> bool {
    let rest = &token.tree().text()[token.span().end..];
    matches!(token.text(), "|" | "=") && rest.trim_start_matches([' ', '\t']).starts_with("# ")
}
