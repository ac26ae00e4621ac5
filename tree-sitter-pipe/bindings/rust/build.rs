use std::path::Path;

fn main() {
    let source = Path::new("../../src");
    println!("cargo::rerun-if-changed={}", source.display());
    cc::Build::new()
        .std("c11")
        .include(source)
        .flag_if_supported("-utf-8")
        .files([source.join("parser.c"), source.join("scanner.c")])
        .compile("tree-sitter-pipe");
}
