use super::*;
use crate::{
    model::{Dialect, TopicToken},
    testing::{analyse, analyse_as, marked},
};

fn items(dialect: Dialect, source: &str) -> Vec<Item> {
    let source = marked(source);
    let analysis = match dialect {
        Dialect::Pipe => analyse(&source.text),
        _ => analyse_as(dialect, &source.text),
    };
    completions(&analysis, source.cursor).map(|it| it.items).unwrap_or_default()
}

#[track_caller]
fn check_as(dialect: Dialect, cases: &[(&str, &str)]) {
    let labels = |source| Vec::from_iter(items(dialect, source).into_iter().map(|it| it.label));
    let found =
        cases.iter().map(|&(source, expected)| (source, expected, labels(source).join(" ")));
    let wrong: Vec<_> = found.filter(|(_, expected, found)| expected != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_as(Dialect::Pipe, cases);
}

#[test]
fn the_topic_is_offered_only_where_it_is_bound() {
    check(&[
        ("x |> ‸", "#"),
        ("x |>‸", "#"),
        ("x |> ‸ |> f", "#"),
        ("x |> ‸\nconst a = 1;", "# a"),
        ("x |> f(‸", "#"),
        ("x |> f(1, ‸)", "#"),
        ("x |> #‸", "#"),
        ("x |> 1 + ‸", "#"),
        ("x |> [1, { a: ‸", "#"),
        ("x |> `a${‸}`", "#"),
        ("x |> f(y‸ |> g)", "#"),
        ("x‸ |> f", ""),
        ("f(‸) |> g", ""),
        ("x |> f; ‸", ""),
        ("x |> f;\n‸\ny |> g", ""),
    ]);
}

#[test]
fn the_topic_follows_the_dialect() {
    check_as(Dialect::Hack(TopicToken::DoubleCaret), &[("x |> f(‸", "^^")]);
    check_as(Dialect::Minimal, &[("x |> f(‸", "")]);
    let smart = [("x |> f(() => { ‸ })", "#"), ("x |> f(function () { ‸ })", "")];
    check_as(Dialect::Smart, &smart);
}

#[test]
fn a_def_has_its_own_topic() {
    check(&[
        ("def f(a) = g | ‸", "$$ a f"),
        ("def f(a) = g as b |\n  h(‸", "$$ b a f"),
        ("def f() = g(‸) | h", "f"),
        ("def f() = g() | ‸", "$$ f"),
        ("def f(a) = g;\n‸", "f"),
    ]);
}

#[test]
fn only_captures_already_made_are_offered() {
    check(&[
        ("x as a |> f(‸) as b |> g as c", "# a"),
        ("x as a |> f as b |> ‸", "# a b"),
        ("let b; x |> f(‸) |> g as b", "#"),
        ("let b; f(‸) as b |> g", "b"),
        ("x as a |> f; ‸", ""),
    ]);
}

#[test]
fn inner_names_come_first_and_shadow() {
    check(&[
        ("let a, z; function f(z) { let y; ‸ } function g(b) {}", "y z a f g"),
        ("let a; function f(b) { let c; } ‸", "a f"),
        ("function f(a) {\n  let b;\n  a |> g(‸", "# b a f"),
        ("g(a => ‸)", "a"),
        ("let a; function f(b = ‸) {}", "b a f"),
        ("composite c(type $T) { return ‸; }", "$T c"),
    ]);
}

#[test]
fn a_composite_shows_its_signature() {
    let found = items(Dialect::Pipe, "composite c(type $T,\n  expression $e = 0) { return 1; }\n‸");
    let details: Vec<_> = found.iter().map(|it| it.detail.as_deref()).collect();
    assert_eq!(details, [Some("composite c(type $T, expression $e = 0)")]);
}

#[test]
fn nothing_is_offered_where_no_variable_can_stand() {
    let places = [
        "// a‸",
        "/* ‸ */",
        "/* a‸",
        "# a‸",
        "'a‸'",
        "f('a ‸",
        "`‸`",
        "`a ‸",
        "`${1}‸`",
        "/a‸/",
        "<p>a ‸</p>",
        "o.‸",
        "o?.a‸",
        "x |> #.‸",
        "1‸",
        "({ k‸: 1 })",
        "const ‸",
        "let a‸ = 1",
        "let a, b‸",
        "const { a, ‸ } = o",
        "function f‸() {}",
        "function f(a, ‸) {}",
        "function f(a‸",
        "function f(a, ‸)",
        "def f(a, ‸",
        "composite c(type ‸)",
        "a‸ => 1",
        "x |> f as ‸",
        "x as a‸ |> f",
        "def ‸",
        "def f(a‸) = g",
        "def f(a: i‸) = g",
        "composite c(type $‸) { return 1; }",
        "import { a‸ } from 'm'",
        "try {} catch (e‸) {}",
        "for (const a‸ of b) {}",
    ];
    let sources = places.map(|it| format!("let known;\n{it}"));
    check(&Vec::from_iter(sources.iter().map(|it| (it.as_str(), ""))));
}

/// Each example, cut off at each character.
pub(in crate::ide) fn cut_examples() -> impl Iterator<Item = &'static str> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let paths = folder.map(|it| it.unwrap().path());
    paths.filter(|it| it.extension().is_some_and(|it| it == "pipe")).flat_map(|path| {
        let text: &str = std::fs::read_to_string(path).unwrap().leak();
        (0..=text.len()).filter_map(move |end| text.get(..end))
    })
}

#[test]
fn completion_and_signature_help_answer_in_every_cut_of_every_example() {
    for text in cut_examples() {
        let analysis = analyse(text);
        // Every offset of every cut is 1.5 million questions, and nearly all of them repeat.
        let from = if text.ends_with('\n') { 0 } else { text.len().saturating_sub(24) };
        for offset in (from..=text.len()).filter(|&it| text.is_char_boundary(it)) {
            if let Some(found) = completions(&analysis, offset) {
                assert!(found.typed.end == offset && !text[found.typed.range()].contains('\n'));
            }
            if let Some(signature::Help { signature, .. }) = signature::help(&analysis, offset) {
                assert!(signature.parameters.iter().all(|it| it.end < signature.label.len()));
            }
        }
    }
}

#[test]
fn of_very_many_names_the_best_matches_are_offered() {
    let declared: String = (0..300).map(|it| format!("let rate{it};")).collect();
    let found = |typed: &str| {
        let text = format!("{declared} let Tax, t, total; function f(near) {{ {typed}");
        completions(&analyse(&format!("{text} }}")), text.len()).unwrap()
    };
    let labels = |typed| Vec::from_iter(found(typed).items.into_iter().map(|it| it.label));
    assert!(found("").is_cut && found("total").is_cut);
    assert_eq!((labels("").len(), labels("")[0].as_str()), (100, "near"));
    assert_eq!(labels("t")[..4], ["t", "total", "Tax", "rate0"]);
    assert_eq!(labels("r299"), ["rate299"]);
    assert!(!completions(&analyse("let a; "), 7).unwrap().is_cut);
}

#[test]
fn nothing_may_be_added_where_a_capture_is_named() {
    let sources = ["x as t‸", "x\n  |> f as t‸\n", "x |> f(#) as t‸ |> g", "def f(a) = g as t‸"];
    for source in sources {
        let it = marked(&format!("let total;\n{source}"));
        for analysis in crate::testing::untyped_and_typed(&it.text) {
            let found = completions(&analysis, it.cursor).unwrap();
            assert!(
                found.is_closed && found.items.iter().all(|it| it.label != "total"),
                "{source}"
            );
        }
    }
}
