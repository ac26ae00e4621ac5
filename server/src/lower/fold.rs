//! Build-time evaluation inside an expansion. QuickJS computes each value, so it is JavaScript's own.

use std::rc::Rc;

use rquickjs::{Context, Runtime};

use super::{
    emitter::{Emitter, Shape},
    frame::FrameId,
};
use crate::{
    model::{Argument, BindingKind, Meaning},
    syntax::{Field, Kind, Node, Precedence},
};

/// A larger value stays the expression that computes it.
const MAX_CONSTANT_BYTES: usize = 1 << 16;

/// Source text for a primitive value. It uses no name, since any could be shadowed.
const TO_LITERAL: &str = r#"value => {
  if (typeof value === "string") {
    return JSON.stringify(value).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
  }
  if (typeof value === "bigint") return `${value}n`;
  if (value === undefined) return "void 0";
  if (Object.is(value, -0)) return "-0";
  if (typeof value === "number" && !Number.isFinite(value)) return `${Math.sign(value) || 0} / 0`;
  return `${value}`;
}"#;

/// A primitive value, as source text.
#[derive(Clone, Debug)]
pub struct Constant(Rc<str>);

impl Constant {
    fn type_name(&self) -> &'static str {
        match &*self.0 {
            text if text.starts_with(['"', '\'']) => "string",
            "true" | "false" => "boolean",
            "null" => "null",
            "void 0" => "undefined",
            text if text.ends_with('n') => "bigint",
            _ => "number",
        }
    }

    fn precedence(&self) -> Precedence {
        match self.type_name() {
            "undefined" => Precedence::Unary,
            "number" if self.0.contains('/') => Precedence::Product,
            "number" | "bigint" if self.0.starts_with('-') => Precedence::Unary,
            "number" | "bigint" => Precedence::Open,
            _ => Precedence::Member,
        }
    }

    /// This value's type, where it is not the declared one.
    pub fn conflicts_with(&self, declared: &str) -> Option<&'static str> {
        let found = self.type_name();
        let fits = match declared {
            "number" | "int" | "float" => found == "number",
            "string" | "str" => found == "string",
            "boolean" | "bool" => found == "boolean",
            "None" => matches!(found, "null" | "undefined"),
            "bigint" | "null" | "undefined" | "symbol" | "object" | "function" | "list"
            | "dict" => found == declared,
            _ => true,
        };
        (!fits).then_some(found)
    }
}

#[derive(Default)]
pub struct Folder {
    engine: Option<Context>,
}

impl Folder {
    /// `None` for what throws.
    fn evaluate(&mut self, expression: &str) -> Option<Constant> {
        if self.engine.is_none() {
            let runtime = Runtime::new().ok()?;
            runtime.set_memory_limit(64 << 20);
            let context = Context::full(&runtime).ok()?;
            context
                .with(|it| it.eval::<(), _>(format!("globalThis.toLiteral = {TO_LITERAL}; void 0")))
                .ok()?;
            self.engine = Some(context);
        }
        // A raw NUL can stand only in a string, and the engine takes C strings.
        let call = format!("toLiteral(({}))", expression.replace('\0', "\\x00"));
        let literal: String =
            self.engine.as_ref()?.with(|it| it.eval(call).map_err(|_| drop(it.catch())).ok())?;
        (literal.len() <= MAX_CONSTANT_BYTES).then(|| Constant(literal.into()))
    }
}

impl<'m> Emitter<'m> {
    /// Emits the value of `node` if it is known and worth writing.
    pub fn folded(&mut self, node: Node<'m>) -> Shape {
        use Kind::*;
        let can_be_replaced = match node.kind() {
            _ if self.expansion.is_none() || !self.settings.folds => false,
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
        self.text(node, &constant.0, constant.precedence())
    }

    /// Whether folding replaces every use of a body's `const` with this value.
    pub fn folds_away(&mut self, value: Node<'m>) -> bool {
        self.settings.folds && self.constant(value).is_some()
    }

    pub fn argument_constant(&mut self, frame: FrameId, index: usize) -> Option<Constant> {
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
        self.depth += 1;
        let constant = self.compute(node);
        self.depth -= 1;
        if !node.is_leaf() || node.kind().is_name() {
            self.current().constants.insert(node.id(), constant.clone());
        }
        constant
    }

    fn compute(&mut self, node: Node<'m>) -> Option<Constant> {
        use Kind::*;
        if let Some(invocation) = self.model.invocation(node) {
            let frame = self.frame_of(invocation)?;
            // A checker must see an argument even where the value does not depend on it.
            let arguments = node.argument_list().into_iter().flat_map(Node::operands);
            for argument in arguments.filter(|it| !it.is_leaf()) {
                if self.settings.keeps_composites {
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
            String if node.text().contains(['\n', '\r']) => self.folder.evaluate(node.text()),
            Number | String | KeywordLiteral => Some(Constant(node.text().into())),
            Identifier | Shorthand if node.is_variable() => self.named_constant(node),
            Parenthesized | Substitution => self.constant(node.operands().next()?),
            Template if node.field() != Field::Arguments => self.operation(node, ""),
            Unary if node.operator() != "delete" => self.operation(node, " "),
            Binary | Ternary | Sequence => self.operation(node, " "),
            _ => None,
        }
    }

    fn operation(&mut self, node: Node<'m>, separator: &str) -> Option<Constant> {
        let parts = node.children().map(|child| match child.kind() {
            Kind::Token | Kind::StringFragment | Kind::Escape => Some(child.text().to_owned()),
            Kind::Substitution => Some(format!("${{{}}}", self.constant(child)?.0)),
            _ => Some(format!("({})", self.constant(child)?.0)),
        });
        let expression = parts.collect::<Option<Vec<_>>>()?.join(separator);
        self.folder.evaluate(&expression)
    }

    fn named_constant(&mut self, name: Node<'m>) -> Option<Constant> {
        let model = self.model;
        match model.meaning(name) {
            Some(Meaning::Parameter { index, .. }) => {
                return self.argument_constant(self.frame, index);
            }
            Some(_) => return None,
            None if name.ancestors().any(|it| it.is(Kind::With)) => return None,
            None => {}
        }
        let Some(binding) = model.scopes().resolve(name) else {
            let is_global_constant = matches!(name.text(), "undefined" | "NaN" | "Infinity");
            return is_global_constant.then(|| self.folder.evaluate(name.text()))?;
        };
        let declarator =
            model.node(binding.declaration).parent().filter(|it| it.is(Kind::Declarator))?;
        declarator.parent()?.token("const").filter(|_| binding.kind == BindingKind::Const)?;
        // A top-level constant must be above the invocation, wherever the composite stands.
        let site = self
            .call()
            .map(|call| model.node(call.site))
            .filter(|_| model.node(binding.scope).is(Kind::Program));
        let frame = if site.is_some() { FrameId::FILE } else { self.frame };
        let is_read_later = model.node(binding.scope).parent_kind() == Kind::Composite
            && name.enclosing_function() != declarator.enclosing_function();
        let is_above =
            |it: &Node| is_read_later || it.span().end <= site.unwrap_or(name).span().start;
        let value = declarator.child(Field::Value).filter(is_above)?;
        self.in_frame(frame, |emitter| emitter.constant(value))
    }
}
