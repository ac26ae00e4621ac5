//! The signature of the call around a cursor, and which parameter is being written.

mod label;

pub use label::{Signature, declared_by};

use super::completion::{cursor, has_topic};
use crate::{
    analysis::Analysis,
    model::{Model, Style},
    syntax::{Field, Kind, Node},
};

#[derive(Debug)]
pub struct Help {
    pub signature: Signature,
    /// Past the last parameter if there are too many arguments.
    pub active: usize,
    /// Plain text, which says why the count is one ahead.
    pub note: Option<&'static str>,
}

const IMPLICIT: &str = "The topic $$ goes in as the first argument, unless the call reads $$ or \
    a capture.";

pub fn help(analysis: &Analysis, offset: usize) -> Option<Help> {
    cursor::at(analysis, offset, |model, cursor| {
        let list = arguments_around(cursor.place, offset)?;
        let call = list.parent()?;
        let callee = call.child(Field::Callee)?.unwrapped();
        let binding = model.scopes().resolve(Some(callee).filter(|it| it.is_variable())?)?;

        let is_shifted = gets_topic_first(model, call);
        let commas = list.children().filter(|it| it.is_token(",") && it.span().end <= offset);
        let position = commas.count() + usize::from(is_shifted);
        let name = model.node(binding.declaration);
        let mut overloads = label::overloads(name).filter_map(|it| declared_by(model, it));
        let signature = overloads
            .find(|it| position < it.parameters.len() || it.rest.is_some())
            .or_else(|| declared_by(model, name))?;
        let active = signature.rest.map_or(position, |rest| position.min(rest));
        Some(Help { signature, active, note: is_shifted.then_some(IMPLICIT) })
    })
}

/// The statements of a callback are no longer about the call that takes it.
fn arguments_around(place: Node, offset: usize) -> Option<Node> {
    let mut around = place.ancestors().take_while(|&it| it == place || !it.is(Kind::Block));
    around.find(|list| {
        let is_open = || list.token(")").is_none() || offset < list.span().end;
        list.is(Kind::Arguments) && list.span().start < offset && is_open()
    })
}

fn gets_topic_first(model: &Model, call: Node) -> bool {
    model.stage_around(call).is_some_and(|stage| {
        let mut steps = stage.step.leaves();
        steps.any(|it| it.node == call.id() && matches!(it.style, Style::TopicFirst))
            && has_topic(model.node(model.pipelines[stage.id.pipeline].node), call)
    })
}

#[cfg(test)]
mod tests;
