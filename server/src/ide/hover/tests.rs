use expect_test::{Expect, expect};

use super::hover;
use crate::{
    lower::Form,
    testing::{analyse, marked},
};

fn markdown(source: &str, form: Form) -> Option<String> {
    let marked = marked(source);
    hover(&analyse(&marked.text), marked.cursor, form).map(|it| it.markdown)
}

fn check(source: &str, expected: Expect) {
    expected.assert_eq(&markdown(source, Form::Nested).unwrap());
}

#[test]
fn an_operator_shows_its_stage_and_the_whole_pipeline() {
    check(
        "1 ‸|> # + 2 |> # * 3",
        expect![[r#"
        **Topical stage**: it reads `#`, and runs as written.

        ```pipe
        # + 2
        ```

        The whole pipeline, desugared:

        ```javascript
        (1 + 2) * 3
        ```"#]],
    );
}

#[test]
fn a_tacit_stage_shows_its_call() {
    check(
        "x |> new a.‸C |> f",
        expect![[r#"
        **Tacit constructor**: it is called with the topic.

        ```pipe
        new a.C(#)
        ```

        The whole pipeline, desugared:

        ```javascript
        f(new a.C(x))
        ```"#]],
    );
}

#[test]
fn the_form_is_the_one_asked_for() {
    assert!(markdown("x ‸|> f", Form::Do).unwrap().contains("do { const #₀ = x; f(#₀) }"));
}

#[test]
fn a_topic_shows_the_expression_it_stands_for() {
    check(
        "x |> f |> (‸# |> g(#))",
        expect![[r#"
        **Topic** `#`: the value of stage 1.

        ```pipe
        f
        ```

        That is `f(#)`."#]],
    );
}

#[test]
fn a_capture_shows_the_stage_that_made_it() {
    check(
        "x |> # + 1 as n |> f as n |> g(‸n)",
        expect![[r#"
        **Capture** `n`: the value of stage 2.

        ```pipe
        f
        ```

        That is `f(#)`."#]],
    );
    check(
        "x |> # + 1 as ‸n |> g(n)",
        expect![[r#"
        **Capture** `n`: the value of stage 1.

        ```pipe
        # + 1
        ```"#]],
    );
}

#[test]
fn a_stage_of_a_def_says_why_the_topic_goes_in_or_not() {
    check(
        "def p(x) = f | ‸g(1)",
        expect![[r#"
        **Implicit first argument**: the call reads neither `$$` nor a capture, so the topic is put in first.

        ```pipe
        g($$, 1)
        ```

        The whole `def`, desugared:

        ```javascript
        function p(x) { return g(f(x), 1); }
        ```"#]],
    );
    check(
        "def p(x) = f as y | ‸g(y)",
        expect![[r#"
            **Topical stage**: it reads the capture `y`, so the topic is not put in.

            ```pipe
            g(y)
            ```

            The whole `def`, desugared:

            ```javascript
            function p(x) { const y = f(x); return g(y); }
            ```"#]],
    );
}

#[test]
fn the_name_of_a_def_shows_its_function() {
    check(
        "def p(x: int) = f | g(1)\n‸p(1)",
        expect![[r#"
        This `def` is the function

        ```javascript
        function p(x) { return g(f(x), 1); }
        ```"#]],
    );
}

#[test]
fn an_invocation_shows_its_expansion_and_what_it_folds_to() {
    let percent = "composite percent(expression $q) { return 100 * $q; }";
    check(
        &format!("{percent} ‸percent(2 + 3)"),
        expect![[r#"
        **Composite**: this invocation expands to

        ```pipe
        100 * (2 + 3)
        ```

        which is folded at build time to

        ```pipe
        500
        ```"#]],
    );
    check(
        &format!("{percent} x |> ‸percent(# - 1)"),
        expect![[r#"
        **Composite**: this invocation expands to

        ```pipe
        100 * (# - 1)
        ```"#]],
    );
}

#[test]
fn backticks_in_the_source_cannot_end_a_block() {
    assert!(
        markdown("x ‸|> # + '```'", Form::Nested)
            .unwrap()
            .contains("````javascript\nx + '```'\n````")
    );
}

#[test]
fn plain_javascript_has_no_hover() {
    for source in ["‸f(x)", "x |> f(#, ‸y)", "‸x |> f", "x |> f // ‸|>", "‸"] {
        assert_eq!(markdown(source, Form::Nested), None, "{source}");
    }
}

#[test]
fn a_conditional_stage_says_where_the_topic_is_put_in() {
    for (stage, says, shows) in [
        ("f(1) ‸if $$ > 9 else 'small'", "into `f(1)`, and the rest", "f($$, 1)"),
        ("f ‸if t else g($$)", "into `f`, and the rest", "f(x)"),
        ("f(1) ‸if t else g(2)", "into each", "g($$, 2)"),
        ("f(1) ‸if t else g($$)", "is not put in", "f(1)"),
    ] {
        let hover = markdown(&format!("def p(x) = {stage}"), Form::Nested).unwrap();
        assert!(hover.contains(says) && hover.contains(shows), "{hover}");
    }
}
