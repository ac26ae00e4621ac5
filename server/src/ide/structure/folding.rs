//! The runs of lines that can be folded.

use std::cmp::Reverse;

use crate::{
    analysis::Analysis,
    model::Model,
    syntax::{Field, Kind, Node},
    text::Span,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Code,
    Comment,
    Imports,
    Region,
}

/// The first line stays in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub first_line: usize,
    pub last_line: usize,
    pub kind: FoldKind,
}

/// In source order. Editors show one fold a line, so only the longest is kept.
pub fn folds(analysis: &Analysis) -> Vec<Fold> {
    let model = analysis.recovered_model();
    let root = model.tree.root();
    let mut folds: Vec<_> = root.descendants().filter_map(|node| code(model, node)).collect();
    comments(model, &mut folds);
    let statements: Vec<_> = root.children().collect();
    for run in statements.chunk_by(|a, b| a.kind() == b.kind()).filter(|it| it[0].is(Kind::Import))
    {
        folds.push(over(model, run[0].span().cover(run[run.len() - 1].span()), FoldKind::Imports));
    }
    folds.retain(|it| it.first_line < it.last_line);
    folds.sort_by_key(|it| (it.first_line, Reverse(it.last_line)));
    folds.dedup_by_key(|it| it.first_line);
    nest(&mut folds);
    folds
}

/// Editors drop a fold that starts inside another and ends after it, so the other gives way.
fn nest(folds: &mut Vec<Fold>) {
    let mut open: Vec<usize> = Vec::new();
    for index in 0..folds.len() {
        let fold = folds[index];
        while let Some(outer) = open.pop_if(|&mut it| folds[it].last_line < fold.last_line) {
            folds[outer].last_line = folds[outer].last_line.min(fold.first_line - 1);
        }
        open.push(index);
    }
    folds.retain(|it| it.first_line < it.last_line);
}

fn over(model: &Model, span: Span, kind: FoldKind) -> Fold {
    let [first_line, last_line] = [span.start, span.end].map(|it| model.lines.line_of(it));
    Fold { first_line, last_line, kind }
}

fn code(model: &Model, node: Node) -> Option<Fold> {
    let (first, last) = (node.children().next()?, node.children().next_back()?);
    let is_bracketed = ["{", "[", "(", "`"].into_iter().any(|it| first.is_token(it));
    if is_bracketed
        || matches!(node.kind(), Kind::JsxElement | Kind::TypeParameters | Kind::TypeArguments)
    {
        // The closing line stays in view, since the next thing often starts on it.
        let fold = over(model, Span::new(first.span().start, last.span().start), FoldKind::Code);
        let is_closed = last.is(Kind::Token) || last.is(Kind::JsxTag);
        return Some(Fold { last_line: fold.last_line.saturating_sub(is_closed.into()), ..fold });
    }
    let is_choice = |it: Node| it.is(Kind::ConditionalType) || it.token("|").is_some();
    let lists_choices = node.is(Kind::TypeAlias) && node.child(Field::Value).is_some_and(is_choice);
    (lists_choices
        || matches!(
            node.kind(),
            Kind::Pipeline | Kind::Def | Kind::SwitchCase | Kind::JsxSelfClosing
        ))
    .then(|| over(model, node.span(), FoldKind::Code))
}

fn comments(model: &Model, folds: &mut Vec<Fold>) {
    let text = model.text();
    let mut regions = Vec::new();
    let mut runs: Vec<Fold> = Vec::new();
    for &span in model.tree.comments_in(Span::new(0, text.len())) {
        let (comment, fold) = (&text[span.range()], over(model, span, FoldKind::Comment));
        let before = text[..span.start].trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
        match comment.strip_prefix("//").and_then(|it| it.split_whitespace().next()) {
            Some("#region") => regions.push(fold.first_line),
            Some("#endregion") => folds.extend(regions.pop().map(|first_line| Fold {
                first_line,
                kind: FoldKind::Region,
                ..fold
            })),
            _ if comment.starts_with("/*") => folds.push(fold),
            _ if !starts_line => {}
            _ => match runs.last_mut().filter(|run| run.last_line + 1 == fold.first_line) {
                Some(run) => run.last_line = fold.last_line,
                None => runs.push(fold),
            },
        }
    }
    folds.extend(runs);
}
