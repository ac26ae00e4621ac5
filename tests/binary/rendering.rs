//! Diagnostics in the terminal.

use expect_test::{Expect, expect};

use crate::support::Project;

/// Compares the layout only. The wording has its own tests.
#[track_caller]
fn renders(text: impl AsRef<[u8]>, expected: Expect) {
    let project = Project::new(&[]);
    project.write("a.pipe", text);
    let output = project.pipe_lsp(&["check"]).run().exits(1).stdout;
    let lines = output.lines().map(|line| match line.split_once(": ") {
        Some((title, _)) if title.starts_with("error") || title == "note" => format!("{title}\n"),
        _ => format!("{line}\n"),
    });
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn the_place_is_underlined_whatever_the_line_ending() {
    renders(
        "0;\r'漢字' |> f();\r\n\tx |> 3;\n",
        expect![[r#"
        error[topic-missing]
         --> a.pipe:2:9
          |
        2 | '漢字' |> f();
          |           ^^^

        error[topic-missing]
         --> a.pipe:3:7
          |
        3 |     x |> 3;
          |          ^

        Checked 1 file: 2 errors.
    "#]],
    );
}

#[test]
fn related_places_follow() {
    renders(
        "let a;\nf();\nlet a;\n",
        expect![[r#"
        error[syntax]
         --> a.pipe:3:5
          |
        3 | let a;
          |     ^
        note
         --> a.pipe:1:5
          |
        1 | let a;
          |     ^

        Checked 1 file: 1 error.
    "#]],
    );
}

#[test]
fn a_long_line_is_cut_around_the_place() {
    let filler = "é".repeat(500_000);
    renders(
        format!("'{filler}' |> f(); '{filler}';\n"),
        expect![[r#"
        error[topic-missing]
         --> a.pipe:1:500007
          |
        1 | …ééééééééééééééééééééééééééééééééééé' |> f(); 'éééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééé…
          |                                          ^^^

        Checked 1 file: 1 error.
    "#]],
    );
}

#[test]
fn a_tall_place_is_cut_short() {
    renders(
        format!("x |> f(\n{});\n", "  1,\n".repeat(50)),
        expect![[r#"
        error[topic-missing]
         --> a.pipe:1:6
          |
        1 |   x |> f(
          |  ______^
        2 | |   1,
        3 | |   1,
        4 | |   1,
        5 | |   1,
        6 | |   1,
          | |____^ and so on, to line 52

        Checked 1 file: 1 error.
    "#]],
    );
}

#[test]
fn control_characters_never_reach_the_terminal() {
    renders(
        "\u{feff}'\x1b[2J\x07\u{9b}\u{202e}' |> f();\n",
        expect![[r#"
        error[topic-missing]
         --> a.pipe:1:14
          |
        1 | '␛[2J␇��' |> f();
          |              ^^^

        Checked 1 file: 1 error.
    "#]],
    );
}

#[test]
fn the_last_line_needs_no_ending() {
    renders(
        "x |> f(#",
        expect![[r#"
            error[syntax]
             --> a.pipe:1:7
              |
            1 | x |> f(#
              |       ^

            Checked 1 file: 1 error.
        "#]],
    );
}

#[test]
fn undecodable_files_are_shown_as_far_as_they_can_be() {
    renders(
        b"a;\n'caf\xe9';\n",
        expect![[r#"
        error[encoding]
         --> a.pipe:2:5
          |
        2 | 'caf�';
          |     ^

        Checked 1 file: 1 error.
    "#]],
    );
    renders(
        b"\xff\xfe\0\0",
        expect![[r#"
            error[encoding]
             --> a.pipe:1:1
              |
            1 | �
              | ^

            Checked 1 file: 1 error.
        "#]],
    );
}
