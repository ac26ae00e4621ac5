use expect_test::{Expect, expect};

use crate::{
    lower::Form,
    testing::{analyse, lowered},
};

fn check(form: Form, source: &str, expected: Expect) {
    expected.assert_eq(&lowered(&analyse(source), form));
}

#[test]
fn js_keeps_lines_and_comments_and_makes_no_function() {
    check(
        Form::Js,
        "function f(x) {\n  return x // head\n    |> g\n    |> [#, () => #];\n}",
        expect![[r#"
            function f(x) {
              let _t0; return ( // head
                _t0 = g(x),
                [_t0, () => _t0]);
            }"#]],
    );
    check(Form::Js, "xs.map(x => x |> f)", expect!["xs.map(x => f(x))"]);
    check(
        Form::Js,
        "def p(x: int) = f as y | # note\n  g(y, $$)",
        expect![[r#"
        function p(x) { let _t0_y; return (_t0_y = f(x), // note
          g(_t0_y, _t0_y)); }"#]],
    );
}

#[test]
fn nested_inlines_what_it_can() {
    check(
        Form::Nested,
        "x |> f |> await # |> #.a ?? 0 |> -# |> new C",
        expect!["new C(-((await f(x)).a ?? 0))"],
    );
    check(Form::Nested, "x => x |> # * #", expect!["x => x * x"]);
    check(Form::Nested, "limit => x |> f |> g(limit, #)", expect!["limit => g(limit, f(x))"]);
    check(Form::Nested, "x |> g(limit, #)", expect!["g(limit, x)"]);
    check(Form::Nested, "x => x |> a.b.f |> o.g", expect!["x => o.g(a.b.f(x))"]);
}

#[test]
fn nested_names_what_would_be_repeated_skipped_or_reordered() {
    check(Form::Nested, "f() |> [#, #]", expect!["var value; (value = f(), [value, value])"]);
    check(Form::Nested, "f() |> c && #", expect!["var value; (value = f(), c && value)"]);
    check(Form::Nested, "f() |> g(h(), #)", expect!["var value; (value = f(), g(h(), value))"]);
    check(Form::Nested, "f() |> o?.g(#)", expect!["var value; (value = f(), o?.g(value))"]);
    check(Form::Nested, "f() as n |> g(n)", expect!["var n; (n = f(), g(n))"]);
}

#[test]
fn nested_keeps_a_comment_with_its_value() {
    check(
        Form::Nested,
        "y = /*#__PURE__*/ f() |> g // why\n|> /*#__PURE__*/h |> #.i()",
        expect![[r#"
        y = (/*#__PURE__*/h(g(/*#__PURE__*/ f()) // why
        )).i()"#]],
    );
    check(
        Form::Nested,
        "/*#__PURE__*/ f() |> [#, #]",
        expect!["(value = /*#__PURE__*/ f(), [value, value]); var value;"],
    );
    check(Form::Nested, "() => x |> /* a */ { x: # }", expect!["() => (/* a */ { x: x })"]);
    check(
        Form::Nested,
        "def p(x) = /*#__PURE__*/ f | g",
        expect!["function p(x) { return g(/*#__PURE__*/ f(x)); }"],
    );
}

#[test]
fn do_forms_show_each_scope() {
    check(
        Form::Do,
        "x |> f(# |> g) as y |> h(y)",
        expect![
            "do { const #₁ = do { const #₀ = x; f(do { const #₂ = #₀; g(#₂) }) }; do { const y = #₁; h(y) } }"
        ],
    );
    check(Form::Dummy, "x |> f", expect!["do { const • = x; do { const # = •; f(#) } }"]);
}
