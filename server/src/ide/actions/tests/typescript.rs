use super::super::{actions, migrate};
use crate::{
    model::{Dialect, TopicToken},
    testing::{analyse_file, marked},
    text::{Span, apply},
};

const HACK: Dialect = Dialect::Hack(TopicToken::Percent);

/// Each source, with what the action whose title has `title` makes of it; `""` for no offer.
#[track_caller]
fn check(dialect: Dialect, title: &str, cases: &[(&str, &str)]) {
    let changed = |source| {
        let it = marked(source);
        let analysis = analyse_file("a.ts", dialect, &it.text);
        let found = actions(&analysis, it.spans.first().copied().unwrap_or(Span::empty(it.cursor)));
        let action = found.iter().find(|it| it.title.contains(title));
        action.map(|action| apply(&it.text, &action.edits)).unwrap_or_default()
    };
    let found = cases.iter().map(|&(source, expected)| (source, expected, changed(source)));
    let wrong: Vec<_> = found.filter(|(_, expected, found)| expected != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn calls_take_their_types_into_a_pipeline() {
    check(
        Dialect::Pipe,
        "to a pipeline",
        &[
            ("‸g<A>(f<B>(x()))", "x() |> f<B> |> g<A>"),
            ("new Set<T>(‸f(x) as T[]) satisfies U", "x |> f as T[] |> new Set<T> satisfies U"),
            ("‸g(f(x)!)", "x |> f(#)! |> g"),
            ("‸g(f(x) as id)", "x |> (f(#) as id) |> g"),
            ("‸f(x as id)", "(x as id) |> f"),
            ("‸f(c ? a : b as /* c */ id)", "(c ? a : b as /* c */ id) |> f"),
            ("‸f(x as string)", "x as string |> f"),
            ("‸f(x) as id", "x |> f as id"),
            ("(‸f(x) as A) | 1", "(x |> f as A) | 1"),
            ("‸f<T>(x) | 1", "(x |> f<T>) | 1"),
            ("‸f(x) as id as k |> [k]", "(x |> f as id) as k |> [k]"),
        ],
    );
    check(
        Dialect::Pipe,
        "method chain",
        &[
            ("xs.‸map<T>().at(0)!.trim()", "xs |> #.map<T>() |> #.at(0)! |> #.trim()"),
            ("xs?.‸a().b().c<T>", ""),
        ],
    );
    check(HACK, "to a pipeline", &[("‸g(f<T>(x) as id)", "x |> f<T>(%) as id |> g(%)")]);
    check(Dialect::Smart, "to a pipeline", &[("‸g(f<T>(x))", "x |> f<T>(#) |> g")]);
    for dialect in [Dialect::Minimal, Dialect::Fsharp] {
        check(dialect, "to a pipeline", &[("‸g(f<T>(x)) as U", "(x |> f<T> |> g) as U")]);
    }
}

#[test]
fn a_pipeline_takes_its_types_into_calls() {
    check(
        Dialect::Pipe,
        "to nested calls",
        &[
            ("x ‸|> f<A> as B |> new Set<C> satisfies D", "new Set<C>(f<A>(x) as B) satisfies D"),
            ("(x as id) ‸|> f", "f(x as id)"),
            ("x ‸|> f as T |> # | 1", "(f(x) as T) | 1"),
            ("x ‸|> f as T |> # < 1", "(f(x) as T) < 1"),
            ("x ‸|> f as T |> #!.a", "(f(x) as T)!.a"),
            ("c ? a : (x ‸|> f as id) |> g", "c ? a : (f(x) as id) |> g"),
            ("f(x) ‸|> g<typeof #>(1)", ""),
            ("let a, c; 1 ‸|> [a < #, c > (a)]", ""),
        ],
    );
    check(Dialect::Minimal, "to nested calls", &[("x ‸|> f<T> |> g as G", "(g as G)(f<T>(x))")]);
}

#[test]
fn a_stage_changes_style_under_its_assertion() {
    check(Dialect::Pipe, "topical", &[("x |> ‸f<A> as B", "x |> f<A>(#) as B")]);
    check(Dialect::Pipe, "tacit", &[("x |> ‸f<A>(#) as B", "x |> f<A> as B")]);
    check(Dialect::Smart, "tacit", &[("x |> ‸f(#) as B", ""), ("x |> ‸f<A>(#)", "")]);
    check(Dialect::Pipe, "Capture", &[("x |> ‸f as B |> g", "x |> f as B as value |> g")]);
}

#[test]
fn extracted_stages_keep_their_types() {
    check(
        Dialect::Pipe,
        "Extract",
        &[
            (
                "x |> «f as A |> g<B> |> [#] as const»",
                "def extracted(input) = (f($$) as A) | g<B> | ([$$] as const);\nx |> extracted",
            ),
            (
                "function h<T>(x) { return x |> «f<T>»; }",
                "function h<T>(x) { def extracted(input) = f<T>;\nreturn x |> extracted; }",
            ),
            ("<T>(x) => x |> «f<T>»", ""),
        ],
    );
}

#[test]
fn fixes_see_through_types() {
    check(Dialect::Pipe, "as the first", &[("x |> ‸f<A>(1) as B", "x |> f<A>(#, 1) as B")]);
    check(HACK, "Call it", &[("x |> ‸f<A> as B", "x |> f<A>(%) as B")]);
    check(Dialect::Pipe, "Remove the capture", &[("x as id as ‸k |> f", "x as (id) |> f")]);
    check(Dialect::Pipe, "Remove the `|>`", &[("x |> f as k ‸|>;", "x |> f;")]);
    check(
        Dialect::Pipe,
        "`async`",
        &[(
            "class A { private static m() { x |> ‸await #; } }",
            "class A { private static async m() { x |> await #; } }",
        )],
    );
}

#[test]
fn a_migration_keeps_assertions_and_annotations() {
    for (from, to, source, expected) in [
        (
            HACK,
            Dialect::Pipe,
            "x as a |> % as b |> % as C |> % as d",
            "(x as a) |> (# as b) |> # as C |> # as d",
        ),
        (Dialect::Smart, HACK, "x as a |> f |> # as b |> g", "x as a |> f(%) |> % as b |> g(%)"),
        (Dialect::Minimal, Dialect::Pipe, "x |> f<T> |> g as G", "x |> f<T> |> (g as G)(#)"),
        (Dialect::Minimal, HACK, "x |> f<T>", "x |> f<T>(%)"),
        (Dialect::Fsharp, Dialect::Pipe, "x |> y => y as id |> f", "x |> (# as id) |> f"),
        (Dialect::Fsharp, HACK, "x |> (y: T) => y", "x |> ((y: T) => y)(%)"),
        (Dialect::Fsharp, HACK, "x |> (y): T => y", "x |> ((y): T => y)(%)"),
        (Dialect::Fsharp, HACK, "x |> y => z as typeof y", "x |> (y => z as typeof y)(%)"),
    ] {
        let analysis = analyse_file("a.ts", from, source);
        assert_eq!(apply(source, &migrate(&analysis, to).unwrap()), expected);
    }
}
