//! Which stages get a hint with their type, where it stands, and what it says.

mod shorten;

use super::live::line_end;
use crate::{
    analysis::Analysis,
    model::{Pipeline, StageId},
    syntax::Kind,
    text::Span,
};

/// More than any screen shows.
const MAX_HINTS: usize = 300;
/// In characters.
const WIDTH: usize = 40;

/// The colon keeps a type from reading as more of the code before it.
pub fn label(written: &str) -> String {
    format!(": {}", shorten::shorten(written, WIDTH))
}

/// The stages that end a line of a pipeline with several, each with the end of that line.
pub fn places(analysis: &Analysis, within: Span) -> Vec<(StageId, usize)> {
    let model = analysis.model();
    let end_line = |node| model.lines.line_of(model.node(node).span().end);
    let is_shown = |pipeline: &&Pipeline| model.node(pipeline.node).span().meets(within);
    let mut places = Vec::new();
    for pipeline in model.pipelines.iter().filter(is_shown) {
        let stages: Vec<_> =
            pipeline.stages.iter().filter(|it| model.node(it.node).is(Kind::Stage)).collect();
        let lines: Vec<_> = stages.chunk_by(|a, b| end_line(a.node) == end_line(b.node)).collect();
        let last_stages = lines.iter().filter(|_| lines.len() > 1).filter_map(|line| line.last());
        let finished = last_stages.filter(|it| !model.node(it.node).is_broken());
        places.extend(finished.map(|it| (it.id, line_end(model, model.node(it.node).span().end))));
    }
    // Where an inner pipeline ends on the line of an outer stage, the outer one is meant.
    places.sort_by_key(|&(_, offset)| offset);
    places.dedup_by_key(|&mut (_, offset)| offset);
    places.into_iter().filter(|&(_, offset)| within.touches(offset)).take(MAX_HINTS).collect()
}
