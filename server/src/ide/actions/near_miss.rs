//! Names that are a slip of the finger away from a capture.

use crate::{
    model::{Meaning, Model, Pipeline},
    syntax::Node,
};

/// Each name in `pipeline` that means nothing, or a capture not yet made, with the capture that
/// was probably meant.
pub fn misspellings<'m>(model: &'m Model, pipeline: &'m Pipeline) -> Vec<(Node<'m>, Node<'m>)> {
    let mut made = Vec::new();
    let mut found = Vec::new();
    for stage in &pipeline.stages {
        let is_unknown = |name: &Node| match model.meaning(*name) {
            Some(meaning) => matches!(meaning, Meaning::Capture { is_forward: true, .. }),
            None => name.is_variable() && model.scopes().resolve(*name).is_none(),
        };
        for name in model
            .node(stage.step.node)
            .descendants()
            .filter(|it| !made.is_empty() && is_unknown(it))
        {
            let candidates = made.iter().filter_map(|&capture: &Node| {
                Some((distance(name.text(), capture.text())?, capture))
            });
            found.extend(
                candidates
                    .min_by_key(|&(distance, _)| distance)
                    .map(|(_, capture)| (name, capture)),
            );
        }
        made.extend(stage.capture.map(|id| model.node(id)));
    }
    found
}

/// `None` where the two are too far apart for their length.
fn distance(written: &str, meant: &str) -> Option<usize> {
    let allowed = (meant.chars().count() / 3).min(3);
    let distance = (written.len().abs_diff(meant.len()) <= 4 * allowed && meant.len() < 256)
        .then(|| strsim::osa_distance(&written.to_lowercase(), &meant.to_lowercase()))?;
    (distance <= allowed).then_some(distance)
}
