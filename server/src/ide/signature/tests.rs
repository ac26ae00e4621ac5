use super::*;
use crate::testing::{analyse, marked};

const DECLARED: &str = "function f(a, b = 1) {}
const one = x => x, many = (x, ...more) => x, number = 1;
class Base { constructor(p, q) {} }
class Derived extends Base {}
def d(n: int, m) -> str = g;
composite c(expression $e, attribute $a) { return $e.$a; }
";

/// Expects the label with its active parameter marked, and `+` for the note.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let shown = |source| {
        let source = marked(&format!("{DECLARED}{source}"));
        let Help { signature, active, note } = help(&analyse(&source.text), source.cursor)?;
        let mut label = signature.label;
        if let Some(span) = signature.parameters.get(active) {
            label.insert(span.end, '»');
            label.insert(span.start, '«');
        }
        Some(label + note.map_or("", |_| " +"))
    };
    let found = cases.iter().map(|&(it, expected)| (it, expected, shown(it).unwrap_or_default()));
    let wrong: Vec<_> = found.filter(|(_, expected, found)| expected != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn each_kind_of_declaration_has_a_signature() {
    check(&[
        ("f(‸)", "f(«a», b = 1)"),
        ("one(1‸)", "one(«x»)"),
        ("new Derived(1, ‸)", "class Derived(p, «q»)"),
        ("d(‸1, 2)", "def d(«n: int», m) -> str"),
        ("x |> c(#, ‸)", "composite c(expression $e, «attribute $a»)"),
    ]);
}

#[test]
fn the_active_parameter_follows_the_calls_own_commas() {
    check(&[
        ("f([1, 2‸], 3)", "f(«a», b = 1)"),
        ("f(one(1), 'a,‸')", "f(a, «b = 1»)"),
        ("f(1, one(‸))", "one(«x»)"),
        ("f(1, one(2)‸)", "f(a, «b = 1»)"),
        ("f(1, 2, ‸)", "f(a, b = 1)"),
        ("many(1, 2, 3, ‸)", "many(x, «...more»)"),
    ]);
}

#[test]
fn half_typed_calls_have_one() {
    check(&[
        ("f(‸", "f(«a», b = 1)"),
        ("f(1,  ‸", "f(a, «b = 1»)"),
        ("f(1, 2 + ‸", "f(a, «b = 1»)"),
        ("x |> f(#, ‸\n  |> g", "f(a, «b = 1»)"),
        ("function h() {\n  f(1, [‸\n}", "f(a, «b = 1»)"),
    ]);
}

#[test]
fn the_implicit_first_argument_counts() {
    check(&[
        ("def h(x) = f(‸", "f(a, «b = 1») +"),
        ("def h(x) = g | [g, f(‸)]", "f(a, «b = 1») +"),
        ("def h() = g | f(‸)", "f(a, «b = 1») +"),
        ("def h() = f(‸)", "f(«a», b = 1)"),
        ("def h(x) = f(‸, $$)", "f(«a», b = 1)"),
        ("def h(x) = g as y | f(y‸)", "f(«a», b = 1)"),
        ("def h(x) = g(f(‸))", "f(«a», b = 1)"),
    ]);
}

#[test]
fn there_is_none_outside_a_known_call() {
    let places =
        ["f‸()", "f()‸", "o.f(‸)", "g(‸)", "number(‸)", "(f => f(‸))", "f(() => { ‸ })", "f(g(‸))"];
    check(&places.map(|it| (it, "")));
}
