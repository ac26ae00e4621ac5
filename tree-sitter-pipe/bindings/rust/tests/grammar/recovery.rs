//! Half-typed code damages only its own statement.

use crate::{parse, shape};

const HALF_TYPED: &[&str] = &[
    "x |> #.",
    "x |> #?.",
    "x |> #.rows.",
    "x |> f(",
    "x |> f(#, ",
    "x |> f(g(#",
    "x |>",
    "const y = x\n  |> f\n  |> #.",
    "def p(x) = f | $$.",
    "def p(x) = f |",
    "def p(x) = f(",
];

const STATEMENTS: &[&str] = &[
    "const a = 1;",
    "const { a } = b;",
    "let a;",
    "var a;",
    "function g(a) { return `${a}}`; }",
    "async function* g() {}",
    "class A extends B { m() {} }",
    "def q(x) = f;",
    "composite c(expression $e) { return $e; }",
    "export const a = 1;",
    "import a from 'a';",
    "import * as a from 'a';",
    "if (a) { b; }",
    "for (const a of b) c(a);",
    "while (a) {}",
    "do {} while (a);",
    "switch (a) {}",
    "try {} finally {}",
    "return a;",
];

#[track_caller]
fn assert_intact(source: &str, statement: &str) {
    assert!(shape(source).contains("(unfinished)"), "{source:?} seems finished");
    let start = source.rfind(statement).unwrap();
    let range = start..start + statement.len();
    let tree = parse(source);
    let node = tree.root_node().named_descendant_for_byte_range(range.start, range.end).unwrap();
    assert_eq!(node.byte_range(), range, "{source:?}");
    assert_eq!(format!("(program {})", node.to_sexp()), shape(statement), "{source:?}");
}

#[test]
fn the_next_statement_is_intact() {
    for half in HALF_TYPED {
        for statement in STATEMENTS {
            for gap in ["\n", "\r\n\r\n  ", " // note\n/* note */\n", "; "] {
                let both = format!("{half}{gap}{statement}");
                assert_intact(&both, statement);
                assert_intact(&format!("function outer() {{\n{both}\n}}"), statement);
            }
        }
    }
}

#[test]
fn a_closing_bracket_or_the_end_stops_it() {
    for half in HALF_TYPED {
        assert_intact(&format!("before();\n{half}"), "before();");
        assert_intact(&format!("function outer() {{ {half} }}\nafter();"), "after();");
        assert_intact(&format!("run(() => {{ {half} }});\nafter();"), "after();");
    }
}

#[test]
fn later_stages_are_intact() {
    for half in ["#.", "f(", "f(#, ", ""] {
        let source = format!("x\n  |> {half}\n  |> last(#);");
        assert!(shape(&source).contains("(unfinished)"), "{source:?}");
        let tree = parse(&source);
        let pipeline = tree.root_node().child(0).unwrap().child(0).unwrap();
        let last = pipeline.child_by_field_name("right").unwrap();
        assert_eq!(&source[last.byte_range()], "last(#)");
    }
}

#[test]
fn valid_javascript_is_never_unfinished() {
    for source in [
        "a.\nconst\nb",
        "a.\nconst [b] = c",
        "a.\nif (x)",
        "a.\nif (')') in b",
        "a.\nif (/ ) b/)",
        "a.\nreturn;",
        "a.\nfunction * b(c)",
        "for (a.\nlet of b);",
        "class A extends mix.\nwith (B) {}",
        "f(\nfunction(){})",
        "f(\nfunction g() { /} a/ }\n)",
        "f(\nfunction g() { return <a>:) b</a> }, c)",
        "f(\nclass A {}\ninstanceof B)",
        "f(\nlet [0], \nimport ('a'), \ndef\n)",
    ] {
        assert!(!shape(source).contains("unfinished"), "{source:?}");
    }
}
