//! In built output, a `.pipe` file has become a `.js` file, and so must the imports of it.

use super::emitter::Emitter;
use crate::{
    syntax::{Field, Kind, Node},
    text::Span,
};

const EXTENSION: &str = ".pipe";

impl Emitter<'_> {
    pub fn rename_imports(&mut self) {
        let specifiers =
            self.model.tree.root().descendants().filter(|&it| is_relative_specifier(it));
        for last in specifiers.filter_map(|it| it.operands().next_back()) {
            let text = last.text().as_bytes();
            let ending = text.len().checked_sub(EXTENSION.len()).map(|start| &text[start..]);
            if last.is(Kind::StringFragment)
                && ending.is_some_and(|it| it.eq_ignore_ascii_case(EXTENSION.as_bytes()))
            {
                self.renamed_imports.insert(last.id());
                self.visit(last);
            }
        }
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
