//! `check --types`.

use crate::{
    fixture::{MAIN, installed, shop, shop_without_typescript, shops, typescript},
    support::places,
};

const CHECK: [&str; 5] = ["check", "--types", "--format", "json", "src"];

#[test]
fn a_sound_project_passes_and_a_wrong_stage_fails() {
    for project in shops() {
        assert_eq!(places(&project.pipe_lsp(&CHECK).run().exits(0).json()), [""; 0]);
        project.write("src/main.pipe", MAIN.replace("taxed(#[0])", "String(#[0])"));
        let found = project.pipe_lsp(&CHECK).run().exits(1).json();
        assert_eq!(places(&found), ["type 9:5-9:10"]);
        assert_eq!(found[0]["path"], "src/main.pipe");
        project.pipe_lsp(&["check", "src"]).run().exits(0);
    }
}

#[test]
fn a_single_file_has_the_types_of_what_it_imports_however_indirectly() {
    let project = shop();
    project.write("lib/days.js", "export const days = () => 1 |> new Date(#) |> [#];");
    project.write("lib/index.ts", "export * from './days.js';");
    let text = "\
import { days } from '../lib/index.js';
import { count } from './count.pipe';
days() |> #.at(0) |> #?.absent;
1 |> count |> #.absent;
";
    project.write("src/a.pipe", text);
    let check = project.pipe_lsp(&["check", "--types", "--format", "json", "src/a.pipe"]);
    let found = check.run().exits(1).json();
    assert_eq!(places(&found), ["type 2:24-2:30", "type 3:16-3:22"]);
    assert!(found[0]["message"].as_str().unwrap().contains("type 'Date'"), "{found}");
}

#[test]
fn a_message_names_the_topic_or_the_capture() {
    let project = shop();
    project.write("a.pipe", "'a'.match(/a/) as found\n  |> [#.length, found.length];\n");
    let found = project.pipe_lsp(&["check", "--types", "a.pipe"]).run().exits(1).stdout;
    assert!(found.contains("'found' is possibly 'null'") && !found.contains("__pipe"), "{found}");
}

#[test]
fn without_typescript_7_the_check_fails_and_says_why() {
    let project = shop_without_typescript();
    let output = project.pipe_lsp(&CHECK).env("PATH", "").run().exits(2);
    assert!(output.stderr.contains("npm install"), "{output:?}");

    let check_with = |path: std::path::PathBuf| {
        project.pipe_lsp(&["check", "--types", "--typescript", path.to_str().unwrap(), "src"]).run()
    };
    let output = check_with(installed("typescript", 5).join("bin/tsc")).exits(2);
    assert!(output.stderr.contains("too old"), "{output:?}");
    check_with(typescript().join("bin/tsc")).exits(0);
}
