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
            Some(open) => Some(Diagnostic::new(
                Code::Syntax,
                open.span(),
                "This `(` is never closed. Add the `)`.",
            )),
            None => before.map(missing_after),
        });
    }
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
