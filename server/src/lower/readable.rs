//! The forms `do` and `dummy`, which show the scope of each topic.

use super::{
    Form,
    emitter::{Emitter, Shape},
    frame::Value,
};
use crate::{
    model::{Pipeline, Stage},
    syntax::{Kind, Node, Precedence},
};

impl<'m> Emitter<'m> {
    /// A stage's block holds the stages before it in its initialiser. A capture must reach the
    /// stages after it, so it opens a block around all of those.
    pub fn do_blocks(&mut self, pipeline: &'m Pipeline) -> Shape {
        let node = self.model.node(pipeline.node);
        if !node.ancestors().skip(1).any(|it| matches!(it.kind(), Kind::Pipeline | Kind::DefBody))
            && self.expansion.is_none()
        {
            self.topic_number = 0;
        }
        let first_number = self.topic_number;
        self.topic_number += pipeline.stages.len() - 1;
        let is_dummy = self.settings.form == Form::Dummy;
        let variable = |stage: &Stage| match is_dummy {
            true => "•".to_owned(),
            false => format!("#{}", subscript(first_number + stage.id.index)),
        };

        let last = pipeline.stages.len() - 1;
        let mut open_blocks = 0;
        for run in pipeline.stages.split_inclusive(|stage| stage.capture.is_some()) {
            for stage in run.iter().rev().filter(|stage| stage.id.index < last) {
                self.write(node, &format!("do {{ const {} = ", variable(stage)));
            }
            for (position, stage) in run.iter().enumerate() {
                self.stage_block(stage, node, is_dummy);
                self.write(node, if position > 0 { " }" } else { "" });
                if stage.id.index < last {
                    let topic = if is_dummy { "#".to_owned() } else { variable(stage) };
                    self.bind(stage.id, Value::Text(topic));
                    self.write(node, "; ");
                }
                if let Some(name) = stage.capture.filter(|_| stage.id.index < last) {
                    let name = self.model.node(name).text();
                    self.write(node, &format!("do {{ const {name} = {}; ", variable(stage)));
                    self.bind(stage.id, Value::Text(name.to_owned()));
                    open_blocks += 2;
                }
            }
        }
        self.text(node, &" }".repeat(open_blocks), Precedence::Member)
    }

    fn stage_block(&mut self, stage: &'m Stage, pipeline: Node, is_dummy: bool) {
        let rebinds = is_dummy
            && stage.id.index > 0
            && self.model.stage(stage.id.previous()).capture.is_none();
        self.write(pipeline, if rebinds { "do { const # = •; " } else { "" });
        self.stage_operand(stage);
        self.write(pipeline, if rebinds { " }" } else { "" });
    }
}

fn subscript(number: usize) -> String {
    let digit = |it: char| it.to_digit(10).and_then(|it| char::from_u32(u32::from('₀') + it));
    number.to_string().chars().filter_map(digit).collect()
}
