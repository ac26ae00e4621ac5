//! `?:` beside `|>`, which the dialects group differently.

use super::{Code, Report};
use crate::{
    model::{Dialect, Model},
    syntax::{Field, Kind, Node},
};

pub(super) fn check(report: &mut Report) {
    let model = report.model;
    if !model.options.is_guess {
        return;
    }
    for pipeline in model.pipelines.iter().filter(|it| !it.is_def) {
        let node = model.node(pipeline.node);
        let Some(&group) = implied_groups(model, node).first() else { continue };
        let reading = match group.field() {
            Field::Alternative => "only the last branch of the conditional enters this pipeline",
            Field::Condition => "this whole pipeline is the test of the conditional",
            _ if group.span().start == node.span().start => {
                "the whole conditional enters this pipeline"
            }
            _ => "the conditional is one stage of this pipeline",
        };
        let message = format!(
            "The dialect `{}` is a guess. In it {reading}, and in others not. \
             Add parentheses, or set `dialect` in a pipe.toml.",
            model.options.dialect
        );
        report.error(Code::AmbiguousGrouping, node, message);
    }
}

/// What must stand in parentheses for every dialect to group `pipeline` as this one does.
pub fn implied_groups<'m>(model: &Model, pipeline: Node<'m>) -> Vec<Node<'m>> {
    if pipeline.parent_kind() == Kind::Ternary && pipeline.field() != Field::Consequence {
        return vec![pipeline];
    }
    // In `hack` a conditional as a stage is an error already.
    if model.options.dialect != Dialect::Pipe {
        return Vec::new();
    }
    let values = pipeline.children().filter_map(|stage| stage.child(Field::Value));
    values.filter(|it| it.is(Kind::Ternary)).collect()
}
