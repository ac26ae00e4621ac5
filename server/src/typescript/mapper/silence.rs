//! Where TypeScript's errors would be about the lowering, or would repeat one of ours.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::spans::is_scaffolding;
use crate::{
    diagnostics::Diagnostic,
    lower::{GENERATED, Lowered},
    model::Model,
    syntax::Node,
    text::{Span, is_in_word},
    typescript::scrub::is_generated,
};

const IGNORE: usize = 0;

pub fn directives(model: &Model, lowered: &Lowered, errors: &[&Diagnostic]) -> Value {
    let silent = merged(silent_sources(model, errors));
    let mut ranges = unread_names(&lowered.text);
    for run in lowered.map.all_runs() {
        let source = run.invocation.unwrap_or(run.source);
        let first = silent.partition_point(|it| it.end < source.start);
        let mut near = silent[first..].iter().take_while(|it| it.start <= source.end);
        if run.is_copy && run.invocation.is_none() {
            let place = |offset: usize| {
                run.lowered.start + offset.clamp(source.start, source.end) - source.start
            };
            ranges.extend(near.map(|it| Span::new(place(it.start), place(it.end))));
        } else if is_scaffolding(model, &run) || near.any(|it| it.contains(source)) {
            ranges.push(run.lowered);
        }
    }
    let directives: Vec<_> =
        merged(ranges).iter().map(|it| [0, 0, it.start, it.end, IGNORE]).collect();
    json!({"unusedExpectDirectiveDiagnostics": [], "directives": directives})
}

fn silent_sources(model: &Model, errors: &[&Diagnostic]) -> Vec<Span> {
    let faulty = errors.iter().map(|it| model.tree.covering(it.span).statement());
    // A composite's body has types only where it is expanded.
    let composites = model.composites.iter().map(|it| model.node(it.node).top_level_statement());
    faulty.chain(composites).map(Node::span).collect()
}

/// Generated names that occur once, comments aside. `noUnusedLocals` would report them.
fn unread_names(text: &str) -> Vec<Span> {
    let mut places: HashMap<&str, Option<Span>> = HashMap::new();
    for (start, _) in text.match_indices(GENERATED).filter(|it| !text[..it.0].ends_with("/*")) {
        let name = text[start..].split(|it| !is_in_word(it)).next().unwrap_or_default();
        let span = Span::new(start, start + name.len());
        places.entry(name).and_modify(|it| *it = None).or_insert(Some(span));
    }
    places.into_iter().filter(|it| is_generated(it.0)).filter_map(|it| it.1).collect()
}

/// In order, and without overlaps.
fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.retain(|it| !it.is_empty());
    spans.sort();
    spans.dedup_by(|next, kept| {
        let joins = next.meets(*kept);
        if joins {
            *kept = kept.cover(*next);
        }
        joins
    });
    spans
}
