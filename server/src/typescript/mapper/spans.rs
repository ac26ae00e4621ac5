//! The source map as TypeScript's span map.

use crate::{
    lower::{Lowered, Run},
    model::{Meaning, Model},
    syntax::Kind,
    text::Span,
    typescript::scrub::is_generated,
};

/// Start and length in the lowered text, the same in the source, a relation, and features.
pub type Segment = [usize; 6];

pub const VERBATIM: usize = 0;
pub const ATOM: usize = 1;
/// In an error message, TypeScript puts the source's text for the generated name.
pub const ALIAS: usize = 2;

const HOVER: usize = 1;
const TYPE_DEFINITION: usize = 1 << 4;
const FORMATTING: usize = 1 << 11;
const ALL_FEATURES: usize = (1 << 20) - 1;

pub fn of(model: &Model, lowered: &Lowered) -> Vec<Segment> {
    let mut segments = Vec::new();
    for run in lowered.map.all_runs().filter(|it| !is_scaffolding(model, it)) {
        match run.invocation.filter(|it| !it.contains(run.source)) {
            Some(invocation) => expanded(model, run, invocation, &mut segments),
            None if run.is_copy => segments.push(verbatim(run.lowered, run.source)),
            None => generated(model, run, &lowered.text, &mut segments),
        }
    }
    segments.retain(|&[_, length, ..]| length > 0);
    segments
}

/// What is added around the whole file.
pub fn is_scaffolding(model: &Model, run: &Run) -> bool {
    let is_at_edge = run.source.start == 0 || run.source.start >= model.tree.root().span().end;
    !run.is_copy && run.source.is_empty() && is_at_edge
}

fn segment(lowered: Span, source: Span, relation: usize, features: usize) -> Segment {
    [lowered.start, lowered.len(), source.start, source.len(), relation, features]
}

/// TypeScript's formatter would lay a stage out as the statement that it has become.
fn verbatim(lowered: Span, source: Span) -> Segment {
    segment(lowered, source, VERBATIM, ALL_FEATURES & !FORMATTING)
}

fn generated(model: &Model, run: Run, text: &str, segments: &mut Vec<Segment>) {
    let node = model.tree.covering(run.source);
    let is_value =
        matches!(model.meaning(node), Some(Meaning::Topic { .. } | Meaning::Capture { .. }));
    let written = &text[run.lowered.range()];
    let name = written.rsplit([' ', '(']).next().unwrap_or_default();
    if is_value && node.span() == run.source && is_generated(name) {
        let start = run.lowered.end - name.len();
        segments.push(segment(Span::new(run.lowered.start, start), run.source, ATOM, 0));
        let name = Span::new(start, run.lowered.end);
        segments.push(segment(name, run.source, ALIAS, HOVER | TYPE_DEFINITION));
    } else {
        segments.push(segment(run.lowered, run.source, ATOM, 0));
    }
}

/// A mistake in a composite's body belongs to the invocation. A property keeps its own place, since
/// only an expansion tells whose it is, and a rename must reach it.
fn expanded(model: &Model, run: Run, invocation: Span, segments: &mut Vec<Segment>) {
    let nodes = model.tree.covering(run.source).descendants_where(|it| it.span().meets(run.source));
    let properties = nodes.filter(|it| run.is_copy && it.is(Kind::PropertyName));
    let mut at = run.lowered.start;
    for property in properties.map(|it| it.span()).filter(|&it| run.source.contains(it)) {
        let start = run.lowered.start + property.start - run.source.start;
        segments.push(segment(Span::new(at, start), invocation, ATOM, 0));
        at = start + property.len();
        segments.push(verbatim(Span::new(start, at), property));
    }
    segments.push(segment(Span::new(at, run.lowered.end), invocation, ATOM, 0));
}
