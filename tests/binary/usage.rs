//! What every command has in common: help, flags and exit statuses.

use crate::support::{Project, pipe_lsp};

#[test]
fn version_and_help_are_printed() {
    let version = pipe_lsp(&["--version"]).run().exits(0).stdout;
    assert_eq!(version, format!("pipe-lsp {}\n", env!("CARGO_PKG_VERSION")));
    let help = pipe_lsp(&["--help"]).run().exits(0).stdout;
    for word in ["--stdio", "check", "desugar", "Exit status"] {
        assert!(help.contains(word), "{word} is missing from:\n{help}");
    }
}

#[test]
fn wrong_usage_exits_with_2_and_says_what_is_right() {
    let cases: [(&[&str], &str); 6] = [
        (&[], "Usage"),
        (&["chekc"], "check"),
        (&["desugar"], "<FILE>"),
        (&["check", "--dialect", "elixir"], "fsharp"),
        (&["check", "--topic", "$"], "@@"),
        (&["desugar", "-", "--form", "flat"], "nested"),
    ];
    for (arguments, hint) in cases {
        let output = pipe_lsp(arguments).run().exits(2);
        assert_eq!(output.stdout, "");
        assert!(output.stderr.contains(hint), "{arguments:?}: {}", output.stderr);
    }
}

#[test]
fn a_closed_output_is_no_failure() {
    let project = Project::new(&[("fine.js", "f(1);\n"), ("wrong.pipe", "1 |> f();\n")]);
    for (arguments, status) in [(["desugar", "fine.js"], 0), (["check", "wrong.pipe"], 1)] {
        let mut command = project.pipe_lsp(&arguments);
        command.process.stdout(std::io::pipe().unwrap().1);
        assert_eq!(command.run().exits(status).stderr, "");
    }
}

#[test]
fn nothing_is_coloured_off_a_terminal() {
    for arguments in [&["--help"][..], &["check", "-"], &["desugar", "-"]] {
        let output = pipe_lsp(arguments).env("CLICOLOR_FORCE", "1").stdin("1 |> f()").run();
        let printed = output.stdout + &output.stderr;
        assert!(!printed.is_empty() && !printed.contains('\x1b'), "{printed:?}");
    }
}
