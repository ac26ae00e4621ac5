use crate::{
    ide::navigation::{Reach, definition, reach, references, rename},
    model::Dialect,
    testing::{analyse_file, marked},
    text::apply,
};

fn renamed(source: &str, new: &str) -> Result<String, String> {
    let it = marked(source);
    let analysis = analyse_file("a.ts", Dialect::Pipe, &it.text);
    rename(&analysis, it.cursor, new).map(|edits| apply(&it.text, &edits))
}

#[test]
fn references_keep_types_apart_from_values() {
    let sources = [
        "type «‸A» = 1; const A = 1; let b: «A» | typeof A = A as «A»;",
        "type A = 1; const «‸A» = 1; let b: A | typeof «A» = «A» as A;",
        "class «‸A» {} interface «A» {} namespace «A» {} let a: «A» = new «A»;",
        "import { «‸A» } from 'm'; let a: «A».B = «A»;",
        "type «‸A» = 1; const «A» = 1; export { «A» };",
        "function «‸f»(a: 1): 1; function «f»(a) {} «f»(1);",
        "let a; function f(«‸a»): «a» is typeof «a» {} type F = (a) => a is 1;",
        "type T = 1; def f<«‸T»>(x: «T»[]) -> «T» = g<«T»>",
        "type U = 1; type A<T> = T extends (infer «‸U»)[] ? «U» : U;",
        "type A = { [«‸K» in B as `a${«K»}`]: B[«K»] };",
        "let A; enum E { «‸A», B = «A» } enum E { C = «A» } E.«A»; let e: E.«A» = A;",
        "let «‸a»; namespace N { export const a = 1; } namespace N { a; } namespace M { «a»; }",
        "namespace A.B { export type «T» = 1; } namespace A { let t: B.«‸T»; } let u: A.B.«T»;",
        "namespace «‸N» { export type T = 1; } function f<N>(a: «N».T, b: N) {}",
        "type T = 1; function f<«‸T»>(a: «T»): «T» { let b: «T» = a |> ",
        "let a; function f(«‸a»: T): T { «a» |> ",
    ];
    let wrong = sources.into_iter().filter(|source| {
        let it = marked(source);
        references(&analyse_file("a.ts", Dialect::Pipe, &it.text), it.cursor, true) != it.spans
    });
    assert_eq!(wrong.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_type_is_defined_by_its_own_declaration() {
    let it = marked("const A = 1; type «A» = 1; let a: ‸A; export { A };");
    let analysis = analyse_file("a.ts", Dialect::Pipe, &it.text);
    assert_eq!(definition(&analysis, it.cursor), Some(it.spans[0]));
}

#[test]
fn a_rename_keeps_outside_names() {
    for (source, expected) in [
        ("import { type ‸A } from 'm'; let a: A;", "import { type A as B } from 'm'; let a: B;"),
        ("type ‸A = 1; export type { A };", "type B = 1; export type { B as A };"),
        ("type ‸A = 1; let A; export { A };", "type B = 1; let B; export { B as A };"),
        ("type ‸A = 1; let B; x as A |> f;", "type B = 1; let B; x as B |> f;"),
        ("enum ‸A { X } let a: A.X = A.X;", "enum B { X } let a: B.X = B.X;"),
        ("declare function f(‸A): typeof A;", "declare function f(B): typeof B;"),
    ] {
        assert_eq!(renamed(source, "B").as_deref(), Ok(expected));
    }
}

#[test]
fn a_rename_that_cannot_be_complete_is_refused() {
    for (source, new, cause) in [
        ("x as ‸k |> [k]", "K", "would assert a type"),
        ("x as ‸k |> [k]", "string", "would assert a type"),
        ("type ‸A = 1; x as A |> f;", "id", "would become a capture"),
        ("type ‸A = 1;", "number", "own types"),
        ("interface ‸A {} interface B {}", "B", "declared twice"),
        ("type ‸A = 1; type F<B> = A;", "B", "would refer to"),
        ("type ‸A = 1; let d: Date;", "Date", "would refer to"),
        ("type ‸A = 1; let B; export { B };", "B", "would"),
        ("export interface ‸A {}", "B", "is exported"),
        ("export enum ‸A {}", "B", "is exported"),
        ("class A { constructor(private ‸a) {} }", "b", "property of its class"),
        ("enum E { ‸A }", "B", "member of an enum"),
        ("namespace N { export const ‸a = 1; }", "b", "member of an enum or a namespace"),
        ("declare const ‸a: 1;", "b", "only declared here"),
        ("interface A<‸T> {} interface A<T> {}", "U", "must have the same name"),
        ("let ‸a; enum E { b } enum E { c = a }", "b", "would refer to"),
    ] {
        let result = renamed(source, new);
        assert!(result.as_ref().is_err_and(|it| it.contains(cause)), "{source}: {result:?}");
    }
}

#[test]
fn typescript_is_asked_about_names_that_are_properties() {
    for (source, expected) in [
        ("class A { constructor(readonly ‸a: 1) {} }", Reach::Project),
        ("enum E { ‸A }", Reach::Project),
        ("export type ‸A = 1;", Reach::Project),
        ("export type A<‸T> = T;", Reach::File),
    ] {
        let it = marked(source);
        assert_eq!(reach(&analyse_file("a.ts", Dialect::Pipe, &it.text), it.cursor), expected);
    }
}
