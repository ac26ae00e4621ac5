//! Programs log the same before and after every refactoring that is offered in them.

use std::collections::{BTreeMap, HashSet};

use fastrand::Rng;

use crate::{
    ide::actions::{ActionKind, actions, migrate},
    lower::Form,
    model::{Dialect, TopicToken},
    testing::{analyse, analyse_as, run_as},
    text::{Span, apply},
};

const PRELUDE: &str = "let n = 0, swap = v => [v];
const f = (...v) => (log('f', ++n, v), v), g = (...v) => (log('g', ++n, v), n);
const o = { m(...v) { log('m', this === o, v); return o; } };
class C { constructor(v) { log('C', v); } }
";

const COMPOSITES: &str = "composite twice(expression $e) { return [$e, $e]; }
composite once(expression $e) { const v = $e; return [v, n].map(x => [x, v]); }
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
        "(@ |> ¤)",
        "(@ |> ¤ // ©\n |> ¤)",
        "(@ as k |> ¤ |> f(#, k))",
        "(n % 2 ? @ : g(f(@)))",
        "twice(@)",
        "once(@)",
        "(v => f(g(v)))(@)",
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
    ],
};

const SMART: Grammar = Grammar {
    expressions: FSHARP.expressions,
    stages: &["f", "o.m", "(g)", "f(@, #)", "[#, # |> ¤]", "typeof#"],
};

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

fn comments(text: &str) -> usize {
    text.split('©').skip(1).map(|rest| rest.split('.').next()).collect::<HashSet<_>>().len()
}

#[test]
fn no_refactoring_changes_what_a_program_does() {
    let mut applied = BTreeMap::new();
    for seed in 0..60 {
        let template = "log(@)\n@ |> ¤ |> ¤ |> log\ndef p(x) = ¶ | ¶ | ¶\nlog(p(1))";
        let program = fill(&mut Rng::with_seed(seed), &PIPE, template, 2).replace("\n(", "\n;(");
        let analysis = analyse(&format!("{PRELUDE}{COMPOSITES}{program}"));
        let (text, expected) = (analysis.text(), run_as(&analysis, Form::Js));
        let mut seen = HashSet::new();
        let starts = text.len() - program.len()..text.len();
        let spans = starts
            .filter(|&at| text.is_char_boundary(at))
            .flat_map(|at| [Span::empty(at), Span::new(at, text.floor_char_boundary(at + 9))]);
        for action in spans.flat_map(|span| actions(&analysis, span)) {
            let changed = apply(text, &action.edits);
            if !matches!(action.kind, ActionKind::Fix { .. }) && seen.insert(changed.clone()) {
                let context = format!("seed {seed}, {}:\n{program}\n{changed}", action.title);
                assert_eq!(run_as(&analyse(&changed), Form::Js), expected, "{context}");
                assert_eq!(comments(&changed), comments(text), "{context}");
                *applied.entry(action.title).or_insert(0) += 1;
            }
        }
    }
    assert_eq!(applied.values().filter(|&&count| count > 10).count(), 9, "{applied:#?}");
}

#[test]
fn no_migration_changes_what_a_program_does() {
    let hacks = TopicToken::ALL.map(Dialect::Hack);
    for (dialect, grammar) in [(Dialect::Fsharp, FSHARP), (Dialect::Smart, SMART)] {
        for seed in 0..120 {
            let program = fill(&mut Rng::with_seed(seed), &grammar, "log(@ |> ¤ |> ¤)", 3);
            let analysis = analyse_as(dialect, &format!("{PRELUDE}{program}"));
            for target in [Dialect::Pipe, hacks[seed as usize % hacks.len()]] {
                let migrated = apply(analysis.text(), &migrate(&analysis, target).unwrap());
                let actual = run_as(&analyse_as(target, &migrated), Form::Js);
                assert_eq!(actual, run_as(&analysis, Form::Js), "{program}\n{migrated}");
            }
        }
    }
}
