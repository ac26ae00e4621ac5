//! A loop's header runs many times for one run of its statement. Where a closure in it keeps a
//! topic, an arrow function gives the fresh binding; where the header also has `await` or `yield`
//! it cannot, and the loop is rewritten so that `for (let …)` gives one for each round.

use super::{Emitter, Place};
use crate::{
    syntax::{Field, Kind, Node},
    text::Span,
};

impl<'m> Emitter<'m> {
    /// `statement` is a loop or a label.
    pub fn iteration(&mut self, statement: Node<'m>) {
        let labelled = |it: &Node<'m>| it.child(Field::Body).filter(|_| it.is(Kind::Labeled));
        let node = std::iter::successors(Some(statement), labelled).last().unwrap_or(statement);
        if !self.output.has_temporaries()
            || !node.kind().is_loop()
            || node.is_broken()
            || !self.needs_binding_per_round(node)
        {
            return self.children(statement);
        }
        let labels = Span::new(statement.span().start, node.span().start);
        match node.kind() {
            Kind::While => self.rewrite_while(node, labels),
            Kind::DoWhile => self.rewrite_do_while(node, labels),
            Kind::For => self.rewrite_for(node, labels),
            _ => self.rewrite_for_in(node, labels),
        }
    }

    pub fn needs_binding_per_round(&self, node: Node) -> bool {
        let model = self.model;
        let mut headers = node.children().filter(|&it| Place::of(it) == Some(Place::LoopHeader));
        let body_suspends = || {
            let bodies =
                model.composites.iter().filter_map(|it| model.node(it.node).child(Field::Body));
            bodies.into_iter().any(|body| body.suspension().is_some())
        };
        headers.any(|header| {
            let mut inside = header.descendants();
            let expands = header.descendants().any(|it| model.expands(it));
            let is_held = |it: Node| {
                model.meaning(it).is_some()
                    && it.ancestors().take_while(|&it| it != header).any(Node::is_deferred)
            };
            let suspends =
                header.suspension().is_some() || calls_eval(header) || (expands && body_suspends());
            suspends && (expands || inside.any(is_held))
        })
    }

    /// Emits a loop, and returns the variables that its header needs. `each` may emit a child
    /// itself, and says whether it has.
    fn with_round_bindings(
        &mut self,
        node: Node<'m>,
        mut each: impl FnMut(&mut Self, Node<'m>) -> bool,
    ) -> String {
        let mut temporaries = Vec::new();
        self.children_with(node, |emitter, child| {
            if Place::of(child) == Some(Place::LoopHeader) {
                temporaries.extend(emitter.collecting(Place::Custom, |emitter| {
                    if !each(emitter, child) {
                        emitter.place_hosted(child);
                    }
                }));
            } else if !each(emitter, child) {
                emitter.place(child);
            }
        });
        match temporaries.is_empty() {
            true => self.fresh_name(None),
            false => self.name_list(&temporaries),
        }
    }

    fn rewrite_while(&mut self, node: Node<'m>, labels: Span) {
        self.gap_with_tokens(labels);
        let mark = self.out.mark();
        let names = self.with_round_bindings(node, |emitter, child| {
            if child.field() == Field::Condition {
                emitter.place_hosted(child);
                emitter.write(node, ";)");
            }
            child.field() != Field::Body
        });
        self.out.insert(mark, node.span(), format!("for (let {names};"));
    }

    /// Each round of an outer `for` runs the body and the test once. `break` leaves `again` false.
    fn rewrite_do_while(&mut self, node: Node<'m>, labels: Span) {
        let again = self.fresh_name(Some("again"));
        let mark = self.out.mark();
        self.gap_with_tokens(labels);
        let names = self.with_round_bindings(node, |emitter, child| {
            if child.field() == Field::Condition {
                emitter.write(node, &format!("({again} = "));
                emitter.place_hosted(child);
                emitter.write(node, ", false)");
            }
            child.field() == Field::Condition
        });
        let outer = format!("for (let {names}, {again} = true; {again} && !({again} = false);) ");
        self.out.insert(mark, node.span(), outer);
    }

    /// Any initialiser but `let` moves in front of the loop.
    fn rewrite_for(&mut self, node: Node<'m>, labels: Span) {
        let Some(initializer) = node.child(Field::Initializer) else { return self.children(node) };
        let is_let = initializer.token("let").is_some();
        let is_statement = matches!(initializer.kind(), Kind::Lexical | Kind::Var | Kind::Empty);
        if !is_let {
            self.write(node, if is_statement { "{ " } else { "{ (" });
            self.place(initializer);
            self.write(node, if is_statement { " " } else { "); " });
        }
        self.gap_with_tokens(labels);
        let mut mark = self.out.mark();
        let names = self.with_round_bindings(node, |emitter, child| {
            if child != initializer {
                return false;
            }
            mark = emitter.out.mark();
            if is_let {
                emitter.children_with(child, |emitter, part| match part.is_token("let") {
                    true => emitter.write(part, ","),
                    false => emitter.place(part),
                });
            } else if is_statement {
                emitter.write(child, ";");
            }
            true
        });
        self.out.insert(mark, node.span(), format!("let {names}"));
        self.write(node, if is_let { "" } else { " }" });
    }

    /// The pattern, whose defaults are what runs on every round, moves into the body.
    fn rewrite_for_in(&mut self, node: Node<'m>, labels: Span) {
        let parts = [Field::Left, Field::Right, Field::Body].map(|field| node.child(field));
        let [Some(left), Some(right), Some(body)] = parts else { return self.children(node) };
        let item = self.fresh_name(Some("item"));
        let keyword = if node.children().nth(1).is_some_and(|it| it.is_token("await")) {
            "for await"
        } else {
            "for"
        };
        self.gap_with_tokens(labels);
        self.write(node, &format!("{keyword} (const {item} {} ", node.operator()));
        self.place(right);
        self.write(node, ") { ");
        self.hosted(Place::Statement, left, |emitter| {
            let kind = node.child(Field::Kind).map(Node::text);
            emitter.write(left, &kind.map_or("(".to_owned(), |kind| format!("{kind} ")));
            emitter.place_hosted(left);
            emitter.write(left, &format!(" = {item}{}; ", if kind.is_some() { "" } else { ")" }));
        });
        self.pad_to_line_of(body.span().start);
        self.place(body);
        self.write(node, " }");
    }
}

/// A direct `eval` can declare a variable in the function around it.
fn calls_eval(header: Node) -> bool {
    header.descendants().any(Node::is_direct_eval)
}
