//! Decides, for the form `nested` and for refactorings, which values can stand where the next stage uses them.

use crate::{
    model::{Model, Pipeline, Stage, Step, Style},
    syntax::{Field, Kind, Node, Precedence},
};

/// Whether inlining the value of `stage` neither repeats, skips nor reorders an effect.
pub fn can_inline(model: &Model, pipeline: &Pipeline, stage: &Stage) -> bool {
    let next = &pipeline.stages[stage.id.index + 1];
    let node = model.node(stage.step.node);
    let mut reads = next.topic_reads.iter().map(|&id| model.node(id));
    if stage.capture.is_some() {
        return false;
    }
    if matches!(stage.step.style, Style::Head) {
        let name = node.child(Field::Pattern).filter(|_| pipeline.is_def).unwrap_or(node);
        let is_unshadowed =
            |read: Node| model.scopes().lookup(&name.name(), read) == model.scopes().resolve(name);
        let is_repeatable = match name.kind() {
            Kind::Identifier => {
                model.is_stable(name) && !name.is_eval() && reads.clone().all(is_unshadowed)
            }
            kind => kind.is_primitive_literal() || (pipeline.is_def && kind != Kind::Rest),
        };
        if is_repeatable && !reads.clone().any(|read| read.is_operand_of("typeof")) {
            return true;
        }
    }
    let value = model.node(next.step.node);
    match (&next.step.style, reads.next(), reads.next()) {
        (Style::TacitFunction | Style::TacitConstructor | Style::TopicFirst, None, _) => {
            let is_call = !matches!(next.step.style, Style::TacitFunction);
            let callee = value.child(Field::Callee).filter(|_| is_call).unwrap_or(value);
            is_inert_callee(model, callee) && !model.expands(value)
        }
        (Style::Await, ..) => true,
        (Style::Partial, ..) => {
            let placeholder = value
                .argument_list()
                .and_then(|it| it.operands().find(|it| it.is(Kind::Placeholder)));
            placeholder.is_some_and(|read| runs_first(model, read, value))
        }
        (Style::Topical, Some(read), None) => {
            runs_first(model, read, value) && !differs_at(model, pipeline, stage, read)
        }
        _ => false,
    }
}

/// Whether the inlined result of `pipeline` would act otherwise at `place` than its value does.
pub fn depends_on_place(model: &Model, pipeline: &Pipeline, place: Node) -> bool {
    pipeline.stages.last().is_some_and(|last| differs_at(model, pipeline, last, place))
}

/// Whether looking up the callee of a call, or a tacit stage, gives the same at any time. The form
/// `nested` takes that for granted; a refactoring may not.
pub fn has_stable_callee(model: &Model, node: Node) -> bool {
    let callee = node.child(Field::Callee).unwrap_or(node).without_parentheses();
    let root = std::iter::successors(Some(callee), |it| it.child(Field::Object)).last();
    root.filter(|it| it.is(Kind::Identifier)).is_none_or(|it| !model.is_reassigned(it))
}

/// As [`has_stable_callee`], for every call that `stage` makes with its topic.
pub fn has_stable_callees(model: &Model, stage: &Stage) -> bool {
    let value = model.node(stage.step.node);
    let reads = stage.topic_reads.iter().map(|&id| model.node(id));
    let around = reads.flat_map(|read| read.ancestors().take_while(|&it| it != value));
    let calls = around.filter(|it| matches!(it.kind(), Kind::Call | Kind::New));
    calls.chain([value]).all(|it| has_stable_callee(model, it))
}

fn differs_at(model: &Model, pipeline: &Pipeline, stage: &Stage, place: Node) -> bool {
    // A stage that is only the topic passes on the expression before it.
    let is_identity =
        |it: &&Stage| it.id.index > 0 && it.topic_reads.contains(&bare(model, &it.step).id());
    let source =
        pipeline.stages[..=stage.id.index].iter().rfind(|it| !is_identity(it)).unwrap_or(stage);
    let value = bare(model, &source.step);
    if source.step.style.is_implicit() && !model.expands(value) {
        return false;
    }
    let is_open = model.expands(value) || value.is(Kind::Pipeline);
    let is_reference = matches!(value.kind(), Kind::Member | Kind::Subscript | Kind::Identifier);
    (place.is_used_as_reference() && (is_open || is_reference))
        || (place.is_operand_of("typeof") && value.is(Kind::Identifier))
        || (place.is_named_by_its_place() && (is_open || value.is_anonymous_function()))
}

fn bare<'m>(model: &'m Model, step: &Step) -> Node<'m> {
    model.node(step.node).without_parentheses()
}

/// Whether `read` runs exactly once when `stage` does, with no effect before it.
pub fn runs_first(model: &Model, read: Node, stage: Node) -> bool {
    use Kind::*;
    read.ancestors().take_while(|&node| node != stage).all(|node| {
        let Some(parent) = node.parent() else { return false };
        let is_first = parent.operands().next() == Some(node);
        let always_runs = match parent.kind() {
            Binary => is_first || !matches!(parent.operator(), "&&" | "||" | "??"),
            Ternary | Pipeline => is_first,
            Call | Subscript => {
                !model.expands(parent) && (is_first || parent.precedence() != Precedence::Open)
            }
            Assignment => node.field() == Field::Right,
            Parenthesized | Unary | Await | Throw | Yield | Spread | Arguments | Array | Object
            | Pair | ComputedKey | Template | Substitution | Member | New | Sequence | Stage => {
                true
            }
            _ => false,
        };
        let mut before = parent.operands().take_while(|&it| it != node);
        always_runs && before.all(|it| is_inert(model, it))
    })
}

fn is_inert(model: &Model, node: Node) -> bool {
    use Kind::*;
    match node.kind() {
        _ if node.field() == Field::Callee => is_inert_callee(model, node),
        Identifier if node.field() == Field::Left && node.parent_kind() == Assignment => true,
        Identifier | Shorthand => !model.expands(node) && model.is_stable(node),
        Parenthesized | Pair | Array | Object => node.operands().all(|it| is_inert(model, it)),
        Unary => node.operands().all(|it| it.is(Number)),
        Arrow | Function | Regex | Topic | StringFragment | Escape | PropertyName
        | OptionalChain => true,
        kind => kind.is_primitive_literal(),
    }
}

fn is_inert_callee(model: &Model, callee: Node) -> bool {
    let callee = callee.without_parentheses();
    let root = std::iter::successors(Some(callee), |it| it.child(Field::Object)).last();
    (callee.is_dotted_name() && !root.is_some_and(|it| model.expands(it)))
        || matches!(callee.kind(), Kind::Arrow | Kind::Function)
}
