//! In built output, a `.pipe` file has become a `.js` file, and so must the imports of it.

use std::collections::HashSet;

use crate::{
    lower::{Lowered, emit::Emitter, output::Output},
    model::Model,
    syntax::{Field, Kind, Node, NodeId},
    text::Span,
};

const EXTENSION: &str = ".pipe";

/// The ends of the specifiers that name a `.pipe` file.
pub struct Specifiers(HashSet<NodeId>);

pub fn for_building(model: &Model) -> Lowered {
    let specifiers = model.tree.root().descendants().filter(|&it| is_relative_specifier(it));
    let ends = specifiers.filter_map(|it| it.operands().next_back());
    let renamed: Vec<_> = ends.filter(|&it| has_extension(it)).collect();
    let ids = Specifiers(renamed.iter().map(|it| it.id()).collect());
    let mut emitter = Emitter::new(model, Output::Building(ids));
    renamed.into_iter().for_each(|it| emitter.visit(it));
    emitter.file()
}

fn has_extension(fragment: Node) -> bool {
    let text = fragment.text().as_bytes();
    let ending = text.len().checked_sub(EXTENSION.len()).map(|start| &text[start..]);
    fragment.is(Kind::StringFragment)
        && ending.is_some_and(|it| it.eq_ignore_ascii_case(EXTENSION.as_bytes()))
}

impl Emitter<'_> {
    pub fn is_renamed_import(&self, fragment: Node) -> bool {
        matches!(&self.output, Output::Building(renamed) if renamed.0.contains(&fragment.id()))
    }

    pub fn renamed_import(&mut self, fragment: Node) {
        let dot = fragment.span().end - EXTENSION.len();
        self.copy(Span::new(fragment.span().start, dot));
        self.out.write_exactly(Span::new(dot, fragment.span().end), ".js");
    }
}

fn is_relative_specifier(node: Node) -> bool {
    let is_loaded = || {
        let callee =
            node.parent().filter(|it| it.is(Kind::Arguments)).and_then(Node::previous_sibling);
        callee.is_some_and(|it| matches!(it.text(), "import" | "require" | "import.meta.resolve"))
    };
    matches!(node.kind(), Kind::String | Kind::Template)
        && ["./", "../"]
            .iter()
            .any(|it| node.text().get(1..).is_some_and(|rest| rest.starts_with(it)))
        && (node.field() == Field::Source || is_loaded())
}
