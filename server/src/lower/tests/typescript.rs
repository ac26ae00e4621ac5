//! The form `js` of TypeScript, which keeps its types.

use expect_test::{Expect, expect};

use crate::{
    diagnostics::Code,
    lower::Form,
    model::{Dialect, TopicToken},
    testing::{analyse_file, lowered},
};

fn check_as(name: &str, dialect: Dialect, source: &str, expected: Expect) {
    let analysis = analyse_file(name, dialect, source);
    assert!(!analysis.model().tree.root().is_broken());
    let text = lowered(&analysis, Form::Js);
    lowered(&analyse_file(name, dialect, &text), Form::Js);
    expected.assert_eq(&text);
}

fn check(source: &str, expected: Expect) {
    check_as("a.tpipe", Dialect::Pipe, source, expected);
}

#[test]
fn as_captures_only_a_lower_case_name_before_a_later_stage() {
    check(
        "(x) => x |> f as Order as order |> [#, order]",
        expect![
            "(x) => { let _t0_order; return (_t0_order = f(x) as Order, [_t0_order, _t0_order]); }"
        ],
    );
    check(
        "(x) => x as const |> # as string |> # as Été |> # as id",
        expect!["(x) => (((x as const) as string) as Été) as id"],
    );
    check("(x) => (x as id) |> f", expect!["(x) => f((x as id))"]);
    check(
        "(x) => x ?? 2 as n // why\n  |> n + #",
        expect![[r#"
        (x) => { let _t0_n; return (_t0_n = x ?? 2, // why
          _t0_n + _t0_n); }"#]],
    );
    check(
        "def f(x) = g as n | h(n) as id",
        expect!["function f(x) { let _t0_n; return (_t0_n = g(x), h(_t0_n) as id); }"],
    );
}

#[test]
fn in_babels_dialects_as_binds_more_tightly_and_never_captures() {
    let hack = Dialect::Hack(TopicToken::Percent);
    check_as(
        "a.ts",
        hack,
        "(a, b) => a ?? b as n |> % * 2",
        expect!["(a, b) => (a ?? b as n) * 2"],
    );
    check_as(
        "a.ts",
        hack,
        "(a, b) => a ? 1 : b as n |> % * 2",
        expect!["(a, b) => a ? 1 : (b as n) * 2"],
    );
    check_as(
        "a.ts",
        Dialect::Minimal,
        "(a) => a |> f as fn |> g<1>",
        expect!["(a) => { let _t0; return (_t0 = (f as fn)(a), g<1>(_t0)); }"],
    );
}

#[test]
fn a_tacit_stage_takes_type_arguments_and_an_assertion() {
    check("(x) => x |> a.parse<Order>", expect!["(x) => a.parse<Order>(x)"]);
    check(
        "(x) => x |> new Set<string> satisfies A as B |> #.size",
        expect!["(x) => (new Set<string>(x) satisfies A as B).size"],
    );
    check("def f(x) = g(1) as A | $$.b", expect!["function f(x) { return (g(x, 1) as A).b; }"]);
    check(
        "composite c(expression $x) { return $x || 1; } (x) => x |> c as A",
        expect![" (x) => { let _t0; return (_t0 = x, (_t0 || 1) as A); }"],
    );
}

#[test]
fn a_value_does_not_run_into_a_type() {
    check("(x) => x.a as A |> # | 1", expect!["(x) => (x.a as A) | 1"]);
    check("(x) => 1 == x.a as A |> # & 1", expect!["(x) => (1 == x.a as A) & 1"]);
    check(
        "(x) => x.a\n  |> #!\n  |> # as A",
        expect![[r#"
        (x) => ((x.a
          )!
          ) as A"#]],
    );
    check("() => f()\n|> # |> #!", expect!["() => (f()\n)!"]);
    check("(x, a, b) => x |> f(a < #, b > (1))", expect!["(x, a, b) => f((a < x), b > (1))"]);
    check(
        "(x, a) => x + 1 |> f(a < a, a > # * 2)",
        expect!["(x, a) => { let _t0; return (_t0 = x + 1, f((a < a), a > _t0 * 2)); }"],
    );
    check(
        "() => 1 as n |> [] as (typeof n)[]",
        expect!["() => { let _t0_n; return (_t0_n = 1, [] as (typeof _t0_n)[]); }"],
    );
}

#[test]
fn a_type_does_not_hide_a_reference_or_a_function() {
    check(
        "(o) => o.m! |> (# as F)()",
        expect!["(o) => { let _t0; return (_t0 = o.m!, (_t0 as F)()); }"],
    );
    check(
        "() => (() => 1) as F |> [#, #]",
        expect!["() => { let _t0; return (_t0 = (0, (() => 1) as F), [_t0, _t0]); }"],
    );
    check(
        "(f) => { (f as any) = g; return h() |> f; }",
        expect!["(f) => { (f as any) = g; let _t0; return (_t0 = h(), f(_t0)); }"],
    );
    check(
        "declare const f: F; () => h() |> f",
        expect!["declare const f: F; () => { let _t0; return (_t0 = h(), f(_t0)); }"],
    );
}

#[test]
fn a_def_keeps_its_types() {
    check(
        "def first<T>(xs: readonly T[], n?: int) -> T | None = $$.at(0)",
        expect![
            "function first<T>(xs: readonly T[], n?: number): T | (null | undefined | void) { return xs.at(0); }"
        ],
    );
    check(
        "async def f(a: dict[str, list[int]], ...b: float) -> Set[A] = g",
        expect![
            "async function f(a: Record<string, Array<number>>, ...b: Array<number>): Promise<Set<A>> { return g(a, ...b); }"
        ],
    );
    check(
        "type str = 1; def f(a: A[\"k\"], b: str) -> Promise[int] = g",
        expect![[
            r#"type str = 1; function f(a: A["k"], b: str): Promise<number> { return g(a, b); }"#
        ]],
    );
    check(
        "def f({ a }: {\n  a: int\n  b: 1 }, c: str = '') -> int = g(1)",
        expect![[r#"
        function f(_t0: { a: number; b: 1; }, _t1: string = void 0 as never): number { let [{ a }

        , c = ''] = [_t0, _t1]; let _t2; return (_t2 = _t0, g(_t2, 1)); }"#]],
    );
}

#[test]
fn a_composite_with_types_fits_on_one_line() {
    let body = "const a: {\n  b: 1\n  c(): typeof $x\n} = f<1>($x);\nreturn [a!, a];";
    check(
        &format!("composite c(expression $x) {{ {body} }}\n() => c(2 as A)"),
        expect![[r#"





        () => { let _t0_a; return (_t0_a = f<1>(2 as A), [_t0_a!, _t0_a]); }"#]],
    );
}

#[test]
fn declarations_host_their_temporaries() {
    check(
        "enum E { A = f() |> g }\nnamespace N { export const a = f() |> g }",
        expect![[r#"
        var _t0; enum E { A = [(_t0 = f(), g(_t0)), _t0 = void 0][0] }
        namespace N { let _t1; export const a = (_t1 = f(), g(_t1)) }"#]],
    );
    check_as(
        "a.ts",
        Dialect::Pipe,
        "enum E { A = f() |> g }",
        expect!["enum E { A = ((_t0) => (_t0 = f(), g(_t0)))() }"],
    );
    check_as(
        "a.cts",
        Dialect::Pipe,
        "export const a = <A>f() |> g;",
        expect!["var _t0; export const a = [(_t0 = <A>f(), g(_t0)), _t0 = void 0][0];"],
    );
    check(
        "class A { constructor(readonly a: A = f() |> g) {} }",
        expect!["class A { constructor(readonly a: A = ((_t0) => (_t0 = f(), g(_t0)))()) {} }"],
    );
}

#[test]
fn a_list_of_comparisons_that_could_be_type_arguments_is_limited() {
    let codes = |name, count| {
        let analysis = analyse_file(name, Dialect::Pipe, &format!("f({}1);", "a<b,".repeat(count)));
        analysis.diagnostics().iter().map(|it| it.code).collect::<Vec<_>>()
    };
    assert_eq!(codes("a.ts", 200), []);
    assert_eq!(codes("a.ts", 2_100), [Code::LimitExceeded]);
    assert_eq!(codes("a.js", 2_100), []);
}
