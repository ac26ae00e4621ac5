//! Builds programs in which every variable is a number, then spells them twice: each with a name of
//! its own, and all from a handful of names, as far as that leaves each use meaning its variable.

use std::collections::HashSet;

use fastrand::Rng;

use crate::{
    lower::Form,
    testing::{run_as, untyped_and_typed},
};

const SHARED_NAMES: [&str; 7] = ["x", "y", "$e", "_t0", "_t1_x", "value", "as"];

#[derive(Default)]
struct Generator {
    random: Rng,
    variables: usize,
    /// The variables in scope, outermost first, and whether each may be read yet.
    scope: Vec<(usize, bool)>,
    /// Pairs that must not share a name.
    conflicts: HashSet<(usize, usize)>,
    composites: usize,
}

impl Generator {
    fn declare(&mut self, siblings_from: usize, is_readable: bool) -> String {
        let variable = self.variables;
        self.variables += 1;
        self.conflicts
            .extend(self.scope[siblings_from..].iter().map(|&(sibling, _)| (sibling, variable)));
        self.scope.push((variable, is_readable));
        format!("«{variable}»")
    }

    fn read(&mut self) -> String {
        let readable: Vec<_> = (0..self.scope.len()).filter(|&it| self.scope[it].1).collect();
        let Some(index) = self.random.choice(readable) else { return "1".to_owned() };
        let variable = self.scope[index].0;
        self.conflicts.extend(self.scope[index + 1..].iter().map(|&(inner, _)| (variable, inner)));
        format!("«{variable}»")
    }

    /// Declares a variable, and fills `@` with its name and `…` with an expression in its scope.
    fn binding(&mut self, template: &str, depth: u32) -> String {
        let outer = self.scope.len();
        let name = self.declare(outer, true);
        let inner = self.expression(depth);
        self.scope.truncate(outer);
        template.replace('@', &name).replace('…', &inner)
    }

    fn expression(&mut self, depth: u32) -> String {
        const BINDERS: [&str; 5] = [
            "(⟦<@,>⟧(@⟦: @⟧) => …)",
            "(({ k: @ = 3 }) => …)",
            "(function (@⟦?: (@: 1) => typeof @⟧) { return …; })",
            "((...thrown) => { try { throw 4; } catch (@) { return […, Object.values({ @ })]; } })",
            "(() => { for (const @ of [5]) return …; })",
        ];
        let Some(depth) = depth.checked_sub(1) else { return self.read() };
        match self.random.u32(..8) {
            0 => format!("[{}, {}]", self.read(), self.expression(depth)),
            1 | 2 => {
                let binder = self.random.choice(BINDERS).unwrap();
                format!("{}([{}])", self.binding(binder, depth), self.expression(depth))
            }
            3 | 4 if self.composites > 0 => {
                let composite = self.random.usize(..self.composites);
                format!("c{composite}({}, {})", self.expression(depth), self.read())
            }
            _ => {
                let (head, outer) = (self.expression(depth), self.scope.len());
                let (first, second) = (self.declare(outer, true), self.declare(outer, false));
                let middle = self.expression(depth);
                self.scope[outer + 1].1 = true;
                let last = self.expression(depth);
                self.scope.truncate(outer);
                format!("({head} as {first} |> [#, {middle}] as {second} |> [#, {last}])")
            }
        }
    }

    fn program(&mut self) -> String {
        let mut text =
            format!("let {} = 10; const {} = 20;\n", self.declare(0, true), self.declare(0, true));
        let top = self.scope.len();
        for index in 0..3 {
            let (first, second) = (self.declare(top, true), self.declare(top, true));
            let local = self.declare(top, false);
            let value = self.expression(1);
            self.scope[top + 2].1 = true;
            let result = self.expression(2);
            text += &format!(
                "composite c{index}(expression {first}, expression {second}) {{ const {local} = {value}; return [{result}]; }}\n"
            );
            self.scope.truncate(top);
            self.composites += 1;
        }
        let parameters = [self.declare(top, true), self.declare(top, true)].join(", ");
        let capture = self.declare(top + 2, false);
        self.scope[top + 2].1 = true;
        text + &format!(
            "def main({parameters}) = c2 as {capture} | [$$, {}, 0]\nlog(main(30, 40));",
            self.expression(3)
        )
    }

    fn colliding_names(&mut self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for variable in 0..self.variables {
            let is_free = |name: &&str| {
                !(0..variable)
                    .any(|it| names[it] == *name && self.conflicts.contains(&(it, variable)))
            };
            let free: Vec<_> =
                SHARED_NAMES.into_iter().filter(is_free).take(2 + variable % 6).collect();
            names.push(self.random.choice(free).map_or(format!("v{variable}"), str::to_owned));
        }
        names
    }
}

fn spell(program: &str, name: impl Fn(usize) -> String) -> String {
    let pieces = program.split(['«', '»']).enumerate();
    pieces
        .map(
            |(index, piece)| {
                if index % 2 == 1 { name(piece.parse().unwrap()) } else { piece.to_owned() }
            },
        )
        .collect()
}

#[test]
fn renaming_never_changes_a_result() {
    for seed in 0..300 {
        let mut generator = Generator { random: Rng::with_seed(seed), ..Generator::default() };
        let program = generator.program();
        let names = generator.colliding_names();
        let renamed = spell(&program, |it| names[it].clone());
        let run =
            |text: &str| run_as(&untyped_and_typed(text)[usize::from(seed % 3 == 0)], Form::Js);
        assert_eq!(
            run(&renamed),
            run(&spell(&program, |it| format!("v{it}"))),
            "seed {seed}:\n{renamed}"
        );
    }
}
