//! The text that TypeScript is shown. It never runs, so it is free to give each value a `const`,
//! whose type holds in closures too: `(() => { const a = head; return f(a); })()`.

use std::collections::HashMap;

use crate::{
    lower::{
        Lowered,
        emit::{Emitter, Names, Shape, Value},
        output::Output,
    },
    model::{FileKind, Model, Pipeline, StageId},
    syntax::{Field, Kind, Node, Precedence},
    text::Span,
};

/// Every generated name begins with this, and then has a number.
pub const GENERATED: &str = "__pipe";

#[derive(Debug)]
pub struct Typed {
    pub lowered: Lowered,
    names: HashMap<StageId, String>,
}

impl Typed {
    /// Where a hover gives the type of a stage's value: on its constant, or for a last stage on
    /// the arrow of the function that returns it.
    pub fn stage_offset(&self, stage: StageId) -> Option<usize> {
        let marker = marker(self.names.get(&stage)?);
        Some(memchr::memmem::find(self.lowered.text.as_bytes(), marker.as_bytes())? + marker.len())
    }
}

fn marker(name: &str) -> String {
    format!("/*{name}*/")
}

pub struct Typing {
    names: HashMap<StageId, String>,
    /// A function that returns its argument.
    identity: String,
}

pub fn typed(model: &Model, asks_for_checking: bool) -> Typed {
    let mut names = Names::with_stem(model, GENERATED);
    let identity = names.generated(None);
    let typing = Typing { names: HashMap::new(), identity: identity.clone() };
    let mut emitter = Emitter::new(model, Output::Typing(typing));
    emitter.names = names;
    for pipeline in model.pipelines.iter().filter(|it| !it.is_def) {
        let inside = model
            .node(pipeline.node)
            .descendants_where(|it| it.id() == pipeline.node || !it.is(Kind::Pipeline));
        inside.filter(|it| it.is(Kind::Await)).for_each(|it| emitter.visit(it));
    }

    let root = model.tree.root();
    if asks_for_checking {
        // Two slashes also turn a hashbang, which must come first, into a comment.
        let hides_hashbang = if model.text().starts_with("#!") { "//" } else { "" };
        emitter.out.write(Span::empty(0), &format!("// @ts-check\n{hides_hashbang}"));
    }
    emitter.program();
    let mut ending = String::new();
    if !model.pipelines.is_empty() {
        ending += &format!(
            "\n/** @template T @param {{T}} value @returns {{T}} */ function {identity}(value) {{ return value; }}"
        );
    }
    if model.options.kind == FileKind::Pipe {
        ending += "\nexport {};";
    }
    emitter.out.write(Span::empty(root.span().end), &ending);
    let Output::Typing(Typing { names, .. }) = emitter.output else { unreachable!("set above") };
    Typed { lowered: emitter.out.finish(), names }
}

impl<'m> Emitter<'m> {
    pub fn typed_pipeline(&mut self, pipeline: &'m Pipeline) -> Shape {
        let node = self.model.node(pipeline.node);
        let last = self.stage_name(pipeline.stages.last()?.id);
        self.write(node, &format!("(() {}=> {{", marker(&last)));
        self.typed_stages(pipeline);
        self.text(node, "})()", Precedence::Call)
    }

    /// The last stage of a `|>` is returned as it stands, so that the type expected of the
    /// pipeline reaches it.
    pub fn typed_stages(&mut self, pipeline: &'m Pipeline) {
        let node = self.model.node(pipeline.node);
        let def = Some(pipeline.whole(&self.model.tree)).filter(|_| pipeline.is_def);
        for stage in &pipeline.stages {
            let (whole, value) = (self.model.node(stage.node), self.model.node(stage.step.node));
            if whole.is(Kind::Stage) {
                self.lead_in(node, whole.previous_sibling().into_iter().chain([whole]));
            }
            let is_last = stage.id.index + 1 == pipeline.stages.len();
            if is_last && def.is_none() {
                self.write(value, "return ");
                self.stage_operand(stage);
                return self.write(value, ";");
            }
            let name = self.stage_name(stage.id);
            let declared = def.and_then(|it| it.child(Field::ReturnType)).filter(|_| is_last);
            let is_awaited =
                declared.is_some() && def.is_some_and(|it| it.token("async").is_some());
            // Before `const`, an annotation would count only at the start of a line.
            self.write(value, "const ");
            if let Some(declared) = declared {
                let written = type_text(declared);
                self.annotate(
                    declared,
                    &if is_awaited { format!("Awaited<{written}>") } else { written },
                );
            }
            self.write(
                value,
                &format!("{}{name} = {}", marker(&name), if is_awaited { "await (" } else { "" }),
            );
            self.stage_operand(stage);
            self.write(value, if is_awaited { ");" } else { ";" });
            if is_last {
                self.write(value, &format!("return {name}"));
            }
            self.bind(stage.id, Value::Text(name));
        }
    }

    fn stage_name(&mut self, id: StageId) -> String {
        let capture = self.model.stage(id).capture.map(|it| self.model.node(it).text());
        let is_def = self.model.pipelines[id.pipeline].is_def;
        let name = self.names.generated(capture.or(is_def.then_some("$$")));
        if let Output::Typing(typing) = &mut self.output {
            typing.names.entry(id).or_insert_with(|| name.clone());
        }
        name
    }

    /// The function around a pipeline is not async, since that would forget what is narrowed.
    /// TypeScript reads `await` in it all the same, provided that a word follows.
    pub fn typed_await(&mut self, node: Node<'m>) {
        let Output::Typing(typing) = &self.output else { return self.children(node) };
        let identity = typing.identity.clone();
        self.children_with(node, |emitter, child| {
            let begins_with_word = child.text().starts_with(|it: char| {
                it.is_alphabetic() || matches!(it, '_' | '$' | '#' | '%' | '^' | '@')
            });
            emitter.write(
                child,
                &if begins_with_word { String::new() } else { format!("{identity}(") },
            );
            emitter.place(child);
            emitter.write(child, if begins_with_word { "" } else { ")" });
        });
    }

    pub fn annotate_parameter(&mut self, parameter: Node) {
        if let Some(text) = parameter_type(parameter).filter(|_| self.output.is_typing()) {
            self.annotate(parameter.child(Field::Type).unwrap_or(parameter), &text);
        }
    }

    fn annotate(&mut self, annotation: Node, text: &str) {
        self.write(annotation, &format!("/** @type {{{text}}} */ "));
    }
}

/// A parameter of a `def` as an argument. A destructured one is only there for its type.
pub fn argument_text(parameter: Node) -> String {
    let pattern = parameter.child(Field::Pattern);
    let name = pattern.map(|it| it.operands().next().filter(|_| it.is(Kind::Rest)).unwrap_or(it));
    match name.filter(|it| it.is(Kind::Identifier)) {
        Some(name) => name.text().to_owned(),
        None => {
            let written = parameter_type(parameter).unwrap_or_else(|| "any".to_owned());
            format!("/** @type {{{written}}} */ (/** @type {{any}} */ (0))")
        }
    }
}

fn parameter_type(parameter: Node) -> Option<String> {
    let text = type_text(parameter.child(Field::Type)?);
    let is_rest = parameter.child(Field::Pattern)?.is(Kind::Rest);
    Some(if is_rest && !text.starts_with("Array<") { format!("Array<{text}>") } else { text })
}

fn type_text(node: Node) -> String {
    let list =
        |node: Node, separator| node.operands().map(type_text).collect::<Vec<_>>().join(separator);
    if let (Some(name), Some(arguments)) = (node.child(Field::Name), node.child(Field::Arguments)) {
        return match name.text() {
            "list" => format!("Array<{}>", list(arguments, " | ")),
            "dict" => format!("Record<{}>", list(arguments, ", ")),
            name => format!("{name}<{}>", list(arguments, ", ")),
        };
    }
    match node.text() {
        _ if !node.is_leaf() => list(node, " | "),
        "int" | "float" => "number".to_owned(),
        "str" => "string".to_owned(),
        "bool" => "boolean".to_owned(),
        "list" => "Array<any>".to_owned(),
        "dict" => "Record<string, any>".to_owned(),
        "None" => "null | undefined | void".to_owned(),
        name => name.to_owned(),
    }
}
