//! Semantic tokens, and `highlight`.

use serde_json::{Value, json};

use crate::support::*;

const URI: &str = "file:///a.pipe";

/// Each token as `line step:column step+length type`.
fn tokens(client: &mut Client, method: &str, range: Value) -> Vec<String> {
    let params = json!({"textDocument": {"uri": URI}, "range": range});
    let reply = client.request(&format!("textDocument/semanticTokens/{method}"), params).unwrap();
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let token = |it: &[Value]| {
        let name = types[it[3].as_u64().unwrap() as usize].as_str().unwrap();
        format!("{}:{}+{} {name}", it[0], it[1], it[2])
    };
    reply["data"].as_array().unwrap().chunks(5).map(token).collect()
}

#[test]
fn tokens_are_relative_and_in_the_clients_encoding() {
    let mut client = Client::start();
    client.open(URI, "'😀' as a\r\n  |> a(#)");
    let second = ["1:2+2 operator", "0:3+1 capture", "0:2+1 topic"];
    let first = ["0:0+4 string", "0:5+2 keyword", "0:3+1 capture"];
    assert_eq!(tokens(&mut client, "full", Value::Null), [first, second].concat());
    assert_eq!(tokens(&mut client, "range", range((1, 0), (2, 0))), second);
}

fn html(flags: &[&str], source: &str) -> String {
    pipe_lsp(&[&["highlight", "-", "--html"], flags].concat()).stdin(source).run().exits(0).stdout
}

#[test]
fn html_is_escaped() {
    assert_eq!(
        html(&[], "$$('<&>')"),
        "<pre class=\"pipe\"><code><span class=\"function\">$$</span>(\
         <span class=\"string\">&#39;&lt;&amp;&gt;&#39;</span>)</code></pre>\n"
    );
}

#[test]
fn the_dialect_decides_what_the_topic_is() {
    let topic = "<span class=\"topic\">%</span>";
    assert!(html(&["--dialect", "hack"], "x |> f(%)").contains(topic));
    assert!(!html(&[], "x |> f(%)").contains(topic));
}

#[test]
fn a_pipe_gets_neither_colours_nor_control_characters() {
    let output = pipe_lsp(&["highlight", "-"]).stdin("x |> f // \x1b[2J\r\n").run().exits(0);
    assert_eq!(output.stdout, "x |> f // ␛[2J\n");
}

#[test]
fn a_file_past_a_limit_comes_out_plain() {
    let source = format!("{}1{}", "[".repeat(50_000), "]".repeat(50_000));
    assert_eq!(html(&[], &source), format!("<pre class=\"pipe\"><code>{source}</code></pre>\n"));
}

#[test]
fn the_longest_pipeline_is_coloured_to_its_end() {
    let html = html(&[], &format!("x{}", " |> f(#)".repeat(9_999)));
    assert_eq!(html.matches("<span class=\"function\">f</span>").count(), 9_999);
}
