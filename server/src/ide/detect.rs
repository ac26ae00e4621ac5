//! Whether a JavaScript or TypeScript file needs Pipe's server rather than the editor's own.

use super::completion::is_in_prose;
use crate::{
    analysis::Analysis,
    syntax::{Kind, Node},
};

/// A lone topic does not count: it is as likely to be a half-typed private name.
pub fn uses_pipe(analysis: &Analysis) -> bool {
    let tree = &analysis.model().tree;
    let is_ours = |it: Node| match it.kind() {
        Kind::Pipeline | Kind::Def | Kind::Composite => true,
        _ => it.is_token("|>"),
    };
    let candidates = tree.root().descendants_where(|it| it.has_pipe_syntax() || it.is_unparsed());
    candidates.filter(|&it| is_ours(it)).any(|it| {
        let sign = it.token("|>").unwrap_or(it);
        !is_in_prose(tree, sign.span().start + 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{model::Dialect, testing::analyse_file};

    #[test]
    fn only_code_counts() {
        let ours = [
            "x |> f",
            "const a = x |>",
            "function f() {\n  return g(x |>\n}",
            "const a = [1\n  |>\nconst b = 2;",
            "`${x |> f}`",
            "def f(x) = g | h",
            "composite c(expression $a) { return $a; }",
        ];
        let plain = [
            "a | b > c",
            "'x |> f'",
            "const a = 'x |> f",
            "const a = `x |> f",
            "// x |> f",
            "/* x |> f",
            "/a|>/.test(b)",
            "class A { # }",
            "this.#",
            "def(x); composite = 1;",
            "f(?, 1",
        ];
        for file in ["a.js", "a.ts", "a.tsx"] {
            for source in ours.iter().chain(&plain) {
                let found = uses_pipe(&analyse_file(file, Dialect::Pipe, source));
                assert_eq!(found, ours.contains(source), "{file}: {source}");
            }
        }
        for source in ["<p>a |> b</p>", "<p a='|>' />"] {
            assert!(!uses_pipe(&analyse_file("a.jsx", Dialect::Pipe, source)), "{source}");
        }
    }
}
