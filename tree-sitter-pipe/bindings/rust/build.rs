use std::path::Path;

fn main() {
    for (folder, library) in
        [("../../src", "tree-sitter-pipe"), ("../../typescript/src", "tree-sitter-pipe-tsx")]
    {
        let source = Path::new(folder);
        println!("cargo::rerun-if-changed={folder}");
        cc::Build::new()
            .std("c11")
            .include(source)
            .flag_if_supported("-utf-8")
            .files([source.join("parser.c"), source.join("scanner.c")])
            .compile(library);
    }
}
