//! The form `nested`: each value stands where it is used, unless it needs a name.

use super::inlining;
use crate::{
    lower::emit::{Emitter, Shape, Value},
    model::Pipeline,
    syntax::Precedence,
};

impl<'m> Emitter<'m> {
    pub fn nested(&mut self, pipeline: &'m Pipeline) -> Shape {
        let (last, earlier) = pipeline.stages.split_last()?;
        let node = self.model.node(pipeline.node);
        let mark = self.out.mark();
        let mut has_names = false;
        for (stage, is_inlined) in earlier.iter().zip(inlining::inlined(self.model, pipeline)) {
            if is_inlined {
                self.bind(stage.id, Value::Inline);
            } else {
                self.name_value(stage, |emitter| emitter.unnamed_stage(stage));
                self.write(node, " ");
                has_names = true;
            }
        }
        let last_node = self.model.node(last.step.node);
        // A pipeline's result is no reference, and gives no name to a function.
        let needs_sequence = !has_names && inlining::depends_on_place(self.model, pipeline, node);
        self.write(node, if needs_sequence { "0, " } else { "" });
        let shape = self.step(&last.step, last.id).unwrap_or_else(|| last_node.precedence());
        if has_names || needs_sequence {
            self.parenthesize(mark, node);
            return Some(Precedence::Member);
        }
        Some(shape)
    }

    /// Where statements can stand, each named value is a `const`, followed by `separator`. The
    /// last value is led by `keyword`.
    pub fn nested_statements(
        &mut self,
        pipeline: &'m Pipeline,
        separator: &str,
        keyword: &str,
    ) -> Shape {
        let (last, earlier) = pipeline.stages.split_last()?;
        let node = self.model.node(pipeline.node);
        for (stage, is_inlined) in earlier.iter().zip(inlining::inlined(self.model, pipeline)) {
            if is_inlined {
                self.bind(stage.id, Value::Inline);
                continue;
            }
            let name = self.fresh_name(stage.capture.map(|id| self.model.node(id).text()));
            self.write(node, &format!("const {name} = "));
            self.unnamed_stage(stage);
            self.write(node, &format!(";{separator}"));
            self.bind(stage.id, Value::Text(name));
        }
        self.write(node, keyword);
        self.step(&last.step, last.id)
    }
}
