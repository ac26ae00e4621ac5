//! Replaces each invocation of a composite by its body.

use super::{
    Form,
    emitter::{Emitter, Shape},
    frame::{Entry, FrameId, Value},
    hygiene::deferred_part,
    temporaries::Place,
    writer::Mark,
};
use crate::{
    diagnostics::{Code, Diagnostic},
    model::{Argument, Composite, Invocation, Meaning, ParameterKind},
    syntax::{Field, Kind, Limit, Node, Precedence},
    text::Span,
};

const MAX_EXPANSION_BYTES: usize = 1 << 20;
/// Folding can make the text small while the work doubles at every level.
const MAX_FRAMES: usize = 1 << 17;
/// Reaching a limit takes a while, so after this many the rest of a faulty file is left unexpanded.
const MAX_OVERRUNS: usize = 3;
const MAX_EXPANDED_FILE_BYTES: usize = 64 << 20;
/// The same for all of a file, which gets one more for each of its bytes.
const MAX_FRAMES_IN_FILE: usize = 1 << 20;

/// What the expansions so far have cost.
#[derive(Default)]
pub struct Spent {
    /// How many have passed a limit.
    overruns: usize,
    frames: usize,
    frames_in_declarations: usize,
}

pub struct Expansion {
    start: Mark,
    is_past_limit: bool,
}

impl<'m> Emitter<'m> {
    pub fn is_past_limit(&mut self) -> bool {
        let is_too_deep = self.depth > Limit::Depth.value() + Limit::Brackets.value();
        let Some(expansion) = &mut self.expansion else { return is_too_deep };
        expansion.is_past_limit |= is_too_deep
            || self.frames.len() > MAX_FRAMES
            || self.out.bytes_since(expansion.start) > MAX_EXPANSION_BYTES
            || self.out.len() > MAX_EXPANDED_FILE_BYTES;
        expansion.is_past_limit
    }

    fn is_file_past_limit(&self) -> bool {
        self.out.len() > MAX_EXPANDED_FILE_BYTES
            || self.spent.frames > MAX_FRAMES_IN_FILE + self.model.text().len()
    }

    pub fn expand(&mut self, invocation: &'m Invocation) -> Shape {
        let node = self.model.node(invocation.node);
        if self.expansion.is_some() {
            return self.construct(node, |emitter| emitter.invoke(invocation));
        }
        // A body is expanded where it is declared only to be checked, and runs only if invoked.
        let is_in_declaration = node.top_level_statement().is(Kind::Composite);
        let is_given_up = match is_in_declaration {
            true => self.spent.overruns > 0 || self.spent.frames_in_declarations > MAX_FRAMES,
            false => self.spent.overruns > MAX_OVERRUNS,
        };
        if is_given_up {
            return self.filler(node);
        }
        let start = self.out.mark();
        self.expansion = Some(Expansion { start, is_past_limit: self.is_file_past_limit() });
        let mut shape = self.folded(node).or_else(|| self.expand(invocation));
        if self.is_past_limit() {
            let message = if self.is_file_past_limit() {
                "The composites in this file expand to too much code by here. Split the file, or \
                 make a function of a large composite."
            } else {
                "This invocation expands to more than 1 MiB of code, or nests too deeply. An \
                 argument is copied for each use: keep it in a `const` of the body."
            };
            if !is_in_declaration {
                self.report(Diagnostic::new(Code::LimitExceeded, node.span(), message));
            }
            self.spent.overruns += 1;
            self.out.truncate(start);
            shape = self.filler(node);
        }
        self.expansion = None;
        match is_in_declaration {
            true => self.spent.frames_in_declarations += self.frames.len(),
            false => self.spent.frames += self.frames.len(),
        }
        self.forget_frames();
        self.keep_lines_of(node, start, shape)
    }

    /// Line breaks are safe anywhere inside parentheses.
    fn keep_lines_of(&mut self, node: Node, start: Mark, shape: Shape) -> Shape {
        if self.lines_behind(node.span().end) == 0 {
            return shape;
        }
        self.pad_to_line_of(node.span().end);
        self.parenthesize(start, node);
        Some(Precedence::Member)
    }

    fn invoke(&mut self, invocation: &'m Invocation) -> Shape {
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
        let (function_depth, this_depth) = (self.function_depth, self.this_depth);
        let one_line = std::mem::replace(&mut self.one_line, true);
        let shape = self.in_frame(frame, |emitter| {
            emitter.current().entry =
                Entry { function_depth, this_depth, one_line, ..Entry::default() };
            emitter.bind_this_arguments(composite);
            emitter.body_constants(composite);
            let has_preamble = emitter.out.bytes_since(mark) > 0;
            let shape = emitter.emit(result).unwrap_or_else(|| result.precedence());
            let has_appendix = emitter.settings.keeps_composites
                && emitter.typing.is_none()
                && emitter.unused_arguments(composite);
            if has_preamble || has_appendix { Precedence::Sequence } else { shape }
        });
        self.one_line = one_line;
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
                && let Some((Argument::Written(id), written_in)) = self.argument(self.frame, index)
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
                && self.settings.form == Form::Js)
                .then(|| pattern.text());
            self.write(value, &key.map(|key| format!("{{ {key}: ")).unwrap_or_default());
            self.operand(value, Precedence::Assignment);
            self.write(value, &key.map_or(", ".to_owned(), |key| format!(" }}.{key}, ")));
        }
    }

    /// Emits the argument that a parameter's name stands for.
    pub fn substitute(&mut self, name: Node<'m>, index: usize) -> Shape {
        let (Some(call), Some((argument, written_in))) =
            (self.call(), self.argument(self.frame, index))
        else {
            self.copy(name.span());
            return None;
        };
        if self.model.composites[call.composite].parameters[index].kind == ParameterKind::Attribute
        {
            let given = match self.first_given(self.frame, index) {
                Some(Argument::Written(id)) => Some(self.model.node(id)),
                Some(Argument::DefParameter(id)) => self.model.node(id).child(Field::Pattern),
                _ => None,
            };
            self.copy(given.unwrap_or(name).span());
            return None;
        }
        self.key_of_shorthand(name);
        self.current().entry.used.insert(index);
        let entry = &self.frame(self.frame).entry;
        let (is_in_function, was_one_line) =
            (self.function_depth > entry.function_depth, entry.one_line);
        if let Some(&thunk) =
            entry.thunks.get(&index).filter(|_| self.this_depth > entry.this_depth)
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
                self.model.meaning(it.without_parentheses()),
                Some(Meaning::Topic { .. } | Meaning::Capture { .. })
            )
        });
        (name.is_written() && is_constant && !matches!(argument, Argument::DefParameter(_)))
            .then(|| "The composite assigns to this argument, and a topic or a capture is a constant. Pass a variable.".to_owned())
    }

    /// An argument stays on its own lines as long as the output has not passed them.
    fn written_argument(&mut self, argument: Node<'m>, was_one_line: bool) -> Shape {
        let lines = &self.model.lines;
        let keeps_lines = self.settings.keeps_lines
            && self.frame == FrameId::FILE
            && !was_one_line
            && self.out.line <= lines.line_of(argument.span().start)
            && self.out.line < lines.line_of(argument.span().end);
        if !keeps_lines {
            return self.emit(argument).or_else(|| Some(argument.precedence()));
        }
        let one_line = std::mem::replace(&mut self.one_line, false);
        self.write(argument, "(");
        self.pad_to_line_of(argument.span().start);
        self.emit(argument);
        self.one_line = one_line;
        self.text(argument, ")", Precedence::Member)
    }

    /// A declaration leaves only its line breaks, unless it is kept to be checked.
    pub fn composite(&mut self, node: Node<'m>) {
        if self.settings.keeps_composites {
            return self.composite_as_function(node);
        }
        let ends_statement = |it: Node| it.is(Kind::Composite) || it.text().ends_with(';');
        let is_directive = |it: Node| it.text().starts_with(['"', '\'']);
        if !node.previous_sibling().is_none_or(ends_statement)
            || node.next_sibling().is_some_and(is_directive)
        {
            self.write(node, ";");
        }
        self.accessors.offer_place(self.out.mark(), node.span());
        self.pad_to_line_of(node.span().end);
    }

    fn composite_as_function(&mut self, node: Node<'m>) {
        self.children_with(node, |emitter, part| match part.kind() {
            Kind::Token => emitter.write(part, "const"),
            Kind::Identifier => {
                emitter.copy(part.span());
                emitter.write(part, " = async function* ");
            }
            Kind::Block => {
                emitter.place(part);
                emitter.write(part, ";");
            }
            Kind::Parameters => emitter.hosted(Place::Isolated, part, |emitter| {
                emitter.children_with(part, |emitter, parameter| {
                    let Some(name) = parameter.child(Field::Name) else {
                        return emitter.place(parameter);
                    };
                    emitter.copy(name.span());
                    if let Some(default) = parameter.child(Field::Value) {
                        emitter.write(default, " = ");
                        emitter.place(default);
                    }
                });
            }),
            _ => emitter.place(part),
        });
    }
}
