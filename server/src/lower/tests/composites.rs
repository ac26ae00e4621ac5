use super::logs;
use crate::testing::run;

#[test]
fn a_body_reaches_top_level_names_that_the_invocation_shadows() {
    let prelude =
        "let n = 1; composite next() { return [++n, { n }, typeof absent, Math.abs(-1)]; }";
    let shadowing = "function f(Math, absent) { function n() {} return [next(), n]; }";
    logs(
        &format!("{prelude} {shadowing} log(f(0, 0), n)"),
        r#"[[2,{"n":2},"undefined",1],function(n)] 2"#,
    );
}

#[test]
fn a_bodys_variables_capture_nothing() {
    let outer = "composite each(expression $e) { return [5].map(x => { const y = x; return [$e, { y }]; })[0]; }";
    let inner = "const x = 1, y = [2]; composite both() { return [x, y]; }";
    logs(
        &format!("{outer} {inner} log(each(both()), each(y))"),
        r#"[[1,[2]],{"y":5}] [[2],{"y":5}]"#,
    );
    logs(&format!("{outer} def p(x) = each\nlog(p(7))"), r#"[7,{"y":5}]"#);
}

#[test]
fn this_belongs_to_where_it_is_written() {
    let composite =
        "composite later(expression $e) { return [this, (function () { return $e; }).call(0)]; }";
    logs(
        &format!(
            "{composite} function f() {{ return later([this, arguments[0]]); }} log(f.call(1, 2))"
        ),
        "[undefined,[1,2]]",
    );
}

#[test]
fn constants_of_a_body_are_fresh_for_each_run() {
    let composite =
        "composite hold(expression $e) { const [v, w = 0] = [$e]; return () => v + w; }";
    logs(
        &format!(
            "{composite} const fs = []; let i = 0; while (fs.push(hold(++i)) < 2); log(fs.map(f => f()))"
        ),
        "[1,2]",
    );
    assert_eq!(
        run("composite f() { const named = () => 1; return named; } log(f())"),
        "function(named)"
    );
}

#[test]
fn an_expansion_is_one_subtree() {
    let id = "composite id(expression $e) { return $e; } composite neg(expression $e) { return -$e; } let a = 2;";
    logs(
        &format!("{id} log(neg(a) ** 2, neg(-a), id((a, 3)), id(a ?? 0) || 1, id(5).toFixed(1))"),
        r#"4 2 3 2 "5.0""#,
    );
    logs(
        &format!(
            "{id} log\nid([a]).map(x => log(x))\nid({{ a }}).a |> log\nlog((() => id({{ a }}))())"
        ),
        "2\n2\n{\"a\":2}",
    );
}

#[test]
fn a_body_of_many_lines_takes_none_at_the_invocation() {
    let composite = "composite f(expression $e) {\n const g = () => {\n let a = `x\ny` // note\n a += 'z\\\n'\n return a\n }\n return [g(), $e, $e]\n}";
    logs(&format!("{composite}\nlog(f(\n 1 +\n [2]\n))"), r#"["x\nyz","12","12"]"#);
}

#[test]
fn attributes_are_names_and_never_reads() {
    let pick = "composite pick(expression $o, attribute $a = k) { return { $a: $o.$a }; }";
    logs(
        &format!(
            "{pick} def p(o) = pick(v) as v | [v]\nlog(p({{ v: 1, k: 2 }}), pick({{ k: 3 }}))"
        ),
        r#"[{"v":1}] {"k":3}"#,
    );
}

#[test]
fn a_composite_may_be_applied_twice_through_operators() {
    let source = "composite apply(operator $op, expression $e) { return $op($e); }
        composite inc(expression $e) { return $e + 1; }
        composite inc_by_apply(expression $e) { return apply(inc, $e); }
        let x = 1; log(apply(inc_by_apply, x))";
    logs(source, "2");
}

#[test]
fn the_three_features_combine_in_loops_and_async_functions() {
    let source = "composite lazy(expression $e) { return () => $e; }
        composite scaled(expression $e, expression $by = 10) { return $e as v |> # * $by |> [v, #]; }
        async def job(n) = Promise.resolve | await $$ as k | scaled | lazy([k, $$])
        async function main() {
          const fs = [];
          for (let i = 1; i < 3; i++) fs.push(await job(i), await i as k |> scaled(k, await 2) |> lazy([k, #]));
          let i = 0;
          while (await ++i as k |> fs.push(lazy(k |> scaled)) < await 6);
          return fs.map(f => f());
        }
        log(await main())";
    logs(source, "[[1,[1,10]],[1,[1,2]],[2,[2,20]],[2,[2,4]],[1,10],[2,20]]");
}

#[test]
fn a_template_keeps_its_substitutions_when_only_some_fold() {
    let unit = "composite unit(expression $v, expression $u) { return `${$v} ${$u}`; } let n = 3;";
    logs(
        &format!("{unit} log(unit(n, 'kg'), unit(n, 1), unit(n, '${{n}}`'))"),
        r#""3 kg" "3 1" "3 ${n}`""#,
    );
}

#[test]
fn a_property_of_this_stays_a_reference_inside_a_function() {
    let composite = "composite use(expression $f, expression $n) { return (function () { $n++; return $f(); })(); }";
    logs(
        &format!(
            "{composite} log({{ n: 1, get() {{ return this.n; }}, m() {{ return use(this.get, this.n); }} }}.m())"
        ),
        "2",
    );
}

#[test]
fn a_constant_of_a_body_is_dead_until_it_is_declared() {
    logs(
        "const b = 0; composite early() { const a = b; const b = 1; return a; } try { early() } catch (e) { log(e.name) }",
        r#""ReferenceError""#,
    );
    logs("composite late() { const f = () => b; const b = 1; return f(); } log(late())", "1");
}

#[test]
fn an_attribute_may_be_a_reserved_word() {
    let get = "composite get(expression $o, attribute $a) { return $o.$a; } const o = { class: 1, default: 2, null: 3 };";
    logs(&format!("{get} log(get(o, class), get(o, default), get(o, null))"), "1 2 3");
}
