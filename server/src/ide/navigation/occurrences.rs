//! Definition, references and highlights.

use super::{
    exports::is_member,
    names::{Names, Referent},
};
use crate::{
    analysis::Analysis,
    model::Model,
    syntax::{Field, Kind, Node},
    text::Span,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declaration,
    Write,
    Read,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    pub role: Role,
}

/// Where a name is first declared, or the expression that feeds a topic.
pub fn definition(analysis: &Analysis, offset: usize) -> Option<Span> {
    let names = Names::new(analysis);
    source(names.model, &names.own_referent(names.at(offset)?.0)?)
}

/// In source order. What feeds a topic counts as its declaration.
pub fn references(analysis: &Analysis, offset: usize, with_declarations: bool) -> Vec<Span> {
    let names = Names::new(analysis);
    let Some((_, referent)) = names.at(offset) else { return Vec::new() };
    let is_fed = with_declarations && matches!(referent, Referent::Topic(_));
    let feed = source(names.model, &referent).filter(|_| is_fed);
    let wanted = occurrences(&names, &referent)
        .into_iter()
        .filter(|it| with_declarations || it.role != Role::Declaration);
    feed.into_iter().chain(wanted.map(|it| it.span)).collect()
}

/// In source order. For a topic, the topics of its stage.
pub fn highlights(analysis: &Analysis, offset: usize) -> Vec<Occurrence> {
    let names = Names::new(analysis);
    names.at(offset).map(|(_, referent)| occurrences(&names, &referent)).unwrap_or_default()
}

fn source(model: &Model, referent: &Referent) -> Option<Span> {
    match referent {
        Referent::Declared(binding) => Some(model.node(binding.declaration).span()),
        Referent::Global(_) => None,
        Referent::Topic(stage) => {
            let feed = model.node(model.stage(stage.previous()).step.node);
            Some(
                feed.child(Field::Pattern)
                    .filter(|_| feed.is(Kind::DefParameter))
                    .unwrap_or(feed)
                    .span(),
            )
        }
    }
}

fn occurrences(names: &Names, referent: &Referent) -> Vec<Occurrence> {
    let declares = |kind: Kind| kind.declares() || kind.declares_in_typescript();
    let role = |node: Node| match referent {
        Referent::Declared(it) if it.declaration == node.id() => Role::Declaration,
        _ if node.field() == Field::Name && declares(node.parent_kind()) => Role::Declaration,
        _ if is_member(node) => Role::Declaration,
        _ if node.is_written() => Role::Write,
        _ => Role::Read,
    };
    let nodes = names.occurrences(referent).into_iter();
    nodes.map(|node| Occurrence { span: node.span(), role: role(node) }).collect()
}
