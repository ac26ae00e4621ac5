//! Build-time evaluation inside an expansion: which expressions have a value that is known.

use super::{constant::Constant, frame::FrameId};
use crate::{
    lower::{
        emit::{Emitter, Shape},
        output::Invocations,
    },
    model::{Argument, BindingKind, Meaning},
    syntax::{Field, Kind, Node, Precedence},
};

impl<'m> Emitter<'m> {
    /// Emits the value of `node` if it is known and worth writing.
    pub fn folded(&mut self, node: Node<'m>) -> Shape {
        use Kind::*;
        let can_be_replaced = match node.kind() {
            _ if self.expansions.outermost.is_none()
                || self.output.invocations() != Invocations::Folded =>
            {
                false
            }
            Template => node.operands().any(|it| it.is(Substitution)),
            Substitution => false,
            // Those of `if (…)` and its like must stay.
            Parenthesized => {
                node.required_precedence() > Precedence::Assignment && !node.is_written()
            }
            Identifier | Shorthand => {
                !node.is_written()
                    && !node.is_operand_of("delete")
                    && !matches!(node.parent_kind(), JsxTag | JsxSelfClosing)
            }
            kind => !kind.is_primitive_literal(),
        };
        let constant = can_be_replaced.then(|| self.constant(node))??;
        self.key_of_shorthand(node);
        let text = match self.model.options.host {
            // A string with a closing tag in it would end the component's script.
            Some(_) => constant.text().replace("</", "<\\/"),
            None => constant.text().to_owned(),
        };
        self.text(node, &text, constant.precedence())
    }

    /// Whether folding replaces every use of a body's `const` with this value.
    pub(super) fn folds_away(&mut self, value: Node<'m>) -> bool {
        self.output.invocations() == Invocations::Folded && self.constant(value).is_some()
    }

    pub(super) fn argument_constant(&mut self, frame: FrameId, index: usize) -> Option<Constant> {
        let (Argument::Written(id), written_in) = self.argument(frame, index)? else { return None };
        self.in_frame(written_in, |emitter| emitter.constant(emitter.model.node(id)))
    }

    fn constant(&mut self, node: Node<'m>) -> Option<Constant> {
        if let Some(known) = self.current().constants.get(&node.id()) {
            return known.clone();
        }
        if self.is_past_limit() {
            return None;
        }
        let constant = self.deeper(|emitter| emitter.compute(node));
        self.expansions.folder.count_step(constant.as_ref());
        if !node.is_leaf() || node.kind().is_name() {
            self.current().constants.insert(node.id(), constant.clone());
        }
        constant
    }

    fn compute(&mut self, node: Node<'m>) -> Option<Constant> {
        use Kind::*;
        if let Some(invocation) = self.model.invocation(node) {
            (!self.expansions.folder.is_spent()).then_some(())?;
            let frame = self.frame_of(invocation)?;
            // A checker must see an argument even where the value does not depend on it.
            let arguments = node.argument_list().into_iter().flat_map(Node::operands);
            for argument in arguments.filter(|it| !it.is_leaf()) {
                if self.output.is_checked() {
                    self.constant(argument)?;
                }
            }
            let composite = &self.model.composites[self.frame(frame).call?.composite];
            return self.in_frame(frame, |emitter| {
                for &declarator in &composite.constants {
                    let declarator = emitter.model.node(declarator);
                    declarator.child(Field::Name).filter(|it| it.is(Identifier))?;
                    emitter.constant(declarator.child(Field::Value)?)?;
                }
                emitter.constant(emitter.model.node(composite.result?))
            });
        }
        match node.kind() {
            _ if node.is_broken() => None,
            String if node.text().contains(['\n', '\r']) => {
                self.expansions.folder.evaluate(node.text())
            }
            Number | String | KeywordLiteral => Some(Constant::literal(node.text())),
            Identifier | Shorthand if node.is_variable() => self.named_constant(node),
            Parenthesized | Substitution => self.constant(node.operands().next()?),
            Template if node.field() != Field::Arguments => self.operation(node, ""),
            Unary if node.operator() != "delete" => self.operation(node, " "),
            Binary => {
                let left = self.constant(node.child(Field::Left)?)?;
                let right = self.constant(node.child(Field::Right)?)?;
                self.expansions.folder.binary(&left, node.operator(), &right)
            }
            Ternary | Sequence => self.operation(node, " "),
            _ => None,
        }
    }

    fn operation(&mut self, node: Node<'m>, separator: &str) -> Option<Constant> {
        let mut expression = String::new();
        for child in node.children() {
            expression += &match child.kind() {
                Kind::Token | Kind::StringFragment | Kind::Escape => child.text().to_owned(),
                Kind::Substitution => format!("${{{}}}", self.constant(child)?.operand()?),
                _ => format!("({})", self.constant(child)?.operand()?),
            };
            expression += separator;
            self.expansions.folder.can_take(&expression).then_some(())?;
        }
        self.expansions.folder.evaluate(&expression)
    }

    fn named_constant(&mut self, name: Node<'m>) -> Option<Constant> {
        let model = self.model;
        match model.meaning(name) {
            Some(Meaning::Parameter { index, .. }) => {
                return self.argument_constant(self.expansions.frame, index);
            }
            Some(_) => return None,
            None if name.ancestors().any(|it| it.is(Kind::With)) => return None,
            None => {}
        }
        let Some(binding) = model.scopes().resolve(name) else {
            let is_global_constant = matches!(name.text(), "undefined" | "NaN" | "Infinity");
            return is_global_constant.then(|| self.expansions.folder.evaluate(name.text()))?;
        };
        let declarator =
            model.node(binding.declaration).parent().filter(|it| it.is(Kind::Declarator))?;
        declarator.parent()?.token("const").filter(|_| binding.kind == BindingKind::Const)?;
        // A top-level constant must be above the invocation, wherever the composite stands.
        let site = self
            .call()
            .map(|call| model.node(call.site))
            .filter(|_| model.node(binding.scope).is(Kind::Program));
        let frame = if site.is_some() { FrameId::FILE } else { self.expansions.frame };
        let is_read_later = model.node(binding.scope).parent_kind() == Kind::Composite
            && name.enclosing_function() != declarator.enclosing_function();
        let is_above =
            |it: &Node| is_read_later || it.span().end <= site.unwrap_or(name).span().start;
        let value = declarator.child(Field::Value).filter(is_above)?;
        self.in_frame(frame, |emitter| emitter.constant(value))
    }
}
