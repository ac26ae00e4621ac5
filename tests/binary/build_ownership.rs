//! `build` replaces only what it wrote.

use std::fs;

use crate::support::{Project, exists, read};

const BUILD: [&str; 4] = ["build", "src", "--out-dir", "dist"];

/// Two sources, and byte for byte what version 0.1.0 built from them.
const RELEASED: [(&str, &str); 6] = [
    (
        "src/a.pipe",
        r##"import { two } from "./lib/b.pipe";
two |> [#, #] |> console.log;
"##,
    ),
    (
        "src/lib/b.pipe",
        r##"export const two = 1 |> # + 1;
"##,
    ),
    (
        "dist/a.js",
        r##"import { two } from "./lib/b.js";
var _t0, _t1; (_t0 = two, _t1 = [_t0, _t0], console.log(_t1));
//# sourceMappingURL=a.js.map
"##,
    ),
    (
        "dist/a.js.map",
        r##"{"version":3,"sources":["../src/a.pipe"],"sourcesContent":["import { two } from \"./lib/b.pipe\";\ntwo |> [#, #] |> console.log;\n"],"names":[],"mappings":"AAAA,OAAO,EAAE,IAAI,EAAE,KAAK,CAAC,CAAC,CAAC,GAAG,CAAC,CAAC,GAAK,CAAC;AAClC,cAAA,CAAA,MAAA,GAAA,EAAO,MAAA,CAAC,GAAC,EAAE,GAAC,CAAL,EAAU,OAAO,CAAC,GAAR,KAAjB,CAA4B"}"##,
    ),
    (
        "dist/lib/b.js",
        r##"var _t0; export const two = (_t0 = 1, _t0 + 1);
//# sourceMappingURL=b.js.map
"##,
    ),
    (
        "dist/lib/b.js.map",
        r##"{"version":3,"sources":["../../src/lib/b.pipe"],"sourcesContent":["export const two = 1 |> # + 1;\n"],"names":[],"mappings":"AAAA,SAAA,OAAO,MAAM,IAAI,EAAE,CAAA,MAAA,CAAA,EAAK,IAAE,EAAE,CAAT,CAAU"}"##,
    ),
];

#[test]
fn a_folder_that_the_released_version_built_is_built_into() {
    let project = Project::new(&RELEASED);
    for (value, printed) in [("3", "[ 3, 3 ]\n"), ("4", "[ 4, 4 ]\n")] {
        project.write("src/lib/b.pipe", format!("export const two = {value};"));
        project.pipe_lsp(&BUILD).run().exits(0);
        assert_eq!(project.pipe_lsp(&["run", "dist/a.js"]).run().exits(0).stdout, printed);
    }
}

#[test]
fn a_checkout_of_other_outputs_is_built_into() {
    let project = Project::new(&[("src/a.pipe", "now")]);
    project.pipe_lsp(&BUILD).run().exits(0);
    for (name, text) in &RELEASED[2..] {
        project.write(name, text.replace('\n', "\r\n"));
    }
    project.pipe_lsp(&BUILD).run().exits(0);
    assert!(read(&project, "dist/a.js").starts_with("now"));
}

#[test]
fn a_file_of_another_author_stays_and_stops_no_other() {
    let compiled = ("dist/a.js", "other();\n//# sourceMappingURL=a.js.map\n");
    let map = r#"{"version":3,"file":"a.js","sources":["../a.ts"],"names":[],"mappings":"AAAA"}"#;
    for files in [
        &[("dist/a.js", "// by hand")][..],
        &[("dist/a.js", "// by hand"), RELEASED[3]],
        &[("dist/a.js.map", "notes")],
        &[("dist/a.js/inside", "")],
        &[compiled],
        &[compiled, ("dist/a.js.map", map)],
    ] {
        let project = Project::new(&[files, &[("src/a.pipe", "1"), ("src/b.pipe", "2")]].concat());
        let stderr = project.pipe_lsp(&BUILD).run().exits(2).stderr;
        assert!(stderr.contains("which `build` did not write"), "{stderr}");
        for (name, text) in files {
            assert_eq!(read(&project, name), *text);
        }
        assert!(exists(&project, "dist/b.js"));
    }
}

#[test]
fn an_edited_output_stays_until_it_is_removed() {
    let project = Project::new(&[("src/a.pipe", "1")]);
    project.pipe_lsp(&BUILD).run().exits(0);
    let edited = format!("mine();\n{}", read(&project, "dist/a.js"));
    let path = project.write("dist/a.js", &edited);
    let stderr = project.pipe_lsp(&BUILD).run().exits(2).stderr;
    assert!(stderr.contains("has changed since `build` wrote it"), "{stderr}");
    assert_eq!(read(&project, "dist/a.js"), edited);
    fs::remove_file(path).unwrap();
    project.pipe_lsp(&BUILD).run().exits(0);
}

#[test]
fn an_output_is_known_without_its_map_or_without_the_ledger() {
    for lost in ["dist/a.js.map", "dist/.pipe-build"] {
        let project = Project::new(&[("src/a.pipe", "1"), ("src/b.pipe", "1")]);
        for source in ["src/a.pipe", "src/b.pipe"] {
            project.pipe_lsp(&["build", source, "--out-dir", "dist"]).run().exits(0);
        }
        fs::remove_file(project.root().join(lost)).unwrap();
        project.write("src/a.pipe", "2");
        project.pipe_lsp(&BUILD).run().exits(0);
        assert!(read(&project, "dist/a.js").starts_with('2'));
    }
}

#[test]
fn swapped_folders_cost_no_source() {
    let project = Project::new(&[("src/a.js", "1 |> f;")]);
    project.pipe_lsp(&BUILD).run().exits(0);
    project.pipe_lsp(&["build", "dist", "--out-dir", "src"]).run().exits(2);
    assert_eq!(read(&project, "src/a.js"), "1 |> f;");
    assert_eq!(fs::read_dir(project.root().join("src")).unwrap().count(), 1);
}

#[test]
fn a_source_with_a_map_of_its_own_is_built() {
    let project = Project::new(&[("src/vendor.js", "1;\n//# sourceMappingURL=vendor.js.map\n")]);
    project.pipe_lsp(&["build", "src", "--out-dir", "."]).run().exits(0);
    assert!(exists(&project, "vendor.js"));
}

#[test]
fn a_file_with_the_name_of_the_ledger_stays() {
    let project = Project::new(&[("src/a.pipe", "1"), ("dist/.pipe-build", "mine")]);
    assert!(project.pipe_lsp(&BUILD).run().exits(2).stderr.contains(".pipe-build"));
    assert_eq!(read(&project, "dist/.pipe-build"), "mine");
}
