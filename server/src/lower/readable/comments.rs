//! In the form `nested`, a comment goes where the value that it describes goes.

use crate::{
    lower::{
        emit::{Emitter, Shape},
        output::Invocations,
    },
    model::Stage,
    syntax::Precedence,
    text::{Span, line_breaks},
};

impl<'m> Emitter<'m> {
    /// Emits a stage between the comments that lead it and the others before the next stage.
    pub fn with_comments(
        &mut self,
        stage: &'m Stage,
        emit: impl FnOnce(&mut Self) -> Shape,
    ) -> Shape {
        let (model, node) = (self.model, self.model.node(stage.step.node));
        let pipeline = &model.pipelines[stage.id.pipeline];
        // A `def` writes its parameters itself, and a stage on its own is shown bare.
        if (pipeline.is_def && stage.id.index == 0)
            || self.output.invocations() == Invocations::Kept
        {
            return emit(self);
        }
        let mark = self.out.mark();
        let prefix = model.tree.comments_as_prefix(node.attached_comments());
        if !prefix.is_empty() {
            self.write(node, &prefix);
        }
        let shape = emit(self);
        let mut precedence = shape.unwrap_or_else(|| node.edited_precedence());
        let next = pipeline.stages.get(stage.id.index + 1).map(|it| model.node(it.step.node));
        let end = next.map_or(node.span().end, |it| it.attached_comments().start);
        let following = model.tree.comments_in(Span::new(node.span().end, end));
        for &comment in following {
            self.out.space(comment);
            self.copy(comment);
            if !model.text()[comment.range()].starts_with("/*") {
                self.out.write(comment, "\n");
            }
        }
        if line_breaks(&prefix).next().is_some() {
            // The line break would end a `return`.
            self.parenthesize(mark, node);
            precedence = Precedence::Member;
        } else if !prefix.is_empty() {
            // A call that begins with this value would take over its annotation.
            precedence = precedence.min(Precedence::Unary);
        }
        Some(precedence)
    }
}
