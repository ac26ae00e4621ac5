//! Decides which values TypeScript is shown where they are read.
//!
//! The text never runs, so the order of effects is free. What must not change is what is narrowed
//! and assigned where a value is computed, and what its names mean.

use crate::{
    lower::emit::Emitter,
    model::{Meaning, Model, Pipeline, Stage, Style},
    syntax::{Field, Kind, Node},
    text::Span,
};

/// Probing writes each beginning of a run once more, which is quadratic.
const MAX_RUN: usize = 24;
/// A longer expression is not worth checking twice.
const MAX_REPEATED_BYTES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// The expression stands where it is read, so that the type expected there reaches it.
    Moved,
    /// A variable or a property is written for each read, so that a test of it narrows it.
    Repeated,
    Named,
    /// Named, and perhaps never read.
    Dropped,
}

/// Where a read lies in its stage, from the nearest to the farthest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Always,
    Sometimes,
    InClosure,
    /// Only a name can stand there.
    AsName,
    /// An expansion reads it any number of times.
    InExpansion,
}

struct Read<'m> {
    /// A topic, a capture, or a step that is given the topic.
    node: Node<'m>,
    is_implicit: bool,
    reach: Reach,
}

impl<'m> Emitter<'m> {
    /// One entry for each stage but the last.
    pub(super) fn typed_plan(&self, pipeline: &'m Pipeline) -> Vec<Passing> {
        let (model, whole) = (self.model, self.model.node(pipeline.node));
        let inside = whole.descendants_where(|it| it == whole || !it.is_deferred());
        let assignments = inside.filter(|it| it.kind().is_assignment() || it.is(Kind::Update));
        let mut assigned_at: Vec<_> = assignments.map(|it| it.span().end).collect();
        assigned_at.sort_unstable();
        let keeps_lines = has_directive(model, whole);

        let (mut plan, mut run) = (Vec::new(), 0);
        for (stage, reads) in pipeline.stages.iter().zip(reads_of_values(model, pipeline)) {
            let value = model.node(stage.step.node);
            let reach = reads.iter().map(|it| it.reach).max().unwrap_or(Reach::Always);
            let last_read = reads.iter().map(Read::offset).max().unwrap_or_default();
            let next_assignment = assigned_at.partition_point(|&at| at <= value.span().end);
            let is_overtaken = assigned_at.get(next_assignment).is_some_and(|&at| at <= last_read);
            let is_parameter = pipeline.is_def && stage.id.index == 0;
            let passing = if is_parameter && (reads.is_empty() || value.is(Kind::Parameters)) {
                Passing::Moved
            } else if reads.is_empty() || reach == Reach::InExpansion {
                Passing::Dropped
            } else if keeps_lines || is_overtaken || run == MAX_RUN {
                Passing::Named
            } else if is_reference(model, stage, plan.last()) && reach <= Reach::Sometimes {
                Passing::Repeated
            } else if can_move(model, stage, &reads, reach) {
                Passing::Moved
            } else {
                Passing::Named
            };
            run = if matches!(passing, Passing::Moved | Passing::Repeated) { run + 1 } else { 0 };
            plan.push(passing);
        }
        plan
    }
}

/// Whether a comment between the stages speaks to TypeScript about the line below it.
pub fn has_directive(model: &Model, pipeline: Node) -> bool {
    let is_between_stages = |comment: Span| {
        let around = model.tree.covering(comment);
        around == pipeline || (around.is(Kind::Stage) && around.parent() == Some(pipeline))
    };
    let mut comments = model.tree.comments_in(pipeline.span()).iter();
    comments.any(|&it| model.text()[it.range()].contains("@ts-") && is_between_stages(it))
}

pub fn is_tested(node: Node) -> bool {
    let place = node.with_parentheses();
    let decides = |it: Node| is_chain(it) && place.field() == Field::Left;
    place.field() == Field::Condition
        || place.is_operand_of("!")
        || place.parent().is_some_and(|it| decides(it) || (is_chain(it) && is_tested(it)))
}

pub fn is_chain(node: Node) -> bool {
    node.is(Kind::Binary) && matches!(node.operator(), "&&" | "||")
}

/// Whether the pipeline is a condition whose last stage may test a variable from outside.
pub fn narrows_outside(model: &Model, pipeline: &Pipeline) -> bool {
    let whole = model.node(pipeline.node);
    // A variable is declared before the statement, or in the body of an arrow function.
    let mut around = whole.ancestors().take_while(|it| !it.is_listed_statement());
    let has_no_host = around.any(|it| it.is_deferred() && it.field() != Field::Body);
    let is_outer = |it: Node| {
        let is_name = it.is(Kind::Identifier) && it.is_variable() && model.meaning(it).is_none();
        it.is(Kind::This)
            || (is_name && it.field() != Field::Callee && model.scopes().resolve(it).is_some())
    };
    let tests_outer = |last: &Stage| {
        model.node(last.step.node).descendants_where(|it| !it.is_deferred()).any(is_outer)
    };
    is_tested(whole)
        && !has_no_host
        && !whole.is_broken()
        && pipeline.stages.last().is_some_and(tests_outer)
}

/// One list for each stage but the last.
fn reads_of_values<'m>(model: &'m Model, pipeline: &Pipeline) -> Vec<Vec<Read<'m>>> {
    let mut all: Vec<Vec<_>> = pipeline.stages.iter().skip(1).map(|_| Vec::new()).collect();
    for stage in pipeline.stages.iter().skip(1) {
        let read = |id, is_implicit| {
            let node = model.node(id);
            Read { node, is_implicit, reach: reach(model, node, model.node(stage.node)) }
        };
        // A tacit first stage of a `def` takes the parameters by name.
        let takes_topic = |style: &Style, node| match pipeline.is_def && stage.id.index == 1 {
            true => {
                style.is_implicit() && (matches!(style, Style::TopicFirst) || model.expands(node))
            }
            false => style.is_implicit(),
        };
        let implicit = stage.step.leaves().filter(|it| takes_topic(&it.style, model.node(it.node)));
        let topics = stage.topic_reads.iter().map(|&id| read(id, false));
        all[stage.id.index - 1].extend(topics.chain(implicit.map(|it| read(it.node, true))));
        for &id in &stage.capture_reads {
            if let Some(Meaning::Capture { made_by, is_forward: false }) =
                model.meaning(model.node(id))
                && let Some(reads) = all.get_mut(made_by.index)
            {
                // The value is computed before the stages between.
                let read = read(id, false);
                reads.push(Read { reach: read.reach.max(Reach::Sometimes), ..read });
            }
        }
    }
    all
}

impl Read<'_> {
    fn offset(&self) -> usize {
        if self.is_implicit { self.node.span().end } else { self.node.span().start }
    }

    fn is_argument(&self) -> bool {
        self.is_implicit || self.node.parent_kind() == Kind::Arguments
    }
}

fn reach(model: &Model, read: Node, stage: Node) -> Reach {
    let of_link = |node: Node| {
        let parent = node.parent()?;
        let is_first = parent.operands().next() == Some(node);
        Some(match parent.kind() {
            _ if model.expands(node) => Reach::InExpansion,
            Kind::JsxTag | Kind::JsxSelfClosing if node.field() == Field::Name => Reach::AsName,
            Kind::TypeQuery => Reach::AsName,
            _ if node.is_deferred() => Reach::InClosure,
            Kind::Binary if !is_first && matches!(parent.operator(), "&&" | "||" | "??") => {
                Reach::Sometimes
            }
            Kind::Ternary | Kind::AugmentedAssignment if !is_first => Reach::Sometimes,
            // It may become a function, in which no `yield` can stand.
            Kind::Pipeline => Reach::Sometimes,
            _ => Reach::Always,
        })
    };
    let links = read.ancestors().take_while(|&it| it != stage);
    let is_branched =
        model.stage_around(stage).is_some_and(|it| matches!(it.step.style, Style::Conditional(_)));
    let least = if is_branched { Reach::Sometimes } else { Reach::Always };
    links.filter_map(of_link).fold(least, Reach::max)
}

/// Whether TypeScript narrows what the stage is, once earlier values stand in it.
fn is_reference(model: &Model, stage: &Stage, previous: Option<&Passing>) -> bool {
    let value = model.node(stage.step.node);
    if value.is(Kind::DefParameter) {
        return value.child(Field::Pattern).is_some_and(|it| it.is(Kind::Identifier));
    }
    if !matches!(stage.step.style, Style::Head | Style::Topical) || value.is_broken() {
        return false;
    }
    let mut link = value.without_parentheses();
    while let Some(object) = link.child(Field::Object) {
        let is_fixed = |index: Node| index.kind().is_primitive_literal();
        if !(link.is(Kind::Member) || link.operands().last().is_some_and(is_fixed)) {
            return false;
        }
        link = object.without_parentheses();
    }
    match model.meaning(link) {
        Some(Meaning::Topic { stage: reader }) => {
            reader == stage.id && previous == Some(&Passing::Repeated)
        }
        Some(_) => false,
        None => matches!(link.kind(), Kind::Identifier | Kind::This),
    }
}

fn can_move(model: &Model, stage: &Stage, reads: &[Read], reach: Reach) -> bool {
    if reads.len() == 1 && reach == Reach::Always {
        return true;
    }
    // Elsewhere it is worth it only for what takes its type from its place.
    let value = model.node(stage.step.node).without_parentheses();
    let is_literal = value.kind().is_primitive_literal()
        || matches!(value.kind(), Kind::Array | Kind::Object | Kind::Arrow | Kind::Function);
    if !is_literal || stage.step.style.is_implicit() || stage.uses_topic() {
        return false;
    }
    let is_free = |node: Node| {
        let is_own = || {
            let binding = model.scopes().resolve(node);
            binding.is_some_and(|it| value.span().contains(model.node(it.declaration).span()))
        };
        node.is(Kind::This) || (node.is_variable() && !is_own())
    };
    let is_plain = model.is_plain(value) && value.suspension().is_none();
    let fits_once = reads.len() == 1
        || (value.span().len() <= MAX_REPEATED_BYTES && reads.iter().all(Read::is_argument));
    is_plain
        && fits_once
        && match reach {
            Reach::Always | Reach::Sometimes => true,
            Reach::InClosure => !value.descendants().any(is_free),
            Reach::AsName | Reach::InExpansion => false,
        }
}
