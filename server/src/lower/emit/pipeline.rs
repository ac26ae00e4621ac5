//! A stage with its topic put in.

use super::{Emitter, Shape, Value};
use crate::{
    lower::output::{Invocations, Output},
    model::{Dialect, Meaning, Pipeline, Stage, StageId, Step, Style, TopicToken},
    syntax::{Field, Kind, Node, Precedence},
};

impl<'m> Emitter<'m> {
    pub fn pipeline(&mut self, pipeline: &'m Pipeline) -> Shape {
        let node = self.model.node(pipeline.node);
        if let Some(name) = self.model.final_macro(pipeline).filter(|_| self.output.is_shipped()) {
            return self.macro_call(pipeline, name);
        }
        self.construct(node, |emitter| match emitter.output {
            Output::Typing(_) => emitter.typed_pipeline(pipeline),
            Output::Nested(_) => emitter.nested(pipeline),
            Output::Blocks(_) => emitter.do_blocks(pipeline),
            _ => emitter.sequence(pipeline),
        })
    }

    /// Writes `name = value,` and lets later stages read that name.
    pub fn name_value(&mut self, stage: &'m Stage, value: impl FnOnce(&mut Self)) {
        let node = self.model.node(stage.step.node);
        let temporary = self.new_temporary(stage.capture.map(|id| self.model.node(id).text()));
        self.write_temporary(node, temporary);
        self.write(node, " = ");
        value(self);
        self.write(node, ",");
        self.bind(stage.id, Value::Temporary(temporary));
    }

    /// An assignment would give an anonymous function the temporary's name.
    pub fn unnamed_stage(&mut self, stage: &'m Stage) {
        let node = self.model.node(stage.step.node);
        let could_be_named = self.could_gain_name(stage);
        self.write(node, if could_be_named { "(0, " } else { "" });
        self.stage_operand(stage);
        self.write(node, if could_be_named { ")" } else { "" });
    }

    pub(super) fn could_gain_name(&self, stage: &Stage) -> bool {
        let is_unknown = |it: Node| stage.topic_reads.contains(&it.id());
        self.model
            .expression_of(stage)
            .is_some_and(|it| is_unknown(it) || self.could_be_anonymous_function(it))
    }

    pub fn could_be_anonymous_function(&self, node: Node) -> bool {
        let is_inlined_function = |node: Node| match self.model.meaning(node) {
            Some(Meaning::Topic { stage }) => {
                matches!(self.bound(stage.previous()), Some(Value::Inline))
                    && self.could_gain_name(self.model.stage(stage.previous()))
            }
            _ => false,
        };
        let is_open = |node: Node| {
            let result = self.model.pipeline(node).and_then(|it| it.stages.last());
            node.is_anonymous_function()
                || is_inlined_function(node)
                || result.and_then(|it| self.model.expression_of(it)).is_some_and(|it| {
                    it.is_anonymous_function()
                        || is_inlined_function(it)
                        || it.is(Kind::Pipeline)
                        || self.model.expands(it)
                })
                || matches!(self.model.meaning(node), Some(Meaning::Parameter { .. }))
        };
        let node = node.unwrapped();
        let Some(invocation) = self.model.invocation(node) else { return is_open(node) };
        let result =
            self.callee_of(invocation).and_then(|index| self.model.composites[index].result);
        result
            .map(|id| self.model.node(id).unwrapped())
            .is_some_and(|it| is_open(it) || self.model.invocation(it).is_some())
    }

    pub fn stage_operand(&mut self, stage: &'m Stage) {
        self.step_operand(&stage.step, stage.id);
    }

    fn step_operand(&mut self, step: &'m Step, stage: StageId) {
        let node = self.model.node(step.node);
        self.at_least(Precedence::Assignment, node, |emitter| emitter.step(step, stage));
    }

    /// Emits a stage, or a branch or item of one, with its topic put in.
    pub fn step(&mut self, step: &'m Step, stage: StageId) -> Shape {
        if self.output.is_nested() && self.model.stage(stage).step.node == step.node {
            return self.with_comments(self.model.stage(stage), |it| it.bare_step(step, stage));
        }
        self.bare_step(step, stage)
    }

    fn bare_step(&mut self, step: &'m Step, stage: StageId) -> Shape {
        let node = self.model.node(step.node);
        match &step.style {
            Style::Head if self.model.pipelines[stage.pipeline].is_def => self.def_argument(node),
            _ if self.output.invocations() != Invocations::Kept
                && self.model.invocation(node).is_some() =>
            {
                self.emit(node)
            }
            Style::TacitFunction if node.is_eval() => {
                self.write(node, "(0, ");
                self.emit(node);
                self.write(node, ")");
                self.implicit_call(node, stage)
            }
            Style::TacitFunction if node.is(Kind::Instantiation) => {
                self.emit(node);
                self.implicit_call(node, stage)
            }
            Style::Asserted(inner) => {
                self.children_with(node, |emitter, child| match child.id() == inner.node {
                    true if child.is(Kind::Assertion) => drop(emitter.step(inner, stage)),
                    true => {
                        emitter.at_least(Precedence::Relation, child, |it| it.step(inner, stage))
                    }
                    false => emitter.place(child),
                });
                None
            }
            Style::TacitFunction => {
                self.operand(node, Precedence::Call);
                self.implicit_call(node, stage)
            }
            Style::TacitConstructor => {
                self.emit(node);
                self.implicit_call(node, stage)
            }
            Style::Await if self.cannot_await() => {
                self.awaiting_call(node, |emitter| emitter.topic_argument(node, stage))
            }
            Style::Await => {
                self.write(node, "await ");
                self.at_least(Precedence::Unary, node, |emitter| {
                    emitter.implicit_topic(node, stage)
                });
                Some(Precedence::Unary)
            }
            Style::TopicMissing | Style::NeedsParentheses if node.text() == "await" => {
                self.filler(node)
            }
            Style::TopicFirst => self.topic_first(node, stage),
            Style::FanOut(items) => {
                let mut items = items.iter().peekable();
                self.children_with(node, |emitter, child| {
                    match items.next_if(|it| it.node == child.id()) {
                        Some(item) => emitter.step_operand(item, stage),
                        None => emitter.place(child),
                    }
                });
                None
            }
            Style::Conditional(branches) => self.conditional(node, branches, stage),
            _ => self.emit(node),
        }
    }

    fn implicit_call(&mut self, node: Node<'m>, stage: StageId) -> Shape {
        let pipeline = &self.model.pipelines[stage.pipeline];
        self.write(node, "(");
        if pipeline.is_def && stage.index == 1 {
            self.all_def_arguments(pipeline.whole(&self.model.tree), node);
        } else {
            self.topic_argument(node, stage);
        }
        self.text(node, ")", Precedence::Call)
    }

    fn topic_first(&mut self, call: Node<'m>, stage: StageId) -> Shape {
        let head = self.model.stage(stage.previous());
        if self.model.node(head.node).is(Kind::Parameters) {
            return self.emit(call);
        }
        self.children_with(call, |emitter, child| match child.kind() {
            Kind::Arguments => emitter.children_with(child, |emitter, part| {
                emitter.place(part);
                if part.is_token("(") {
                    emitter.topic_argument(call, stage);
                    let has_more = child.operands().next().is_some();
                    emitter.write(
                        call,
                        if has_more || emitter.output.is_typing() { ", " } else { "" },
                    );
                }
            }),
            _ => emitter.place(child),
        });
        None
    }

    fn conditional(&mut self, node: Node<'m>, branches: &'m [Step; 2], stage: StageId) -> Shape {
        let [chosen, other] = branches;
        self.operand(node.child(Field::Condition)?, Precedence::Coalesce);
        self.write(node, " ? ");
        self.step_operand(chosen, stage);
        self.lead_in(node, node.children().skip(1));
        self.out.space(node.span());
        self.write(node, ": ");
        self.step_operand(other, stage);
        Some(Precedence::Conditional)
    }

    /// Babel gives the topic to the first `?`, and nothing to the others.
    pub fn placeholder(&mut self, node: Node<'m>) -> Shape {
        let list = node.parent()?;
        let stage = self.model.stage_around(node).filter(|stage| {
            matches!(stage.step.style, Style::Partial)
                && list.parent().map(Node::id) == Some(stage.step.node)
        });
        match stage {
            None => self.filler(node),
            Some(stage) if list.operands().find(|it| it.is(Kind::Placeholder)) == Some(node) => {
                self.implicit_topic(node, stage.id)
            }
            Some(_) => self.text(node, "void 0", Precedence::Unary),
        }
    }

    fn topic_argument(&mut self, node: Node<'m>, stage: StageId) {
        self.at_least(Precedence::Assignment, node, |emitter| emitter.implicit_topic(node, stage));
    }

    pub fn implicit_topic(&mut self, node: Node<'m>, stage: StageId) -> Shape {
        let written = self.model.topic_text(&self.model.pipelines[stage.pipeline]);
        self.stage_value(stage.previous(), node, written)
    }

    pub fn topic(&mut self, node: Node<'m>, stage: StageId) -> Shape {
        if self.is_topic_and_operator(node) {
            self.at_least(Precedence::BitXor, node, |emitter| emitter.implicit_topic(node, stage));
            return self.text(node, " ^", Precedence::Member);
        }
        self.value_of(stage.previous(), node, node.text())
    }

    pub(super) fn is_topic_and_operator(&self, token: Node) -> bool {
        token.text() == "^^" && self.model.options.dialect == Dialect::Hack(TopicToken::Caret)
    }

    /// Emits a topic or a capture that the user wrote as `node`.
    pub fn value_of(&mut self, stage: StageId, node: Node<'m>, written: &str) -> Shape {
        let is_replaced = self.bound(stage).is_some();
        if is_replaced {
            self.key_of_shorthand(node);
        }
        // Strict code may not delete a name.
        if is_replaced && node.is_operand_of("delete") {
            self.write(node, "0, ");
            self.stage_value(stage, node, written);
            return Some(Precedence::Sequence);
        }
        self.stage_value(stage, node, written)
    }

    fn stage_value(&mut self, id: StageId, node: Node<'m>, written: &str) -> Shape {
        let line = self.out.line;
        let shape = self.bound_value(id, node, written);
        // No line may begin with TypeScript's `!` or `as`.
        let mut ending_here = node.ancestors().take_while(|it| it.span().end == node.span().end);
        let takes_suffix = |it: Node| matches!(it.parent_kind(), Kind::NonNull | Kind::Assertion);
        if self.out.line > line && ending_here.any(takes_suffix) {
            Some(Precedence::Sequence)
        } else {
            shape
        }
    }

    fn bound_value(&mut self, id: StageId, node: Node<'m>, written: &str) -> Shape {
        match self.bound(id).cloned() {
            Some(Value::Temporary(temporary)) => self.write_temporary(node, temporary),
            Some(Value::Text(text)) => {
                self.mark_read(id, node);
                self.text(node, &text, Precedence::Member)
            }
            Some(Value::Inline) if !self.is_past_limit() => {
                let step = &self.model.stage(id).step;
                let shape = self.deeper(|emitter| emitter.step(step, id));
                shape.or_else(|| Some(self.model.node(step.node).edited_precedence()))
            }
            Some(Value::Moved) if self.output.is_typing() => self.typed_value(id, node),
            Some(Value::Moved) => {
                self.deeper(|emitter| emitter.moved_stage(emitter.model.stage(id)))
            }
            _ => self.text(node, written, Precedence::Member),
        }
    }
}
