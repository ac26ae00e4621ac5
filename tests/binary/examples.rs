//! Each program in `examples/` is free of warnings, and prints the `.out` file beside it.

use std::{fs, path::Path};

use crate::support::pipe_lsp;

#[test]
fn every_example_prints_what_it_should() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let examples: Vec<_> =
        paths.filter(|it| it.extension().is_some_and(|it| it == "pipe")).collect();
    assert!(!examples.is_empty());
    for example in examples {
        let expected = fs::read_to_string(example.with_extension("out")).unwrap();
        assert_eq!(pipe_lsp(&["run", example.to_str().unwrap()]).run().exits(0).stdout, expected);
    }
    assert_eq!(pipe_lsp(&["check", folder.to_str().unwrap()]).run().exits(0).stdout, "");
}
