//! Compares lowering with a naive reading of the language, in which each stage is a function of its
//! topic. Where a stage may suspend, that function is a generator that the code around delegates
//! to, and `await` is a `yield` to a driver. The two share no technique.

use fastrand::Rng;

use crate::{
    lower::Form,
    testing::{lowered, run_as, run_javascript, untyped_and_typed},
};

const PRELUDE: &str = "
let count = 0, ticks = 0;
const kept = [], keep = f => (kept.push(f), kept.length);
let changing = v => v;
const fixed = 5, versions = [v => log('even', v), v => log('odd', v)];
const effect = v => (log('effect', ++count, ticks, v), changing = versions[count % 2], count);
const self = { id: 7, twice(v) { log('this', this === self); return [v, v].length; } };
class Box { constructor(v) { log('new', v); } }
const rounds = () => { let left = 2; return () => left-- > 0; };
const drive = generator => async function (...args) {
  const running = generator.apply(this, args);
  for (let step = running.next(); !step.done; ) step = running.next(await step.value);
};
(async () => { while (ticks++ < 400) await 0; })();
";

/// The same code in Pipe and in its naive reading.
#[derive(Clone)]
struct Code {
    pipe: String,
    naive: String,
}

/// Fills each `@` of the two templates with a part.
fn code(pipe: &str, naive: &str, parts: &[Code]) -> Code {
    let fill = |template: &str, side: fn(&Code) -> &str| {
        let mut parts = parts.iter().map(side).chain([""]);
        template.split('@').flat_map(|piece| [piece, parts.next().unwrap()]).collect()
    };
    Code { pipe: fill(pipe, |it| &it.pipe), naive: fill(naive, |it| &it.naive) }
}

fn both(template: &str, parts: &[Code]) -> Code {
    code(template, template, parts)
}

#[derive(Clone, Copy)]
struct Context {
    has_topic: bool,
    /// `await` or `yield`, where one is allowed.
    suspends: Option<&'static str>,
    depth: u32,
}

impl Context {
    fn in_function(self) -> Self {
        Self { suspends: None, ..self }
    }
}

struct Generator(Rng);

impl Generator {
    fn leaf(&mut self, context: Context) -> Code {
        match self.0.u32(..8) {
            5 => both("fixed", &[]),
            6 => both("3⟦ as const⟧", &[]),
            7 => both("[fixed, count]", &[]),
            0..3 if context.has_topic => code("#⟦!⟧", "topic", &[]),
            0 | 3 => both("effect()", &[]),
            1 => both("count⟦ as any⟧", &[]),
            _ => both("this?.id", &[]),
        }
    }

    fn expression(&mut self, context: Context) -> Code {
        let Some(depth) = context.depth.checked_sub(1) else { return self.leaf(context) };
        let inner = Context { depth, ..context };
        match self.0.u32(..10) {
            0..3 => both("(@)", &[self.pipeline(inner)]),
            3 => both("[@, @].join()", &[self.expression(inner), self.expression(inner)]),
            4 => both("(count % 2 ? @ : @)", &[self.expression(inner), self.expression(inner)]),
            _ => {
                let operand = self.expression(inner);
                self.around(operand, inner)
            }
        }
    }

    /// Puts `operand` where it is suspended on, closed over, skipped or run later.
    fn around(&mut self, operand: Code, context: Context) -> Code {
        const DEFERRED: [&str; 6] = [
            "keep(⟦<T,>⟧()⟦: T⟧ => @)",
            "keep(function (a⟦: A | B⟧ = @) { return a; })",
            "keep(() => new (class { ⟦readonly ⟧f⟦?: F⟧ = @; })().f)",
            "keep({ m() { return @; } }.m)",
            "keep(() => { for (const _ of [1, 2]) effect(@); })",
            "effect({ named: () => @ }.named)",
        ];
        let deferred =
            both(self.0.choice(DEFERRED).unwrap(), &[self.expression(context.in_function())]);
        match (self.0.u32(..6), context.suspends) {
            (0 | 1, Some(keyword)) => code(&format!("({keyword} @)"), "(yield @)", &[operand]),
            (2, Some(keyword)) => {
                let method = self.expression(context.in_function());
                let template =
                    |keyword| format!("keep({{ m() {{ return @; }}, k: {keyword} @ }}.m)");
                code(&template(keyword), &template("yield"), &[method, operand])
            }
            (0 | 3, _) => both("[@, @][1]", &[deferred, operand]),
            (1 | 4, _) => both("effect(@)", &[operand]),
            _ => both("(count % 2 && @)", &[operand]),
        }
    }

    fn pipeline(&mut self, context: Context) -> Code {
        let mut result = self.expression(context);
        for _ in 0..self.0.u32(1..4) {
            let stage = self.stage(Context { has_topic: true, ..context });
            let naive = match context.suspends {
                Some(_) => format!(
                    "(yield* (function* (topic) {{ return {}; }}).call(this, {}))",
                    stage.naive, result.naive
                ),
                None => format!("(topic => {})({})", stage.naive, result.naive),
            };
            let gap = self.0.choice([" ", " ", "\n", " // note\n"]).unwrap();
            result = Code { pipe: format!("{}{gap}|> {}", result.pipe, stage.pipe), naive };
        }
        result
    }

    fn stage(&mut self, context: Context) -> Code {
        let topic = code("#", "topic", &[]);
        const READING_ONCE: [&str; 8] = [
            "@⟦!⟧ | count",
            "count + @",
            "[fixed, @].join()",
            "@⟦!⟧?.toString()",
            "`${count}${@}`",
            "effect({ count, v: @ })",
            "typeof @⟦ as string⟧",
            "(fixed => [fixed, @].join())(0)",
        ];
        match self.0.u32(..14) {
            9 => code("changing", "changing(topic)", &[]),
            10.. => both(self.0.choice(READING_ONCE).unwrap(), &[topic]),
            0 => code("effect⟦<A[]>⟧", "effect(topic)", &[]),
            1 => code("self.twice⟦ satisfies A⟧", "self.twice(topic)", &[]),
            2 => code("new Box⟦<A> as B⟧", "new Box(topic)", &[]),
            3 => both("[@, keep(() => @)][0]", &[self.expression(context), topic]),
            4 | 5 => both("effect([@, @])", &[self.expression(context), topic]),
            _ => self.around(topic, context),
        }
    }

    fn statement(&mut self, context: Context) -> Code {
        const POSITIONS: [&str; 13] = [
            "effect(@);",
            "if (count % 2) effect(@); else effect(0);",
            "switch (0) { case (@, 0): effect(1); }",
            "while (more()) effect(@);",
            "while (more() && (@, true));",
            "do effect(0); while (more() && (@, true));",
            "for (let i⟦: I⟧ = (@); more(); ) keep(() => i);",
            "for (let i = 0; more() && (@, true); i++) keep(() => i);",
            "again: for (var j = 0; more(); @) continue again;",
            "for (const { a = @ } of [{}, {}]) keep(() => a);",
            "let b; for ([b = @] of [[], []]) effect(b);",
            "effect(class { static [(@, 'k')] = 1 }.k);",
            "effect(`${@}`);",
        ];
        let position = self.0.choice(POSITIONS).unwrap();
        let template = format!("{{ const more = rounds(); effect(@); {position} }}\n");
        both(&template, &[self.pipeline(Context { depth: 0, ..context }), self.pipeline(context)])
    }

    fn program(&mut self) -> Code {
        let suspends = self.0.choice([None, Some("await"), Some("yield")]).unwrap();
        let context = Context { has_topic: false, suspends, depth: 2 };
        let body = both(
            "@@@",
            &[self.statement(context), self.statement(context), self.statement(context)],
        );
        let main = match suspends {
            None if self.0.bool() => body,
            None => both("(function () { @ }).call(self);", &[body]),
            Some("await") => code(
                "await (async function () { @ }).call(self);",
                "await drive(function* () { @ }).call(self);",
                &[body],
            ),
            Some(_) => both(
                "const g = (function* () { @ }).call(self); while (!log(g.next(count).done));",
                &[body],
            ),
        };
        both("@\nfor (const f of kept.slice(0, 200)) log(f.call(self));", &[main])
    }
}

#[test]
fn lowering_agrees_with_a_naive_reading() {
    for seed in 0..400 {
        let program = Generator(Rng::with_seed(seed)).program();
        let [naive, _] = untyped_and_typed(&format!("{PRELUDE}{}", program.naive));
        let expected = run_javascript(naive.text());
        let analyses = untyped_and_typed(&format!("{PRELUDE}{}", program.pipe));
        let analysis = &analyses[usize::from(seed % 3 == 0)];
        for form in [Form::Js, Form::Nested] {
            let actual = lowered(analysis, form);
            if form == Form::Js {
                assert_eq!(actual.lines().count(), analysis.text().lines().count(), "{actual}");
            }
            assert_eq!(
                run_as(analysis, form),
                expected,
                "seed {seed}:\n{}\n{actual}",
                program.pipe
            );
        }
    }
}
