//! The forms `do` and `dummy`, which show the scope of each topic.

use crate::{
    lower::{
        emit::{Emitter, Shape, Value},
        output::Output,
    },
    model::{Pipeline, Stage},
    syntax::{Kind, Node, Precedence},
};

pub enum Blocks {
    /// `next` is the subscript of the next topic.
    Numbered {
        next: usize,
    },
    Dummy,
}

impl Blocks {
    pub fn numbered() -> Self {
        Self::Numbered { next: 0 }
    }
}

impl<'m> Emitter<'m> {
    /// A stage's block holds the stages before it in its initialiser. A capture must reach the
    /// stages after it, so it opens a block around all of those.
    pub fn do_blocks(&mut self, pipeline: &'m Pipeline) -> Shape {
        let node = self.model.node(pipeline.node);
        let is_outermost = !self.is_expanding()
            && !node
                .ancestors()
                .skip(1)
                .any(|it| matches!(it.kind(), Kind::Pipeline | Kind::DefBody));
        let mut first_number = None;
        if let Output::Blocks(Blocks::Numbered { next }) = &mut self.output {
            let first = *first_number.insert(if is_outermost { 0 } else { *next });
            *next = first + pipeline.stages.len() - 1;
        }
        let is_dummy = first_number.is_none();
        let variable = |stage: &Stage| match first_number {
            Some(first) => format!("#{}", subscript(first + stage.id.index)),
            None => "•".to_owned(),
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
