//! What the form `js` adds, and what it must not.

use expect_test::{Expect, expect};

use super::logs;
use crate::{
    lower::Form,
    model::{Dialect, TopicToken},
    testing::{analyse, analyse_as, lowered, run},
};

fn in_module(source: &str, expected: Expect) {
    expected.assert_eq(&lowered(&analyse(source), Form::Js));
}

fn in_script(source: &str, expected: Expect) {
    expected.assert_eq(&lowered(&analyse_as(Dialect::Pipe, source), Form::Js));
}

#[test]
fn a_value_needs_no_variable_where_no_program_could_tell() {
    in_module("1 |> # + 2 |> # * 3", expect!["(1 + 2) * 3"]);
    in_module(
        "function g() {} (x, n) => x |> h(#) |> g(n, #) |> new g",
        expect!["function g() {} (x, n) => new g(g(n, h(x)))"],
    );
    in_module(
        "(x) => x as first |> [#, #] |> ({ all: #, first })",
        expect!["(x) => ({ all: [x, x], first: x })"],
    );
    in_module(
        "(x) => x\n  // why\n  |> #.a()\n  |> #.b + 1\n  |> #[0]",
        expect![[r#"
        (x) => (
          // why
          (x.a()
          .b + 1
          )[0])"#]],
    );
    in_module("def f(x) = g(1) | $$.a", expect!["function f(x) { return g(x, 1).a; }"]);
}

#[test]
fn a_callee_that_can_change_is_read_after_the_head() {
    in_module(
        "import { f } from 'a'; () => g() |> f",
        expect!["import { f } from 'a'; () => { let _t0; return (_t0 = g(), f(_t0)); }"],
    );
    in_module(
        "import { f, x } from 'a'; () => x |> f",
        expect!["import { f, x } from 'a'; () => f(x)"],
    );
    for (before, head) in [
        ("let f = () => 1;", "f = () => 2"),
        ("function f() { return 1; }", "f = () => 2"),
        ("globalThis.f = () => 1;", "globalThis.f = () => 2"),
        ("let f = () => 1;", "eval('f = () => 2')"),
        ("let f = () => 1; composite set(expression $v) { return $v = () => 2; }", "set(f)"),
    ] {
        assert_eq!(run(&format!("{before} log(({head}) |> f)")), "2", "{before} {head}");
    }
}

#[test]
fn a_name_is_not_read_before_it_is_initialised() {
    let late = "const p = main(); const f = () => 2; log(await p)";
    assert_eq!(run(&format!("async function main() {{ return await 0 |> f; }} {late}")), "2");
    assert_eq!(run(&format!("const main = async () => await 0 |> f; {late}")), "2");
    assert_eq!(run("const get = v |> (() => #); var v = 1; log(get())"), "undefined");
    assert_eq!(
        run("try { c |> (0 && #) } catch (e) { log(e.name) } const c = 1"),
        r#""ReferenceError""#
    );
}

#[test]
fn a_script_trusts_neither_its_top_level_nor_a_parameter_that_arguments_can_reach() {
    in_script(
        "function f() {} () => g() |> f",
        expect!["function f() {} () => { let _t0; return (_t0 = g(), f(_t0)); }"],
    );
    in_script(
        "function f(g) { return h(arguments) |> g; }",
        expect!["function f(g) { let _t0; return (_t0 = h(arguments), g(_t0)); }"],
    );
    in_script(
        "const g = h; () => { { function g() {} } return h() |> g; }",
        expect!["const g = h; () => { { function g() {} } let _t0; return (_t0 = h(), g(_t0)); }"],
    );
    in_script(
        "(let) => let |> class { a = #; }",
        expect!["(let) => { let _t0; return (_t0 = let, class { a = _t0; }); }"],
    );
}

#[test]
fn a_moved_value_stays_one_value() {
    logs(
        "const f = () => ({ C: Array }); log(f() |> new #.C(1, 2), f() |> #.C |> new #(3, 4))",
        "[1,2] [3,4]",
    );
    logs(
        "log((() => {}) |> # |> [#, #], (0 |> (() => #)) |> [#, #][0])",
        "[function(),function()] function()",
    );
    logs("const x = 1; log(x |> (x => # + x)(2))", "3");
    assert_eq!(run("const x = 1; log(x |> delete (# |> #))"), "true");
    logs("function self() { return this; } log(([self].at(0) |> [#, #][0])())", "undefined");
    logs("let n = 0; log(++n |> (# |> [#, #]))", "[1,1]");
}

#[test]
fn every_token_that_can_throw_stays_on_its_line() {
    in_module(
        "function f() {}\n() => g()\n  |> f\n  |> f |> f",
        expect![[r#"
        function f() {}
        () => { let _t0; return (_t0 = g(),
          _t0 = f(_t0),
          f(f(_t0))); }"#]],
    );
}

#[test]
fn a_finished_pipeline_lets_go_of_its_values() {
    in_module(
        "const n = f() |> g |> h;",
        expect!["var _t0; const n = [(_t0 = f(), _t0 = g(_t0), h(_t0)), _t0 = void 0][0];"],
    );
    in_module(
        "f() as a |> g(a) |> [#, a, () => #];",
        expect![
            "var _t0_a, _t1; ((_t0_a = f(), _t1 = g(_t0_a), [_t1, _t0_a, () => _t1]), _t0_a = void 0);"
        ],
    );
    in_module(
        "() => { const n = f() as a |> g(a) |> h(#, a); return n; }",
        expect![
            "() => { let _t0_a, _t1; const n = (_t0_a = (_t0_a = f(), _t1 = g(_t0_a), h(_t1, _t0_a)), _t1 = void 0, _t0_a); return n; }"
        ],
    );
    in_module(
        "() => f() |> <a>{#}</a> |> g",
        expect!["() => { let _t0, _t1; return (_t0 = f(), _t1 = <a>{_t0}</a>, g(_t1)); }"],
    );
}

#[test]
fn the_statements_of_a_block_share_a_variable_that_no_closure_keeps() {
    in_module(
        "() => { f() |> g; f() |> (() => #); f() |> g; { f() |> g; } f() |> g; }",
        expect![
            "() => { let _t0; (_t0 = f(), g(_t0)); (_t0 = f(), (() => _t0)); let _t1; (_t1 = f(), g(_t1)); { let _t2; (_t2 = f(), g(_t2)); } (_t1 = f(), g(_t1)); }"
        ],
    );
}

#[test]
fn a_script_declares_nothing_for_other_scripts_to_see() {
    in_script(
        "f() |> g;\nconst a = f() |> (() => #);\nvar b = f() |> g",
        expect![[r#"
        { let _t0; [(_t0 = f(), g(_t0)), _t0 = void 0][0]; }
        const a = ((_t1) => (_t1 = f(), (() => _t1)))();
        { let _t2; var b = [(_t2 = f(), g(_t2)), _t2 = void 0][0] }"#]],
    );
    in_script(
        "const a = await f() |> g;",
        expect!["var _t0; const a = [(_t0 = await f(), g(_t0)), _t0 = void 0][0];"],
    );
}

#[test]
fn a_comment_stays_before_what_it_describes() {
    in_module(
        "/** a */ export const a = f() |> g\n/** b */\nconst b = f() |> g;",
        expect![[r#"
            /** a */ export const a = [(_t0 = f(), g(_t0)), _t0 = void 0][0]; var _t0;; var _t1;
            /** b */
            const b = [(_t1 = f(), g(_t1)), _t1 = void 0][0];"#]],
    );
    in_module(
        "() => {\n  /** a */\n  const a = f() |> g;\n}",
        expect![[r#"
        () => { let _t0;
          /** a */
          const a = (_t0 = f(), g(_t0));
        }"#]],
    );
    in_module(
        "() => /*#__PURE__*/ h(f() |> g)",
        expect!["() => { let _t0; return ( /*#__PURE__*/ h((_t0 = f(), g(_t0)))); }"],
    );
    in_module(
        "function g() {} () => /*#__PURE__*/ f() |> g",
        expect!["function g() {} () => (g(/*#__PURE__*/ f()))"],
    );
    in_module(
        "() => /*#__PURE__*/ f() |> #.a() |> /*#__PURE__*/ #.b()",
        expect![
            "() => { let _t0; return ( (_t0 = (/*#__PURE__*/ f()).a(), /*#__PURE__*/ _t0.b())); }"
        ],
    );
    in_module(
        "(x) => /** @type {T} */ (x.a) |> f",
        expect!["(x) => { let _t0; return ( (_t0 = /** @type {T} */ (x.a), f(_t0))); }"],
    );
    in_script(
        "/** a */ var a = f() |> g;\n/** b */ var b = f() |> g;",
        expect![[r#"
        /** a */ var a = ((_t0) => (_t0 = f(), g(_t0)))(); { let _t1;
        /** b */ var b = [(_t1 = f(), g(_t1)), _t1 = void 0][0]; }"#]],
    );
}

#[test]
fn a_pipeline_that_a_bundler_could_drop_assigns_nothing() {
    in_module(
        "const a = [1] |> [#, #];",
        expect!["const a = (() => { const _t0 = [1]; return ([_t0, _t0]); })();"],
    );
    in_module(
        "import { f } from 'a';\nvar a = /*#__PURE__*/ f()\n  |> /*#__PURE__*/ f;",
        expect![[r#"
            import { f } from 'a';
            var a = (() => { const _t0 = /*#__PURE__*/ f(); return (
              /*#__PURE__*/ f(_t0)); })();"#]],
    );
}

#[test]
fn a_long_chain_is_not_nested_without_end() {
    let source = format!("const f = n => n + 1; log(0{})", " |> f".repeat(5_000));
    assert_eq!(run(&source), "5000");
}

#[test]
fn a_loop_that_opens_a_script_declares_nothing_for_other_scripts() {
    in_script(
        "// a\nwhile (f() |> g) for (a of b) f() |> g;",
        expect![[r#"
        // a
        while (((_t0) => (_t0 = f(), g(_t0)))()) for (a of b) ((_t1) => (_t1 = f(), g(_t1)))();"#]],
    );
}

#[test]
fn an_annotation_reaches_its_subject_across_empty_lines() {
    in_module(
        "a;\n/** b */\n\nexport const b = f() |> g;",
        expect![[r#"
        a; var _t0;
        /** b */

        export const b = [(_t0 = f(), g(_t0)), _t0 = void 0][0];"#]],
    );
    in_module(
        "a;\n/*#__PURE__*/\n\nh(f() |> g);",
        expect![[r#"
        a; var _t0;
        /*#__PURE__*/

        h([(_t0 = f(), g(_t0)), _t0 = void 0][0]);"#]],
    );
}

#[test]
fn a_bundler_cannot_drop_an_effect_with_a_marked_call() {
    in_module(
        "() => f() |> /*#__PURE__*/ new #.A()",
        expect!["() => { let _t0; return (_t0 = f(), /*#__PURE__*/ new _t0.A()); }"],
    );
    in_module(
        "() => f() |> /*#__PURE__*/ (#.a())",
        expect!["() => { let _t0; return (_t0 = f(), /*#__PURE__*/ (_t0.a())); }"],
    );
}

#[test]
fn a_function_that_goes_on_after_its_return_lets_go() {
    let pipeline = "f() as a |> g(a) |> h(#, a)";
    for (around, lets_go) in [
        ("try { return P } finally { await w() }", true),
        ("try {} catch { return P } finally { await w() }", true),
        ("for await (const x of xs) return P", true),
        ("try { return P } catch {}", false),
        ("try { () => { return P } } finally {}", false),
    ] {
        let source = format!("async () => {{ {} }}", around.replace('P', pipeline));
        let javascript = lowered(&analyse(&source), Form::Js);
        assert_eq!(javascript.contains("void 0"), lets_go, "{javascript}");
    }
}

#[test]
fn code_that_runs_before_a_declaration_above_it_does_not_trust_it() {
    let jumping = "switch (0) { default: var x = 1; break; case (get = x |> (() => #), 1): }";
    assert_eq!(run(&format!("let get; {jumping} log(get())")), "undefined");
    in_module(
        "const f = h; export default async function () { return await g() |> f }",
        expect![
            "const f = h; export default async function () { let _t0; return (_t0 = await g(), f(_t0)) }"
        ],
    );
}

#[test]
fn a_moved_value_does_not_join_the_tokens_beside_it() {
    in_script("x = --b |> 1<!#", expect!["x = 1<! --b"]);
    let hack = analyse_as(Dialect::Hack(TopicToken::Percent), "/a/ |> %in o; 1. |> %instanceof C");
    assert_eq!(lowered(&hack, Form::Js), "/a/ in o; 1. instanceof C");
}

#[test]
fn an_unused_pipeline_shares_no_variable_with_a_used_one() {
    in_module(
        "const a = f() |> g; export const b = f() |> g;",
        expect![
            "var _t0; const a = [(_t0 = f(), g(_t0)), _t0 = void 0][0]; var _t1; export const b = [(_t1 = f(), g(_t1)), _t1 = void 0][0];"
        ],
    );
}

#[test]
fn what_bundlers_know_to_be_harmless_leaves_a_pipeline_droppable() {
    for (source, is_droppable) in [
        ("/*#__NO_SIDE_EFFECTS__*/ export function f() {} const a = f() |> f |> [#, #]", true),
        ("const f = /*@__NO_SIDE_EFFECTS__*/ () => {}; const a = f() |> [#, #]", true),
        ("function f() {} const a = f() |> [#, #]", false),
        ("const a = {}\n|> Object.freeze", true),
        ("const Object = o; const a = {}\n|> Object.freeze", false),
        ("const a = [typeof window, Uint8Array, Object.prototype.toString] |> [#, #]", true),
    ] {
        let javascript = lowered(&analyse(source), Form::Js);
        assert_eq!(!javascript.contains("var "), is_droppable, "{javascript}");
    }
}

#[test]
fn a_function_gains_no_name_after_many_stages_that_only_pass_it_on() {
    logs(&format!("log((() => {{}}){} |> [#, #][0])", " |> #".repeat(300)), "function()");
}
