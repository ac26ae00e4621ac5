//! Every accepted rename leaves a program's output alone, though the new names are chosen to collide.

use fastrand::Rng;

use super::EXAMPLES;
use crate::{
    ide::navigation::rename,
    lower::Form,
    model::Dialect,
    syntax::Kind,
    testing::{analyse_file, run_as},
    text::apply,
};

/// Each of `A` to `D` becomes a name from a small pool, so that they shadow each other.
const STATEMENTS: [&str; 10] = [
    "log(A as B |> # + C as D |> [B, D, A]);",
    "log(A as B |> B + 1 as B |> ({ B, z: C }));",
    "log(((A, z = B) => A * 2 + C + z)(7));",
    "{ const { A = 11 } = { B: 13 }; log(A, C); }",
    "log((function (A) { var B = 17; return A + B + C; })(19));",
    "{ def f(A) = add(B) as k | add(k, C) as j | [add(D), j]\nlog(f(23)); }",
    "for (const A of [29]) log(A |> (# + B as C |> C * D));",
    "log((A => pick({ a: 31, b: 37, c: 41, d: 43 }, B, A + C))(47));",
    "try { throw 53; } catch (A) { log(A, B); }",
    "log(A |> add(#, B) as C |> (D => D + C)(59));",
];

const TYPED_STATEMENTS: [&str; 8] = [
    "{ enum A { B = 67, z = B + 1 } log(A.z, A[67], C); }",
    "{ class K { constructor(public A: number, B = 71) { log(A, B, C); } } log(new K(73)); }",
    "namespace N { export const A = 79; } namespace N { log(A, B); } log(N.A);",
    "{ type A = number; log((B as A) |> # + C as D |> [D as A]); }",
    "{ interface T {} log(A as T |> # + B as C |> C * D); }",
    "{ function f(A: 1): A is 1; function f(B: typeof C) { return B + D; } log(f(83)); }",
    "{ def f<A>(B: A) -> A = add<A>(C) as k | k + D\nlog(f(89)); }",
    "log(A as B |> B + 1 as C |> ({ B, z: C }));",
];

fn generated(random: &mut Rng, statements: &[&str]) -> String {
    let mut program = "const a = 2, b = 3, c = 5, d = 61, add = (x, y) => x + y;
        composite pick(expression $o, attribute $f, expression $e) {
          const t = $e + a;
          return $o.$f + Math.abs(t);
        }\n"
    .to_owned();
    for _ in 0..3 {
        let mut statement = statements[random.usize(..statements.len())].to_owned();
        for hole in ['A', 'B', 'C', 'D'] {
            statement = statement.replace(hole, ["a", "b", "c", "d"][random.usize(..4)]);
        }
        program += &(statement + "\n");
    }
    program
}

/// How many renames were accepted, and how many refused.
fn try_renames(file: &str, program: &str, random: &mut Rng, tries: usize) -> (usize, usize) {
    let analyse = |text: &str| analyse_file(file, Dialect::Pipe, text);
    let run = |text: &str| run_as(&analyse(text), Form::Js);
    let analysis = analyse(program);
    let nodes = analysis.model().tree.root().descendants();
    let names: Vec<_> = nodes.filter(|it| it.is_variable() || it.is(Kind::TypeName)).collect();
    let output = |text: &str| run(&format!("globalThis.console = {{ log }};\n{text}"));
    let expected = output(program);
    let mut accepted = 0;
    for _ in 0..tries {
        let [old, new] = [(); 2].map(|()| names[random.usize(..names.len())]);
        if let Ok(edits) = rename(&analysis, old.span().start, new.text()) {
            let renamed = apply(program, &edits);
            assert_eq!(output(&renamed), expected, "{program}\nbecame\n{renamed}");
            accepted += 1;
        }
    }
    (accepted, tries - accepted)
}

#[test]
fn in_the_examples() {
    let mut random = Rng::with_seed(1);
    for example in EXAMPLES {
        let (accepted, refused) = try_renames("a.pipe", example, &mut random, 50);
        assert!(accepted > 0 && refused > 0, "{accepted} and {refused} in\n{example}");
    }
}

#[test]
fn in_generated_programs() {
    try_generated("a.pipe", &STATEMENTS);
}

#[test]
fn in_typed_programs() {
    try_generated("a.tpipe", &TYPED_STATEMENTS);
}

fn try_generated(file: &str, statements: &[&str]) {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..50 {
        let mut random = Rng::with_seed(seed);
        let program = generated(&mut random, statements);
        // Colliding names make some programs read a capture too early.
        if !analyse_file(file, Dialect::Pipe, &program).diagnostics().iter().any(|it| it.is_error())
        {
            let counts = try_renames(file, &program, &mut random, 20);
            (accepted, refused) = (accepted + counts.0, refused + counts.1);
        }
    }
    assert!(accepted > 100 && refused > 100, "{accepted} accepted, {refused} refused");
}
