//! What Pipe cannot read is named: other kinds of file, and types in JavaScript.

use serde_json::json;

use crate::support::{Project, read};

#[test]
fn each_command_names_the_files_that_it_skips() {
    let project = Project::new(&[
        ("src/page.astro", "---\nconst a = 1 |> f;\n---\n"),
        ("src/Box.vue", "<script>1 |> f</script>"),
        ("src/prose.html", "<p>Write a |> f.</p>"),
        ("src/notes.md", "a |> f"),
        ("src/main.ex", "a |> f()"),
    ]);
    for (command, count) in [
        ("check --format json", 1),
        ("fmt", 1),
        ("migrate --dialect smart", 1),
        ("build --out-dir dist", 2),
    ] {
        let arguments: Vec<_> = command.split(' ').chain(["src"]).collect();
        let output = project.pipe_lsp(&arguments).run().exits(0);
        assert_eq!(output.stderr.lines().count(), count, "{output:?}");
        assert!(output.stderr.contains("page.astro") && !output.stdout.contains("astro"));
        assert_eq!(output.stderr.contains("Box.vue"), count == 2, "{output:?}");
    }
}

#[test]
fn types_in_javascript_get_one_message_and_the_file_is_not_rewritten() {
    for (name, text, remedy) in [
        ("a.js", "// @flow\nconst f = (x: ?number) => x|>g;", "Flow's types"),
        ("a.js", "function f(x: ?number) {}", "Flow's types"),
        ("a.js", "const a: number = 1|>f;\nlet b: string = a |> g(#);", "`.ts`"),
        ("a.jsx", "interface A { a: 1 }\nconst a = <b />;", "`.tsx`"),
        ("a.mjs", "import type { A } from 'a';", "`.mts`"),
        ("a.cjs", "function f(): C { return b as C, e as F; }", "`.cts`"),
        ("a.pipe", "function f<T>(x: T): T { return x|>g; }", "`.tpipe`"),
        ("a.vue", "<script>let a: number;</script>", "lang=\"ts\""),
    ] {
        let project = Project::new(&[(name, text)]);
        let found = project.pipe_lsp(&["check", "--format", "json"]).run().exits(0).json();
        assert_eq!(found.as_array().unwrap().len(), 1, "{found}");
        assert_eq!(found[0]["code"], json!("unsupported-syntax"), "{found}");
        assert!(found[0]["message"].as_str().unwrap().contains(remedy), "{found}");
        project.pipe_lsp(&["fmt"]).run().exits(1);
        project.pipe_lsp(&["desugar", name]).run().exits(1);
        assert_eq!(read(&project, name), text);
    }
}

#[test]
fn a_slip_is_not_taken_for_a_type() {
    for text in
        ["f(a: 1);", "function f();", "const a;", "// @flow\nconst a = (1;", "a ? b : c : d;"]
    {
        let project = Project::new(&[("a.js", text)]);
        let found = project.pipe_lsp(&["check", "--format", "json"]).run().exits(1).json();
        assert_eq!(found[0]["code"], json!("syntax"), "{text}");
    }
}
