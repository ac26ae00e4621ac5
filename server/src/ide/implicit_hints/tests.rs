use super::hints;
use crate::{
    model::{Dialect, TopicToken},
    testing::{analyse_as, marked},
    text::{Edit, Span, apply},
};

const TOTAL: &str =
    "composite total(expression $rows, attribute $field) { return $rows.$field; }\n";

/// Each hint stands between `‹` and `›`. A marked span is the range that is asked for.
#[track_caller]
fn check_as(dialect: Dialect, expected: &str) {
    let source = marked(&expected.split(['‹', '›']).step_by(2).collect::<String>());
    let within = source.spans.first().copied().unwrap_or(Span::new(0, source.text.len()));
    let mut edits = Vec::new();
    for hint in hints(&analyse_as(dialect, &source.text), within) {
        assert_eq!(hint.is_parameter_name, hint.label.ends_with(':'));
        edits.push(Edit::insert(hint.offset, format!("‹{}›", hint.label)));
    }
    assert_eq!(apply(&source.text, &edits), marked(expected).text);
}

#[track_caller]
fn check(expected: &str) {
    check_as(Dialect::Pipe, expected);
}

#[test]
fn a_tacit_stage_shows_its_call() {
    check("x |> f‹(#)› as y |> g(#, y |> a.b‹(#)›) |> new C‹(#)› |> # + 1;");
    check_as(Dialect::Smart, "x |> f‹(#)› |> g(#);");
}

#[test]
fn other_dialects_have_none() {
    for dialect in [Dialect::Minimal, Dialect::Fsharp, Dialect::Hack(TopicToken::Hash)] {
        check_as(dialect, "x |> f |> g(1);");
    }
}

#[test]
fn a_def_shows_where_its_topic_goes() {
    check("def d(a, b: int = 1) = f‹(a, b)› | g(‹$$, ›1) | h(‹$$›) | k‹($$)› | m(1, $$)");
    check("def d(a) = [f‹(a)›, g(‹$$, ›1)] | h‹($$)› if a else new C(‹$$, ›2)");
    check("def d({ a }, ...rest) = f‹({…}, ...rest)›");
    check("def d() = f(1) | g(‹$$, ›1) as n | h(n)");
    check("def d() = f‹()›");
}

#[test]
fn a_composite_names_its_written_arguments() {
    check(&format!("{TOTAL}log(total(‹$rows:›rows, ‹$field:›price, extra));"));
    check(&format!("{TOTAL}def d(a) = total(‹$$, ›‹$field:›price)"));
    check(&format!("{TOTAL}(total) => total(rows, price);"));
}

#[test]
fn only_the_range_is_answered() {
    check("x |> f |> «g‹(#)› |> h‹(#)›» |> k;\ny |> f;");
}

#[test]
fn half_typed_code_keeps_its_hints() {
    check("x |> f‹(#)› |> ");
    check("x |> f‹(#)› |> a.");
    check("def d(a) = f‹(a)› | g(‹$$, ›1, ");
    check(&format!("{TOTAL}x |> total(‹$rows:›#, "));
}
