//! Whatever is typed, nothing panics, and what passes `check` lowers to JavaScript that does too.

use fastrand::Rng;

use crate::{
    ide,
    lower::{self, Form, Probe},
    model::{Dialect, TopicToken},
    testing::analyse_file,
    text::{Span, line_breaks},
};

const SEEDS: [&str; 6] = [
    "const a = x |> f(#, 1) as k |> new C |> `${#}` + k;\nfor (let i = 0; i |> g(await #, () => #); i++) continue",
    "# note\nexport async def p({ a } = {}, b: list[int] = 1, ...c) -> str = f | g(1) as k | # why\n [h, k] | $$ if k else i(2)",
    "composite m(expression<number> $e, attribute $a = k, operator $o = n) { const v = $e; return $o(v.$a + 1); }\ncomposite n(expression $e) { return function () { return [$e, z]; }; }\nz => m(this.z |> n)",
    "x |> y => y + 1 |> await |> f(?, 1) ? a |> b : c |> d",
    "class A { f = 1 |> (() => %); static { do { 2 |> throw % } while (0) } m(a = <b c={3 |> [%]} />) {} }",
    "a::b |> do { 1 } |> ^^ ^ 2",
];

const TYPED_SEEDS: [&str; 4] = [
    "const a: A<B> = x! |> f<T> as K as k |> new C<D> |> (# satisfies { a?: 1 })[k];\nenum E { A = 1 |> g, B }",
    "export async def p<T>({ a }: O = {}, b?: list[int], ...c: T[]) -> T | None = f as T | g(1) as k | $$ if k else i<1>(2)",
    "composite m(expression $e) { const v: typeof $e = $e!; return <T,>(t: T) => v < t; }\nnamespace N { export let z = m(1 |> n as n) }",
    "abstract class A<in T> extends B<T> { private f?: 1 = 1 |> (() => %); m(a): a is [x: 1]; constructor(readonly a = 3 |> (b: 1): 2 => b) {} }",
];

const PIECES: [&str; 34] = [
    "<",
    ">",
    ":",
    "!",
    "|>",
    "|",
    "#",
    "# ",
    "$$",
    "%",
    "^^",
    "?",
    " as ",
    " if ",
    " else ",
    "def ",
    "composite ",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "`",
    "'",
    ".",
    ",",
    ";",
    "=>",
    "=",
    "\n",
    "é😀",
    " yield ",
    "...",
];

fn mangled(random: &mut Rng, seeds: &[&str]) -> String {
    let mut text = random.choice(seeds).unwrap().to_string();
    for _ in 0..random.u32(1..4) {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        let end = text.floor_char_boundary(start + random.choice([0, 0, 1, 3, 12]).unwrap());
        text.replace_range(
            start..end,
            if random.u32(..3) == 0 { "" } else { random.choice(PIECES).unwrap() },
        );
    }
    text
}

#[test]
fn mangled_source_gets_an_answer() {
    let dialects = [
        Dialect::Pipe,
        Dialect::Pipe,
        Dialect::Pipe,
        Dialect::Fsharp,
        Dialect::Smart,
        Dialect::Hack(TopicToken::Percent),
    ];
    let rounds = std::env::var("PIPE_SEEDS").map_or(4_500, |it| it.parse().unwrap());
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let (name, seeds) = match seed % 6 {
            0 => ("a.tpipe", &TYPED_SEEDS[..]),
            1 => ("a.mts", &TYPED_SEEDS[..]),
            _ => ("a.pipe", &SEEDS[..]),
        };
        let (text, dialect) = (mangled(&mut random, seeds), random.choice(dialects).unwrap());
        let offset = text.floor_char_boundary(random.usize(..=text.len()));
        let attempt = || {
            let analysis = analyse_file(name, dialect, &text);
            for diagnostic in analysis.diagnostics() {
                assert!(text.get(diagnostic.span.range()).is_some());
                ide::actions::actions(&analysis, diagnostic.span);
            }
            ide::actions::actions(&analysis, Span::empty(offset));
            ide::hover(&analysis, offset, Form::Nested);
            lower::typed(analysis.model(), true);
            lower::typed_with_probes(analysis.model());
            analysis.probe(&Probe { position: Some(offset), ..Probe::default() }).unwrap();
            let [javascript, ..] =
                [Form::Js, Form::Nested, Form::Do].map(|form| analysis.lower(form).text);
            let watched = [
                lower::for_recording(analysis.model(), "key", lower::Surroundings::SlowGlobals),
                lower::for_debugging(analysis.model()),
            ];
            if analysis.diagnostics().is_empty() {
                for text in watched.map(|it| it.text) {
                    assert_eq!(
                        analyse_file(name, Dialect::Pipe, &text).diagnostics(),
                        [],
                        "{text}"
                    );
                }
                let lowered = analyse_file(name, Dialect::Pipe, &javascript);
                assert_eq!(lowered.diagnostics(), [], "{javascript}");
                assert!(!lowered.model().tree.root().has_pipe_syntax(), "{javascript}");
                assert_eq!(line_breaks(&javascript).count(), line_breaks(&text).count());
            }
        };
        assert!(std::panic::catch_unwind(attempt).is_ok(), "seed {seed}, {dialect}:\n{text}");
    }
}
