//! The walk that copies JavaScript and hands Pipe's constructs to the other files here.

use std::collections::{HashMap, HashSet};

use super::{
    Form, Lowered,
    constant::Folder,
    expand::{Expansion, Spent},
    frame::{Frame, FrameId},
    hygiene::Accessors,
    names::Names,
    probe::Hooks,
    temporaries::{Host, Place, Temporary},
    typed::Typing,
    writer::{Mark, Writer},
};
use crate::{
    diagnostics::Diagnostic,
    model::{Meaning, Model},
    syntax::{Field, Kind, Node, NodeId, Precedence},
    text::{Span, continues_expression},
};

#[derive(Clone, Copy)]
pub struct Settings {
    pub form: Form,
    pub keeps_lines: bool,
    pub keeps_composites: bool,
    pub expands: bool,
    pub folds: bool,
}

impl Settings {
    pub fn file(form: Form) -> Self {
        Self { keeps_lines: form == Form::Js, ..Self::fragment(form) }
    }

    pub fn fragment(form: Form) -> Self {
        Self { form, keeps_lines: false, keeps_composites: false, expands: true, folds: true }
    }
}

/// How tightly the emitted text binds; `None` where it has the shape of its source.
pub type Shape = Option<Precedence>;

pub struct Emitter<'m> {
    pub model: &'m Model,
    pub settings: Settings,
    pub out: Writer<'m>,
    pub names: Names<'m>,
    pub found: Vec<Diagnostic>,
    pub temporaries: Vec<Temporary>,
    pub hosts: Vec<Host>,
    pub frames: Vec<Frame>,
    pub frame: FrameId,
    /// The outermost invocation being expanded.
    pub expansion: Option<Expansion>,
    pub spent: Spent,
    pub accessors: Accessors,
    pub folder: Folder,
    pub hooks: Option<Hooks>,
    /// For the text that TypeScript is shown.
    pub typing: Option<Typing>,
    /// The label for a loop's body, by that body and by each `continue` that leaves it.
    pub round_labels: HashMap<NodeId, String>,
    /// The ends of the specifiers that name a `.pipe` file.
    pub renamed_imports: HashSet<NodeId>,
    /// The nodes that are plain JavaScript, and are edited all the same.
    visited: HashSet<NodeId>,
    /// The variables that hold the destructured parameters of a `def` whole.
    pub whole_parameters: HashMap<NodeId, String>,
    /// Whether line breaks are left out, as in a composite's body.
    pub one_line: bool,
    /// How many functions are open in the output, and how many of those have their own `this`.
    pub function_depth: usize,
    pub this_depth: usize,
    pub depth: usize,
    /// The next subscript in the `do` form.
    pub topic_number: usize,
}

impl<'m> Emitter<'m> {
    pub fn new(model: &'m Model, settings: Settings) -> Self {
        Self {
            model,
            settings,
            out: Writer::new(model.text()),
            names: Names::new(model),
            found: Vec::new(),
            temporaries: Vec::new(),
            hosts: Vec::new(),
            frames: vec![Frame::default()],
            frame: FrameId::FILE,
            expansion: None,
            spent: Spent::default(),
            accessors: Accessors::default(),
            folder: Folder::new(model.text().len()),
            hooks: None,
            typing: None,
            round_labels: HashMap::new(),
            renamed_imports: HashSet::new(),
            visited: HashSet::new(),
            whole_parameters: HashMap::new(),
            one_line: false,
            function_depth: 0,
            this_depth: 0,
            depth: 0,
            topic_number: 0,
        }
    }

    pub fn file(mut self) -> (Lowered, Vec<Diagnostic>) {
        let root = self.model.tree.root();
        self.children(root);
        self.declare_accessors();
        (self.out.finish(), self.found)
    }

    pub fn fragment(mut self, node: Node<'m>, emit: impl FnOnce(&mut Self) -> Shape) -> String {
        self.hosted(Place::Fragment, node, |emitter| {
            emit(emitter);
        });
        self.out.finish().text
    }

    /// Emits `node` where it stands in its parent.
    pub fn place(&mut self, node: Node<'m>) {
        if self.is_copied(node) {
            return self.copy(node.span());
        }
        let is_deferred = node.is_deferred();
        let rebinds_this = usize::from(is_deferred && node.rebinds_this());
        self.function_depth += usize::from(is_deferred);
        self.this_depth += rebinds_this;
        match Place::of(node) {
            Some(place) => self.hosted(place, node, |emitter| emitter.place_hosted(node)),
            None => self.place_hosted(node),
        }
        self.function_depth -= usize::from(is_deferred);
        self.this_depth -= rebinds_this;
    }

    pub fn place_hosted(&mut self, node: Node<'m>) {
        if self.emit_round_label(node) {
            return;
        }
        let mark = self.out.mark();
        if let Some(precedence) = self.emit(node)
            && node.needs_parentheses(self.out.beginning(mark), precedence)
        {
            self.parenthesize(mark, node);
        }
        if node.is_listed_statement() {
            self.part_from_previous_statement(node, mark);
        }
        if node.lacks_semicolon() && (self.one_line || self.could_run_on(node)) {
            self.out.write(Span::empty(node.span().end), ";");
        }
    }

    /// Emits `node` in generated code, at a place that needs `required`.
    pub fn operand(&mut self, node: Node<'m>, required: Precedence) {
        self.at_least(required, node, |emitter| emitter.emit(node));
    }

    pub fn at_least(
        &mut self,
        required: Precedence,
        node: Node<'m>,
        emit: impl FnOnce(&mut Self) -> Shape,
    ) {
        let mark = self.out.mark();
        if emit(self).unwrap_or_else(|| node.precedence()) < required {
            self.parenthesize(mark, node);
        }
    }

    pub fn parenthesize(&mut self, mark: Mark, node: Node) {
        self.out.insert(mark, node.span(), "(".to_owned());
        self.write(node, ")");
    }

    pub fn emit(&mut self, node: Node<'m>) -> Shape {
        if self.is_copied(node) {
            self.copy(node.span());
            return None;
        }
        if self.is_past_limit() {
            return None;
        }
        self.depth += 1;
        let shape = self.folded(node).or_else(|| self.emit_by_kind(node));
        self.depth -= 1;
        shape
    }

    fn emit_by_kind(&mut self, node: Node<'m>) -> Shape {
        if let Some(invocation) = self.model.invocation(node).filter(|_| self.settings.expands) {
            return self.expand(invocation);
        }
        match node.kind() {
            Kind::Pipeline => return self.pipeline(self.model.pipeline(node)?),
            Kind::Topic | Kind::Identifier | Kind::Shorthand | Kind::PropertyName => {
                return self.name(node);
            }
            Kind::This if self.is_this_of_definition(node) => {
                return self.text(node, "void 0", Precedence::Unary);
            }
            Kind::Placeholder => return self.placeholder(node),
            Kind::Throw if self.settings.form == Form::Js => return self.throw(node),
            Kind::DoExpression | Kind::Bind if self.settings.keeps_composites => {
                return self.stand_in(node);
            }
            Kind::Unfinished => self.write(node, node.completion()),
            Kind::Await if self.typing.is_some() => self.typed_await(node),
            Kind::StringFragment if self.renamed_imports.contains(&node.id()) => {
                self.renamed_import(node)
            }
            Kind::Def => self.def(node),
            Kind::Composite => self.composite(node),
            Kind::Labeled | Kind::For | Kind::ForIn | Kind::While | Kind::DoWhile => {
                self.iteration(node)
            }
            _ if node.is_leaf() => self.token(node),
            _ => self.children(node),
        }
        None
    }

    fn is_copied(&self, node: Node) -> bool {
        self.expansion.is_none() && self.model.is_plain(node) && !self.visited.contains(&node.id())
    }

    /// Keeps `node` from being copied as it stands.
    pub fn visit(&mut self, node: Node) {
        node.ancestors().all(|it| self.visited.insert(it.id()));
    }

    pub fn children(&mut self, node: Node<'m>) {
        self.children_with(node, Self::place_probed);
    }

    /// Copies what lies between the children of `node`, and lets `each` emit them.
    pub fn children_with(&mut self, node: Node<'m>, mut each: impl FnMut(&mut Self, Node<'m>)) {
        let mut at = node.span().start;
        for child in node.children() {
            self.gap(node, Span::new(at, child.span().start.max(at)));
            each(self, child);
            at = child.span().end.max(at);
        }
        self.gap(node, Span::new(at, node.span().end.max(at)));
    }

    /// Copies source in which only `#` comments are not JavaScript.
    pub fn copy(&mut self, span: Span) {
        let mut at = span.start;
        for comment in self.model.tree.hash_comments_in(span) {
            self.out.copy(Span::new(at, comment.start));
            at = comment.start + 1;
            self.out.write(Span::new(comment.start, at), "//");
        }
        self.out.copy(Span::new(at, span.end));
    }

    pub fn write(&mut self, node: Node, text: &str) {
        self.out.write(node.span(), text);
    }

    pub fn text(&mut self, node: Node, text: &str, precedence: Precedence) -> Shape {
        self.write(node, text);
        Some(precedence)
    }

    /// A name where the source has a mistake that is reported already.
    pub fn filler(&mut self, node: Node) -> Shape {
        if !self.settings.keeps_composites {
            self.copy(node.span());
            return None;
        }
        let name = self.names.generated(None);
        self.text(node, &name, Precedence::Member)
    }

    fn name(&mut self, node: Node<'m>) -> Shape {
        match self.model.meaning(node) {
            Some(Meaning::Topic { stage }) => self.topic(node, stage),
            Some(Meaning::Capture { made_by, .. }) => self.value_of(made_by, node, node.text()),
            Some(Meaning::Parameter { index, .. }) => self.substitute(node, index),
            Some(Meaning::UnboundTopic | Meaning::HiddenTopic | Meaning::ForeignTopic) => {
                self.filler(node)
            }
            _ => self.hygienic_name(node),
        }
    }

    /// Writes the key that `{ name }` implies, before something else stands for its value.
    pub fn key_of_shorthand(&mut self, node: Node) {
        if node.is(Kind::Shorthand) {
            // Written as a key, this one name would set the prototype.
            let key = if node.name() == "__proto__" { "[\"__proto__\"]" } else { node.text() };
            self.write(node, &format!("{key}: "));
        }
    }

    fn throw(&mut self, node: Node<'m>) -> Shape {
        self.write(node, "(e => { throw e; })(");
        self.lead_in(node, node.children().skip(1).take(1));
        self.operand(node.child(Field::Argument)?, Precedence::Assignment);
        self.text(node, ")", Precedence::Call)
    }

    /// Lets a checker see inside another proposal's syntax.
    fn stand_in(&mut self, node: Node<'m>) -> Shape {
        self.write(node, "(");
        self.children_with(node, |emitter, child| match child.text() {
            "do" => emitter.write(child, "async function* ()"),
            "::" => {
                emitter.write(child, if child.span().start == node.span().start { "" } else { "," })
            }
            _ => emitter.place(child),
        });
        self.text(node, ")", Precedence::Member)
    }

    /// Without a semicolon, a statement whose end has changed could swallow the next line.
    fn could_run_on(&self, statement: Node) -> bool {
        let next = statement.ancestors().find_map(Node::next_sibling);
        let is_changed = self.expansion.is_some() || !self.model.is_plain(statement);
        is_changed && next.is_some_and(|next| continues_expression(next.text()))
    }

    /// Likewise the previous statement could swallow one whose beginning has changed.
    fn part_from_previous_statement(&mut self, statement: Node, mark: Mark) {
        if !self.one_line
            && continues_expression(self.out.beginning(mark))
            && !continues_expression(statement.text())
            && !self.will_declare()
            && statement.follows_open_statement()
        {
            self.out.insert(mark, statement.span(), ";".to_owned());
        }
    }
}
