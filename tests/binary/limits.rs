//! Every limit, just below and far above: a result or `limit-exceeded`, and never a crash.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Client, Project, position, range};

/// So far past each limit that a parse to the end would not fit in the memory allowed.
const FAR: usize = 3_000_000;

/// The codes that `check` gives, in 1 GiB of address space and a minute of processor time.
fn codes(source: &str) -> Vec<String> {
    let project = Project::new(&[("a.pipe", source)]);
    let binary = env!("CARGO_BIN_EXE_pipe-lsp");
    let mut command = Command::new(if cfg!(target_os = "linux") { "sh" } else { binary });
    if cfg!(target_os = "linux") {
        command.args(["-c", r#"ulimit -v 1048576 && ulimit -t 60 && exec "$0" "$@""#, binary]);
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
        holds(below, FAR / 2, |depth| format!("{}1{}", open.repeat(depth), close.repeat(depth)));
    }
    assert_eq!(codes(&"(".repeat(FAR)), ["limit-exceeded"]);
}

#[test]
fn depth_without_brackets() {
    for prefix in ["!", "x=>", "a+", "a=", "a?b:", "a**", "new ", "await ", "if(a)", "throw "] {
        holds(10_000, FAR, |depth| format!("{}x", prefix.repeat(depth)));
    }
    holds(10_000, FAR, |depth| format!("x{}", ".a".repeat(depth)));
    holds(1_000, FAR, |depth| format!("/{}{}/", "(?:".repeat(depth), ")".repeat(depth)));
    holds(1_000, FAR, |depth| format!("{}{}", "<a>".repeat(depth), "</a>".repeat(depth)));
}

#[test]
fn depth_in_a_text_that_does_not_parse() {
    for opener in ["<a>", "do ", "a?", "[1,"] {
        assert_eq!(codes(&opener.repeat(40_000)), ["limit-exceeded"], "{opener}");
    }
    let nested = |levels| {
        let stages = format!("a{} |> (", " |> f".repeat(7_000)).repeat(levels);
        format!("{stages}{}#{}; 1 2", "!".repeat(15_000), ")".repeat(levels))
    };
    assert_eq!(codes(&nested(2)).last().unwrap(), "syntax");
    assert!(codes(&nested(8)).contains(&"limit-exceeded".into()));
    let unclosed = format!("a{} |> (", " |> f".repeat(9_000)).repeat(4);
    assert!(codes(&unclosed).contains(&"limit-exceeded".into()));
    assert_eq!(codes(&format!("{}1 2", "a |> f |> g\n".repeat(9_000))), ["syntax"]);
    // A long list is not deep.
    assert_eq!(codes(&format!("x = [{}", "1,".repeat(20_000))), ["syntax"]);
}

#[test]
fn depth_that_only_a_javascript_parser_sees() {
    holds(1, 100_000, |depth| format!("x <!--y + {}1{}", "(".repeat(depth), ")".repeat(depth)));
    holds(1_000, 100_000, |depth| format!("await/**/ /{}a/g", "!".repeat(depth)));
}

#[test]
fn pipelines_inside_pipelines() {
    let codes_at = |depth| codes(&format!("{}1", "x => x |> f ? a : y => ".repeat(depth)));
    assert!(!codes_at(2_000).contains(&"limit-exceeded".into()));
    assert_eq!(codes_at(100_000), ["limit-exceeded"]);
}

#[test]
fn every_request_is_answered_on_either_side_of_the_limits() {
    let mut client = Client::start();
    for (depth, is_over) in [(9_000, false), (100_000, true)] {
        for (repeated, end) in [("!", "x |> f"), ("x=>", "x |> f"), ("a+", "a |> f"), ("f|>", "f")]
        {
            let uri = format!("untitled:{depth}-{}", repeated.as_bytes()[0]);
            let text = repeated.repeat(depth) + end;
            client.open(&uri, &text);
            assert_eq!(client.diagnostics(&uri, 1)[0]["code"] == "limit-exceeded", is_over);
            let at = (0, text.len() - 2);
            let params = json!({
                "textDocument": {"uri": uri},
                "position": position(at.0, at.1),
                "positions": [position(at.0, at.1)],
                "range": range(at, at),
                "context": {"diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false},
                "options": {"tabSize": 2, "insertSpaces": true},
            });
            let requests = "hover completion signatureHelp references documentSymbol foldingRange \
                selectionRange inlayHint codeLens codeAction semanticTokens/full formatting";
            for method in requests.split(' ') {
                client.request(&format!("textDocument/{method}"), params.clone()).unwrap();
            }
            let desugared = client.command("pipe.desugar", json!({"uri": uri, "form": "nested"}));
            assert_eq!(desugared.is_err(), is_over, "{repeated}");
        }
    }
    client.shut_down();
}

#[test]
fn stages() {
    holds(10_000, FAR, |count| format!("x{}", " |> f(#)".repeat(count)));
    holds(10_000, FAR, |count| format!("def p(x) = f{}", " | g(1)".repeat(count - 1)));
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
    holds(17, 60, |depth| nested("[$e, $e]", "x", depth));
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
fn the_expansions_of_a_whole_file() {
    let chain = |length| {
        let link = |it| format!("composite c{}() {{ return c{it}(); }}\n", it + 1);
        format!("composite c0() {{ return x; }}\n{}", (0..length).map(link).collect::<String>())
    };
    assert_eq!(codes(&(chain(7_000) + "c7000();")), [""; 0]);
    assert_eq!(codes(&(chain(1_000) + &"c1000();".repeat(50_000))), ["limit-exceeded"; 4]);
    let wide = format!("composite c() {{ return f('{}'); }}", "x".repeat(1_000_000));
    assert_eq!(codes(&(wide.clone() + &"c();".repeat(60))), [""; 0]);
    assert_eq!(codes(&(wide + &"c();".repeat(6_000))), ["limit-exceeded"; 4]);
}

#[test]
fn file_size() {
    holds(32 << 20, 40 << 20, |bytes| format!("//{}", "x".repeat(bytes - 2)));
}
