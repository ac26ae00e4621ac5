use crate::{
    ide::navigation::{Role, definition, highlights, references},
    model::{Dialect, TopicToken},
    testing::{analyse, analyse_as, marked},
};

#[test]
fn definition_is_the_declaration_or_what_feeds_the_topic() {
    for source in [
        "«a + 1» |> f(‸#)",
        "a |> «f(#)» as b |> #‸ + b",
        "«a» |> (‸# |> g(#))",
        "def f(«x»: int, y) = ‸$$ + 1",
        "def f(x) = «g(1)» | ‸$$ + 1",
        "a as k |> k + 1 as «k» |> ‸k + 1",
        "let «n»; ‸n as n |> n + 1",
        "‸f(1);\ndef «f»(x) = g",
        "x |> ‸c;\ncomposite «c»(expression $e) { return $e; }",
        "composite c(expression $r, attribute «$a») { return $r.‸$a; }",
        "let f; (function «‸f»(f) {})",
        "const «a» = 1; x |> f(‸a, ",
        // Nowhere.
        "‸console.log(1)",
        "let a; o.‸a",
        "‸# + 1",
        "def f() = ‸$$ + 1",
        "let a; // ‸a",
        "let p; c(‸p); composite c(attribute $a) { return o.$a; }",
    ] {
        let it = marked(source);
        assert_eq!(
            definition(&analyse(&it.text), it.cursor),
            it.spans.first().copied(),
            "{source}"
        );
    }
}

#[track_caller]
fn check(dialect: Dialect, source: &str) {
    let it = marked(source);
    let found = highlights(&analyse_as(dialect, &it.text), it.cursor);
    assert_eq!(found.iter().map(|it| it.span).collect::<Vec<_>>(), it.spans, "{source}");
}

#[test]
fn highlights_follow_meaning_and_not_spelling() {
    for source in [
        "a |> «‸#» + («#» |> # * 2) + (() => «#») |> # + 1",
        "def f(x) = «‸$$» + «$$» | $$ + 1",
        "k as «‸k» |> «k» + 1 as k |> k + (k => k)",
        "let «‸a»; o.a; ({ a: «a» }); ({ «a» }); 'a'; a: for (;;) break a; { let a; }",
        "«‸g»(); { let g; } «g»();",
        "let «‸p»; c(p, «p»); composite c(attribute $a, expression $e) { return $e.$a; }",
        "let «‸A», a; <«A» A={«A»}><a/><«A».b/></«A»>",
        "import { a as «‸b» } from 'm'; export { «b» as a }; export { b } from 'm';",
        "try {} catch («e») { var «e» = 1; } «‸e»;",
    ] {
        check(Dialect::Pipe, source);
    }
    check(Dialect::Hack(TopicToken::Percent), "a |> f(«‸%», «%») |> % + 1");
}

#[test]
fn a_function_leaves_its_block_only_in_sloppy_mode() {
    for source in [
        "{ function «f»() {} } «‸f»();",
        "var «‸f»; if (a) { function «f»() {} } else { function «f»() {} }",
        "let f; function g() { { function «f»() {} } «‸f»(); } f;",
        "function g(«f») { { function f() {} } «‸f»(); }",
        "let «f»; { function f() {} } «‸f»();",
        "'use strict'; { function «‸f»() {} } f();",
        "{ function «‸f»() {} } f(); export {};",
        "{ async function «‸f»() {} } f();",
    ] {
        check(Dialect::Pipe, source);
    }
}

#[test]
fn an_unclosed_function_or_block_keeps_its_names() {
    for source in [
        "let a; function f(«‸a») { return «a» + ",
        "let a; xs.map(«‸a» => { g(«a»); ",
        "let «‸a»; function f() { «a»; if (x) { let a = 1; g(a); ",
        "let a; class A { m(«‸a») { g(«a», a => a); ",
        "const «‸a» = [() => «a», ",
    ] {
        check(Dialect::Pipe, source);
    }
}

#[test]
fn declarations_and_writes_are_told_from_reads() {
    let analysis = analyse("let a; a = a; a++;");
    let roles: Vec<_> = highlights(&analysis, 4).iter().map(|it| it.role).collect();
    assert_eq!(roles, [Role::Declaration, Role::Write, Role::Read, Role::Write]);
    for source in ["let «a»; «‸a» + «a»", "«f()» |> «‸#» + «#»"] {
        let it = marked(source);
        assert_eq!(references(&analyse(&it.text), it.cursor, true), it.spans);
        assert_eq!(references(&analyse(&it.text), it.cursor, false), it.spans[1..]);
    }
}
