use super::formatted;
use crate::{
    model::{Dialect, TopicToken},
    testing::{analyse_as, marked},
};

/// At a width of 30. A marked span is the range to format.
#[track_caller]
fn check_as(dialect: Dialect, source: &str, expected: &str) {
    let source = marked(source);
    let within = source.spans.first().copied();
    assert_eq!(formatted(&analyse_as(dialect, &source.text), within, 30), expected);
    if within.is_none() {
        assert_eq!(formatted(&analyse_as(dialect, expected), None, 30), expected, "not stable");
    }
}

#[track_caller]
fn check(source: &str, expected: &str) {
    check_as(Dialect::Pipe, source, expected);
}

#[track_caller]
fn unchanged(source: &str) {
    check(source, source);
}

#[test]
fn what_fits_gets_single_spaces() {
    check("let  y=x|>f   as  n|>g( n );", "let  y=x |> f as n |> g( n );");
    unchanged("const a = first |> second |> c");
    unchanged("x |> f; // a comment that runs past the width");
}

#[test]
fn a_long_line_gets_one_stage_a_line() {
    check("const a = first |> second |> cd", "const a = first\n  |> second\n  |> cd");
    check(
        "{\n\tfirst as n |> second(n) |> third;\n}",
        "{\n\tfirst as n\n\t\t|> second(n)\n\t\t|> third;\n}",
    );
    check("'漢字漢字漢字漢字漢字漢字' |> fn", "'漢字漢字漢字漢字漢字漢字'\n  |> fn");
}

#[test]
fn one_break_breaks_all() {
    check("x |> f |>\ng\n\n\n|> h", "x\n  |> f\n  |> g\n\n  |> h");
}

#[test]
fn prettiers_layout_stays() {
    unchanged("const a =\n  first\n  |> f\n  |> g;");
    unchanged("first // a\n// b\n|> f\n|> g;");
    unchanged("a = c\n    ? first\n      |> f\n    : b;");
    unchanged("{\n\t(first\n\t|> f).b;\n}");
    check("x |> f(#,\n  y\n  |> g)\n|> h", "x\n  |> f(#,\n    y\n    |> g)\n  |> h");
}

#[test]
fn what_prettier_never_writes_is_indented() {
    check("const a = x\n|> f\n|> g", "const a = x\n  |> f\n  |> g");
    check("f(x\n|> g)", "f(x\n  |> g)");
    check("x\n |> f\n |> g", "x\n  |> f\n  |> g");
    check("x\n|>f\n|>  g", "x\n  |> f\n  |> g");
    check("x\n|> f\n |> g", "x\n  |> f\n  |> g");
}

#[test]
fn an_inner_pipeline_breaks_only_if_it_must() {
    check("rows |> map(#, r => r |> f) |> g", "rows\n  |> map(#, r => r |> f)\n  |> g");
    check(
        "rows |> map(#, r => r |> first |> second)",
        "rows\n  |> map(#, r => r\n    |> first\n    |> second)",
    );
}

#[test]
fn a_stage_moves_whole_but_for_its_literals() {
    check(
        "x |> f(#, [\n  `a\n b`, 'c\\\n d',\n  <p>\n e\n</p>, /*\n*/\n])\n|> g",
        "x\n  |> f(#, [\n    `a\n b`, 'c\\\n d',\n    <p>\n e\n</p>, /*\n*/\n  ])\n  |> g",
    );
    unchanged("`${first|>second |> third |> fourth}`");
}

#[test]
fn a_def_keeps_the_side_of_its_bars() {
    check("def d(x) = f|g", "def d(x) = f | g");
    check("def d(x) = first | second | third", "def d(x) =\n    first |\n    second |\n    third");
    check("def d(x) = f\n| g | h if x else k", "def d(x) =\n    f\n    | g\n    | h if x else k");
    unchanged("def d(x) =\n    # why\n    f | g");
}

#[test]
fn comments_stay_with_their_stages() {
    check(
        "x |> // one\n// two\nf /* three */ |> /* four */ g",
        "x // one\n  // two\n  |> f /* three */\n  |> /* four */ g",
    );
    check(
        "x       // a\n|> long // b\n|> f;   // c",
        "x         // a\n  |> long // b\n  |> f;   // c",
    );
    check(
        "def d(x) =\nf|        # a\n g        # b\n",
        "def d(x) =\n    f |   # a\n    g     # b\n",
    );
}

#[test]
fn line_endings_and_the_byte_order_mark_are_kept() {
    check("\u{feff}x // a\r\n|> f |> g\r\n", "\u{feff}x // a\r\n  |> f\r\n  |> g\r\n");
}

#[test]
fn every_dialect_is_laid_out() {
    check_as(Dialect::Hack(TopicToken::Percent), "x|>f(%)\n|>% % 2", "x\n  |> f(%)\n  |> % % 2");
    check_as(Dialect::Minimal, "x|>f(?, 1)\n|>g", "x\n  |> f(?, 1)\n  |> g");
    check_as(Dialect::Fsharp, "x|>await|>y => y\n|>g", "x\n  |> await\n  |> y => y\n  |> g");
    check_as(Dialect::Smart, "x|>f|># + 1", "x |> f |> # + 1");
}

#[test]
fn only_a_syntax_error_stops_it() {
    unchanged("x|>f;\nlet = = 1;");
    unchanged("x|>f|>");
    check("x|>f()", "x |> f()");
}

#[test]
fn a_range_takes_the_pipelines_it_reaches_into() {
    check("a|>f;\n«b»|>f|>g;\nc|>f;", "a|>f;\nb |> f |> g;\nc|>f;");
}
