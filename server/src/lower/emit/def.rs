//! A `def` as a function declaration.

use super::{Emitter, Place, Shape};
use crate::{
    model::{Pipeline, Style},
    syntax::{Field, Kind, Node, Precedence},
    text::line_breaks,
};

impl<'m> Emitter<'m> {
    pub fn def(&mut self, def: Node<'m>) {
        let parameters = def.child(Field::Parameters);
        let pipeline = def.child(Field::Body).and_then(|body| self.model.pipeline(body));
        let (Some(parameters), Some(pipeline)) = (parameters, pipeline) else {
            return self.children(def);
        };
        let (signature, rest): (Vec<_>, Vec<_>) =
            def.children().partition(|it| it.span().end <= parameters.span().start);

        for part in signature {
            self.lead_in(def, std::iter::once(part));
            self.write_or_copy(part, part.is_token("def").then_some("function"));
        }
        self.in_function(true, |emitter| emitter.def_rest(def, parameters, pipeline, rest));
    }

    /// `rest` are the children of `def` from its parameters on.
    fn def_rest(
        &mut self,
        def: Node<'m>,
        parameters: Node<'m>,
        pipeline: &'m Pipeline,
        rest: Vec<Node<'m>>,
    ) {
        self.lead_in(def, std::iter::once(parameters));
        let is_open = self.def_parameters(parameters);
        let body = self.model.node(pipeline.node);
        for &part in rest.iter().skip(1).filter(|it| it.span().start <= body.span().start) {
            self.lead_in(def, std::iter::once(part));
            match part.field() {
                Field::ReturnType if !is_open => self.return_annotation(def),
                _ if !is_open && part.is_token("=") => self.write(part, " {"),
                _ => self.dropped(part, part != body),
            }
        }
        self.out.space(body.span());
        let lines = &self.model.lines;
        let line = lines.line_span(self.model.text(), lines.line_of(body.span().start));
        let indent = &self.model.text()[line.start..body.span().start];
        let separator = if indent.trim().is_empty() && !self.position.one_line {
            format!("\n{indent}")
        } else {
            " ".to_owned()
        };
        let statements = |emitter: &mut Self| {
            if emitter.output.is_typing() {
                emitter.typed_stages(pipeline);
            } else if emitter.output.is_nested() {
                emitter.nested_statements(pipeline, &separator, "return ");
            } else {
                emitter.write(body, "return ");
                emitter.pipeline(pipeline);
            }
        };
        self.watched_statements(body, |emitter| {
            emitter.hosted(Place::Statement, body, statements);
            emitter.write(body, ";");
        });
        self.lead_in(def, rest.into_iter().filter(|it| it.span().start >= body.span().end));
        self.write(body, " }");
    }

    fn write_or_copy(&mut self, node: Node, replacement: Option<&str>) {
        match replacement {
            Some(text) => self.write(node, text),
            None => self.copy(node.span()),
        }
    }

    /// Keeps the line breaks of a type that is left out.
    fn dropped(&mut self, node: Node, is_dropped: bool) {
        if is_dropped && !self.position.one_line {
            self.write(node, &"\n".repeat(line_breaks(node.text()).count()));
        }
    }

    /// A stage needs a destructured parameter whole, so such parameters arrive in plain variables
    /// and are taken apart in the body. Says whether it has written the function's opening brace.
    fn def_parameters(&mut self, list: Node<'m>) -> bool {
        let patterns = list.operands().filter_map(|it| Some((it, it.child(Field::Pattern)?)));
        let is_destructured = |pattern: Node| {
            let target =
                pattern.operands().next().filter(|_| pattern.is(Kind::Rest)).unwrap_or(pattern);
            !target.is(Kind::Identifier)
        };
        let moves = !self.output.is_typing()
            && patterns.clone().any(|(_, pattern)| is_destructured(pattern));
        let (mut declared, mut passed) = (Vec::new(), Vec::new());
        for (parameter, pattern) in patterns.filter(|_| moves) {
            let name = self.fresh_name(None);
            let spread = format!("{}{name}", if pattern.is(Kind::Rest) { "..." } else { "" });
            // A default ends the count of the function's `length`.
            let default = if parameter.child(Field::Value).is_some() { " = void 0" } else { "" };
            declared.push((parameter, spread.clone(), default));
            passed.push(spread);
            if is_destructured(pattern) {
                self.whole_parameters.insert(parameter.id(), name);
            }
        }
        let has_types = self.model.options.grammar.has_types();
        self.hosted(Place::Isolated, list, |emitter| {
            emitter.children_with(list, |emitter, child| match child.text() {
                "(" if moves => {
                    emitter.with_one_line(true, |it| it.whole_signature(child, &declared))
                }
                ")" if moves => emitter.write(child, &format!("] = [{}];", passed.join(", "))),
                ")" if !has_types => emitter.write(child, ") {"),
                _ if child.is(Kind::DefParameter) => {
                    emitter.def_parameter(child, has_types && !moves)
                }
                _ => emitter.place(child),
            });
        });
        moves || !has_types
    }

    /// Writes `(_t0, _t1 = void 0) { let [` for the `(` of a `def`.
    fn whole_signature(&mut self, open: Node<'m>, declared: &[(Node<'m>, String, &str)]) {
        let def = open.ancestors().nth(2).filter(|_| self.model.options.grammar.has_types());
        for (index, (parameter, name, default)) in declared.iter().enumerate() {
            self.write(open, &format!("{}{name}", if index == 0 { "(" } else { ", " }));
            if def.is_some() {
                self.write(open, parameter.token("?").map_or("", Node::text));
                self.parameter_annotation(*parameter);
            }
            self.write(open, default);
            self.write(open, if def.is_some() && !default.is_empty() { " as never" } else { "" });
        }
        self.write(open, ")");
        def.into_iter().for_each(|it| self.return_annotation(it));
        self.write(open, " { let [");
    }

    fn def_parameter(&mut self, parameter: Node<'m>, keeps_type: bool) {
        if !keeps_type {
            self.annotate_parameter(parameter);
        }
        for part in parameter.children() {
            self.lead_in(parameter, std::iter::once(part));
            match (part.field(), self.whole_parameters.get(&parameter.id()).cloned()) {
                (Field::Pattern, _) => self.place(part),
                (Field::Type, _) if keeps_type => self.parameter_annotation(parameter),
                _ if keeps_type && part.is_token("?") => self.place(part),
                (Field::Value, whole) => {
                    self.write(
                        part,
                        &whole.map_or(" = ".to_owned(), |name| format!(" = {name} = ")),
                    );
                    self.place(part);
                }
                _ => self.dropped(part, true),
            }
        }
    }

    /// A tacit first stage takes the parameters by name, and needs no topic.
    pub fn needs_def_head(&self, pipeline: &Pipeline) -> bool {
        let [head, first, ..] = pipeline.stages.as_slice() else { return false };
        let is_inserted = first.step.leaves().any(|it| matches!(it.style, Style::TopicFirst));
        let is_traced = self.output.follows(pipeline);
        self.model.node(head.node).is(Kind::DefParameter)
            && (is_traced || is_inserted || !first.topic_reads.is_empty())
    }

    /// The value of one parameter.
    pub fn def_argument(&mut self, parameter: Node<'m>) -> Shape {
        if self.output.is_typing() {
            return self.typed_argument(parameter, parameter);
        }
        if let Some(name) = self.whole_parameters.get(&parameter.id()).cloned() {
            return self.text(parameter, &name, Precedence::Member);
        }
        match parameter.child(Field::Pattern) {
            Some(rest) if rest.is(Kind::Rest) => self.emit(rest.operands().next()?),
            Some(name) => self.emit(name),
            None => return self.text(parameter, "void 0", Precedence::Unary),
        };
        Some(Precedence::Member)
    }

    pub fn all_def_arguments(&mut self, def: Node<'m>, stage: Node) {
        let parameters = def.child(Field::Parameters).into_iter().flat_map(Node::operands);
        for (index, parameter) in parameters.enumerate() {
            let is_rest = parameter.child(Field::Pattern).is_some_and(|it| it.is(Kind::Rest));
            self.write(stage, if index > 0 { ", " } else { "" });
            self.write(stage, if is_rest { "..." } else { "" });
            match self.output.is_typing() {
                // So that an argument of the wrong type is blamed on the stage.
                true => drop(self.typed_argument(parameter, stage)),
                false => drop(self.def_argument(parameter)),
            }
        }
    }
}
