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
        self.def_parameters(parameters);
        let body = self.model.node(pipeline.node);
        for &part in rest.iter().skip(1).filter(|it| it.span().start <= body.span().start) {
            self.lead_in(def, std::iter::once(part));
            self.dropped(part, part != body);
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
        self.hosted(Place::Statement, body, |emitter| {
            if emitter.output.is_typing() {
                emitter.typed_stages(pipeline);
            } else if emitter.output.is_nested() {
                emitter.nested_statements(pipeline, &separator, "return ");
            } else {
                emitter.write(body, "return ");
                emitter.pipeline(pipeline);
            }
        });
        self.write(body, ";");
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
    /// and are taken apart in the body. Ends inside the function's opening brace.
    fn def_parameters(&mut self, list: Node<'m>) {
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
            declared.push(format!("{spread}{default}"));
            passed.push(spread);
            if is_destructured(pattern) {
                self.whole_parameters.insert(parameter.id(), name);
            }
        }
        self.hosted(Place::Isolated, list, |emitter| {
            emitter.children_with(list, |emitter, child| match child.text() {
                "(" if moves => {
                    emitter.write(child, &format!("({}) {{ let [", declared.join(", ")))
                }
                ")" if moves => emitter.write(child, &format!("] = [{}];", passed.join(", "))),
                ")" => emitter.write(child, ") {"),
                _ if child.is(Kind::DefParameter) => emitter.def_parameter(child),
                _ => emitter.place(child),
            });
        });
    }

    fn def_parameter(&mut self, parameter: Node<'m>) {
        self.annotate_parameter(parameter);
        for part in parameter.children() {
            self.lead_in(parameter, std::iter::once(part));
            match (part.field(), self.whole_parameters.get(&parameter.id()).cloned()) {
                (Field::Pattern, _) => self.place(part),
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
            return self.text(parameter, &self.argument_text(parameter), Precedence::Member);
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
                true => self.write(stage, &self.argument_text(parameter)),
                false => drop(self.def_argument(parameter)),
            }
        }
    }
}
