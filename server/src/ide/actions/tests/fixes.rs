use super::offered;
use crate::{
    ide::actions::ActionKind,
    model::{Dialect, TopicToken},
    testing::analyse_as,
    text::apply,
};

/// The fixes at the cursor give these texts, none of which has the diagnostic any more.
#[track_caller]
fn check_in(dialect: Dialect, source: &str, expected: &[&str]) {
    let (analysis, actions) = offered(dialect, source);
    let mut results = Vec::new();
    for action in actions {
        let ActionKind::Fix { diagnostic, .. } = action.kind else { continue };
        let fixed = analyse_as(dialect, &apply(analysis.text(), &action.edits));
        assert!(
            fixed.diagnostics().iter().all(|it| it.code != diagnostic.code),
            "{}",
            fixed.text()
        );
        results.push(fixed.text().to_owned());
    }
    assert_eq!(results, expected);
}

#[track_caller]
fn check(source: &str, expected: &[&str]) {
    check_in(Dialect::Pipe, source, expected);
}

#[test]
fn a_missing_topic() {
    check("x |> ‸f()", &["x |> f(#)", "x |> f"]);
    check("x |> ‸eval()", &["x |> eval(#)"]);
    check("x |> ‸f(1)", &["x |> f(#, 1)", "x |> f(1, #)"]);
    check("x |> ‸await f", &["x |> await f(#)"]);
    check("x |> ‸this.f", &["x |> this.f(#)"]);
    check("x |> ‸$$ + $$", &["x |> # + #"]);
    check("x |> ‸await", &["x |> await #"]);
    check("x |> ‸3", &[]);
    check_in(Dialect::Hack(TopicToken::Percent), "x |> ‸f()", &["x |> f(%)"]);
}

#[test]
fn a_near_miss_of_a_capture() {
    check("x as total |> ‸totl + 1", &["x as total |> total + 1"]);
    check(
        "x as ‸total |> f(#, { Total })",
        &[
            "x as total |> f(#, { Total: total })",
            "x |> f(#, { Total })",
            "x as _total |> f(#, { Total })",
        ],
    );
    check("let totl; x as total |> ‸totl + 1", &[]);
    check("x as a |> ‸b + 1", &[]);
    check(
        "x as totals |> [#, totals] as total |> ‸toatl + 1",
        &["x as totals |> [#, totals] as total |> total + 1"],
    );
}

#[test]
fn thousands_of_faulty_stages_get_their_fixes_at_once() {
    crate::analysis::on_large_stack(|| {
        let stages: String = (0..5000).map(|it| format!(" |> func{it} as name{it}")).collect();
        let (_, actions) = offered(Dialect::Pipe, &format!("«x{stages} |> nmae4321»"));
        let titled =
            |start: &'static str| actions.iter().filter(move |it| it.title.starts_with(start));
        assert_eq!(titled("Remove the capture").count(), 5000);
        let changes: Vec<_> = titled("Change").map(|it| &it.title).collect();
        assert_eq!(changes, ["Change `nmae4321` to `name4321`"]);
    });
}

#[test]
fn misspelled_topics_and_operators() {
    check("def p(x) = f(‸#)", &["def p(x) = f($$)"]);
    check("x |> f(‸%)", &["x |> f(#)"]);
    check("‸# note", &["// note"]);
    check("x |> #‸??.a", &["x |> #?.a"]);
    check("x |> ‸#length;", &["x |> #.length;"]);
}

#[test]
fn a_stage_that_needs_parentheses() {
    check("x |> ‸y => y + 1", &["x |> # + 1", "x |> (y => y + 1)"]);
    check("x |> ‸y = #", &["x |> (y = #)"]);
}

#[test]
fn captures() {
    check(
        "let n; 1 |> # + ‸n as n |> ({ n })",
        &["let n; 1 |> # + n as n2 |> ({ n: n2 })", "let n; 1 |> # + # as n |> ({ n })"],
    );
    check("1 as n |> f |> ‸[n]", &["1 as n |> f as _dropped |> [n]"]);
    check("1 ‸as n", &["1"]);
    check("def p(x) = f(‸key=1)", &["def p(x) = f(1)", "def p(x) = f({ key: 1 })"]);
}

#[test]
fn composites() {
    let with = |code: &str| {
        format!("composite get(expression $o, attribute $a = k) {{ return $o.$a; }} {code}")
    };
    check(&with("‸get(o, a, 1, 2)"), &[&with("get(o, a)")]);
    check(&with("get(o, ‸'a')"), &[&with("get(o, a)")]);
    check(&with("xs.map(‸get)"), &[&with("xs.map(($o) => get($o))")]);
    check("export composite ‸one() { return 1; }", &["composite one() { return 1; }"]);
}

#[test]
fn half_typed_code() {
    check("x |> f ‸|>;", &["x |> f;"]);
    check("def p(x) = f ‸|\n;", &["def p(x) = f\n;"]);
    check("x |> f‸(#\nconst y = 1", &["x |> f(#)\nconst y = 1"]);
    check("export const f = () => x |> ‸await #", &["export const f = async () => x |> await #"]);
}
