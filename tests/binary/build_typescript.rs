//! `build` on TypeScript, and `--copy-files`.

use crate::support::{Project, exists, read};

const BUILD: [&str; 4] = ["build", "src", "--out-dir", "out"];
const COPY: [&str; 5] = ["build", "src", "--out-dir", "out", "--copy-files"];

#[test]
fn each_kind_gets_its_extension_and_imports_follow() {
    let imports = "import './a.ts'; import './b.tsx'; import './c.mts'; import './d.cts'; \
                   import './e.tpipe'; new URL('./f.d.ts', import.meta.url);";
    let typed = "type A = 1;\n\nconst a: A =   globalThis.origin;";
    let project = Project::new(&[("src/main.pipe", imports), ("src/f.d.ts", "declare let f: 1;")]);
    for name in ["a.ts", "b.tsx", "c.mts", "d.cts", "e.tpipe"] {
        project.write(&format!("src/{name}"), typed);
    }
    assert_eq!(project.pipe_lsp(&BUILD).run().exits(0).stderr, "");
    let renamed = "import './a.js'; import './b.js'; import './c.mjs'; import './d.cjs'; \
                   import './e.js'; new URL('./f.d.ts', import.meta.url);";
    assert!(read(&project, "out/main.js").starts_with(renamed));
    for name in ["a.js", "b.js", "c.mjs", "d.cjs", "e.js"] {
        let code = read(&project, &format!("out/{name}"));
        assert!(code.starts_with("const a = globalThis.origin;\n"), "{code}");
        let map = read(&project, &format!("out/{name}.map"));
        let map = sourcemap::SourceMap::from_slice(map.as_bytes()).unwrap();
        assert_eq!(map.lookup_token(0, 21).unwrap().get_src(), (2, 26));
    }
    assert!(!exists(&project, "out/f.d.js") && !exists(&project, "out/f.d.ts"));
}

#[test]
fn typescript_does_not_stop_a_folder_of_javascript() {
    let project = Project::new(&[
        ("src/a.js", "1 |> f"),
        ("src/a.ts", "2"),
        ("src/twin.ts", "3"),
        ("src/twin.tsx", "4"),
        ("src/qt.ts", "<?xml version=\"1.0\"?>"),
        ("src/tsc.ts", "5"),
        ("out/tsc.js", "by tsc"),
        ("src/odd/tsconfig.json", "{"),
        ("src/odd/b.ts", "6"),
    ]);
    project.write("src/video.ts", b"G\x40\xff\xfe\x80");
    let stderr = project.pipe_lsp(&BUILD).run().exits(0).stderr;
    for name in ["a.ts", "twin.ts", "qt.ts", "tsc.ts", "b.ts", "video.ts"] {
        assert!(stderr.contains(&format!("{name} is passed over")), "{name}: {stderr}");
    }
    assert!(read(&project, "out/a.js").starts_with("f(1)"));
    assert_eq!(read(&project, "out/tsc.js"), "by tsc");
}

#[test]
fn a_mistake_counts_in_a_pipeline_a_named_file_or_a_folder_of_typescript() {
    let project = Project::new(&[("src/a.ts", "let a: ;")]);
    project.pipe_lsp(&BUILD).run().exits(1);
    project.write("src/b.js", "1");
    project.pipe_lsp(&["build", "src/a.ts", "src/b.js", "--out-dir", "out"]).run().exits(1);
    project.write("src/a.ts", "1 |> f();");
    assert!(project.pipe_lsp(&BUILD).run().exits(1).stderr.contains("topic-missing"));
}

#[test]
fn other_files_are_copied_but_never_over_anothers() {
    let project = Project::new(&[
        ("src/a.pipe", "1"),
        ("src/a.js.map", "stale"),
        ("src/data/b.json", "[]"),
        ("src/c.d.ts", "export {};"),
        ("src/.env", "private"),
        ("src/.gitignore", "*.log"),
        ("src/d.log", ""),
    ]);
    let stderr = project.pipe_lsp(&COPY).run().exits(0).stderr;
    assert!(stderr.contains("a.js.map is passed over"), "{stderr}");
    assert_eq!(read(&project, "out/data/b.json") + &read(&project, "out/c.d.ts"), "[]export {};");
    assert!(["out/a.pipe", "out/.env", "out/d.log"].iter().all(|it| !exists(&project, it)));

    project.write("src/data/b.json", "[1]");
    project.write("out/c.d.ts", "edited");
    assert!(project.pipe_lsp(&COPY).run().exits(2).stderr.contains("has changed since"));
    assert_eq!(read(&project, "out/data/b.json") + &read(&project, "out/c.d.ts"), "[1]edited");
}

#[test]
fn copies_are_not_copied_again() {
    let project = Project::new(&[("a.pipe", "1"), ("b.txt", "")]);
    for folder in ["out", "out", "."] {
        project.pipe_lsp(&["build", ".", "--out-dir", folder, "--copy-files"]).run().exits(0);
    }
    assert!(exists(&project, "out/b.txt") && !exists(&project, "out/out"));
}
