//! Replaces each invocation of a composite by its body.

use super::{
    frame::{Entry, FrameId},
    hygiene::deferred_part,
};
use crate::{
    diagnostics::{Code, Diagnostic},
    lower::{
        emit::{Emitter, Mark, Shape, Value},
        output::Output,
    },
    model::{Argument, Composite, Invocation, Meaning, ParameterKind},
    syntax::{Field, Kind, Node, Precedence},
    text::Span,
};

impl<'m> Emitter<'m> {
    /// Line breaks are safe anywhere inside parentheses.
    pub(super) fn keep_lines_of(&mut self, node: Node, start: Mark, shape: Shape) -> Shape {
        if self.lines_behind(node.span().end) == 0 {
            return shape;
        }
        self.pad_to_line_of(node.span().end);
        self.parenthesize(start, node);
        Some(Precedence::Member)
    }

    pub(super) fn invoke(&mut self, invocation: &'m Invocation) -> Shape {
        let node = self.model.node(invocation.node);
        let frame = self.frame_of(invocation);
        let composite =
            frame.and_then(|it| self.frame(it).call).map(|it| &self.model.composites[it.composite]);
        let (Some(frame), Some(composite @ Composite { result: Some(result), .. })) =
            (frame, composite)
        else {
            return self.unexpanded(node);
        };
        let result = self.model.node(*result);
        let mark = self.out.mark();
        let position = self.position();
        let body = |emitter: &mut Self| {
            emitter.current().entry = Entry { position, ..Entry::default() };
            emitter.bind_this_arguments(composite);
            emitter.body_constants(composite);
            let has_preamble = emitter.out.bytes_since(mark) > 0;
            let shape = emitter.emit(result).unwrap_or_else(|| result.edited_precedence());
            let has_appendix =
                matches!(emitter.output, Output::Checking) && emitter.unused_arguments(composite);
            if has_preamble || has_appendix { Precedence::Sequence } else { shape }
        };
        let shape = self.with_one_line(true, |emitter| emitter.in_frame(frame, body));
        if shape != Precedence::Sequence {
            return Some(shape);
        }
        self.parenthesize(mark, node);
        Some(Precedence::Member)
    }

    /// Appends the arguments that the body drops, for a checker to see; says whether there are any.
    fn unused_arguments(&mut self, composite: &'m Composite) -> bool {
        let mut has_any = false;
        for (index, parameter) in composite.parameters.iter().enumerate() {
            if parameter.kind == ParameterKind::Expression
                && !self.current().entry.used.contains(&index)
                && let Some((Argument::Written(id), written_in)) =
                    self.argument(self.expansions.frame, index)
                && !self.model.node(id).is_leaf()
            {
                let argument = self.model.node(id);
                self.write(argument, ", ");
                self.in_frame(written_in, |emitter| emitter.emit(argument));
                has_any = true;
            }
        }
        has_any
    }

    /// A faulty invocation, or one through an unknown operator, stays a call.
    fn unexpanded(&mut self, node: Node<'m>) -> Shape {
        if node.is_leaf() {
            self.copy(node.span());
        } else {
            self.children(node);
        }
        None
    }

    /// Writes `_t0 = value, ` for each `const` of the body that folding does not remove.
    fn body_constants(&mut self, composite: &'m Composite) {
        let model = self.model;
        let parts = composite.constants.iter().map(|&id| model.node(id));
        let parts = parts.filter_map(|it| Some((it.child(Field::Name)?, it.child(Field::Value)?)));
        let kept: Vec<_> = parts
            .filter(|&(name, value)| !(name.is(Kind::Identifier) && self.folds_away(value)))
            .collect();
        for name in kept.iter().flat_map(|(pattern, _)| pattern.declared_names()) {
            let temporary = self.new_temporary(Some(name.text()));
            self.current().locals.insert(name.id(), Value::Temporary(temporary));
        }
        for (pattern, value) in kept {
            self.emit(pattern);
            self.write(value, " = ");
            // A function takes its name from the `const`, not from the temporary.
            let key = (pattern.is(Kind::Identifier)
                && self.could_be_anonymous_function(value)
                && !self.output.is_readable())
            .then(|| pattern.text());
            self.write(value, &key.map(|key| format!("{{ {key}: ")).unwrap_or_default());
            self.operand(value, Precedence::Assignment);
            self.write(value, &key.map_or(", ".to_owned(), |key| format!(" }}.{key}, ")));
        }
    }

    /// Emits the argument that a parameter's name stands for.
    pub fn substitute(&mut self, name: Node<'m>, index: usize) -> Shape {
        let (Some(call), Some((argument, written_in))) =
            (self.call(), self.argument(self.expansions.frame, index))
        else {
            self.copy(name.span());
            return None;
        };
        if self.model.composites[call.composite].parameters[index].kind == ParameterKind::Attribute
        {
            let given = match self.first_given(self.expansions.frame, index) {
                Some(Argument::Written(id)) => Some(self.model.node(id)),
                Some(Argument::DefParameter(id)) => self.model.node(id).child(Field::Pattern),
                _ => None,
            };
            self.copy(given.unwrap_or(name).span());
            return None;
        }
        self.key_of_shorthand(name);
        self.current().entry.used.insert(index);
        let entry = &self.frame(self.expansions.frame).entry;
        let (is_in_function, was_one_line) = (
            self.position().function_depth > entry.position.function_depth,
            entry.position.one_line,
        );
        if let Some(&thunk) = entry
            .thunks
            .get(&index)
            .filter(|_| self.position().this_depth > entry.position.this_depth)
        {
            self.write_temporary(name, thunk);
            self.write(name, "()");
            if let Argument::Written(id) = argument {
                let whole = self.model.node(id);
                self.gap_with_tokens(Span::new(deferred_part(whole).span().end, whole.span().end));
            }
            return Some(Precedence::Call);
        }
        let invocation = self.model.node(call.invocation);
        if let Some(message) = self.misuse(name, argument, is_in_function) {
            let place =
                if let Argument::Written(id) = argument { self.model.node(id) } else { invocation };
            let diagnostic = Diagnostic::new(Code::CompositeArgument, place.span(), message);
            let diagnostic = diagnostic.with_related(name.span(), "the argument lands here");
            self.in_frame(written_in, |emitter| emitter.report(diagnostic));
            return self.filler(name);
        }
        self.in_frame(written_in, |emitter| match argument {
            Argument::Topic(stage) => emitter.implicit_topic(invocation, stage),
            Argument::DefParameter(id) => emitter.def_argument(emitter.model.node(id)),
            Argument::Written(id) => emitter.written_argument(emitter.model.node(id), was_one_line),
        })
    }

    fn misuse(&self, name: Node, argument: Argument, is_in_function: bool) -> Option<String> {
        let written =
            if let Argument::Written(id) = argument { Some(self.model.node(id)) } else { None };
        if is_in_function && let Some(suspension) = written.and_then(Node::suspension) {
            let keyword = if suspension.is(Kind::Yield) { "yield" } else { "await" };
            return Some(format!(
                "The composite puts this argument inside a function, where `{keyword}` would mean \
                 something else. Compute the value first, and pass its name."
            ));
        }
        let is_constant = written.is_none_or(|it| {
            matches!(
                self.model.meaning(it.unwrapped()),
                Some(Meaning::Topic { .. } | Meaning::Capture { .. })
            )
        });
        (name.is_written() && is_constant && !matches!(argument, Argument::DefParameter(_)))
            .then(|| "The composite assigns to this argument, and a topic or a capture is a constant. Pass a variable.".to_owned())
    }

    /// An argument stays on its own lines as long as the output has not passed them.
    fn written_argument(&mut self, argument: Node<'m>, was_one_line: bool) -> Shape {
        let lines = &self.model.lines;
        let keeps_lines = self.output.keeps_lines()
            && self.expansions.frame == FrameId::FILE
            && !was_one_line
            && self.out.line <= lines.line_of(argument.span().start)
            && self.out.line < lines.line_of(argument.span().end);
        if !keeps_lines {
            return self.emit(argument).or_else(|| Some(argument.edited_precedence()));
        }
        self.write(argument, "(");
        self.with_one_line(false, |emitter| {
            emitter.pad_to_line_of(argument.span().start);
            emitter.emit(argument);
        });
        self.text(argument, ")", Precedence::Member)
    }

    /// A declaration leaves only its line breaks, unless it is kept to be checked.
    pub fn composite(&mut self, node: Node<'m>) {
        if self.output.is_checked() {
            return self.composite_as_function(node);
        }
        let ends_statement = |it: Node| it.is(Kind::Composite) || it.text().ends_with(';');
        let is_directive = |it: Node| it.text().starts_with(['"', '\'']);
        if !node.previous_sibling().is_none_or(ends_statement)
            || node.next_sibling().is_some_and(is_directive)
        {
            self.write(node, ";");
        }
        self.expansions.accessors.offer_place(self.out.mark(), node.span());
        self.pad_to_line_of(node.span().end);
    }
}
