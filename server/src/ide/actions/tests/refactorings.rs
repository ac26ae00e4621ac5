use super::offered;
use crate::{
    model::{Dialect, TopicToken},
    text::apply,
};

const HACK: Dialect = Dialect::Hack(TopicToken::Percent);

/// Each source, with what the action whose title ends in `title` makes of it; `""` for no offer.
#[track_caller]
fn check(dialect: Dialect, title: &str, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        let (analysis, actions) = offered(dialect, source);
        let action = actions.iter().find(|it| it.title.ends_with(title));
        let result = action.map(|it| apply(analysis.text(), &it.edits));
        assert_eq!(result.as_deref().unwrap_or(""), *expected, "{source}");
    }
}

#[test]
fn nested_calls_to_a_pipeline() {
    let title = "calls to a pipeline";
    check(
        Dialect::Pipe,
        title,
        &[
            ("h(g(1, ‸f(x)))", "x |> f |> g(1, #) |> h"),
            (
                "‸new C(await a.f(x /* in */), /* two */ 2)",
                "x |> a.f(# /* in */) |> await # |> new C(#, /* two */ 2)",
            ),
            ("c ? 0 : ‸g(f(x))", "c ? 0 : (x |> f |> g)"),
            ("a\n‸g(f([x]))", "a\n;[x] |> f |> g"),
            ("‸g(eval(s))", "s |> eval(#) |> g"),
            ("‸f(x)", ""),
            ("‸g(n++, f(x))", ""),
            ("‸g?.(f(x))", ""),
            ("‸g(f(g = h))", ""),
            ("y |> ‸g(f(x), #)", ""),
            ("def p(x) = ‸g(f(1))", ""),
            ("‸g(f(x), )) |>", ""),
        ],
    );
    check(HACK, title, &[("‸g(f(c ? a : b))", "(c ? a : b) |> f(%) |> g(%)")]);
    check(Dialect::Fsharp, title, &[("‸g(1, await f(x))", "x |> f |> await |> g(1, ?)")]);
}

#[test]
fn a_pipeline_to_nested_calls() {
    check(
        Dialect::Pipe,
        "to nested calls",
        &[
            ("x ‸|> f |> # + 1 |> # * 2 |> new C", "new C((f(x) + 1) * 2)"),
            ("x /* a */ ‸|> f // b\n|> g", "g(f(x /* a */) // b\n)"),
            ("x ‸|> # * #", "x * x"),
            ("-(x ‸|> # + 1)", "-(x + 1)"),
            ("f() ‸|> [#, #]", ""),
            ("f() ‸|> c && #", ""),
            ("o.m ‸|> #()", ""),
            ("x as y ‸|> f(y)", ""),
            ("(f = g, 1) ‸|> f", ""),
        ],
    );
}

#[test]
fn a_method_chain_to_a_pipeline() {
    check(
        Dialect::Pipe,
        "chain to a pipeline",
        &[
            ("a.xs.‸map(f).join().length", "a.xs |> #.map(f) |> #.join() |> #.length"),
            ("Object.keys(o) // all\n  .‸sort()", "Object.keys(o) // all\n  |> #.sort()"),
            ("1 + xs.‸a().b()", "1 + (xs |> #.a() |> #.b())"),
            ("xs.‸map(f)", ""),
            ("xs?.‸a().b()", ""),
            ("xs.‸a().b().c = 1", ""),
            ("y |> xs.‸a(#).b()", ""),
        ],
    );
}

#[test]
fn tacit_and_topical() {
    check(
        Dialect::Pipe,
        "topical",
        &[
            ("x |> ‸a.f", "x |> a.f(#)"),
            ("x ‸|> new C", "x |> new C(#)"),
            ("def p(x) = f | ‸g(1)", "def p(x) = f | g($$, 1)"),
            ("x |> ‸eval", ""),
            ("def p(x, y) = ‸f", ""),
        ],
    );
    check(
        Dialect::Pipe,
        "tacit",
        &[
            ("x |> ‸a.f(#)", "x |> a.f"),
            ("def p(x) = ‸g($$, 1)", "def p(x) = g(1)"),
            ("x |> ‸f(#, 1)", ""),
            ("x |> ‸f(/* why */ #)", ""),
            ("x |> ‸this.f(#)", ""),
            ("def p(x) = f as y | ‸g($$, y)", ""),
        ],
    );
    check(HACK, "tacit", &[("x |> ‸f(%)", "")]);
}

#[test]
fn capturing_a_stage() {
    check(
        Dialect::Pipe,
        "this stage",
        &[
            ("value |> ‸f |> g", "value |> f as value2 |> g"),
            ("x |> ‸f", ""),
            ("x |> ‸f as y |> g(y)", ""),
        ],
    );
    check(HACK, "this stage", &[("x |> ‸f(%) |> g(%)", "")]);
}

#[test]
fn extracting_a_def() {
    check(
        Dialect::Pipe,
        "into a `def`",
        &[
            (
                "a;\n// about\nx |> «f /* c */ |> # | 1 |> [g(#)]» as y |> h(y)",
                "a;\ndef extracted(input) = f /* c */ | ($$ | 1) | ([g($$)]);\n// about\nx |> extracted as y |> h(y)",
            ),
            (
                "function f(k) {\n  return 1 |> «# + k»;\n}",
                "function f(k) {\n  def extracted(input) = $$ + k;\n  return 1 |> extracted;\n}",
            ),
            (
                "def p(x) = f | «g(1) | h»",
                "def extracted(input) = g(1) | h;\ndef p(x) = f | extracted",
            ),
            ("k => 1 |> «# + k»", ""),
            ("x |> «await #»", ""),
            ("x |> «this.f(#)»", ""),
            ("x as y |> «f(y)»", ""),
            ("x |> «f as y |> g» |> h(#, y)", ""),
            ("x |> ‸f", ""),
        ],
    );
}

#[test]
fn expanding_a_composite() {
    let with = |code: &str| {
        format!(
            "composite pct(expression $q) {{ return rate * $q; }} composite sq(expression $q) {{ const v = $q; return v * v; }} {code}"
        )
    };
    check(
        Dialect::Pipe,
        "composite here",
        &[
            (&with("1 / ‸pct(x - 1)"), &with("1 / (rate * (x - 1))")),
            (&with("x |> ‸pct"), &with("x |> rate * #")),
            (&with("‸pct(x /* why */)"), &with("(rate * x /* why */)")),
            (&with("y = ‸sq(f())"), &with("y = ((v) => (v = f(), v * v))()")),
            (&with("rate => ‸pct(1)"), ""),
            (&with("1 as rate |> ‸pct(rate)"), ""),
            (&with("‸sq(await x)"), ""),
        ],
    );
}

#[test]
fn converting_a_file() {
    check(
        Dialect::Fsharp,
        "to `hack`",
        &[
            (
                "x ‸|> f |> await |> y => y.a + 1 /* c */ |> add(?, 1) |> g || h",
                "x |> f(%) |> await % |> %.a + 1 /* c */ |> add(%, 1) |> (g || h)(%)",
            ),
            ("x ‸|> y => { return y |> f; }", "x |> (y => { return y |> f(%); })(%)"),
            ("x ‸|> f ? 1 : 2", "(x |> f(%)) ? 1 : 2"),
            ("x ‸|> ;", ""),
        ],
    );
    check(
        Dialect::Minimal,
        "to `pipe`",
        &[(
            "c ? a : b ‸|> f |> g(1) |> (y => ({ y }))",
            "c ? a : (b |> f |> g(1)(#) |> ({ y: # }))",
        )],
    );
    check(Dialect::Smart, "to `hack`", &[("x ‸|> eval |> #+1", "x |> (0, eval)(%) |> %+1")]);
    check(Dialect::Pipe, "to `hack`", &[("x ‸|> f", "")]);
}
