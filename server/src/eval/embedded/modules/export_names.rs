//! The names that a CommonJS file exports, told from its text, in the forms that Node knows.

use std::collections::HashMap;

use oxc_allocator::Allocator;
use oxc_ast::ast::{
    Argument, AssignmentExpression, CallExpression, Expression, MemberExpression,
    ObjectPropertyKind, VariableDeclarator,
};
use oxc_ast_visit::{Visit, walk};
use oxc_parser::Parser;
use oxc_span::SourceType;

#[derive(Default)]
pub struct Exports {
    pub names: Vec<String>,
    /// The specifiers of files whose exports are this one's too.
    pub passed_on: Vec<String>,
    /// The specifier that each variable was required from.
    required: HashMap<String, String>,
}

pub fn find(code: &str) -> Exports {
    let (allocator, mut exports) = (Allocator::default(), Exports::default());
    exports.visit_program(&Parser::new(&allocator, code, SourceType::cjs()).parse().program);
    exports
}

impl Exports {
    /// `module.exports = value`
    fn replace_with(&mut self, value: &Expression) {
        self.passed_on.extend(required(value));
        let Expression::ObjectExpression(object) = value else { return };
        for property in &object.properties {
            match property {
                ObjectPropertyKind::ObjectProperty(it) => {
                    self.names.extend(it.key.static_name().map(String::from));
                }
                ObjectPropertyKind::SpreadProperty(it) => {
                    self.passed_on.extend(required(&it.argument));
                }
            }
        }
    }
}

impl<'a> Visit<'a> for Exports {
    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        match it.left.as_member_expression() {
            Some(target) if is_module_exports(target) => self.replace_with(&it.right),
            Some(target) if is_exports(target.object()) => {
                self.names.extend(target.static_property_name().map(String::from));
            }
            _ => {}
        }
        walk::walk_assignment_expression(self, it);
    }

    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        // Babel may wrap the call in its `_interopRequireWildcard`.
        let specifier = it.init.as_ref().and_then(|value| match value {
            Expression::CallExpression(call) => {
                required(value).or_else(|| required(argument(call, 0)?))
            }
            _ => None,
        });
        if let Some((name, specifier)) = it.id.get_identifier_name().zip(specifier) {
            self.required.insert(name.to_string(), specifier);
        }
        walk::walk_variable_declarator(self, it);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        let first = argument(it, 0);
        match it.callee_name() {
            Some("defineProperty") if first.is_some_and(is_exports) => {
                if let Some(Expression::StringLiteral(name)) = argument(it, 1) {
                    self.names.push(name.value.to_string());
                }
            }
            // TypeScript's `export *`.
            Some("__exportStar" | "__export") => self.passed_on.extend(first.and_then(required)),
            Some("forEach") => {
                let variable = copied_variable(it);
                self.passed_on.extend(variable.and_then(|name| self.required.get(name).cloned()));
            }
            _ => {}
        }
        walk::walk_call_expression(self, it);
    }
}

/// The `x` of Babel's `export *`, which is `Object.keys(x).forEach(…)`.
fn copied_variable<'a>(for_each: &'a CallExpression) -> Option<&'a str> {
    let Expression::CallExpression(keys) = for_each.callee.as_member_expression()?.object() else {
        return None;
    };
    let variable = argument(keys, 0)?.get_identifier_reference()?;
    keys.callee.is_specific_member_access("Object", "keys").then(|| variable.name.as_str())
}

fn argument<'a, 'b>(call: &'b CallExpression<'a>, index: usize) -> Option<&'b Expression<'a>> {
    call.arguments.get(index).and_then(Argument::as_expression)
}

fn required(value: &Expression) -> Option<String> {
    let Expression::CallExpression(call) = value else { return None };
    call.common_js_require().map(|specifier| specifier.value.to_string())
}

fn is_exports(value: &Expression) -> bool {
    value.is_specific_id("exports") || value.as_member_expression().is_some_and(is_module_exports)
}

fn is_module_exports(member: &MemberExpression) -> bool {
    member.is_specific_member_access("module", "exports")
}
