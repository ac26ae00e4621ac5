//! A pipeline in the form `js`: nested calls where no program could tell, and otherwise a comma
//! sequence, `(_t0 = head, _t0 = f(_t0), g(_t0))`.

use super::{Emitter, Shape, TemporaryId, Value, plan::Passing};
use crate::{
    model::{Pipeline, Stage},
    syntax::{Kind, Node, Precedence},
    text::Span,
};

impl<'m> Emitter<'m> {
    pub(super) fn sequence(&mut self, pipeline: &'m Pipeline) -> Shape {
        self.planned_sequence(pipeline, &self.plan(pipeline))
    }

    /// A framework's compiler wants `$derived(…)` around the whole of its value.
    pub(super) fn macro_call(&mut self, pipeline: &'m Pipeline, name: Node<'m>) -> Shape {
        let (node, last) = (self.model.node(pipeline.node), pipeline.stages.last()?);
        let mut plan = self.plan(pipeline);
        plan.truncate(pipeline.stages.len() - 2);
        plan.push(Passing::Returned);
        let words = name.descendants().filter(|it| it.is_leaf());
        words.for_each(|it| self.copy(it.span()));
        self.write(name, "(");
        self.at_least(Precedence::Assignment, node, |emitter| {
            emitter.construct(node, |emitter| emitter.planned_sequence(pipeline, &plan))
        });
        self.carry_comments(self.lead(last), false);
        let mut at = self.model.node(last.step.node).span().start;
        for token in self.model.node(last.step.node).descendants().filter(|it| it.is_leaf()) {
            let gap = Span::new(std::mem::replace(&mut at, token.span().end), token.span().start);
            self.copy(gap);
        }
        self.text(name, ")", Precedence::Call)
    }

    /// The stages that `plan` has an entry for.
    fn planned_sequence(&mut self, pipeline: &'m Pipeline, plan: &[Passing]) -> Shape {
        let node = self.model.node(pipeline.node);
        let last_statement =
            plan.iter().rposition(|it| matches!(it, Passing::Named | Passing::Unread));
        // Bundlers see through constants in a function, and not through assignments.
        let has_constants = last_statement.is_some()
            && !self.output.follows(pipeline)
            && self.could_be_dropped(pipeline);
        let last = &pipeline.stages[plan.len() - 1];
        // A pipeline's result is no reference, and gives no name to a function.
        let needs_comma = last_statement.is_none() && self.model.differs_at(last, node);
        let is_bare = last_statement.is_none()
            && !self.output.follows(pipeline)
            && !needs_comma
            && pipeline.stages.iter().all(|it| self.lead(it).is_empty())
            && (plan[0] == Passing::Moved || self.gaps_after(&pipeline.stages[0]).is_empty());
        self.write(
            node,
            match () {
                _ if has_constants => "(() => { const ",
                _ if needs_comma => "(0, ",
                _ if is_bare => "",
                _ => "(",
            },
        );

        let (mut spare, mut shape) = (None, None);
        let run = self.begin_run(pipeline, node);
        for (stage, &passing) in pipeline.stages.iter().zip(plan) {
            let value = self.model.node(stage.step.node);
            match passing {
                Passing::Moved => {
                    self.note_moved(stage.id);
                    self.bind(stage.id, Value::Moved);
                }
                Passing::Repeated => {
                    self.note_moved(stage.id);
                    self.bind(stage.id, Value::Inline);
                }
                Passing::Named | Passing::Returned if let Some(run) = &run => {
                    let temporary = self.assign(stage, &mut spare);
                    let name = self.name_list(&[temporary]);
                    self.write(value, &format!(" {run}?.keep({}, {name}),", stage.id.index));
                    self.write(value, if passing == Passing::Returned { &name } else { "" });
                }
                Passing::Returned if is_bare => shape = self.described_step(stage),
                Passing::Returned => self.reported_stage(stage, false),
                _ if has_constants => {
                    let name = self.fresh_name(self.capture_name(stage));
                    self.write(value, &format!("{name} = "));
                    self.reported_stage(stage, true);
                    self.write(
                        value,
                        if last_statement == Some(stage.id.index) { "; return (" } else { "," },
                    );
                    self.bind(stage.id, Value::Text(name));
                }
                Passing::Unread => {
                    self.reported_stage(stage, false);
                    self.write(value, ",");
                }
                Passing::Named => _ = self.assign(stage, &mut spare),
            }
            if passing != Passing::Moved {
                self.carry_gaps_after(stage);
            }
            if matches!(passing, Passing::Named | Passing::Unread) {
                self.out.space(value.span());
            }
        }
        match () {
            _ if is_bare => shape,
            _ if has_constants => self.text(node, "); })()", Precedence::Call),
            _ => self.text(node, ")", Precedence::Member),
        }
    }

    /// Writes `name = value,`. The variable of an earlier value serves again unless that is kept.
    fn assign(&mut self, stage: &'m Stage, spare: &mut Option<TemporaryId>) -> TemporaryId {
        let node = self.model.node(stage.step.node);
        let mark = self.out.mark();
        self.write(node, " = ");
        if let Some(topic) = self.shown_topic() {
            self.write(node, &format!("{topic} = "));
        }
        self.reported_stage(stage, true);
        self.write(node, ",");
        let temporary = match self.capture_name(stage) {
            _ if let Some(name) = self.shown_name(stage) => self.temporary_named(name),
            None if self.output.is_thrifty() => {
                let reused = spare.filter(|&it| !self.is_kept(it));
                *spare.insert(reused.unwrap_or_else(|| self.shared_temporary()))
            }
            name => self.new_temporary(name),
        };
        self.out.insert(mark, node.span(), self.name_list(&[temporary]));
        self.bind(stage.id, Value::Temporary(temporary));
        temporary
    }

    fn capture_name(&self, stage: &Stage) -> Option<&'m str> {
        stage.capture.map(|id| self.model.node(id).text())
    }

    /// Emits a stage as an operand of a comma, between the hooks that trace it.
    fn reported_stage(&mut self, stage: &'m Stage, is_assigned: bool) {
        let node = self.model.node(stage.step.node);
        let hooks = self.output.hooks().and_then(|it| it.around_stage(stage.id));
        let (before, after) = match hooks {
            Some((enter, leave)) => (format!("({enter}{leave}"), "))"),
            None if is_assigned && self.could_gain_name(stage) => ("(0, ".to_owned(), ")"),
            None => (String::new(), ""),
        };
        self.write(node, &before);
        self.at_least(Precedence::Assignment, node, |emitter| emitter.described_step(stage));
        self.write(node, after);
    }

    /// Emits a stage after the comments that describe it.
    fn described_step(&mut self, stage: &'m Stage) -> Shape {
        let lead = self.lead(stage);
        self.carry_comments(lead, stage.id.index == 0);
        let node = self.model.node(stage.step.node);
        let shape = self.step(&stage.step, stage.id).unwrap_or_else(|| node.edited_precedence());
        // Without parentheses they would describe whatever larger expression begins here.
        Some(if lead.is_empty() { shape } else { shape.min(Precedence::Assignment) })
    }

    /// Emits a stage where the next one reads it.
    pub(super) fn moved_stage(&mut self, stage: &'m Stage) -> Shape {
        let shape = self.described_step(stage);
        self.carry_gaps_after(stage);
        shape
    }

    /// The comments that describe a stage, and go where it goes.
    pub(super) fn lead(&self, stage: &Stage) -> Span {
        let node = self.model.node(stage.step.node);
        match stage.id.index {
            0 => self.annotations.before(node),
            _ => {
                let floor =
                    self.model.node(self.model.pipelines[stage.id.pipeline].node).span().start;
                Span::new(node.leading_comments().start.max(floor), node.span().start)
            }
        }
    }

    /// The comments and line breaks between a stage and the lead of the next, or the end.
    fn gaps_after(&self, stage: &Stage) -> Vec<Span> {
        let pipeline = &self.model.pipelines[stage.id.pipeline];
        let (node, whole) = (self.model.node(pipeline.node), self.model.node(stage.node));
        let next = pipeline.stages.get(stage.id.index + 1);
        let end = next.map_or(node.span().end, |it| self.lead(it).start);
        // The head of a `def` stands outside its body.
        let (mut at, capture_from, first) = match whole.is(Kind::Stage) {
            true => (self.model.node(stage.step.node).span().end, 1, whole.next_sibling()),
            false => (node.span().start, usize::MAX, node.children().next()),
        };
        let siblings = std::iter::successors(first, |it| it.next_sibling());
        let separators = siblings.take_while(|it| !it.is(Kind::Stage));
        let tokens = whole.children().skip(capture_from).chain(separators);
        let gaps = tokens.map(Node::span).chain([Span::empty(end)]).map(|token| {
            Span::new(std::mem::replace(&mut at, token.end).min(token.start), token.start)
        });
        gaps.filter(|it| self.model.text()[it.range()].contains(|it| it != ' ')).collect()
    }

    fn carry_gaps_after(&mut self, stage: &Stage) {
        self.gaps_after(stage).into_iter().for_each(|it| self.carry_comments(it, false));
    }
}
