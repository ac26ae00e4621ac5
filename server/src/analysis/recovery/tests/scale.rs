//! Large texts: every error is found, and the work stays bounded where that cannot be.

use crate::{analysis::on_large_stack, testing::analyse};

fn lines_with_errors(text: &str) -> Vec<usize> {
    on_large_stack(|| {
        let analysis = analyse(text);
        analysis.diagnostics().iter().map(|it| analysis.lines().line_of(it.span.start)).collect()
    })
}

fn statements(count: usize, indentation: &str, broken: &str) -> String {
    let line = |number| match number % 50 {
        49 => format!("{indentation}{broken}\n"),
        _ => format!("{indentation}const a{number} = rows |> #.map(f) |> total(#, {number});\n"),
    };
    (0..count).map(line).collect()
}

#[test]
fn each_of_many_errors_is_found() {
    for broken in ["f(1 2);", "f(, 2);"] {
        let expected: Vec<_> = (0..40).map(|it| 50 * it + 50).collect();
        assert_eq!(lines_with_errors(&format!("\n{}", statements(2000, "", broken))), expected);
        let inside = format!("function main() {{\n{}}}\n", statements(2000, "  ", broken));
        assert_eq!(lines_with_errors(&inside), expected);
    }
}

#[test]
fn a_bracket_lost_at_the_top_is_reported_there() {
    let rest = statements(2000, "", "");
    assert_eq!(lines_with_errors(&format!("function f() {{\n  a();\n\n{rest}")), [1]);
    assert_eq!(lines_with_errors(&format!("f(`a);\n{rest}")), [0]);
}

#[test]
fn text_that_is_not_code_gets_an_answer() {
    let mut random = fastrand::Rng::with_seed(1);
    let words =
        ["a", "é", "(", ")", "{", "}", "`", "'", "|>", "#", "\n", "\n  ", ";", "<a>", "def"];
    let noise: String = (0..5000).map(|_| random.choice(words).unwrap()).collect();
    for text in [noise, "a b c d\n".repeat(2000), ") ".repeat(5000)] {
        assert!(!lines_with_errors(&text).is_empty());
    }
}
