use crate::{
    ide::navigation::{prepare_rename, rename},
    model::Dialect,
    testing::{analyse, analyse_as, marked},
    text::apply,
};

fn renamed(source: &str, new: &str) -> Result<String, String> {
    let it = marked(source);
    rename(&analyse_as(Dialect::Pipe, &it.text), it.cursor, new)
        .map(|edits| apply(&it.text, &edits))
}

#[test]
fn renames_every_use_and_keeps_outside_names() {
    for (source, new, expected) in [
        ("k as ‸k |> ({ k }) as k |> k.k + 1", "n", "k as n |> ({ k: n }) as k |> k.k + 1"),
        ("x as a |> a + 1 as ‸b |> b + 1", "a", "x as a |> a + 1 as a |> a + 1"),
        ("const { ‸a = 1 } = o; a;", "é", "const { a: é = 1 } = o; é;"),
        ("let ‸__proto__; ({ __proto__ });", "p", "let p; ({ [\"__proto__\"]: p });"),
        ("def ‸f(x) = g\nx |> f;", "h", "def h(x) = g\nx |> h;"),
        (
            "import { ‸a } from 'm'; export { a };",
            "b",
            "import { a as b } from 'm'; export { b as a };",
        ),
        ("export default function ‸f() { f(); }", "g", "export default function g() { g(); }"),
        ("export const f = (‸a) => a;", "b", "export const f = (b) => b;"),
        ("let ‸A; <A></A>; <a/>;", "B", "let B; <B></B>; <a/>;"),
        ("{ function ‸f() {} } f();", "g", "{ function g() {} } g();"),
        ("let ‸\\u0061; a;", "b", "let b; b;"),
        ("let ‸a; a;", "$$", "let $$; $$;"),
        ("x as ‸k |> eval(k)", "n", "x as n |> eval(n)"),
        ("let ‸a; a |> eval", "b", "let b; b |> eval"),
        ("with (o) { let ‸a; a; }", "b", "with (o) { let b; b; }"),
        (
            "composite c(attribute ‸$a) { return { $a: o.$a }; } o.$a;",
            "$b",
            "composite c(attribute $b) { return { $b: o.$b }; } o.$a;",
        ),
        ("x as ‸k |> f(k) |> ", "n", "x as n |> f(n) |> "),
        ("x as ‸k |> f(k, ", "n", "x as n |> f(n, "),
        ("const ‸a = 1;\nf(a);\nif (", "b", "const b = 1;\nf(b);\nif ("),
    ] {
        assert_eq!(renamed(source, new).as_deref(), Ok(expected), "{source}");
    }
}

#[test]
fn refuses_and_names_the_cause() {
    for (source, new, cause) in [
        ("let ‸a;", "", "empty"),
        ("let ‸a;", "1a", "not a valid name"),
        ("let ‸a;", "b, c", "not a valid name"),
        ("let ‸a;", "b😀", "not a valid name"),
        ("let ‸a;", "class", "reserved"),
        ("let ‸a;", "eval", "reserved"),
        ("let ‸a;\nlet b;", "b", "declared twice, on lines 1 and 2"),
        ("function f(‸a) { let b; }\nif (", "b", "declared twice"),
        ("function f(a) { let ‸b; }", "a", "declared twice"),
        ("let ‸a;\n(b => a);", "b", "would refer to the `b` declared on line 2"),
        ("let b;\n(‸a => b);", "b", "instead of the `b` declared on line 1"),
        ("let ‸a; Math.abs(1);", "Math", "instead of a global"),
        ("let ‸a; composite c() { return Math.PI; }", "Math", "instead of a global"),
        ("let b; x |> # + b |> f as ‸a |> a + 1", "b", "before it is made"),
        ("def f(x) = g as ‸k | h(1) | k + 1", "$$", "read differently"),
        ("let ‸a;\ndef f(x) = g(a)", "$$", "the topic"),
        ("composite c(attribute ‸$a) { return o.$a.$b; }", "$b", "The property `$b`"),
        ("let ‸A; <A/>;", "a", "HTML element"),
        ("let ‸a; { function f() {} } f();", "f", "would refer to"),
        ("export const { ‸a } = o;", "b", "exported"),
        ("export def ‸f(x) = g", "b", "exported"),
        ("let ‸a; (() => eval('a'));", "b", "direct `eval`"),
        ("let ‸a; with (o) a;", "b", "`with`"),
        ("‸Math.abs(1);", "b", "not declared"),
        ("x |> ‸# + 1", "b", "topic"),
        ("o.‸a", "b", "no variable"),
    ] {
        let outcome = renamed(source, new);
        assert!(outcome.as_ref().is_err_and(|it| it.contains(cause)), "{source}: {outcome:?}");
    }
}

#[test]
fn prepare_finds_the_name_at_the_cursor() {
    for source in ["let abc; «abc‸» + 1", "x as «‸k» |> k + 1", "o.‸a", "‸1"] {
        let it = marked(source);
        assert_eq!(prepare_rename(&analyse(&it.text), it.cursor), Ok(it.spans.first().copied()));
    }
    assert!(prepare_rename(&analyse("Math"), 0).is_err());
}
