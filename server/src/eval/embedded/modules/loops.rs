//! After a `continue`, the engine's next round of `for (let …)` shares its variables with the last,
//! which a closure can tell. Lowering avoids that in our own files, and this in a package's.

use std::{mem, sync::LazyLock};

use oxc_allocator::Allocator;
use oxc_ast::{
    AstKind,
    ast::{ContinueStatement, ForStatement, ForStatementInit},
};
use oxc_ast_visit::Visit;
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType, Span};
use regex::Regex;

static FOR_LET: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"for(?-u:\s)*\((?-u:\s)*let").expect("the pattern is valid"));

/// Turns each such `continue` into a `break` out of the loop's body. No line moves.
pub fn mend(code: String) -> String {
    if !code.contains("continue") || !FOR_LET.is_match(&code) {
        return code;
    }
    let (allocator, mut walk) = (Allocator::default(), Walk::default());
    walk.visit_program(&Parser::new(&allocator, &code, SourceType::unambiguous()).parse().program);
    walk.edits.sort_by_key(|(span, _)| (span.start, span.end));
    let (mut mended, mut done) = (String::with_capacity(code.len()), 0);
    for (span, text) in walk.edits {
        mended.extend([&code[done..span.start as usize], &text]);
        done = span.end as usize;
    }
    mended + &code[done..]
}

#[derive(Default)]
struct Walk {
    /// The loops around the node, innermost last.
    loops: Vec<Loop>,
    /// The labels of the statement that comes next.
    labels: Vec<String>,
    edits: Vec<(Span, String)>,
}

#[derive(Default)]
struct Loop {
    labels: Vec<String>,
    jumps: Vec<Span>,
    has_closure: bool,
}

impl Walk {
    fn note_jump(&mut self, jump: &ContinueStatement) {
        let is_target = |it: &&mut Loop| {
            jump.label
                .as_ref()
                .is_none_or(|label| it.labels.iter().any(|it| label.name == it.as_str()))
        };
        if let Some(target) = self.loops.iter_mut().rev().find(is_target) {
            target.jumps.push(jump.span);
        }
    }

    fn mend_loop(&mut self, statement: &ForStatement, found: Loop) {
        let has_let = matches!(&statement.init,
            Some(ForStatementInit::VariableDeclaration(it)) if !it.kind.is_var());
        if has_let && found.has_closure && !found.jumps.is_empty() {
            let label = format!("$round{}", statement.span.start);
            self.edits.push((Span::empty(statement.body.span().start), format!(" {label}:")));
            self.edits.extend(found.jumps.into_iter().map(|it| (it, format!("break {label};"))));
        }
    }
}

impl<'a> Visit<'a> for Walk {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        match kind {
            AstKind::LabeledStatement(it) => self.labels.push(it.label.name.to_string()),
            AstKind::LabelIdentifier(_) => {}
            _ if kind.is_iteration_statement() => {
                self.loops.push(Loop { labels: mem::take(&mut self.labels), ..Loop::default() });
            }
            AstKind::ContinueStatement(jump) => self.note_jump(jump),
            AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) | AstKind::Class(_) => {
                self.loops.iter_mut().for_each(|it| it.has_closure = true);
            }
            _ => self.labels.clear(),
        }
    }

    fn leave_node(&mut self, kind: AstKind<'a>) {
        if kind.is_iteration_statement()
            && let Some(found) = self.loops.pop()
            && let AstKind::ForStatement(statement) = kind
        {
            self.mend_loop(statement, found);
        }
    }
}
