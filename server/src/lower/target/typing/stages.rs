//! A pipeline as TypeScript is shown it: nested calls, `g((f((head))))`, wherever the plan allows.
//!
//! Another value gets a constant, whose type holds in closures too, in a function that TypeScript
//! reads as part of the code around it: `(() => { const a = head; return f(a, a); })()`. No `yield`
//! can stand there, and its result narrows nothing. So for those a value gets a variable, which has
//! a type only under `noImplicitAny`: `(a = head, f(a, yield a))`.

use super::{
    Typing, marker,
    plan::{Passing, has_directive, is_chain, is_tested, narrows_outside},
    read_marker, type_text,
};
use crate::{
    lower::{
        emit::{Emitter, Shape, Value},
        output::Output,
    },
    model::{Meaning, Pipeline, Stage, StageId},
    syntax::{Field, Kind, Node, Precedence},
};

/// What `await` does to a type. The first form lets the type expected of it reach its operand.
const AWAIT: &str = "{ <T>(value: PromiseLike<T>): Awaited<T>; <T>(value: T): Awaited<T> }";

impl<'m> Emitter<'m> {
    pub fn typed_pipeline(&mut self, pipeline: &'m Pipeline) -> Shape {
        let node = self.model.node(pipeline.node);
        let plan = self.typed_plan(pipeline);
        if !self.typing().wants_probes {
            return self.typed_expression(pipeline, &plan);
        }
        let probes = |emitter: &mut Self| {
            emitter.probes(pipeline, &plan);
            emitter.write(node, ",");
        };
        self.after(node, probes, |emitter| emitter.typed_expression(pipeline, &plan))
    }

    /// `first` writes expressions with a comma after each. A comma would hide the `&&` and `||` of a
    /// condition from TypeScript's narrowing.
    fn after(
        &mut self,
        node: Node<'m>,
        first: impl FnOnce(&mut Self),
        value: impl FnOnce(&mut Self) -> Shape,
    ) -> Shape {
        let (open, between, required) = match is_tested(node) {
            true => ("((", "true) && false || ", Precedence::Call),
            false => ("(", "", Precedence::Assignment),
        };
        self.write(node, open);
        first(self);
        self.write(node, between);
        self.at_least(required, node, value);
        self.text(node, ")", Precedence::Member)
    }

    /// The body of a `def`.
    pub fn typed_stages(&mut self, pipeline: &'m Pipeline) {
        let (node, plan) = (self.model.node(pipeline.node), self.typed_plan(pipeline));
        let Some(last) = pipeline.stages.last() else { return };
        if self.typing().wants_probes {
            self.probes(pipeline, &plan);
            self.write(node, ";");
        }
        self.pass_values(pipeline, &plan, false);
        let (def, value) = (pipeline.whole(&self.model.tree), self.model.node(last.step.node));
        let declared = def.child(Field::ReturnType).filter(|_| !self.has_types());
        let Some(declared) = declared else { return self.returned(last) };

        // Before `const`, an annotation would count only at the start of a line.
        let (name, written) = (self.stage_name(last.id), type_text(declared));
        let is_async = def.token("async").is_some();
        self.write(value, "const ");
        self.annotate(declared, &if is_async { format!("Awaited<{written}>") } else { written });
        self.write(value, &format!("{name} = {}", if is_async { "await (" } else { "" }));
        self.typed_operand(last);
        self.write(value, &format!("{}; return {name}", if is_async { ")" } else { "" }));
    }

    fn typed_expression(&mut self, pipeline: &'m Pipeline, plan: &[Passing]) -> Shape {
        let (node, last) = (self.model.node(pipeline.node), pipeline.stages.last()?);
        if plan.iter().all(|it| matches!(it, Passing::Moved | Passing::Repeated)) {
            self.pass_values(pipeline, plan, false);
            return self.typed_step(last);
        }
        if has_yield(node) || narrows_outside(self.model, pipeline) {
            return self.after(
                node,
                |it| it.pass_values(pipeline, plan, true),
                |it| it.typed_step(last),
            );
        }
        self.called_at_once(node, |emitter| {
            emitter.pass_values(pipeline, plan, false);
            emitter.returned(last);
        })
    }

    fn returned(&mut self, stage: &'m Stage) {
        self.write(self.model.node(stage.step.node), "return ");
        self.typed_operand(stage);
    }

    /// Makes every value but the last ready to be read.
    fn pass_values(&mut self, pipeline: &'m Pipeline, plan: &[Passing], in_variables: bool) {
        let node = self.model.node(pipeline.node);
        let keeps_lines = has_directive(self.model, node);
        for (index, stage) in pipeline.stages.iter().enumerate() {
            let whole = self.model.node(stage.node);
            if keeps_lines && whole.is(Kind::Stage) {
                self.lead_in(node, whole.previous_sibling().into_iter().chain([whole]));
            }
            match plan.get(index) {
                Some(Passing::Moved | Passing::Repeated) => self.bind(stage.id, Value::Moved),
                Some(Passing::Named) => self.name_stage(stage, in_variables, None),
                Some(Passing::Dropped) => self.name_stage(stage, in_variables, Some("")),
                None => {}
            }
        }
    }

    /// Gives every stage a name to hover on. What is moved is written again in each later stage
    /// that it reaches, so that each has the type of the pipeline that ends with it.
    fn probes(&mut self, pipeline: &'m Pipeline, plan: &[Passing]) {
        let node = self.model.node(pipeline.node);
        let in_variables = has_yield(node);
        let name_all = |emitter: &mut Self| {
            for stage in &pipeline.stages {
                let name = emitter.stage_name(stage.id);
                emitter.name_stage(stage, in_variables, Some(&marker(&name)));
                emitter.typing().names.entry(stage.id).or_insert(name);
                if plan.get(stage.id.index) == Some(&Passing::Moved) {
                    emitter.bind(stage.id, Value::Moved);
                }
            }
        };
        let typing = self.typing();
        (typing.wants_probes, typing.probed) = (false, Some(pipeline.stages[0].id.pipeline));
        if in_variables {
            name_all(self);
            self.write(node, "0");
        } else {
            self.called_at_once(node, name_all);
        }
        let typing = self.typing();
        (typing.wants_probes, typing.probed) = (true, None);
    }

    /// With `before_read`, the name is also read once, after that text.
    fn name_stage(&mut self, stage: &'m Stage, in_variable: bool, before_read: Option<&str>) {
        let value = self.model.node(stage.step.node);
        let (name, end) = if in_variable {
            let temporary = self.new_temporary(self.name_hint(stage.id));
            (self.name_list(&[temporary]), ",")
        } else {
            self.write(value, "const ");
            (self.stage_name(stage.id), ";")
        };
        self.write(value, &format!("{name} = "));
        self.typed_operand(stage);
        self.write(value, end);
        if let Some(before) = before_read {
            self.write(value, &format!("void {before}{name}{end}"));
        }
        if in_variable {
            self.typing().variables.insert(name.clone());
        }
        self.bind(stage.id, Value::Text(name));
    }

    fn name_hint(&self, id: StageId) -> Option<&'m str> {
        let capture = self.model.stage(id).capture.map(|it| self.model.node(it).text());
        capture.or(self.model.pipelines[id.pipeline].is_def.then_some("$$"))
    }

    fn stage_name(&mut self, id: StageId) -> String {
        self.names.generated(self.name_hint(id))
    }

    fn typed_operand(&mut self, stage: &'m Stage) {
        let value = self.model.node(stage.step.node);
        self.at_least(Precedence::Assignment, value, |emitter| emitter.typed_step(stage));
    }

    /// `as const` must stand right after a literal, so that of a pipeline goes to its last stage.
    pub fn typed_assertion(&mut self, node: Node<'m>) -> Shape {
        let argument = node.child(Field::Argument);
        match argument.filter(|it| it.without_parentheses().is(Kind::Pipeline) && is_constant(*it))
        {
            Some(pipeline) => self.place(pipeline),
            None => self.children(node),
        }
        None
    }

    fn typed_step(&mut self, stage: &'m Stage) -> Shape {
        let pipeline = &self.model.pipelines[stage.id.pipeline];
        let (whole, value) = (self.model.node(pipeline.node), self.model.node(stage.step.node));
        if stage.id.index + 1 < pipeline.stages.len() || !is_constant(whole) {
            return self.unasserted_step(stage);
        }
        self.write(value, "((");
        self.unasserted_step(stage);
        self.text(value, ") as const)", Precedence::Member)
    }

    fn unasserted_step(&mut self, stage: &'m Stage) -> Shape {
        let value = self.model.node(stage.step.node);
        if !self.typing().variables.is_empty() && is_chain(value) && !stage.step.style.is_implicit()
        {
            self.chain_with_constants(value);
            return Some(value.edited_precedence());
        }
        self.with_constants(value, |emitter| {
            // A cast in JSDoc goes where its parentheses go.
            let annotations = value.own_annotations();
            if !annotations.is_empty() {
                emitter.write(value, "(");
                emitter.out.copy(annotations);
            }
            let shape = emitter.step(&stage.step, stage.id);
            match annotations.is_empty() {
                true => shape.or_else(|| Some(value.edited_precedence())),
                false => emitter.text(value, ")", Precedence::Member),
            }
        })
    }

    /// A value where `read` is. The parentheses stand for `read`, so that no expression of a stage
    /// begins or ends in another.
    pub fn typed_value(&mut self, id: StageId, read: Node<'m>) -> Shape {
        // TypeScript puts an argument's error inside any parentheses, but around a comma.
        let has_comma = self.typing().blames_reads && self.can_follow_comma(id, read);
        self.write(read, if has_comma { "(void 0, (" } else { "(" });
        self.deeper(|emitter| emitter.typed_step(emitter.model.stage(id)));
        self.text(read, if has_comma { "))" } else { ")" }, Precedence::Member)
    }

    /// Whether `read` is an argument that a comma costs nothing. A function or a literal with parts
    /// would be inferred less well behind one, and a condition would narrow less.
    fn can_follow_comma(&self, id: StageId, read: Node) -> bool {
        use Kind::*;
        let is_argument = read.parent_kind() == Arguments || self.model.meaning(read).is_none();
        let value = self.model.node(self.model.stage(id).step.node);
        let is_simple = match value.kind() {
            Binary => !matches!(value.operator(), "||" | "&&" | "??"),
            Call | New | Member | Subscript | Await | Unary | Identifier => true,
            kind => matches!(kind, String | Number | Template | KeywordLiteral),
        };
        let whole = self.model.node(self.model.pipelines[id.pipeline].node).with_parentheses();
        let is_tested =
            whole.field() == Field::Condition || matches!(whole.parent_kind(), Binary | Unary);
        is_argument && is_simple && !is_tested
    }

    /// In the probes, marks where a hover gives the type that a named value has at `read`.
    pub fn mark_read(&mut self, id: StageId, read: Node) {
        if matches!(&self.output, Output::Typing(it) if it.probed == Some(id.pipeline))
            && read.parent_kind() != Kind::JsxTag
        {
            self.write(read, &read_marker(read.span()));
        }
    }

    /// A variable has no type in a closure, so those that a closure in `node` reads are copied.
    fn with_constants(&mut self, node: Node<'m>, emit: impl FnOnce(&mut Self) -> Shape) -> Shape {
        if self.typing().variables.is_empty() || has_yield(node) {
            return emit(self);
        }
        let mut held: Vec<(StageId, String)> = Vec::new();
        for read in node.descendants() {
            let id = match self.model.meaning(read) {
                Some(Meaning::Topic { stage }) => stage.previous(),
                Some(Meaning::Capture { made_by, .. }) => made_by,
                _ => continue,
            };
            if let Some(Value::Text(name)) = self.bound(id).cloned()
                && self.typing().variables.contains(&name)
                && read.ancestors().take_while(|&it| it != node).any(Node::is_deferred)
                && !held.iter().any(|(known, _)| *known == id)
            {
                held.push((id, name));
            }
        }
        if held.is_empty() {
            return emit(self);
        }
        let shape = self.called_at_once(node, |emitter| {
            for (id, variable) in &held {
                let name = emitter.stage_name(*id);
                emitter.write(node, &format!("const {name} = {variable};"));
                emitter.bind(*id, Value::Text(name));
            }
            emitter.write(node, "return ");
            emit(emitter);
        });
        held.into_iter().for_each(|(id, variable)| self.bind(id, Value::Text(variable)));
        shape
    }

    /// Leaves `&&` and `||` outside the added functions, where they narrow.
    fn chain_with_constants(&mut self, chain: Node<'m>) {
        self.children_with(chain, |emitter, child| match is_chain(child) {
            true => emitter.chain_with_constants(child),
            false => emitter.place_with_constants(child),
        });
    }

    fn place_with_constants(&mut self, node: Node<'m>) {
        self.with_constants(node, |emitter| {
            emitter.place(node);
            None
        });
    }

    /// The function is not async, since that would forget what is narrowed.
    fn called_at_once(&mut self, node: Node, statements: impl FnOnce(&mut Self)) -> Shape {
        self.write(node, "(() => {");
        let depth = Some(self.position().function_depth);
        let outer = std::mem::replace(&mut self.typing().added_function, depth);
        statements(self);
        self.typing().added_function = outer;
        self.text(node, "})()", Precedence::Call)
    }

    /// Whether an `await` written now would stand in an added function.
    pub fn cannot_await(&self) -> bool {
        let depth = Some(self.position().function_depth);
        matches!(&self.output, Output::Typing(it) if it.added_function == depth)
    }

    /// A call with the type of an `await` of `operand`.
    pub fn awaiting_call(&mut self, node: Node, operand: impl FnOnce(&mut Self)) -> Shape {
        self.write(node, &format!("({})(", self.any_value_of(AWAIT)));
        operand(self);
        self.text(node, ")", Precedence::Call)
    }

    /// An `await` or a `yield`.
    pub fn typed_suspension(&mut self, node: Node<'m>) -> Shape {
        match node.operands().next() {
            _ if node.is(Kind::Yield) => self.children_with(node, Self::place_with_constants),
            Some(operand) if self.cannot_await() => {
                return self.awaiting_call(node, |emitter| emitter.place(operand));
            }
            _ => self.children(node),
        }
        None
    }

    fn typing(&mut self) -> &mut Typing {
        let Output::Typing(typing) = &mut self.output else { unreachable!("only typing is here") };
        typing
    }
}

/// Whether `node` is in parentheses before an `as const`.
fn is_constant(node: Node) -> bool {
    let place = node.with_parentheses();
    let assertion =
        place.parent().filter(|it| it.is(Kind::Assertion) && place.is(Kind::Parenthesized));
    assertion.and_then(|it| it.children().next_back()).is_some_and(|it| it.text() == "const")
}

fn has_yield(node: Node) -> bool {
    node.descendants_where(|it| it == node || !it.is_deferred())
        .any(|it| it.is(Kind::Yield) && !it.is_deferred())
}
