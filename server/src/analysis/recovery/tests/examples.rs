use expect_test::{Expect, expect};

use crate::{
    ide,
    lower::Form,
    model::Dialect,
    testing::{analyse, analyse_file, marked},
    text::Span,
};

/// The diagnostics of each source are on its marked spans; `expected` lists their wording.
#[track_caller]
fn check_in(file: &str, sources: &[&str], expected: Expect) {
    let mut listing = String::new();
    for source in sources {
        let marked = marked(source);
        let analysis = analyse_file(file, Dialect::Pipe, &marked.text);
        let spans: Vec<_> = analysis.diagnostics().iter().map(|it| it.span).collect();
        assert_eq!(spans, marked.spans, "{source}\n{:#?}", analysis.diagnostics());
        for diagnostic in analysis.diagnostics() {
            listing += &format!("{}: {}\n", diagnostic.code.name(), diagnostic.message);
        }
    }
    expected.assert_eq(&listing);
}

#[track_caller]
fn check(sources: &[&str], expected: Expect) {
    check_in("a.pipe", sources, expected);
}

#[test]
fn each_broken_statement_has_its_own_error() {
    check(
        &[
            "1 |> # +«;»\n2 |> # *«;»",
            "const a = { b «1» };\nconst c = [1 «2»];\nx |> «f()»;",
            "function f() {\n  a «b»;\n  g(«,» 1);\n  let c, «c»;\n  d = «*» 2;\n}",
            "f(«,» 1); a + 1 «=» 2; let b, «b»;",
            "const a = `a ${«}» b`;\nconst b = 1;\nconst c = `c`;",
            "if (a «b» c d) {\n  x |> «f()»;\n}",
        ],
        expect![[r#"
            syntax: Expected an expression after `+` but found `;`.
            syntax: Expected an expression after `*` but found `;`.
            syntax: Expected `,` or `}` but found `1`.
            syntax: Expected `,` or `]` but found `2`.
            topic-missing: This stage never uses its topic. Write `f(#)`, or just `f`.
            syntax: Unexpected `b`. Put an operator before it, or end the statement with `;`.
            syntax: Unexpected `,`.
            syntax: Identifier `c` has already been declared.
            syntax: Expected an expression after `=` but found `*`.
            syntax: Unexpected `,`.
            syntax: Unexpected `=`.
            syntax: Identifier `b` has already been declared.
            syntax: Expected an expression after `${` but found `}`.
            syntax: Expected `)` but found `b`.
            topic-missing: This stage never uses its topic. Write `f(#)`, or just `f`.
        "#]],
    );
}

#[test]
fn one_mistake_has_one_error() {
    check(
        &[
            "x |> f(«,» 1);",
            "composite p(expression $q) { return $q; }\np(1 - a / b «}»;",
            "x\n  |> f(1 «2»)\n  |> g(3 4);",
            "x + f(«#», #);",
            "x «as y»\n  #.map(f)\n  |> g;",
            "function f() { «await» a; await b; }",
            "class A { m() { this.«#p»; this.#p; } }",
            "const a = f(«,» 1);\nexport { a };",
        ],
        expect![[r#"
            syntax: Unexpected `,`.
            syntax: Unexpected `}`.
            syntax: Expected `,` or `)` but found `2`.
            topic-unbound: The topic `#` has a value only in a stage, as in `x |> f(#)`.
            syntax: `as` names a value for the later stages of a pipeline, and here there is no `|>`. Remove it, or declare a `const`.
            syntax: `await` is only allowed within async functions and at the top levels of modules. Either remove this `await` or add the `async` keyword to the enclosing function.
            syntax: Private field '#p' must be declared in an enclosing class.
            syntax: Unexpected `,`.
        "#]],
    );
}

#[test]
fn the_layout_shows_where_a_bracket_or_a_quote_is_lost() {
    check(
        &[
            "function f() {\n  if (a) {\n    b()«;»\n\n  c();\n  d();\n}\n\nx |> «f()»;",
            "function f() {\n  if (a«)»\n    b();\n    c();\n  }\n  d();\n}",
            "function f() {\n  a(); «}»\n  b();\n  return c;\n}",
            "function f() {\n  a(); «{»\n  b();\n  c();\n}\ng();",
            "run(() => {\n  a();\n  b();\n«}»;",
            "f(«`»a);\ng(1 «2»);\nh(`b`);",
        ],
        expect![[r#"
            syntax: Expected `}` after this.
            topic-missing: This stage never uses its topic. Write `f(#)`, or just `f`.
            syntax: Expected `{` after `)`.
            syntax: This `}` closes too much. Remove it, or add its `{`.
            syntax: This `{` is never closed. Add the `}`.
            syntax: Expected `)` after this.
            syntax: This template is never closed. Add the backtick.
            syntax: Expected `,` or `)` but found `2`.
        "#]],
    );
}

#[test]
fn a_remedy_is_code_that_works() {
    check(
        &[
            "x |> «.»trim();",
            "e |> «throw»;",
            "x |> await «.»json();",
            "x |> «f(1, // one\n  2)»;",
            "x = <a>«»></a>;",
            "x = <«a»>\n</b>;",
        ],
        expect![[r#"
            syntax: Nothing stands before `.`. Write the topic: `#.trim()`.
            syntax: `throw` needs a value. Write `throw #`.
            syntax: Nothing stands before `.`. Write the topic: `await #.json()`.
            topic-missing: This stage never uses its topic. Pass `#` as an argument.
            syntax: Unexpected token. Did you mean `{'>'}` or `&gt;`?
            syntax: This tag is closed by `</b>`. Give both the same name.
        "#]],
    );
}

#[test]
fn another_proposal_is_unsupported_and_no_mistake() {
    check_in(
        "a.js",
        &[
            "f(\n  «do» { 1 });",
            "x |>\n  «do» { # };",
            "x = async «do» { 1 };",
            "const o = { «@memo» total() {} };",
            "«@memo(1)» function f() {}",
            "export «Card» from './card.js';",
            "export «default» from './card.js';",
            "x = «#{» a: 1 };",
            "x = «module» { export const a = 1; };",
            "x = «match» (a) { when 1: 2; };",
            "function* f() { «function.sent»; }",
        ],
        expect![[r#"
            unsupported-syntax: `do` expressions are another proposal, which Pipe does not support. Write a conditional or a function.
            unsupported-syntax: `do` expressions are another proposal, which Pipe does not support. Write a conditional or a function.
            unsupported-syntax: `do` expressions are another proposal, which Pipe does not support. Write a conditional or a function.
            unsupported-syntax: A decorator outside a class is another proposal, which Pipe does not support. Call it as a function.
            unsupported-syntax: A decorator outside a class is another proposal, which Pipe does not support. Call it as a function.
            unsupported-syntax: `export Card from` is another proposal, which Pipe does not support. Write `export { default as Card } from`.
            unsupported-syntax: `export default from` is another proposal, which Pipe does not support. Write `export { default } from`.
            unsupported-syntax: A record, `#{…}`, is another proposal, which Pipe does not support. Write an object.
            unsupported-syntax: A `module` expression is another proposal, which Pipe does not support. Put the code in a file of its own.
            unsupported-syntax: Pattern matching is another proposal, which Pipe does not support. Write a `switch` or a conditional.
            unsupported-syntax: `function.sent` is another proposal, which Pipe does not support. Use the value of a `yield`.
        "#]],
    );
}

#[test]
fn types_in_javascript_are_one_mistake() {
    check_in(
        "a.js",
        &["class A { «private» x = 1 }", "class A { static «readonly» x; public m() {} }"],
        expect![[r#"
            unsupported-syntax: JavaScript has no types. For TypeScript, name the file `.ts`, or `.tsx` with JSX. Pipe does not read Flow.
            unsupported-syntax: JavaScript has no types. For TypeScript, name the file `.ts`, or `.tsx` with JSX. Pipe does not read Flow.
        "#]],
    );
    let valid = "class A { private; readonly = 1; static public() {} declare\n x }";
    assert_eq!(analyse_file("a.js", Dialect::Pipe, valid).diagnostics(), []);
    // One stray token is no reason to say nothing of the rest.
    assert_eq!(analyse("f(a!);\nx |> f();").diagnostics().len(), 2);
}

#[test]
fn a_comment_may_be_indented_after_the_last_stage_of_a_def() {
    for rest in ["", "\n", "\n  # two\nconst a = 1;"] {
        assert_eq!(analyse(&format!("def p(x) =\n  f |\n  g\n  # one{rest}")).diagnostics(), []);
    }
}

#[test]
fn a_statement_that_is_being_typed_hides_nothing_below() {
    let typed = "if (a[0] === 'b') {\n  send({ to: x |> f(#), tags: [1, `${c}`] });\n}";
    for end in 0..typed.len() {
        let analysis = analyse(&format!("{}\nfunction g() {{\n  let q, q;\n}}", &typed[..end]));
        let found = analysis.diagnostics();
        let is_seen = found.last().is_some_and(|it| it.message.contains("already been declared"));
        assert!(is_seen && found.len() <= 2, "{}\n{found:#?}", &typed[..end]);
    }
}

#[test]
fn a_broken_composite_is_not_blamed_again() {
    for source in [
        "composite p(expression $q) {\n  retrun $q;\n}\np(1);",
        "composite p(expression $q) { return $q; }\ncomposite on($op) { return $op(1); }\non(p);",
    ] {
        assert_eq!(analyse(source).diagnostics().len(), 1, "{source}");
    }
}

#[test]
fn features_see_past_a_lost_backtick() {
    let source = marked("f(`a);\nconst b = x ‸|> g();\n");
    let analysis = analyse(&source.text);
    assert!(ide::hover(&analysis, source.cursor, Form::Js).is_some());
    assert_eq!(ide::structure::symbols(&analysis).len(), 1);
    assert!(!ide::actions::actions(&analysis, Span::empty(source.cursor + 4)).is_empty());
}
