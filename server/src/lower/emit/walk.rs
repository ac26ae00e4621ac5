//! The walk that copies JavaScript and hands Pipe's constructs to the code that knows them.

use super::{Emitter, Mark, Place, Position, Shape};
use crate::{
    lower::output::Invocations,
    model::Meaning,
    syntax::{Field, Kind, Node, Precedence},
    text::{Span, continues_expression},
};

impl<'m> Emitter<'m> {
    /// Emits `node` where it stands in its parent.
    pub fn place(&mut self, node: Node<'m>) {
        if self.is_copied(node) {
            return self.copy(node.span());
        }
        let emit = |emitter: &mut Self| match Place::of(node) {
            Some(place) => emitter.hosted(place, node, |emitter| emitter.place_hosted(node)),
            None => emitter.place_hosted(node),
        };
        if node.is_deferred() { self.in_function(node.rebinds_this(), emit) } else { emit(self) }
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
        if node.lacks_semicolon() && (self.position.one_line || self.could_run_on(node)) {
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
        self.deeper(|emitter| emitter.folded(node).or_else(|| emitter.emit_by_kind(node)))
    }

    fn emit_by_kind(&mut self, node: Node<'m>) -> Shape {
        if let Some(invocation) = self.model.invocation(node)
            && self.output.invocations() != Invocations::Kept
        {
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
            Kind::Throw if !self.output.is_readable() => return self.throw(node),
            Kind::DoExpression | Kind::Bind if self.output.is_checked() => {
                return self.stand_in(node);
            }
            Kind::Unfinished => self.write(node, node.completion()),
            Kind::Assertion if self.output.is_typing() => return self.typed_assertion(node),
            Kind::Await | Kind::Yield if self.output.is_typing() => {
                return self.typed_suspension(node);
            }
            Kind::StringFragment if self.is_renamed_import(node) => self.renamed_import(node),
            Kind::Block => {
                let outer = std::mem::take(&mut self.spares);
                self.watched_block(node);
                self.spares = outer;
            }
            Kind::Binary if self.comparisons.contains(&node.id()) => {
                self.write(node, "(");
                self.children(node);
                return self.text(node, ")", Precedence::Member);
            }
            // An argument or a folded value may stand for the name, and a type can hold neither.
            Kind::TypeQuery if self.is_expanding() => self.write(node, "any"),
            Kind::Def => self.def(node),
            Kind::Composite => self.composite(node),
            Kind::Labeled | Kind::For | Kind::ForIn | Kind::While | Kind::DoWhile => {
                self.iteration(node)
            }
            Kind::JsxElement | Kind::JsxSelfClosing => {
                let jsx_depth = self.position.jsx_depth + 1;
                self.at(Position { jsx_depth, ..self.position }, |emitter| emitter.children(node))
            }
            _ if node.is_leaf() => self.token(node),
            _ => self.children(node),
        }
        None
    }

    fn is_copied(&self, node: Node) -> bool {
        !self.is_expanding() && self.model.is_plain(node) && !self.visited.contains(&node.id())
    }

    pub fn children(&mut self, node: Node<'m>) {
        self.children_with(node, Self::place_probed);
    }

    /// Copies what lies between the children of `node`, and lets `each` emit them.
    pub fn children_with(&mut self, node: Node<'m>, mut each: impl FnMut(&mut Self, Node<'m>)) {
        let mut at = node.span().start;
        for child in node.children() {
            let gap = Span::new(at, child.span().start.max(at));
            if !gap.is_empty() && !self.is_copied(child) && child.is_described() {
                self.above_comments = Some((child.id(), self.out.mark()));
            }
            self.gap(node, gap);
            each(self, child);
            at = child.span().end.max(at);
        }
        self.gap(node, Span::new(at, node.span().end.max(at)));
    }

    /// Copies source in which only `#` comments are not JavaScript.
    pub fn copy(&mut self, span: Span) {
        let span = self.annotations.cut_from(span);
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

    /// Without a semicolon, a statement whose end has changed could swallow the next line.
    fn could_run_on(&self, statement: Node) -> bool {
        let next = statement.ancestors().find_map(Node::next_sibling);
        let is_changed = self.is_expanding() || !self.model.is_plain(statement);
        is_changed && next.is_some_and(|next| continues_expression(next.text()))
    }

    /// Likewise the previous statement could swallow one whose beginning has changed.
    fn part_from_previous_statement(&mut self, statement: Node, mark: Mark) {
        if !self.position.one_line
            && continues_expression(self.out.beginning(mark))
            && !continues_expression(statement.text())
            && !self.will_declare()
            && statement.follows_open_statement()
        {
            self.out.insert(mark, statement.span(), ";".to_owned());
        }
    }
}
