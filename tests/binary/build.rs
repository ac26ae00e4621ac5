use serde_json::{Value, json};

use crate::support::{Project, exists, pipe_lsp, read};

#[test]
fn a_built_project_runs_and_maps_back_to_its_source() {
    let project = Project::new(&[
        (
            "src/main.pipe",
            "import { double } from './lib/é b.PIPE';\nconst later = await import(`./lib/é b.PIPE`);\n'./kept.pipe' |> console.log(#, 2 |> double |> later.double)",
        ),
        ("src/lib/é b.PIPE", "const factor = 2;\nexport def double(x) = $$ * factor"),
        ("src/lib/plain.mjs", "export * from '../main.pipe';\n"),
    ]);
    let output = project.pipe_lsp(&["build", "src", "--out-dir", "out/js"]).run().exits(0);
    assert_eq!(output.stdout + &output.stderr, "");
    assert_eq!(
        project.pipe_lsp(&["run", "out/js/main.js"]).run().exits(0).stdout,
        "./kept.pipe 8\n"
    );
    assert_eq!(
        read(&project, "out/js/lib/plain.mjs"),
        "export * from '../main.js';\n//# sourceMappingURL=plain.mjs.map\n"
    );

    let code = read(&project, "out/js/lib/é b.js");
    assert!(code.ends_with("\n//# sourceMappingURL=%C3%A9%20b.js.map\n"), "{code}");
    let map = sourcemap::SourceMap::from_slice(read(&project, "out/js/lib/é b.js.map").as_bytes())
        .unwrap();
    let token =
        map.lookup_token(1, code.lines().nth(1).unwrap().find("factor").unwrap() as u32).unwrap();
    assert_eq!(
        (token.get_source(), token.get_src()),
        (Some("../../../src/lib/%C3%A9%20b.PIPE"), (1, 28))
    );
}

#[test]
fn several_folders_keep_their_places_beside_each_other() {
    let project = Project::new(&[("app/a.pipe", "1"), ("lib/b.pipe", "2")]);
    project.pipe_lsp(&["build", "app", "lib/b.pipe", "--out-dir", "out"]).run().exits(0);
    assert!(exists(&project, "out/app/a.js") && exists(&project, "out/lib/b.js"));
}

#[test]
fn a_file_with_an_error_keeps_its_last_output_and_stops_no_other() {
    let project = Project::new(&[("src/a.pipe", "1 |> f"), ("src/b.pipe", "2")]);
    let build = || project.pipe_lsp(&["build", "src", "--out-dir", "out"]).run();
    build().exits(0);
    let good = read(&project, "out/a.js");
    project.write("src/a.pipe", "1 |> f()");
    project.write("src/b.pipe", "3");
    project.write("src/c.pipe", "y = do { 1 }");
    let stderr = build().exits(1).stderr;
    assert!(
        stderr.contains("error[topic-missing]") && stderr.contains("error[unsupported-syntax]"),
        "{stderr}"
    );
    assert_eq!(read(&project, "out/a.js"), good);
    assert!(read(&project, "out/b.js").starts_with('3') && !exists(&project, "out/c.js"));
}

#[test]
fn no_source_is_overwritten() {
    let files = [("a.js", "1 |> f"), ("b.pipe", "2"), ("b.js", "mine"), ("src/a.js", "mine")];
    for arguments in
        [["a.js", "."], ["b.pipe", "."], [".", "."], [".", "src"], ["src", "out/../src"]]
    {
        let project = Project::new(&files);
        let output =
            project.pipe_lsp(&["build", arguments[0], "--out-dir", arguments[1]]).run().exits(2);
        assert!(output.stderr.contains("would overwrite the source file"), "{}", output.stderr);
        for (name, text) in files {
            assert_eq!(read(&project, name), text);
        }
    }
}

#[test]
fn two_sources_for_one_output_are_both_refused() {
    let project = Project::new(&[("src/a.pipe", "1"), ("src/a.js", "2")]);
    let output = project.pipe_lsp(&["build", "src", "--out-dir", "out"]).run().exits(2);
    assert!(
        output.stderr.contains("would both become") && !exists(&project, "out/a.js"),
        "{}",
        output.stderr
    );
}

#[test]
fn earlier_output_is_not_built_again() {
    for out_dir in [".", "out"] {
        let project = Project::new(&[("a.pipe", "1 |> f")]);
        for _ in 0..2 {
            project.pipe_lsp(&["build", ".", "--out-dir", out_dir]).run().exits(0);
        }
        assert!(exists(&project, &format!("{out_dir}/a.js")) && !exists(&project, "out/out"));
    }
}

#[test]
fn transform_answers_each_line_in_order() {
    let project = Project::new(&[("a.pipe", "1 |> f")]);
    let requests = [
        json!({"id": 1, "path": project.root().join("a.pipe")}),
        json!({"id": 2, "path": "b.js", "text": "plain()"}),
        json!({"id": 3, "path": "c.pipe", "text": "\n1 |> f()"}),
        json!({"id": 4, "path": "absent.pipe"}),
        json!({"id": 5}),
    ];
    let output = project
        .pipe_lsp(&["transform"])
        .stdin(requests.map(|it| format!("{it}\n")).concat())
        .run()
        .exits(0);
    let answers: Vec<Value> =
        output.stdout.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    assert_eq!(
        answers.iter().map(|it| it["id"].as_u64().unwrap()).collect::<Vec<_>>(),
        [1, 2, 3, 4, 5]
    );
    assert_eq!((&answers[0]["map"]["version"], &answers[0]["isModule"]), (&json!(3), &json!(true)));
    assert_eq!((&answers[1]["code"], &answers[1]["map"]), (&json!("plain()"), &Value::Null));
    assert_eq!([&answers[2]["errors"][0]["line"], &answers[2]["errors"][0]["column"]], [2, 6]);
    assert_eq!(
        [&answers[3]["errors"][0]["code"], &answers[4]["errors"][0]["code"]],
        ["unreadable", "request"]
    );
}

#[test]
fn transform_does_not_read_its_requests_as_source() {
    let requests = "{\"path\": \"-\"}\n{\"path\": \"-\", \"text\": \"1\"}\n";
    let output = pipe_lsp(&["transform"]).stdin(requests).run().exits(0);
    let answers: Vec<Value> =
        output.stdout.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    assert_eq!([&answers[0]["errors"][0]["code"], &answers[1]["code"]], ["unreadable", "1"]);
}

#[test]
fn each_shell_gets_its_completions() {
    for shell in ["bash", "zsh", "fish"] {
        let script = pipe_lsp(&["completions", shell]).run().exits(0).stdout;
        assert!(script.contains("desugar") && script.contains("out-dir"), "{shell}");
    }
}

#[test]
fn no_command_guesses_past_a_broken_configuration() {
    let project = Project::new(&[("pipe.toml", "# ours\ndialect = hack"), ("a.js", "1 |> f")]);
    for command in ["desugar", "fmt", "migrate", "highlight", "run", "build --out-dir out"] {
        let arguments: Vec<_> = command.split(' ').chain(["a.js"]).collect();
        let stderr = project.pipe_lsp(&arguments).run().exits(2).stderr;
        assert!(stderr.contains("pipe.toml:2"), "{command}: {stderr}");
    }
}
