use super::*;
use crate::testing::{analyse, marked};

fn outline(symbols: &[Symbol]) -> String {
    let entries = symbols.iter().map(|it| match it.children.as_slice() {
        [] => format!("{:?} {}", it.kind, it.name),
        children => format!("{:?} {} [{}]", it.kind, it.name, outline(children)),
    });
    entries.collect::<Vec<_>>().join(", ")
}

#[test]
fn symbols_nest_as_the_source_does() {
    for (source, expected) in [
        ("def f(x) = g as k | k + 1", "Def f [Capture k]"),
        ("composite c(expression $e) { const t = $e; return t; }", "Composite c [Constant t]"),
        ("let { a, b: [c] } = o, f = () => {};", "Variable a, Variable c, Function f"),
        (
            "class A { #x; constructor() {} get y() {} m() {} }",
            "Class A [Property #x, Constructor constructor, Property y, Method m]",
        ),
        ("export default () => {};", "Function default"),
        ("const a = x as k |> ", "Constant a [Capture k]"),
        ("import a from 'm'; f({ b: 1 }); x |> g;", ""),
    ] {
        assert_eq!(outline(&symbols(&analyse(source))), expected, "{source}");
    }
}

#[test]
fn a_search_ranks_names_and_leaves_out_locals() {
    let text =
        "let Sum, summary, checksum, setUpMap, other; function f() { let sum; } x as sum |> sum;";
    let query = Query::new("sum");
    let found = query.matches(&analyse(text));
    let ranks: Vec<_> = found.iter().map(|it| (it.symbol.name.as_str(), it.rank)).collect();
    assert_eq!(ranks, [("Sum", 0), ("summary", 1), ("checksum", 2), ("setUpMap", 3)]);
    assert!(query.may_match("let setUpMap;") && !query.may_match("set up map"));
}

#[test]
fn folds_cover_whole_lines() {
    use FoldKind::*;
    for (source, expected) in [
        ("x\n|> f\n|> g;\ny |> f;", &[(0, 2, Code)][..]),
        ("def f(x) =\n  g |\n  h\n\nf();", &[(0, 2, Code)]),
        ("if (a) {\n  b;\n} else {\n  c;\n}", &[(0, 1, Code), (2, 3, Code)]),
        ("// a\n// b\n\n/*\n*/\nc; // d\ne; // f", &[(0, 1, Comment), (3, 4, Comment)]),
        ("# a\n# b\nc;", &[(0, 1, Comment)]),
        ("import 'a';\nimport 'b';\nc;", &[(0, 1, Imports)]),
        ("// #region a\nb;\n// #endregion", &[(0, 2, Region)]),
        ("f(x\n|> g\n|> h, {\na,\n});", &[(0, 3, Code), (2, 3, Code)]),
        ("f({\n});", &[]),
    ] {
        let found = folds(&analyse(source));
        let found: Vec<_> = found.iter().map(|it| (it.first_line, it.last_line, it.kind)).collect();
        assert_eq!(found, expected, "{source}");
    }
}

#[test]
fn a_selection_grows_through_the_pipeline_so_far() {
    for source in ["«««x |> ««f«(«a‸», #)»» as k»» |> g»;»", "«a; «/* ‸b */» c;»", "«‸»"]
    {
        let it = marked(source);
        assert_eq!(selection_ranges(&analyse(&it.text), it.cursor), it.spans, "{source}");
    }
}
