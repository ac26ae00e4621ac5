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
            ("‸g(eval(s))", ""),
            ("‸g(f(x)) |> h", "x |> f |> g |> h"),
            ("‸g(f(x)) as g |> g", "(x |> f |> g) as g |> g"),
            ("const k = 1; ‸g(k, f(x))", "const k = 1; x |> f |> g(k, #)"),
            (
                "const k = 1; function h(x) { ‸g(k, f(x)) }",
                "const k = 1; function h(x) { x |> f |> g(k, #) }",
            ),
            ("‸Array.of(G, set(1))", ""),
            ("import { G } from 'm'; ‸Array.of(G, set(1))", ""),
            ("‸g(late, f(x)); var late = 1", ""),
            ("‸state.rows.push(load(1))", ""),
            ("o.f = h; ‸o.f(g(x))", ""),
            ("o[k] = h; ‸o.f(g(x))", ""),
            ("Object.assign(o, p); ‸o.f(g(x))", ""),
            ("globalThis.f = h; ‸f(g(x))", ""),
            ("async () => ‸f(await g(x)); const f = h", ""),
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
fn a_single_call_to_a_pipeline() {
    check(
        Dialect::Pipe,
        "the call to a pipeline",
        &[
            ("‸f(x)", "x |> f"),
            ("‸f(x, 1).y", "(x |> f(#, 1)).y"),
            ("‸new C(a + b)", "a + b |> new C"),
            ("x => ‸a.b.f(x)", "x => x |> a.b.f"),
            ("‸f(function () {})", "(function () {} |> f)"),
            ("‸eval(s)", "s |> eval(#)"),
            ("‸f()", ""),
            ("‸f(...xs)", ""),
            ("‸a?.f(1).y", ""),
            ("x |> ‸f(#)", ""),
            ("await ‸x", ""),
            ("‸require('m')", ""),
            ("‸import('m')", ""),
            ("‸new URL('./job.js', import.meta.url)", ""),
            ("class C { @‸tag(1) m() {} }", ""),
        ],
    );
}

#[test]
fn a_comment_stays_with_what_it_describes() {
    let same = [
        ("y = /*#__PURE__*/‸f(function () {})", "y = function () {} ‸|> /*#__PURE__*/f"),
        ("y = ‸g(/*#__PURE__*/ f())", "y = /*#__PURE__*/ f() ‸|> g"),
        ("/* @__PURE__ */ ‸new C(f(x))", "x |> f ‸|> /* @__PURE__ */ new C"),
        (
            "y = /* a */ ‸g(1, /* b */ f(/* c */ x))",
            "y = /* c */ x |> /* b */ f ‸|> /* a */ g(1, #)",
        ),
        ("/** about */ ‸f(x)", "/** about */ x ‸|> f"),
        ("// about\n‸f(x)", "// about\nx ‸|> f"),
    ];
    for (calls, pipeline) in same {
        check(Dialect::Pipe, "to a pipeline", &[(calls, &pipeline.replace('‸', ""))]);
        check(Dialect::Pipe, "to nested calls", &[(pipeline, &calls.replace('‸', ""))]);
    }
    check(
        Dialect::Pipe,
        "call to a pipeline",
        &[
            ("y =\n/*#__PURE__*/\n‸f(x)", "y =\nx |> /*#__PURE__*/ f"),
            ("/*#__PURE__*/ ‸f(x)()", "/*#__PURE__*/ (x |> f)()"),
            ("y = /*#__PURE__*/ (‸f(x))", ""),
            ("() => ‸f(/* a */ {})", "() => (/* a */ {} |> f)"),
            ("() => { return ‸f(// @__PURE__\ng()) }", "() => { return (// @__PURE__\ng()) |> f }"),
        ],
    );
    check(
        Dialect::Pipe,
        "to nested calls",
        &[
            ("x ‸|> /*#__PURE__*/ f |> #.g()", "(/*#__PURE__*/ f(x)).g()"),
            ("f() ‸|> /*#__PURE__*/ #.g()", ""),
        ],
    );
    check(
        Dialect::Pipe,
        "chain to a pipeline",
        &[("y = /*#__PURE__*/ xs.‸a().b()", "y = xs |> #.a() |> /*#__PURE__*/ #.b()")],
    );
    check(
        Dialect::Pipe,
        "into a `def`",
        &[(
            "/** about */\ny = x |> /*#__PURE__*/ «f |> g»",
            "def extracted(input) = /*#__PURE__*/ f | g;\n/** about */\ny = x |> extracted",
        )],
    );
    check(
        Dialect::Minimal,
        "to `hack`",
        &[("x ‸|> /*#__PURE__*/ g(1)", "x |> (/*#__PURE__*/ g(1))(%)")],
    );
}

#[test]
fn lines_without_semicolons_stay_apart() {
    check(
        Dialect::Fsharp,
        "to `hack`",
        &[
            ("x ‸|> y => {}\n[1]", "x |> (y => {})(%);\n[1]"),
            ("x ‸|> y => {} // c\n`a`", "x |> (y => {})(%); // c\n`a`"),
            ("x ‸|> y => {}\nf()", "x |> (y => {})(%)\nf()"),
            ("a\nx ‸|> f ? 1 : 2", "a\n;(x |> f(%)) ? 1 : 2"),
            ("x ‸|> y => g(() => { a\ny.b })", "x |> g(() => { a\n;%.b })"),
            (
                "class C { a = x ‸|> y => {}\n*b() {} }",
                "class C { a = x |> (y => {})(%);\n*b() {} }",
            ),
        ],
    );
    check(
        Dialect::Pipe,
        "into a `def`",
        &[("x |> «# + n++»\n[1]", "def extracted(input) = $$ + n++;\nx |> extracted;\n[1]")],
    );
    check(Dialect::Pipe, "in parentheses", &[("x |> ‸() => {}\n[1]", "x |> (() => {});\n[1]")]);
}

#[test]
fn a_pipeline_to_nested_calls() {
    check(
        Dialect::Pipe,
        "to nested calls",
        &[
            ("x ‸|> f |> # + 1 |> # * 2 |> new C", "new C((f(x) + 1) * 2)"),
            ("x /* a */ ‸|> f // b\n|> g", "g(f(x /* a */) // b\n)"),
            ("x => x ‸|> # * #", "x => x * x"),
            ("let x; x++; x ‸|> # * #", "let x; x++; x * x"),
            ("G ‸|> [#, set(), #]", ""),
            ("set() ‸|> Array.of(G, #)", ""),
            ("load() ‸|> state.rows.push", ""),
            ("typeof (missing ‸|> #)", ""),
            ("composite pair(expression $x) { return $x ‸|> [#, #]; }", ""),
            ("def p(x) = [$$ ‸|> f, g]", ""),
            ("-(x ‸|> # + 1)", "-(x + 1)"),
            ("!(x ‸|> f) && (y)", "!f(x) && (y)"),
            ("if (x ‸|> f);", "if (f(x));"),
            ("/** @type {T} */ (x ‸|> f).y", "/** @type {T} */ (f(x)).y"),
            ("def p(x) = c && ($$ ‸|> # | 1)", "def p(x) = c && ($$ | 1)"),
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
            (
                "class C { #p; m() { return this |> «#.#p»; } }",
                "class C { #p; m() { def extracted(input) = $$.#p;\nreturn this |> extracted; } }",
            ),
            ("class C { #p; q = this |> «#.#p»; }", ""),
            ("class C { #p; q = o => o |> «#p in #»; }", ""),
            ("with (o) x |> «f»", ""),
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
