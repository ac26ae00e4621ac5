//! Names that are a slip of the finger away from a capture.

use std::collections::HashMap;

use crate::{
    model::{Meaning, Model, Pipeline},
    syntax::Node,
};

const MOST_EDITS: usize = 3;
const LONGEST_NAME: usize = 256;
/// For one pipeline. Only thousands of names that all look alike get this far.
const MOST_COMPARISONS: usize = 200_000;

/// A name as written, and the capture that was probably meant.
type Misspelling<'m> = (Node<'m>, Node<'m>);

/// Many diagnostics of one request ask about the same pipeline.
#[derive(Default)]
pub struct Misspellings<'m>(HashMap<usize, Vec<Misspelling<'m>>>);

impl<'m> Misspellings<'m> {
    /// Among the names in a pipeline that mean nothing, or a capture not yet made.
    pub fn of(&mut self, model: &'m Model, pipeline: usize) -> &[Misspelling<'m>] {
        self.0.entry(pipeline).or_insert_with(|| find(model, &model.pipelines[pipeline]))
    }
}

fn find<'m>(model: &'m Model, pipeline: &'m Pipeline) -> Vec<Misspelling<'m>> {
    let is_unknown = |name: &Node| match model.meaning(*name) {
        Some(meaning) => matches!(meaning, Meaning::Capture { is_forward: true, .. }),
        None => name.is_variable() && model.scopes().resolve(*name).is_none(),
    };
    let (mut made, mut found, mut comparisons) = (Vec::new(), Vec::new(), 0);
    for stage in &pipeline.stages {
        let names = model.node(stage.step.node).descendants();
        for name in names.filter(|it| !made.is_empty() && is_unknown(it)).filter_map(Word::new) {
            if comparisons > MOST_COMPARISONS {
                return found;
            }
            found.extend(name.nearest(&made, &mut comparisons).map(|it| (name.node, it)));
        }
        made.extend(stage.capture.and_then(|id| Word::new(model.node(id))));
    }
    found
}

struct Word<'m> {
    node: Node<'m>,
    lower_case: String,
    length: usize,
    /// A bit for each character that it has. Some characters share one.
    characters: u128,
}

impl<'m> Word<'m> {
    fn new(node: Node<'m>) -> Option<Self> {
        let lower_case = (node.text().len() < LONGEST_NAME).then(|| node.text().to_lowercase())?;
        let characters = lower_case.chars().fold(0, |bits, it| bits | 1 << (it as u32 % 128));
        Some(Self { node, length: lower_case.chars().count(), lower_case, characters })
    }

    /// The first of the nearest, unless all are too far away for their length.
    fn nearest(&self, captures: &[Self], comparisons: &mut usize) -> Option<Node<'m>> {
        let mut candidates: Vec<_> = (captures.iter())
            .map(|it| (self.least_distance(it), it))
            .filter(|(least, it)| *least <= it.allowed_edits())
            .collect();
        (0..=MOST_EDITS).find_map(|edits| {
            candidates.iter_mut().find_map(|(least, capture)| {
                (*least == edits && edits <= capture.allowed_edits()).then_some(())?;
                *comparisons += 1;
                *least = strsim::osa_distance(&self.lower_case, &capture.lower_case);
                (*least == edits).then_some(capture.node)
            })
        })
    }

    fn allowed_edits(&self) -> usize {
        (self.length / 3).min(MOST_EDITS)
    }

    /// Far cheaper than the distance: one edit brings in one character, and takes out one.
    fn least_distance(&self, other: &Self) -> usize {
        let lacking = |a: &Self, b: &Self| (a.characters & !b.characters).count_ones() as usize;
        lacking(self, other).max(lacking(other, self)).max(self.length.abs_diff(other.length))
    }
}
