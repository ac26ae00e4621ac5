//! The features that only read, on typed code.

use super::{completion, format, hover, implicit_hints, signature, structure};
use crate::{
    analysis::Analysis,
    lower::Form,
    model::Dialect,
    testing::{analyse_file, marked},
    text::{Span, apply},
};

#[track_caller]
fn check(cases: &[(&str, &str)], answer: impl Fn(&Analysis, usize) -> String) {
    let mut wrong = Vec::new();
    for name in ["a.ts", "a.tpipe"] {
        for (source, expected) in cases {
            let it = marked(source);
            let found = answer(&analyse_file(name, Dialect::Pipe, &it.text), it.cursor);
            wrong.extend((found != *expected).then(|| format!("{name}: {source} gave {found}")));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn whole(analysis: &Analysis) -> Span {
    Span::new(0, analysis.text().len())
}

#[test]
fn completion_offers_types_or_values() {
    let (types, values) = ("C I T id", "C v");
    let cases = [
        ("v as ‸", types),
        ("v as I‸;", types),
        ("v as ‸ |> v", "C I T"),
        ("v as k‸ |> v", ""),
        ("v as n‸ |> v", ""),
        ("v\n  |> v as n‸\n", ""),
        ("v |> v(#) as n‸\nlet w;", ""),
        ("v as i‸\n", ""),
        ("v as n‸;", "never null number"),
        ("v |> v(# as n‸)", "never null number"),
        ("v |> v satisfies ‸", types),
        ("v |> v<‸>", types),
        ("v |> new C<I, ‸>(#)", types),
        ("v as C<‸", types),
        ("v as I | ‸;", types),
        ("(a: ‸) => 1", types),
        ("(function <U>(a: U): ‸ {})", "U C I T id"),
        ("(function (a: ‸", types),
        ("(class extends C implements ‸ {})", types),
        ("(class { a: ‸ = 1 })", types),
        ("v as { a: ‸ }", types),
        ("v as { ‸ }", ""),
        ("v as 1 | typeof ‸", "C T v"),
        ("v < ‸", values),
        ("v as I |> ‸", "# C v"),
        ("v as I as k |> v<I>(‸", "# k C v"),
        ("((a: I, ‸b: I) => 1)", ""),
        ("enum ‸", ""),
        ("interface ‸", ""),
        ("type J<‸> = 1", ""),
    ];
    let prelude = "import type { T } from 'm'; interface I {} type id = 1; class C {} let v;\n";
    let sources = cases.map(|(source, _)| format!("{prelude}{source}"));
    let cases: Vec<_> = sources.iter().zip(cases).map(|(it, (_, names))| (&**it, names)).collect();
    check(&cases, |analysis, offset| {
        let items = completion::completions(analysis, offset).into_iter().flat_map(|it| it.items);
        items.map(|it| it.label).collect::<Vec<_>>().join(" ")
    });
}

#[test]
fn signatures_have_their_types() {
    let cases = [
        ("function f<T>(this: A, a: T, b?: 1): T {} f<1, 2>(1, ‸", "f<T>(a: T, b?: 1): T at 1"),
        ("function f(a): 1; function f(a, b): 2; function f() {} f(1, ‸)", "f(a, b): 2 at 1"),
        ("declare function f(...a: A[]): void; f(1, ‸)", "f(...a: A[]): void at 0"),
        ("let f: (a: A) => B; f!(‸)", "f(a: A): B at 0"),
        ("def f<T>(a: T, b) -> T = g\ndef h(x) = f(‸) as A", "def f<T>(a: T, b) -> T at 1"),
        (
            "class A<T> { constructor(private a: T) {} } class B extends A<1> {} new B(‸)",
            "class B(private a: T) at 0",
        ),
    ];
    check(&cases, |analysis, offset| {
        let help = signature::help(analysis, offset);
        help.map(|it| format!("{} at {}", it.signature.label, it.active)).unwrap_or_default()
    });
}

#[test]
fn hover_and_hints_show_the_call_under_an_assertion() {
    check(
        &[("x |> ‸f<A> as B", "f<A>(x) as B"), ("x |> f<‸A> as B", "")],
        |analysis, offset| {
            let text =
                hover(analysis, offset, Form::Nested).map(|it| it.markdown).unwrap_or_default();
            text.split("```typescript\n").skip(1).filter_map(|it| it.lines().next()).collect()
        },
    );
    check(&[("x |> f<A> as B |> new C<D>", "x |> f<A>(#) as B |> new C<D>(#)")], |analysis, _| {
        let hints = implicit_hints::hints(analysis, whole(analysis)).into_iter();
        let edits = hints.map(|it| crate::text::Edit::insert(it.offset, it.label));
        apply(analysis.text(), &edits.collect::<Vec<_>>())
    });
}

#[test]
fn the_outline_and_the_folds_have_typescripts_declarations() {
    fn outline(symbols: &[structure::Symbol]) -> String {
        let entry = |it: &structure::Symbol| {
            format!("{:?} {}({})", it.kind, it.name, outline(&it.children)).replace("()", "")
        };
        symbols.iter().map(entry).collect::<Vec<_>>().join(", ")
    }
    let cases = [
        ("interface I { a: { b: 1 }; m(): 1; [k: K]: 1 }", "Interface I(Property a, Method m)"),
        ("namespace N { export enum E { A } }", "Namespace N(Enum E(EnumMember A))"),
        ("declare module 'm' { function f(): 1 }", "Namespace 'm'(Function f)"),
        ("type A = 1; const f = (() => 1) as F;", "TypeAlias A, Function f"),
        ("abstract class A { abstract m(): 1 }", "Class A(Method m)"),
    ];
    check(&cases, |analysis, _| outline(&structure::symbols(analysis)));
    let source = "type A =\n | 1\n | 2;\ninterface I<\n T\n> {\n a: 1\n}";
    check(&[(source, "0-2 3-4 5-6 ")], |analysis, _| {
        let folds = structure::folds(analysis).into_iter();
        folds.map(|it| format!("{}-{} ", it.first_line, it.last_line)).collect()
    });
}

#[test]
fn the_formatter_leaves_types_as_they_are() {
    let cases = [
        ("x  as  A|>f<B,C>  as  k|>[k]", "x  as  A\n  |> f<B,C> as k\n  |> [k]"),
        ("def f<T>(x: A|B) -> T = g<T>|h", "def f<T>(x: A|B) -> T =\n  g<T> |\n  h"),
    ];
    check(&cases, |analysis, _| {
        let layout = format::Layout { width: 20, indent: "  ".into(), tab_width: 4 };
        apply(analysis.text(), &format::format(analysis, whole(analysis), &layout))
    });
}
