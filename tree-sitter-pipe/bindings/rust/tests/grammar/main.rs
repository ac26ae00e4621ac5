//! What the corpus cannot say: many combinations, unprintable characters, edits and queries.

mod editing;
mod javascript;
mod queries;
mod recovery;
mod typed_queries;

use tree_sitter::{Parser, Tree};

fn parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_pipe::LANGUAGE.into()).unwrap();
    parser
}

fn parse(source: &str) -> Tree {
    parser().parse(source, None).unwrap()
}

/// The tree of a source that must have no error.
#[track_caller]
fn shape(source: &str) -> String {
    let tree = parse(source);
    let shape = tree.root_node().to_sexp();
    assert!(!tree.root_node().has_error(), "{source:?} has an error: {shape}");
    shape
}
