//! Computes primitive values in QuickJS, so that each is JavaScript's own. The work is counted and
//! never timed, so that the output is the same on every machine.

use std::rc::Rc;

use rquickjs::{Context, Runtime};

use crate::syntax::Precedence;

/// A larger value stays the expression that computes it.
const MAX_CONSTANT_BYTES: usize = 1 << 16;
const MAX_BIGINT_BYTES: usize = 1 << 12;
/// The estimate past which a power or a shift is not even tried.
const MAX_BIGINT_BITS: usize = 8 * MAX_BIGINT_BYTES;
const MAX_EXPRESSION_BYTES: usize = 4 * MAX_CONSTANT_BYTES;

/// Work is counted in bytes of text handled. These cost about as much as so many bytes.
const STEP_COST: usize = 64;
const ENGINE_COST: usize = 256;
/// What one file may spend. It grows with the source, so that mere length never uses it up.
const BUDGET: usize = 128 << 20;
const BUDGET_PER_SOURCE_BYTE: usize = 128;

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

/// Engines round other powers differently, so those are left to the one that runs the program.
const IS_EXACT_POWER: &str = "(a, b) => !Number.isFinite(a ** b) || (Number.isInteger(b) \
    && (Math.abs(a) === 2 || (b >= 0 && Number.isInteger(a) && Number.isSafeInteger(a ** b))))";

/// A primitive value, as source text.
#[derive(Clone, Debug)]
pub struct Constant(Rc<str>);

impl Constant {
    pub fn literal(text: &str) -> Self {
        Self(text.into())
    }

    pub fn text(&self) -> &str {
        &self.0
    }

    /// The text, unless the value is too large to compute with.
    pub fn operand(&self) -> Option<&str> {
        let most = if self.is_bigint() { MAX_BIGINT_BYTES } else { MAX_CONSTANT_BYTES };
        (self.0.len() <= most).then_some(self.text())
    }

    fn is_bigint(&self) -> bool {
        self.type_name() == "bigint"
    }

    /// Between digits and a BigInt, the way takes quadratic time.
    fn cost(&self) -> usize {
        let size = self.0.len();
        if self.is_bigint() { size + size.min(MAX_BIGINT_BITS).pow(2) / 512 } else { size }
    }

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

    pub fn precedence(&self) -> Precedence {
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

pub struct Folder {
    engine: Option<Context>,
    budget: usize,
}

impl Folder {
    pub fn new(source_bytes: usize) -> Self {
        let for_length = source_bytes.saturating_mul(BUDGET_PER_SOURCE_BYTE);
        Self { engine: None, budget: BUDGET.saturating_add(for_length) }
    }

    /// From here on nothing new is computed. A known value must stay known, since a body's `const`
    /// may have been dropped for it.
    pub fn is_spent(&self) -> bool {
        self.budget == 0
    }

    /// For each node that is looked at, with the value found.
    pub fn count_step(&mut self, value: Option<&Constant>) {
        self.spend(STEP_COST + value.map_or(0, Constant::cost));
    }

    fn spend(&mut self, cost: usize) {
        self.budget = self.budget.saturating_sub(cost);
    }

    pub fn can_take(&self, expression: &str) -> bool {
        !self.is_spent() && expression.len() <= MAX_EXPRESSION_BYTES
    }

    /// Only here can short operands mean long work, which the engine cannot interrupt.
    pub fn binary(
        &mut self,
        left: &Constant,
        operator: &str,
        right: &Constant,
    ) -> Option<Constant> {
        let (a, b) = (left.operand()?, right.operand()?);
        // A string that is compared with a BigInt is read as one.
        if (left.is_bigint() || right.is_bigint()) && a.len().max(b.len()) > MAX_BIGINT_BYTES {
            return None;
        }
        let bits = match operator {
            _ if !left.is_bigint() || !right.is_bigint() => None,
            "**" => Some(format!("({a}).toString(2).length * Number({b})")),
            "<<" => Some(format!("Number({b})")),
            ">>" => Some(format!("-Number({b})")),
            _ => None,
        };
        if let Some(bits) = bits {
            let fits = self.evaluate(&format!("{bits} <= {MAX_BIGINT_BITS}"))?;
            (fits.text() == "true").then_some(())?;
        }
        if operator == "**" && !left.is_bigint() && !right.is_bigint() {
            let is_exact = self.evaluate(&format!("({IS_EXACT_POWER})(+({a}), +({b}))"))?;
            (is_exact.text() == "true").then_some(())?;
        }
        self.evaluate(&format!("({a}) {operator} ({b})"))
    }

    /// `None` for what throws or is too large.
    pub fn evaluate(&mut self, expression: &str) -> Option<Constant> {
        self.can_take(expression).then_some(())?;
        self.spend(ENGINE_COST + expression.len());
        // A raw NUL can stand only in a string, and the engine takes C strings.
        let call = format!("toLiteral(({}))", expression.replace('\0', "\\x00"));
        let literal: String =
            self.engine()?.with(|it| it.eval(call).map_err(|_| drop(it.catch())).ok())?;
        let value = Constant(literal.into());
        self.spend(value.cost());
        value.operand().is_some().then_some(value)
    }

    fn engine(&mut self) -> Option<&Context> {
        if self.engine.is_none() {
            let runtime = Runtime::new().ok()?;
            runtime.set_memory_limit(64 << 20);
            let context = Context::full(&runtime).ok()?;
            context
                .with(|it| it.eval::<(), _>(format!("globalThis.toLiteral = {TO_LITERAL}; void 0")))
                .ok()?;
            self.engine = Some(context);
        }
        self.engine.as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_bigint_is_refused_before_it_is_computed() {
        let digits = format!("'{}'", "9".repeat(60_000));
        for (left, operator, right) in [
            ("7n", "**", "300000n"),
            ("7n", "**", "0x4_0000n"),
            ("1n", "<<", "900000n"),
            ("1n", ">>", "-900000n"),
            ("1n", "<", &digits),
        ] {
            let mut folder = Folder::new(0);
            let value =
                folder.binary(&Constant::literal(left), operator, &Constant::literal(right));
            assert!(value.is_none() && BUDGET - folder.budget < 2 * ENGINE_COST, "{operator}");
        }
    }
}
