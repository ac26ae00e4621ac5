use std::path::Path;

use super::*;
use crate::{
    analysis::Analysis,
    lower::Form,
    model::{Dialect, FileType},
    testing::run_javascript,
};

fn analysed(name: &str, source: &str) -> Analysis {
    let options = Options::for_file(Dialect::Pipe, FileType::of(Path::new(name)));
    let analysis = Analysis::new(source.to_owned(), options);
    assert!(analysis.diagnostics().is_empty(), "{:#?}", analysis.diagnostics());
    analysis
}

fn erased_with(name: &str, source: &str, erasure: &Erasure) -> Erased {
    let analysis = analysed(name, source);
    analysis.erase(analysis.lower(Form::Js), erasure, Modules::ForNode).unwrap()
}

fn erased(name: &str, source: &str) -> String {
    erased_with(name, source, &Erasure::default()).lowered.text
}

fn run(source: &str) -> String {
    run_javascript(&erased("a.mts", source))
}

#[test]
fn javascript_is_not_reprinted() {
    assert_eq!(erased("a.js", "f( 'a' ,1000 )"), "f( 'a' ,1000 )");
}

#[test]
fn enums_and_parameter_properties_run() {
    let source = "enum Size { Small = 1, Large } const enum Word { Yes = 'y' }
        class Box { double = 2; constructor(readonly size: Size, private word = Word.Yes) {} }
        log(Size[2], new Box(Size.Large));";
    assert_eq!(run(source), r#""Large" {"size":2,"word":"y","double":2}"#);
}

#[test]
fn a_namespace_shares_the_variables_that_it_exports() {
    let source = "namespace Shop {
          export let count: number = 1, later: string
          export var { a, b: [c = 3] } = { a: 2, b: [] };
          export function add() { count++; ({ a } = { a: a * 2 }); return { count }; }
          export function own(count: number): typeof count { return count; }
        }
        Shop.count += 10;
        log(Shop.add(), Shop.count, Shop.a, Shop.c, Shop.own(0), 'later' in Shop);";
    assert_eq!(run(source), r#"{"count":12} 12 4 3 0 false"#);
}

#[test]
fn the_blocks_of_a_namespace_see_each_others_exports() {
    let source = "const x = 'outer', hidden = 'outer';
        namespace A { export const x = 1; const hidden = 0; export interface log {} }
        namespace A.B { export function y() { return x + 1; } }
        namespace A { export namespace B { log(x, y(), hidden); } }
        namespace C { log(x); }";
    assert_eq!(run(source), "1 2 \"outer\"\n\"outer\"");
}

#[test]
fn a_hidden_namespace_is_refused_where_it_is_needed() {
    let source = "namespace A { export let n = 1; function f(A: number) { return n; } }";
    let analysis = analysed("a.ts", source);
    let erased = analysis.erase(analysis.lower(Form::Js), &Erasure::default(), Modules::Kept);
    let error = erased.err().unwrap();
    assert!(source[error.span.start..].starts_with("n; }") && error.message.contains("`A.n`"));
}

#[test]
fn imports_of_types_go_unless_they_are_verbatim() {
    let source = "import { A } from 'a'; import type { B } from 'b'; let x: A | B;";
    assert_eq!(erased("a.ts", source), "let x;\nexport {};\n");
    let verbatim = Erasure { keeps_imports: true, ..Erasure::default() };
    let text = erased_with("a.ts", source, &verbatim).lowered.text;
    assert_eq!(text, "import { A } from \"a\";\nlet x;\n");
}

#[test]
fn jsx_new_syntax_and_comments_stay() {
    let source = "import React from 'react';\n/** Doc. */\nexport const a = /*#__PURE__*/ f<T>(<b>{c?.d}</b>);\n\
                  { using e = g; }\nclass H { static #i = 1n ** 2n; }";
    let text = erased("a.tsx", source);
    for kept in
        ["import React", "/** Doc. */", "__PURE__", "f(<b>{c?.d}</b>)", "using e", "#i = 1n **"]
    {
        assert!(text.contains(kept), "{kept} in {text}");
    }
}

#[test]
fn fields_are_defined_or_assigned() {
    let source = "class A { set x(v: number) { log('set'); } } class B extends A { x = 1; y?: 1 }
        log(Object.keys(new B()));";
    assert_eq!(run(source), r#"["x","y"]"#);
    let assigning = Erasure { assigns_fields: true, ..Erasure::default() };
    assert_eq!(
        run_javascript(&erased_with("a.mts", source, &assigning).lowered.text),
        "\"set\"\n[]"
    );
}

#[test]
fn legacy_decorators_need_no_package() {
    let source = "const note = (...all: any[]) => { log(all.length, all[1], typeof all[2]); };
        const twice = (_: any, __: string, it: any) => ({ value: () => it.value() * 2 });
        @note class A { @note field = 1; @twice method(@note x?: number) { return 2; } }
        log(new A().method());";
    let legacy =
        Erasure { has_legacy_decorators: true, has_decorator_metadata: true, ..Erasure::default() };
    assert_eq!(
        run_javascript(&erased_with("a.mts", source, &legacy).lowered.text),
        "3 \"field\" \"undefined\"\n3 \"method\" \"number\"\n1 undefined \"undefined\"\n4"
    );
}

#[test]
fn require_and_an_assigned_export_make_a_script() {
    let source = "#!/bin/x\nimport a = require('a'); import type { B } from 'b'; export = a as B;";
    for name in ["a.cts", "a.ts"] {
        let Erased { lowered, is_module } = erased_with(name, source, &Erasure::default());
        let expected =
            "#!/bin/x\n\"use strict\";\nconst a = require(\"a\");\nmodule.exports = a;\n";
        assert_eq!((lowered.text.as_str(), is_module), (expected, false));
    }
}

#[test]
fn the_imports_and_exports_of_a_cts_file_stay_live() {
    let source = "import whole, { n, self } from 'a'; import * as all from 'a';
        export let own: number = 1; export { n as 'm n' }; export * from 'b';
        export { n as again } from 'a';
        export default function () { own++; whole.n++; return [{ n }, self(), all.default === whole]; }";
    let host = "const exports = {}, a = { n: 1, self() { return typeof this; } };
        const require = (name) => name === 'a' ? a : { b: 5, own: 0 };";
    let text = erased("a.cts", source);
    let logged = run_javascript(&format!("{host}{text}log(exports.default(), exports);"));
    assert!(logged.ends_with(r#"{"own":2,"m n":2,"again":2,"b":5}"#), "{logged}");
    assert!(logged.starts_with(r#"[{"n":2},"undefined",true]"#), "{logged}");
}

#[test]
fn every_word_maps_to_its_own_place() {
    let source = "\u{feff}type T = '😀\u{2028}';\r\nnamespace N { export let n = first<T>('é😀' as T,   second); }\r\
                  import { third } from 'a'; export const x: T = third.fourth!(fifth);";
    for name in ["a.mts", "a.cts"] {
        let lowered = erased_with(name, source, &Erasure::default()).lowered;
        for word in ["first", "second", "fourth", "fifth"] {
            let origin = lowered.map.origin(lowered.text.find(word).unwrap());
            assert_eq!(Some(origin.offset), source.find(word), "{word} in {name}");
        }
    }
}
