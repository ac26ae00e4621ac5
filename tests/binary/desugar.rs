use crate::support::{Project, pipe_lsp};

#[test]
fn plain_javascript_comes_out_byte_for_byte() {
    for text in ["\u{feff}let é = '😀' ;\r\n\t// |> #\rf( é )", "#!/usr/bin/env node\n\n", ""] {
        let output = Project::new(&[("a.js", text)]).pipe_lsp(&["desugar", "a.js"]).run().exits(0);
        assert_eq!((output.stdout.as_str(), output.stderr.as_str()), (text, ""));
    }
}

#[test]
fn each_form_is_its_own_and_js_is_the_default() {
    let desugar = |flags: &[&str]| {
        let command = pipe_lsp(&[&["desugar", "-"], flags].concat());
        command.stdin("// kept\nx |> f |> g(#, 1);\n").run().exits(0).stdout
    };
    let forms = ["js", "nested", "do", "dummy"].map(|form| desugar(&["--form", form]));
    assert_eq!(desugar(&[]), forms[0]);
    assert_eq!(forms[1], "// kept\ng(f(x), 1);\n");
    assert!(!forms[0].contains("|>") && forms[0].contains("// kept"), "{}", forms[0]);
    assert!(forms[2].contains("do {"), "{}", forms[2]);
    assert_ne!(forms[3], forms[2]);
}

#[test]
fn a_file_with_errors_is_refused() {
    for (text, code) in [(&b"1 |> f()"[..], "[topic-missing]"), (b"'\xff'", "[encoding]")] {
        let output = pipe_lsp(&["desugar", "-"]).stdin(text).run().exits(1);
        assert_eq!(output.stdout, "");
        assert!(output.stderr.contains(code) && output.stderr.contains("<stdin>:1:"), "{output:?}");
    }
}

#[test]
fn what_cannot_be_read_exits_with_2() {
    for path in ["missing.pipe", "."] {
        let output = Project::new(&[]).pipe_lsp(&["desugar", path]).run().exits(2);
        assert!(output.stderr.starts_with(&format!("error: cannot read {path}: ")), "{output:?}");
    }
}
