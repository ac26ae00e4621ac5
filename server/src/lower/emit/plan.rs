//! Decides which values of a pipeline need a variable in the form `js`.

use super::{Emitter, Value};
use crate::{
    model::{Effect, Meaning, Pipeline, Stage, Style, greatest},
    syntax::{Field, Kind, Node},
    text::line_breaks,
};

/// Engines parse by recursion, so a long chain gets a variable now and then.
const MAX_DEPTH: usize = 64;
/// A longer literal is not worth writing twice.
const MAX_REPEATED_BYTES: usize = 16;
/// Sloppy code can declare these, and a class or an async function inside it cannot read them.
pub const RESERVED_IN_PLACES: [&str; 12] = [
    "arguments",
    "await",
    "eval",
    "implements",
    "interface",
    "let",
    "package",
    "private",
    "protected",
    "public",
    "static",
    "yield",
];

/// How the value of a stage reaches the stages after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Named,
    /// The expression stands where the next stage reads it.
    Moved,
    /// A constant's name or a literal is written for each read.
    Repeated,
    Unread,
    /// It is the pipeline's result.
    Returned,
}

/// Stages that have become one expression.
#[derive(Clone, Copy)]
struct Run {
    start: usize,
    length: usize,
    effect: Effect,
}

impl<'m> Emitter<'m> {
    /// One entry for each stage.
    pub(super) fn plan(&self, pipeline: &'m Pipeline) -> Vec<Passing> {
        let mut plan = Vec::with_capacity(pipeline.stages.len());
        let mut moved: Option<Run> = None;
        let names_all = !self.output.is_thrifty() || self.output.follows(pipeline);
        for (stage, next) in pipeline.stages.iter().zip(&pipeline.stages[1..]) {
            let own = match stage.step.style {
                _ if names_all => Effect::Any,
                Style::Head | Style::Topical => self.model.effect(self.model.node(stage.step.node)),
                _ => Effect::Any,
            };
            let run = match moved {
                Some(run) => Run { length: run.length + 1, effect: run.effect.max(own), ..run },
                None => Run { start: self.lead(stage).start, length: 1, effect: own },
            };
            let passing =
                if pipeline.is_def && stage.id.index == 0 && !self.needs_def_head(pipeline) {
                    Passing::Repeated
                } else if names_all {
                    Passing::Named
                } else if stage.id.index == 0 && self.is_repeatable(pipeline) {
                    Passing::Repeated
                } else if stage.capture.is_some() || (pipeline.is_def && stage.id.index == 0) {
                    Passing::Named
                } else if !next.uses_topic() {
                    Passing::Unread
                } else if self.can_move(stage, run, next) {
                    Passing::Moved
                } else {
                    Passing::Named
                };
            moved = (passing == Passing::Moved).then_some(run);
            plan.push(passing);
        }
        plan.push(Passing::Returned);
        plan
    }

    fn is_repeatable(&self, pipeline: &'m Pipeline) -> bool {
        let (model, head) = (self.model, &pipeline.stages[0]);
        let node = model.node(head.step.node);
        let value = node.child(Field::Pattern).filter(|_| pipeline.is_def).unwrap_or(node);
        let is_one_token = matches!(value.kind(), Kind::Identifier | Kind::Topic)
            || value.kind().is_primitive_literal();
        if !is_one_token || !self.lead(head).is_empty() {
            return false;
        }
        let later = &pipeline.stages[1..];
        let of_head = |read: &Node| matches!(model.meaning(*read), Some(Meaning::Capture { made_by, .. }) if made_by == head.id);
        let captures = later.iter().flat_map(|it| &it.capture_reads).map(|&id| model.node(id));
        let topics = later[0].topic_reads.iter().map(|&id| model.node(id));
        let reads: Vec<_> = topics.chain(captures.filter(of_head)).collect();
        let implicit = later[0].step.leaves().filter(|it| it.style.is_implicit());
        let places = implicit.map(|it| model.node(it.node)).chain(reads.iter().copied());
        // A composite's body could capture the name, a type takes no literal, and a JSX tag
        // depends on its spelling.
        let is_unfit = |place: Node| {
            let mut around = place.ancestors().take_while(|it| it.id() != pipeline.node);
            around.any(|it| {
                model.expands(it)
                    || it.is(Kind::TypeQuery)
                    || (it.field() == Field::Name
                        && matches!(it.parent_kind(), Kind::JsxTag | Kind::JsxSelfClosing))
            })
        };
        let mut count = 0;
        if places.inspect(|_| count += 1).any(is_unfit) {
            return false;
        }
        let is_named = |stage| {
            self.bound(stage).is_some_and(|it| matches!(it, Value::Temporary(_) | Value::Text(_)))
        };
        match model.meaning(value) {
            Some(Meaning::Topic { stage }) => {
                !self.is_topic_and_operator(value) && is_named(stage.previous())
            }
            Some(Meaning::Capture { made_by, .. }) => is_named(made_by),
            Some(_) => false,
            None if value.is(Kind::Identifier) => {
                let (name, scopes) = (value.name(), model.scopes());
                !RESERVED_IN_PLACES.contains(&name.as_ref())
                    && model.is_settled(value, model.node(pipeline.node))
                    && reads.iter().all(|&it| scopes.lookup(&name, it) == scopes.resolve(value))
            }
            None => {
                let text = value.text();
                let is_legacy_octal = text.as_bytes().windows(2).enumerate().any(|(at, pair)| {
                    pair[1].is_ascii_digit() && (pair[0] == b'\\' || (at, pair[0]) == (0, b'0'))
                });
                (count <= 1 || text.len() <= MAX_REPEATED_BYTES)
                    && !is_legacy_octal
                    && line_breaks(text).next().is_none()
            }
        }
    }

    fn can_move(&self, stage: &'m Stage, run: Run, next: &'m Stage) -> bool {
        let model = self.model;
        let Some(before) = model.evaluated_before_topic(next) else { return false };
        let (value, read) = (model.node(next.step.node), model.written_topic(next));
        let lead = self.lead(next);
        let at = read.map_or(value.span().end, |it| it.span().start);
        // What stands before the topic would move up to the line on which the run begins.
        let keeps_lines = at == lead.start
            || self.position.one_line
            || model.lines.line_of(run.start) == model.lines.line_of(at);
        // A bundler drops the callee of a marked call with the call.
        let lands_in_marked_callee = |read: Node| {
            let mut around = read.ancestors().take_while(|it| it.id() != next.node);
            around.any(|it| it.field() == Field::Callee && it.parent().is_some_and(is_marked_call))
        };
        keeps_lines
            && self.position.depth + run.length < MAX_DEPTH
            && !read.is_some_and(|it| {
                self.is_topic_and_operator(it)
                    || model.differs_at(stage, it)
                    || lands_in_marked_callee(it)
            })
            && (run.effect == Effect::Inert
                || run
                    .effect
                    .commutes_with(greatest(before.into_iter().map(|it| model.effect(it)))))
    }
}

/// The mark may also stand before parentheses around the call.
fn is_marked_call(call: Node) -> bool {
    let mut parentheses = call.ancestors().skip(1).take_while(|it| it.is(Kind::Parenthesized));
    call.is_marked_pure() || parentheses.any(Node::is_marked_pure)
}
