//! Compiles the grammars into the binary. The package ships the parsers' C source itself, so that
//! it installs without a second crate.

const PARSERS: [(&str, &str); 2] = [
    ("tree-sitter-pipe", "tree-sitter-pipe/src"),
    ("tree-sitter-pipe-tsx", "tree-sitter-pipe/typescript/src"),
];

fn main() {
    for (name, folder) in PARSERS {
        println!("cargo::rerun-if-changed={folder}");
        cc::Build::new()
            .std("c11")
            .flag_if_supported("-utf-8")
            .warnings(false)
            .include(folder)
            .files(["parser.c", "scanner.c"].map(|file| format!("{folder}/{file}")))
            .compile(name);
    }
}
