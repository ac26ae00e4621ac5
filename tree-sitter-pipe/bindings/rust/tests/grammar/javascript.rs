//! Line endings, NUL and long runs of comments.

use std::time::{Duration, Instant};

use crate::{parse, shape};

const LINE_BREAKS: &[&str] =
    &["\n", "\r\n", "\r", "\u{2028}", "\u{2029}", " // c\n", "/*\r*/", "\n/* c */ ", "\n--> c\n"];

/// Compares the tree for each line break at `~` with the tree for `written` there.
fn assert_break_reads_as(written: &str, sources: &[&str]) {
    for source in sources {
        let expected = shape(&source.replace('~', written));
        for line_break in LINE_BREAKS {
            let broken = source.replace('~', line_break);
            let found = shape(&broken).replace(" (comment)", "").replace(" (html_comment)", "");
            assert_eq!(found, expected, "{broken:?}");
        }
    }
}

#[test]
fn a_line_break_ends_what_cannot_continue() {
    assert_break_reads_as(
        ";",
        &[
            "a~b",
            "a~in_x~in$~instanceof1",
            "a~++b",
            "a~.5",
            "a~!b",
            "a~as~b",
            "a++~(b)",
            "a = () => {}~[b]",
            "var a~(b)",
            "import 'a'~`b`",
            "return~(a)",
            "return~-1",
            "yield~[a]",
            "break~a",
            "continue~/a/",
            "async~function f() {}",
            "def~f(x)",
            "composite~f(x)",
            "using~a",
            "let~if (a) b",
            "class A { a~*b() {} async~c() {} get~*d() {} accessor~e~['f']~in }",
        ],
    );
}

#[test]
fn a_line_break_continues_everything_else() {
    assert_break_reads_as(
        " ",
        &[
            "a~(b)~[c]~`d`~.e~?.f",
            "a~+ b~- c~/ d~% e~!= f~in g~instanceof h",
            "a~? b~: c",
            "a~|> f~|> g",
            "let~a~= 1~, b",
            "await~a",
            "for (var a~of b);",
            "import a from 'a'~with {}",
            "export { a }~from 'a'",
            "class A { static~a; get~b() {} c~() {} static~{} static~*d() {} }",
            "def p(x)~= f~| g |~h",
        ],
    );
}

#[test]
fn nul_is_an_ordinary_character_in_text() {
    for source in
        ["'a~b'", "\"~\"", "`~${a}~`", "/~/", "// ~ a\nb", "a /* ~ */\nb", "<a b='~'>~</a>"]
    {
        assert_eq!(shape(&source.replace('~', "\0")), shape(source));
    }
}

#[test]
fn a_run_of_comments_is_read_in_linear_time() {
    let start = Instant::now();
    for (before, comment, after) in [("a\n", "// c\n", ".b"), ("def p(x) = f\n", "# c\n", "| g")] {
        let tree = parse(&format!("{before}{}{after}", comment.repeat(50_000)));
        assert_eq!(tree.root_node().child_count(), 1);
    }
    // Looking ahead from every comment takes minutes.
    assert!(start.elapsed() < Duration::from_secs(20));
}
