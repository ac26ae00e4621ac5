//! The text that TypeScript is shown. It never runs, so it is free to be what infers best.

mod plan;
mod stages;

use std::collections::{HashMap, HashSet};

use crate::{
    lower::{
        Lowered,
        emit::{Emitter, Names, Shape},
        output::Output,
    },
    model::{FileKind, Model, StageId},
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
    /// Where a hover gives the type of a stage's value, in a text with probes.
    pub fn stage_offset(&self, stage: StageId) -> Option<usize> {
        self.after(&marker(self.names.get(&stage)?))
    }

    /// Likewise for a topic or a capture, if its type at `read` can be narrower than its stage's.
    pub fn read_offset(&self, read: Span) -> Option<usize> {
        self.after(&read_marker(read))
    }

    fn after(&self, marker: &str) -> Option<usize> {
        Some(memchr::memmem::find(self.lowered.text.as_bytes(), marker.as_bytes())? + marker.len())
    }
}

fn marker(name: &str) -> String {
    format!("/*{name}*/")
}

fn read_marker(read: Span) -> String {
    marker(&format!("{GENERATED}@{}", read.start))
}

#[derive(Default)]
pub struct Typing {
    /// Whether a pipeline that is written now gets probes. One inside a probe does not.
    wants_probes: bool,
    /// The pipeline whose probes are being written.
    probed: Option<usize>,
    /// The marker of each stage's probe.
    names: HashMap<StageId, String>,
    /// The names of values that are no constants.
    variables: HashSet<String>,
    /// How many of the user's functions are open around the innermost added one.
    added_function: Option<usize>,
    /// Whether an argument that does not fit must be reported where it is read.
    blames_reads: bool,
}

/// The text to check, and to infer everything from but the types of stages.
pub fn typed(model: &Model, asks_for_checking: bool) -> Typed {
    write(model, asks_for_checking, Typing::default())
}

/// As [`typed`], where TypeScript's errors reach the user as they are.
pub fn typed_for_tsc(model: &Model) -> Typed {
    write(model, false, Typing { blames_reads: true, ..Typing::default() })
}

/// TypeScript tells the type of a name, and not of an expression. So here each pipeline comes
/// after a copy of itself in which every stage has a name. Its errors mean nothing.
pub fn typed_with_probes(model: &Model) -> Typed {
    write(model, false, Typing { wants_probes: true, ..Typing::default() })
}

fn write(model: &Model, asks_for_checking: bool, typing: Typing) -> Typed {
    let mut emitter = Emitter::new(model, Output::Typing(typing));
    emitter.names = Names::with_stem(model, GENERATED);
    for pipeline in &model.pipelines {
        let inside = model
            .node(pipeline.node)
            .descendants_where(|it| it.id() == pipeline.node || !it.is(Kind::Pipeline));
        inside.filter(|it| it.is(Kind::Await)).for_each(|it| emitter.visit(it));
    }

    if asks_for_checking && !emitter.has_types() {
        // Two slashes also turn a hashbang, which must come first, into a comment.
        let hides_hashbang = if model.text().starts_with("#!") { "//" } else { "" };
        emitter.out.write(Span::empty(0), &format!("// @ts-check\n{hides_hashbang}"));
    }
    emitter.program();
    if model.options.kind == FileKind::Pipe {
        emitter.out.write(Span::empty(model.tree.root().span().end), "\nexport {};");
    }
    let Output::Typing(Typing { names, .. }) = emitter.output else { unreachable!("set above") };
    Typed { lowered: emitter.out.finish(), names }
}

impl<'m> Emitter<'m> {
    /// Whether types are written as TypeScript's, which then ignores those in JSDoc.
    fn has_types(&self) -> bool {
        self.model.options.grammar.has_types()
    }

    fn any_value_of(&self, written: &str) -> String {
        match self.has_types() {
            true => format!("(0 as any as {written})"),
            false => format!("/** @type {{{written}}} */ (/** @type {{any}} */ (0))"),
        }
    }

    /// A parameter of a `def` as an argument, written for `place`. A destructured one is only there
    /// for its type.
    pub fn typed_argument(&mut self, parameter: Node<'m>, place: Node) -> Shape {
        let pattern = parameter.child(Field::Pattern);
        let name =
            pattern.map(|it| it.operands().next().filter(|_| it.is(Kind::Rest)).unwrap_or(it));
        if let Some(name) = name.filter(|it| it.is(Kind::Identifier)) {
            return self.text(place, name.text(), Precedence::Member);
        }
        if !self.has_types() {
            let value = self.any_value_of(parameter_type(parameter).as_deref().unwrap_or("any"));
            return self.text(place, &value, Precedence::Member);
        }
        self.write(place, "(()");
        self.parameter_annotation(parameter);
        self.text(place, " => 0 as any)()", Precedence::Call)
    }

    pub fn annotate_parameter(&mut self, parameter: Node) {
        if let Some(text) =
            parameter_type(parameter).filter(|_| self.output.is_typing() && !self.has_types())
        {
            self.annotate(parameter.child(Field::Type).unwrap_or(parameter), &text);
        }
    }

    fn annotate(&mut self, annotation: Node, text: &str) {
        self.write(annotation, &format!("/** @type {{{text}}} */ "));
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
