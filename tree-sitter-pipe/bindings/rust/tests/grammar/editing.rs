//! An incremental parse gives the tree that a fresh one does.

use std::ops::Range;

use tree_sitter::{InputEdit, Point, Tree};

use crate::{parse, parser};

const SOURCE: &str = "\
# Totals
def total(rows: list[int]) -> int = # first
    sum as all | # second
    # third
    round($$) if all else zero # last
const a = b as c
  // one
  /* two */
  |> f(#, c)
  |> ^^ + 1
function g() {
  h(
    function named() { return `${a}` }
  )
  return a.
    if (b)
}
";

const INSERTIONS: &[&str] =
    &["", "\n", " ", "#", "# ", "|", "|>", ".", "(", ")", ";", "//", "^", " as ", "x", "const "];

fn point(text: &str, offset: usize) -> Point {
    let before = &text[..offset];
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    Point::new(before.matches('\n').count(), offset - line_start)
}

fn reparse(old: &Tree, before: &str, after: &str, replaced: Range<usize>) -> Tree {
    let new_end = replaced.end + after.len() - before.len();
    let mut old = old.clone();
    old.edit(&InputEdit {
        start_byte: replaced.start,
        old_end_byte: replaced.end,
        new_end_byte: new_end,
        start_position: point(before, replaced.start),
        old_end_position: point(before, replaced.end),
        new_end_position: point(after, new_end),
    });
    parser().parse(after, Some(&old)).unwrap()
}

fn nodes(tree: &Tree) -> Vec<(u16, Range<usize>)> {
    let mut cursor = tree.walk();
    (0..tree.root_node().descendant_count())
        .map(|index| {
            cursor.goto_descendant(index);
            (cursor.node().kind_id(), cursor.node().byte_range())
        })
        .collect()
}

/// A missing hidden token would be an error that no walk of the tree can find.
fn shows_error(tree: &Tree) -> bool {
    let mut cursor = tree.walk();
    (0..tree.root_node().descendant_count()).any(|index| {
        cursor.goto_descendant(index);
        cursor.node().is_error() || cursor.node().is_missing()
    })
}

#[test]
fn every_small_edit_and_its_undoing() {
    let original = parse(SOURCE);
    assert!(!original.root_node().has_error());
    for start in 0..SOURCE.len() {
        for insertion in INSERTIONS {
            let end = start + usize::from(insertion.is_empty());
            let text = format!("{}{insertion}{}", &SOURCE[..start], &SOURCE[end..]);
            let edited = reparse(&original, SOURCE, &text, start..end);
            // Tree-sitter's own error recovery depends on what it reuses.
            let fresh = parse(&text);
            if fresh.root_node().has_error() {
                assert!(shows_error(&fresh), "the error has no node: {text}");
            } else {
                assert_eq!(nodes(&edited), nodes(&fresh), "{text}");
            }
            let undone = reparse(&edited, &text, SOURCE, start..start + insertion.len());
            assert_eq!(nodes(&undone), nodes(&original), "undoing {text}");
        }
    }
}
