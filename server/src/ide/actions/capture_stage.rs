use super::{Action, Selection, splice::unused_name};
use crate::{
    model::{Dialect, Model, Stage},
    text::Edit,
};

pub fn capture_stage(selection: &Selection) -> Option<Action> {
    let (model, stage) = (selection.model, selection.stage()?);
    let has_later_stage = stage.id.index + 1 < model.pipelines[stage.id.pipeline].stages.len();
    let title = if stage.id.index == 0 { "Capture the head" } else { "Capture this stage" };
    (model.options.dialect == Dialect::Pipe && stage.capture.is_none() && has_later_stage)
        .then(|| Action::rewrite(title, vec![capture(model, stage, "value")]))
}

pub fn capture(model: &Model, stage: &Stage, stem: &str) -> Edit {
    Edit::insert(model.node(stage.node).span().end, format!(" as {}", unused_name(model, stem)))
}
