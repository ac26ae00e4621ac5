use super::logs;
use crate::{
    lower::Form,
    model::{Dialect, TopicToken},
    testing::{analyse, analyse_as, lowered, run, run_javascript},
};

#[test]
fn the_topic_is_a_value_and_no_reference() {
    logs(
        "const o = { m() { return this; } }; log(o.m |> #(), (o |> #.m)())",
        "undefined undefined",
    );
    logs("const o = { k: 1 }; log(o.k |> delete #, delete (o |> #.k), o)", r#"true true {"k":1}"#);
    logs(
        "{ const local = 1; log('typeof local' |> eval, eval |> #('typeof local')) }",
        r#""undefined" "undefined""#,
    );
}

#[test]
fn an_anonymous_function_gains_no_name() {
    logs(
        "const f = 1 |> (() => #); log(f, (class {}) |> #, 2 |> (() => #) |> ({ k: # }).k)",
        "function() function() function()",
    );
    logs("log(1 |> ({ named: () => # }).named)", "function(named)");
}

#[test]
fn a_pipeline_in_a_default_or_a_field_can_be_reentered() {
    logs("const f = (n, a = n |> [n && f(n - 1), #]) => a; log(f(2))", "[[[0,0],1],2]");
    logs("let n = 2; class A { a = n-- |> [# && new A().a, #] } log(new A().a)", "[[[0,0],1],2]");
}

#[test]
fn a_rewritten_loop_keeps_its_labels_and_jumps() {
    let keep = "const fs = []; const keep = f => fs.push(f); let i = 0;";
    let test = "++i |> ({ m() { return #; }, k: await 0 }) |> keep(#.m) < 4";
    let body = "{ if (i === 1) continue a; if (i === 3) break a; log(i); }";
    for form in [
        format!("a: while ({test}) {body}"),
        format!("a: for (const _ = 0; {test};) {body}"),
        format!("a: for (i = 0; {test};) {body}"),
        format!("a: for (; {test};) {body}"),
    ] {
        logs(&format!("{keep} {form} log(fs.map(f => f()))"), "2\n[1,2,3]");
    }
    logs(&format!("{keep} a: do {body} while ({test}); log(fs.map(f => f()))"), "0\n2\n[1,2,3]");
}

#[test]
fn continue_starts_a_round_with_fresh_bindings() {
    let keep = "fs.push(() => i);";
    for body in [
        format!("{{ {keep} continue; }}"),
        format!("{{ {keep} for (const _ of [0]) continue a\n}}"),
    ] {
        logs(
            &format!("const fs = []; a: for (let i = 0; i < 2; i++) {body} log(fs.map(f => f()))"),
            "[0,1]",
        );
    }
}

#[test]
fn a_missing_semicolon_never_joins_two_statements() {
    logs("const a = log\n1 |> log\n2 |> log", "1\n2");
    logs("let n = 1\nn |> log\n++n\nlog(n)", "1\n2");
    logs("function f(a = 1 |> [#]) { log\na |> log }\nf()", "[1]");
}

#[test]
fn tokens_stay_apart() {
    logs("log(1 |> typeof#, 2 |> -#, -2 |> -#, 'a' |> `${#}b`)", r#""number" -2 2 "ab""#);
}

#[test]
fn generated_names_avoid_every_spelling_in_the_file() {
    logs(
        r"const \u005ft0 = 1, _t_0 = 2; log(3 |> [#, #, \u005ft0, _t_0, eval('typeof _t__0')])",
        r#"[3,3,1,2,"undefined"]"#,
    );
}

#[test]
fn throw_is_a_unary_operator() {
    assert_eq!(run("try { null ?? throw 1 + log(2) } catch (e) { log(e) }"), "1");
    assert_eq!(run("try { (async () => {}) |> # && throw await 3 } catch (e) { log(e) }"), "3");
}

#[test]
fn captures_are_fresh_and_leave_outer_names_alone() {
    logs(
        "let k = 0; log(1 as k |> ({ k }) as __proto__ |> ({ __proto__ }), k)",
        r#"{"__proto__":{"k":1}} 0"#,
    );
    logs("log(1 as e |> (() => { try { throw 2 } catch (e) { return e + # } })() + e)", "4");
    logs(
        "log(1 as v |> (function () { const r = typeof v; var v; return r })() + v)",
        r#""undefined1""#,
    );
    logs(
        "log(1 as C |> [class C { static c = C }.c, C, (({ C = 5 }) => C)({})])",
        "[function(C),1,5]",
    );
}

#[test]
fn dialects_group_as_babel_does() {
    let value = |dialect, expression: &str| {
        let source = format!("const inc = x => x + 1; log({expression})");
        run_javascript(&lowered(&analyse_as(dialect, &source), Form::Js))
    };
    assert_eq!(value(Dialect::Minimal, "-1 |> inc ? 5 : 6 |> inc ? 7 : 8 |> inc"), "7");
    assert_eq!(value(Dialect::Minimal, "1 |> null ?? inc"), "2");
    assert_eq!(value(Dialect::Minimal, "1 |> Array.of(0, ?, ?)"), "[0,1,undefined]");
    assert_eq!(value(Dialect::Fsharp, "1 |> a => b => a + b |> f => f(2) |> inc"), "4");
    assert_eq!(value(Dialect::Fsharp, "1 |> a => a ? 5 : 6 |> inc"), "6");
    assert_eq!(value(Dialect::Hack(TopicToken::Caret), "6 |> ^^ + 3"), "5");
    assert_eq!(value(Dialect::Hack(TopicToken::Percent), "1 ? 2 : 3 |> inc(%)"), "2");
    assert_eq!(value(Dialect::Smart, "1 |> (inc)"), "2");
}

#[test]
fn plain_javascript_comes_out_as_it_went_in() {
    for source in [
        "var yield = 1, await = 2; yield % -2; await ^ +1",
        "let++; let",
        "var def, composite, as, $$; def\ncomposite\nas\n$$",
        "\u{feff}a\r\n/* |> */ '|>' // #\r",
        "for (var i = 0 in {}) [(i)] = [1]; <!-- comment",
    ] {
        assert_eq!(lowered(&analyse_as(Dialect::Pipe, source), Form::Js), source);
    }
}

#[test]
fn the_source_map_leads_back_to_the_users_text() {
    let source = "const a = first\n  |> second(#)\n  |> third;\nlast();";
    let lowered = analyse(source).lower(Form::Js);
    for word in ["first", "second", "third", "last"] {
        let origin = lowered.map.origin(lowered.text.find(word).unwrap());
        assert_eq!(Some(origin.offset), source.find(word));
    }
}

#[test]
fn a_direct_eval_in_a_loops_header_gets_no_function_around_it() {
    for eval in ["eval", "(eval)", r"\u0065val"] {
        let source = format!("while (next() |> keep(() => #, {eval}('var v'))) {{}}");
        let javascript = crate::testing::analyse(&source).lower(crate::lower::Form::Js).text;
        assert!(javascript.starts_with("for (let "), "{javascript}");
    }
}
