//! Every limit, just below and far above: a result or `limit-exceeded`, and never a crash.

use std::process::Command;

use serde_json::Value;

use crate::support::Project;

/// The codes that `check` gives, in 3 GiB of address space and two minutes of processor time.
fn codes(source: &str) -> Vec<String> {
    let project = Project::new(&[("a.pipe", source)]);
    let binary = env!("CARGO_BIN_EXE_pipe-lsp");
    let mut command = Command::new(if cfg!(target_os = "linux") { "sh" } else { binary });
    if cfg!(target_os = "linux") {
        command.args(["-c", r#"ulimit -v 3145728 && ulimit -t 120 && exec "$0" "$@""#, binary]);
    }
    let output = command
        .args(["check", "--format", "json", "a.pipe"])
        .current_dir(project.root())
        .output()
        .unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{}: {}", output.status, &source[..20]);
    let found: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    found.iter().map(|it| it["code"].as_str().unwrap().to_owned()).collect()
}

#[track_caller]
fn holds(below: usize, above: usize, source: impl Fn(usize) -> String) {
    assert_eq!(codes(&source(below)), [] as [&str; 0]);
    assert_eq!(codes(&source(above)), ["limit-exceeded"]);
}

#[test]
fn brackets() {
    for (open, close) in
        [("(", ")"), ("[", "]"), ("{", "}"), ("f(", ")"), ("`${", "}`"), ("(1 |> [#, ", "])")]
    {
        let below = 1_000 / close.trim_end_matches('`').len();
        holds(below, 20_000, |depth| format!("{}1{}", open.repeat(depth), close.repeat(depth)));
    }
    assert_eq!(codes(&"(".repeat(100_000)), ["limit-exceeded"]);
}

#[test]
fn depth_without_brackets() {
    for prefix in ["!", "x=>", "a+", "a=", "a?b:", "a**", "new ", "await ", "if(a)", "throw "] {
        holds(10_000, 60_000, |depth| format!("{}x", prefix.repeat(depth)));
    }
    holds(10_000, 60_000, |depth| format!("x{}", ".a".repeat(depth)));
    holds(1_000, 60_000, |depth| format!("/{}{}/", "(?:".repeat(depth), ")".repeat(depth)));
    holds(1_000, 60_000, |depth| format!("{}{}", "<a>".repeat(depth), "</a>".repeat(depth)));
}

#[test]
fn stages() {
    holds(10_000, 60_000, |count| format!("x{}", " |> f(#)".repeat(count)));
    holds(10_000, 60_000, |count| format!("def p(x) = f{}", " | g(1)".repeat(count - 1)));
}

#[test]
fn expansions() {
    let nested = |body: &str, leaf: &str, depth| {
        format!(
            "composite d(expression $e) {{ return {body}; }} {}{leaf}{}",
            "d(".repeat(depth),
            ")".repeat(depth)
        )
    };
    holds(14, 60, |depth| nested("[$e, $e]", "x", depth));
    holds(10, 60, |depth| nested("$e + $e", "'text'", depth));
    holds(10, 60, |depth| {
        let level = |it| format!("composite c{}() {{ return c{it}() + c{it}(); }}\n", it + 1);
        format!(
            "composite c0() {{ return 1; }}\n{}c{depth}()",
            (0..depth).map(level).collect::<String>()
        )
    });
}

#[test]
fn file_size() {
    holds(32 << 20, 40 << 20, |bytes| format!("//{}", "x".repeat(bytes - 2)));
}
