//! Compiles the grammar into the binary. The package ships the parser's C source itself, so that
//! it installs without a second crate.

const GRAMMAR: &str = "tree-sitter-pipe/src";

fn main() {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    cc::Build::new()
        .std("c11")
        .flag_if_supported("-utf-8")
        .warnings(false)
        .include(GRAMMAR)
        .files(["parser.c", "scanner.c"].map(|file| format!("{GRAMMAR}/{file}")))
        .compile("tree-sitter-pipe");
}
