//! A text that does not parse cannot be lowered faithfully. Swapping only Pipe's tokens for
//! JavaScript of the same shape lets a JavaScript parser find the mistake where the user made it.

use crate::{
    lower::{Lowered, emit::Writer},
    model::Model,
    syntax::{Exceeded, Field, Kind, Limit, Node},
    text::Span,
};

/// Each `|>` becomes a branch of a conditional, and so a level of nesting until its expression
/// ends. Only tokens can tell where that is, since error recovery leaves brackets loose.
fn check_depth<'t>(nodes: impl Iterator<Item = Node<'t>>) -> Result<(), Exceeded> {
    let (mut depth, mut at_brackets) = (0, Vec::new());
    for node in nodes {
        let is_member = node.is_listed_statement() || node.is(Kind::FieldDefinition);
        let follows_whole = is_member && node.previous_sibling().is_some_and(|it| !it.is_broken());
        match if node.is(Kind::Token) { node.text() } else { "" } {
            "|>" => depth += 1,
            "(" | "[" | "{" | "${" => at_brackets.push(depth),
            ")" | "]" | "}" => depth = at_brackets.pop().unwrap_or_default(),
            token if follows_whole || matches!(token, ";" | ",") => {
                depth = at_brackets.last().copied().unwrap_or_default();
            }
            _ => {}
        }
        Limit::Depth.check(depth, node.span())?;
    }
    Ok(())
}

pub fn mask(model: &Model) -> Result<Lowered, Exceeded> {
    let text = model.text();
    let root = model.tree.root();
    let mut replacements: Vec<_> = model
        .tree
        .hash_comments_in(root.span())
        .iter()
        .map(|it| (Span::new(it.start, it.start + 1), "//"))
        .collect();
    let replacement = |node: Node| replacement(node, model.options.grammar.has_types());
    let enter =
        |node: Node| (node.has_pipe_syntax() || node.is_broken()) && replacement(node).is_none();
    check_depth(root.descendants_where(enter))?;
    replacements.extend(
        root.descendants_where(enter).filter_map(|node| Some((node.span(), replacement(node)?))),
    );
    replacements.sort();

    let mut out = Writer::new(text);
    let mut at = 0;
    for (span, replacement) in replacements {
        if span.start >= at {
            out.copy(Span::new(at, span.start));
            out.write(span, replacement);
            at = span.end;
        }
    }
    out.copy(Span::new(at, text.len()));
    Ok(out.finish())
}

fn replacement(node: Node, has_types: bool) -> Option<&'static str> {
    let parent = node.parent_kind();
    let follows = |token: &str| node.previous_sibling().is_some_and(|it| it.is_token(token));
    Some(match node.kind() {
        Kind::Topic | Kind::Placeholder => "_",
        Kind::Identifier if parent == Kind::Stage && follows("as") => "_",
        Kind::Identifier if parent == Kind::Error && !has_types && follows("as") => "_",
        Kind::Identifier if parent == Kind::Stage && node.text() == "await" => "_",
        Kind::Type => "",
        _ if matches!(
            (parent, node.field()),
            (Kind::DefParameter, Field::Type) | (Kind::Def, Field::ReturnType)
        ) =>
        {
            ""
        }
        Kind::Unfinished => node.completion(),
        _ if node.field() == Field::Kind && parent == Kind::CompositeParameter => "",
        // Nothing may follow an arrow function's block but the end of the expression.
        Kind::Arrow if parent == Kind::Stage && !node.is_broken() => "_",
        Kind::Token => match (node.text(), parent) {
            // Any expression can stand before `?` and after `:`.
            ("|>", _) => "?0:",
            ("as", Kind::Stage) => "|",
            ("as", Kind::Error)
                if !has_types && !node.statement().text().starts_with(['i', 'e']) =>
            {
                "|"
            }
            ("throw", Kind::Throw) => "void",
            ("def" | "composite", _) => "function",
            ("=", Kind::Def) => "{} 0,",
            (":", Kind::DefParameter) | ("->", _) | ("<" | ">", Kind::CompositeParameter) => "",
            ("if", Kind::ConditionalStage) => "?",
            ("else", Kind::ConditionalStage) => ":",
            ("do", Kind::DoExpression) => "function ()",
            ("::", _) => "+",
            _ => return None,
        },
        _ => return None,
    })
}
