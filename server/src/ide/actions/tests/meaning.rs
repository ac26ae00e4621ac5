//! Programs log the same before and after every refactoring that is offered in them, and in the
//! form `nested`.

use std::collections::{BTreeMap, HashSet};

use fastrand::Rng;

use crate::{
    analysis::Analysis,
    ide::actions::{ActionKind, actions, migrate},
    lower::Form,
    model::{Dialect, TopicToken},
    syntax::Kind,
    testing::{analyse, analyse_as, analyse_file, run_as},
    text::{Span, apply},
};

const PRELUDE: &str = "let n = 0, swap = v => [v];
const f = (...v) => (log('f', ++n, v), v), g = (...v) => (log('g', ++n, v), n);
const o = { m(...v) { log('m', this === o, v); return o; } };
class C { constructor(v) { log('C', v); } }
const pure = v => [v], rows = id => ({ push: v => log(id, v) }), state = { rows: rows(0), act: g };
const set = v => (Reflect.set(globalThis, 'G', ++n), state.rows = rows(n), state.act = rows(n).push, v);
const self = { is() { return this === self; } };
set();
";

/// Each is counted before and after: a comment stays directly before its call.
const ANNOTATED: [&str; 2] = ["/*#__PURE__*/pure", "/* about */ pure"];

const COMPOSITES: &str = "composite twice(expression $e) { return [$e, $e]; }
composite once(expression $e) { const v = $e; return [v, n].map(x => [x, v]); }
composite pair(expression $e) { return $e |> [#, #]; }
composite invoke(expression $e) { return $e(); }
let bumped = 0;
";

/// In a template, `@` is any expression, `¤` a stage and `¶` a stage of a `def`. `©` gets a
/// number, which tells one comment from another.
struct Grammar {
    expressions: &'static [&'static str],
    stages: &'static [&'static str],
}

const PIPE: Grammar = Grammar {
    expressions: &[
        "f(@)",
        "g(f(@))",
        "g(@, /* © */ f(@))",
        "f(1, g(@), @)",
        "new C(f(@))",
        "swap(f(swap = g))",
        "o.m(@).m(@)",
        "o.m(g(@))",
        "o.m(1).m(@).m(2)",
        "o.m(set(@)).m(G)",
        "(@ |> ¤)",
        "(@ |> ¤ // ©\n |> ¤)",
        "(@ as k |> ¤ |> f(#, k))",
        "(n % 2 ? @ : g(f(@)))",
        "twice(@)",
        "once(@)",
        "(v => f(g(v)))(@)",
        "pair(@)",
        "set(@)",
        "state.rows.push(set(@))",
        "state.act(set(@))",
        "Array.of(G, set(@))",
        "f(bumped, bump(bumped))",
        "(G |> [#, set(@), #])",
        "(set(@) |> ¤)",
        "(@ |> f |> new #.constructor(2))",
        "(@ |> f |> #.constructor |> new #(2))",
        "((() => 1) |> (# |> ({ a: # }))).a",
        "((() => 1) |> # |> [#, #])",
        "invoke(self.is |> #)",
        "(self.is |> (# |> #()))",
        "(() => { const kept = late |> (() => #); var late = @; return kept(); })()",
        "new (class { #p = 1; m() { return this |> f(#.#p) |> ¤; } })().m()",
        "f(/*#__PURE__*/pure(@))",
        "[/* about */ pure(g(@))]",
        "(/*#__PURE__*/pure(@) |> ¤)",
    ],
    stages: &[
        "f",
        "o.m",
        "new C",
        "g(#)",
        "f(@, #)",
        "f(#, @)",
        "[#, #]",
        "[f(#), g]",
        "n % 2 && #",
        "g(#) | 1",
        "twice",
        "once(#)",
        "f(g(#))",
        "(v => [v, #])(@)",
        "typeof #",
        "g(f(@), #)",
        "o.m(#).m(1)",
        "(# |> ¤)",
        "set",
        "state.rows.push",
        "state.act",
        "Array.of(G, #)",
        "/*#__PURE__*/pure",
        "/* about */ pure(#, 1)",
    ],
};

const FSHARP: Grammar = Grammar {
    expressions: &[
        "f(@)",
        "g(f(@))",
        "(@ |> ¤)",
        "(@ |> ¤ /* © */ |> ¤)",
        "(n % 2 ? @ : @ |> ¤)",
        "(@ |> g ? @ : @ |> ¤)",
    ],
    stages: &[
        "f",
        "o.m",
        "null ?? g",
        "f(@, ?)",
        "v => [v, @]",
        "(v => ({ v }))",
        "v => v ? @ : 0",
        "v => (1 |> f(v, ?))",
        "v => (v |> ¤)",
        "(v => v = @)",
        "() => @",
        "v => { return v }",
        "v => v + n++",
        "v => (() => { n\nv?.x })()",
    ],
};

const SMART: Grammar = Grammar {
    expressions: FSHARP.expressions,
    stages: &["f", "o.m", "(g)", "f(@, #)", "[#, # |> ¤]", "typeof#"],
};

/// `id` is a type, and would be a capture in the wrong place.
const TYPED: Grammar = Grammar {
    expressions: &[
        "f<A>(@)",
        "g(f(@) as id)",
        "(g(f<A, B>(@)) as A | B)",
        "f(@ as id)",
        "new C<A>(f(@)! satisfies A)",
        "o.m<A>(@)!.m(@)",
        "(@ |> ¤)",
        "(@ |> ¤ |> f as id)",
        "((@ as id) |> ¤ |> ¤)",
        "(@ as id as k |> ¤ |> f(#, k))",
        "(n % 2 ? @ : (@ |> g as id) |> ¤)",
        "(g(@) as A)",
        "twice(@ as id)",
        "((v: A): B => f(g(v)))(@)",
    ],
    stages: &[
        "f<A>",
        "o.m as A",
        "new C<A>",
        "g(#) as A & B",
        "(g(#) as id)",
        "[#] as const",
        "# | 1",
        "# < 1",
        "#!",
        "f<A>(#) satisfies A | B",
        "f(@, #)",
        "(# |> ¤)",
    ],
};

const TYPED_BABEL: [(Dialect, &[&str]); 3] = [
    (Dialect::Fsharp, &["f<A>", "g as id", "v => v as id", "(v: A) => [v, @]", "(v): id => v"]),
    (Dialect::Smart, &["f", "# as id", "f<A>(@, #) as A", "n && # as id"]),
    (Dialect::Hack(TopicToken::Percent), &["f<A>(%)", "% as id", "n % 2 || % as id"]),
];

const DEF_STAGES: &[&str] = &[
    "f",
    "g(1)",
    "f($$)",
    "f($$, 2)",
    "[f, g(1)]",
    "twice",
    "once($$)",
    "f if n % 2 else g(1)",
    "g(f($$))",
    "f(g(@))",
    "($$ |> [#, #])",
    "[$$ |> f, g]",
];

/// Lines without semicolons, which a new first or last token could join.
const OPEN_LINES: [&str; 4] = [
    "log(n)\nf([@])\n",
    "log(n)\nn |> [#, @]\n",
    "n |> ¤ |> # + n++\n[1].map(f)\n",
    "log(n)\nf(g(-n))\n",
];

fn fill(random: &mut Rng, grammar: &Grammar, template: &str, depth: u32) -> String {
    let mut text = String::new();
    for character in template.chars() {
        let choices = match character {
            '@' if depth == 0 => &["n", "n++", "1", "o.m"],
            '¤' if depth == 0 => &grammar.stages[..2],
            '@' => grammar.expressions,
            '¤' => grammar.stages,
            '¶' => DEF_STAGES,
            '©' => {
                text += &format!("©{}.", random.u32(..));
                continue;
            }
            other => {
                text.push(other);
                continue;
            }
        };
        let chosen = choices[random.usize(..choices.len())];
        text += &fill(random, grammar, chosen, depth.saturating_sub(1));
    }
    text
}

fn comments(text: &str) -> (usize, [usize; 2]) {
    let numbered = text.split('©').skip(1).map(|rest| rest.split('.').next());
    (numbered.collect::<HashSet<_>>().len(), ANNOTATED.map(|it| text.matches(it).count()))
}

/// A composite that assigns unsettles every variable, so only a program that uses it has it.
fn with_prelude(program: &str) -> String {
    let bump = "composite bump(expression $e) { return $e++; }\n";
    format!("{PRELUDE}{COMPOSITES}{}{program}", if program.contains("bump") { bump } else { "" })
}

fn program(seed: u64, grammar: &Grammar) -> String {
    let random = &mut Rng::with_seed(seed);
    let template = "log(@)\n@ |> ¤ |> ¤ |> log\ndef p(x) = ¶ | ¶ | ¶\nlog(p(1))\n";
    let lines = OPEN_LINES[seed as usize % OPEN_LINES.len()];
    fill(random, grammar, template, 2).replace("\n(", "\n;(").replace("\n[", "\n;[")
        + &fill(random, grammar, lines, 0)
}

#[test]
fn the_form_nested_does_what_the_program_does() {
    for seed in 0..300 {
        let program = program(seed, &PIPE);
        let analysis = analyse(&with_prelude(&program));
        let nested = analysis.lower(Form::Nested).text;
        let context = format!("seed {seed}:\n{program}\n{nested}");
        assert_eq!(run_as(&analysis, Form::Nested), run_as(&analysis, Form::Js), "{context}");
        if !has_invocation(&program) {
            assert_eq!(comments(&nested), comments(&program), "{context}");
        }
    }
}

/// An expansion repeats the comments of an argument, or drops those that end a line.
fn has_invocation(program: &str) -> bool {
    ["twice", "once", "pair"].iter().any(|it| program.contains(it))
}

/// The names of the types, in any order.
fn types(analysis: &Analysis) -> Vec<&str> {
    let nodes = analysis.model().tree.root().descendants();
    let mut names: Vec<_> = nodes.filter(|it| it.is(Kind::TypeName)).map(|it| it.text()).collect();
    names.sort_unstable();
    names
}

#[test]
fn no_refactoring_changes_what_a_program_does() {
    try_refactorings("a.pipe", &PIPE, 60, 10);
}

#[test]
fn no_refactoring_changes_a_typed_program_or_its_types() {
    try_refactorings("a.tpipe", &TYPED, 12, 1);
}

fn try_refactorings(file: &str, grammar: &Grammar, seeds: u64, least: u32) {
    let analyse = |text: &str| analyse_file(file, Dialect::Pipe, text);
    let mut applied = BTreeMap::new();
    for seed in 0..seeds {
        let program = program(seed, grammar);
        let analysis = analyse(&with_prelude(&program));
        let (text, expected) = (analysis.text(), run_as(&analysis, Form::Js));
        let mut seen = HashSet::new();
        // In typed code each answer costs a parse.
        let is_tried = |at| {
            let mut tokens = analysis.model().tree.tokens_at(at);
            file == "a.pipe"
                || tokens.any(|it| it.span().start == at && !matches!(it.text(), "(" | ")" | ","))
        };
        let starts = text.len() - program.len()..text.len();
        let spans = starts
            .filter(|&at| text.is_char_boundary(at) && is_tried(at))
            .flat_map(|at| [Span::empty(at), Span::new(at, text.floor_char_boundary(at + 9))]);
        for action in spans.flat_map(|span| actions(&analysis, span)) {
            let changed = apply(text, &action.edits);
            if !matches!(action.kind, ActionKind::Fix { .. }) && seen.insert(changed.clone()) {
                let context = format!("seed {seed}, {}:\n{program}\n{changed}", action.title);
                let after = analyse(&changed);
                assert_eq!(run_as(&after, Form::Js), expected, "{context}");
                if matches!(action.kind, ActionKind::Inline) {
                    assert_eq!(comments(&changed).0, comments(text).0, "{context}");
                } else {
                    assert_eq!(types(&after), types(&analysis), "{context}");
                    assert_eq!(comments(&changed), comments(text), "{context}");
                }
                *applied.entry(action.title).or_insert(0) += 1;
            }
        }
    }
    assert_eq!(applied.values().filter(|&&count| count > least).count(), 10, "{applied:#?}");
}

#[test]
fn no_migration_changes_what_a_program_does() {
    let hacks = TopicToken::ALL.map(Dialect::Hack);
    for (dialect, grammar) in [(Dialect::Fsharp, FSHARP), (Dialect::Smart, SMART)] {
        for seed in 0..120 {
            let random = &mut Rng::with_seed(seed);
            let mut program = fill(random, &grammar, "log(@ |> ¤ |> ¤)\nn |> g ? f(1) : 0\n", 3);
            let last = fill(random, &grammar, "n |> ¤", 1);
            // Only these ends leave a bracket to the next line.
            let next =
                if last.ends_with("v }") || last.ends_with("n++") { "[1].map(f)" } else { "f(1)" };
            program += &format!("{last}\n{next}");
            let analysis = analyse_as(dialect, &format!("{PRELUDE}{program}"));
            for target in [Dialect::Pipe, hacks[seed as usize % hacks.len()]] {
                let migrated = apply(analysis.text(), &migrate(&analysis, target).unwrap());
                let actual = run_as(&analyse_as(target, &migrated), Form::Js);
                assert_eq!(actual, run_as(&analysis, Form::Js), "{program}\n{migrated}");
            }
        }
    }
}

#[test]
fn no_migration_changes_a_typed_program_or_its_types() {
    for (dialect, stages) in TYPED_BABEL {
        let grammar = Grammar { expressions: &["f<A>(@)", "(@ as id |> ¤)", "(@ |> ¤)"], stages };
        for seed in 0..20 {
            let program = fill(&mut Rng::with_seed(seed), &grammar, "log(@ |> ¤ |> ¤)", 3);
            let analysis = analyse_file("a.ts", dialect, &format!("{PRELUDE}{program}"));
            for target in [Dialect::Pipe, Dialect::Hack(TopicToken::Percent)] {
                let migrated = apply(analysis.text(), &migrate(&analysis, target).unwrap());
                let after = analyse_file("a.ts", target, &migrated);
                assert_eq!(types(&after), types(&analysis), "{program}\n{migrated}");
                let expected = run_as(&analysis, Form::Js);
                assert_eq!(run_as(&after, Form::Js), expected, "{program}\n{migrated}");
            }
        }
    }
}
