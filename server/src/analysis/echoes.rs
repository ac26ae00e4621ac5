//! What only looks like a mistake, because a statement does not parse.

use std::collections::HashSet;

use crate::{
    diagnostics::{Code, Diagnostic},
    syntax::{Field, Kind, Node, NodeId, Tree},
    text::{Span, is_in_word},
};

/// How oxc's errors about a name that nothing declares go on.
const UNDECLARED: [&str; 4] =
    ["is not defined", "must be declared", "implementation is missing", "undefined label"];

/// The statements that have had their one error.
#[derive(Default)]
pub struct Broken {
    statements: HashSet<NodeId>,
    /// The names in code that was cut out, which may have declared them.
    names: HashSet<String>,
    /// Whether one is a class member, which may have been meant to declare any private name.
    has_member: bool,
    /// Those with a broken statement, whose body cannot be judged as a whole.
    composites: HashSet<NodeId>,
    /// The name of a composite may be anywhere in its broken header.
    composite_headers: String,
}

impl Broken {
    /// The innermost statement or class member around `node`. `None` between two of them.
    pub fn statement_of(node: Node) -> Option<Node> {
        let is_list =
            |kind| matches!(kind, Kind::Program | Kind::Block | Kind::ClassBody | Kind::SwitchBody);
        let is_member = |it: &Node| it.parent_kind() == Kind::ClassBody && !it.is(Kind::Token);
        let mut around = node.ancestors().filter(|_| !is_list(node.kind()));
        around.find(|it| it.is_listed_statement() || is_member(it))
    }

    pub fn add(&mut self, statement: Node) {
        // Without a semicolon, a capture may have been meant to go on here.
        let ends_in_capture = |it: &Node| {
            it.tree().token_before(it.span().end).is_some_and(Node::is_in_capture_clause)
        };
        let before = statement.previous_sibling().filter(ends_in_capture);
        self.statements.extend(before.into_iter().chain([statement]).map(Node::id));
        self.composites.extend(composite_around(statement));
        self.has_member |= statement.is(Kind::FieldDefinition);
    }

    /// For a repair at `node`, which may lie between statements, on a `line` of the text as written.
    pub fn add_repair(&mut self, node: Node, line: &str) {
        self.composites.extend(composite_around(node));
        if let Some((_, header)) = line.split_once("composite") {
            self.composite_headers.push_str(header);
        }
    }

    pub fn add_names(&mut self, code: &str) {
        let names = code.split(|it| !is_in_word(it)).filter(|it| !it.is_empty());
        self.names.extend(names.map(str::to_owned));
    }

    fn is_due_to_composite(&self, node: Node, code: Code) -> bool {
        match code {
            Code::Syntax => composite_around(node).is_some_and(|it| self.composites.contains(&it)),
            Code::CompositeNotAValue | Code::CompositeArgument => {
                let callee = node.ancestors().nth(2).and_then(|it| it.child(Field::Callee));
                callee
                    .into_iter()
                    .chain([node])
                    .any(|it| self.composite_headers.contains(it.text()))
            }
            _ => false,
        }
    }

    pub fn is_echo(&self, tree: &Tree, diagnostic: &Diagnostic) -> bool {
        let is_broken = |span: Span| {
            Self::statement_of(tree.covering(span))
                .is_some_and(|it| self.statements.contains(&it.id()))
        };
        let name = &tree.text()[diagnostic.span.range()];
        let is_undeclared = is_about_undeclared(diagnostic)
            && (self.names.contains(name.trim_start_matches('#'))
                || (self.has_member && name.starts_with('#')));
        diagnostic.code != Code::LimitExceeded
            && (is_undeclared
                || self.is_due_to_composite(tree.covering(diagnostic.span), diagnostic.code)
                || is_broken(diagnostic.span)
                || diagnostic.related.iter().any(|it| is_broken(it.span)))
    }
}

fn composite_around(node: Node) -> Option<NodeId> {
    node.ancestors().find(|it| it.is(Kind::Composite)).map(Node::id)
}

fn is_about_undeclared(diagnostic: &Diagnostic) -> bool {
    diagnostic.code == Code::Syntax && UNDECLARED.iter().any(|it| diagnostic.message.contains(it))
}

/// One missing `async` or declaration makes an error of every use. This keeps the first.
pub fn drop_repeats(tree: &Tree, errors: &mut Vec<Diagnostic>) {
    let mut seen = HashSet::new();
    errors.retain(|error| {
        let node = tree.covering(error.span);
        let scope = match node.text() {
            _ if is_about_undeclared(error) => node.ancestors().find(|it| it.is(Kind::ClassBody)),
            "await" | "yield" => node.enclosing_function(),
            _ => None,
        };
        scope.is_none_or(|it| seen.insert((it.id(), error.message.clone())))
    });
}
