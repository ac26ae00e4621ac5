use std::fs;

use fastrand::Rng;

use super::formatted;
use crate::{
    analysis::Analysis,
    ide::{format::comments, implicit_hints::hints},
    lower::Form,
    model::Dialect,
    testing::{analyse, analyse_file, run_as},
    text::Span,
};

/// Text between `‹` and `›` is only in a typed program.
struct Generator(Rng);

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.0.usize(..choices.len())].replace('@', &self.0.u8(..).to_string())
    }

    fn space(&mut self, is_flat: bool) -> String {
        if is_flat || self.0.bool() {
            return self.pick(&["", " ", " ", "   ", "\t", " /* @ */ "]);
        }
        self.pick(&[
            "\n",
            "\n\n\n   ",
            " // @\n",
            "    // @\n\t",
            "\n // @\n",
            "\n/* @ */ ",
            "/*\n@ */",
        ])
    }

    fn pipeline(&mut self, depth: usize) -> String {
        let is_flat = self.0.bool();
        let mut text = self.pick(&["@", "'a |> b'", "[\n  @,\n]‹ as A›"]) + "  as  head";
        for _ in 0..self.0.usize(1..5) {
            let stage = if depth > 0 && self.0.u8(..3) == 0 {
                format!("add(#, {})", self.pipeline(depth - 1))
            } else {
                self.pick(&[
                    "twice‹<A>›",
                    "log‹ as A | B›",
                    "add(#, head)",
                    "`${#}\n  @`",
                    "add(\n  #, // @\n  1\n)",
                ])
            };
            text += &format!("{}|>{}{stage}", self.space(is_flat), self.space(is_flat));
        }
        text
    }

    fn def(&mut self) -> String {
        let is_flat = self.0.bool();
        let mut text = format!("def d‹<T>›(x‹: T | A›) ={}twice‹<T>›", self.space(is_flat));
        for _ in 0..self.0.usize(..5) {
            let hash = if is_flat { String::new() } else { self.pick(&["", "", "  # @\n"]) };
            let stage =
                self.pick(&["log", "add‹<A | B>›(@)", "[twice, add(1)]", "twice if x else log"]);
            text += &format!("{}|{hash}{}{stage}", self.space(is_flat), self.space(is_flat));
        }
        text
    }

    fn program(&mut self) -> String {
        let program = format!(
            "const twice = x => x + x, add = (a, b) => a + b\n{}\nlet a = {}\nlog(a, d(1), {})\n",
            self.def(),
            self.pipeline(2),
            self.pipeline(1),
        );
        if self.0.bool() { program.replace('\n', "\r\n") } else { program }
    }
}

fn remarks(analysis: &Analysis) -> Vec<&str> {
    comments(analysis.model()).iter().map(|it| &analysis.text()[it.range()]).collect()
}

#[test]
fn formatting_is_stable_and_keeps_comments_and_output() {
    for seed in 0..300 {
        let (file, step) = if seed < 200 { ("a.pipe", 2) } else { ("a.tpipe", 1) };
        let analyse = |text: &str| analyse_file(file, Dialect::Pipe, text);
        let run = |text: &str| run_as(&analyse(text), Form::Js);
        let mut generator = Generator(Rng::with_seed(seed));
        let (before, width) = (generator.program(), generator.0.usize(10..100));
        let before: String = before.split(['‹', '›']).step_by(step).collect();
        let after = formatted(&analyse(&before), None, width);
        let context = format!("seed {seed}:\n{before}\nbecame\n{after}");
        assert_eq!(run(&after), run(&before), "{context}");
        assert!(!after.contains("  as  "), "left alone, {context}");
        assert_eq!(formatted(&analyse(&after), None, width), after, "{context}");
        assert_eq!(remarks(&analyse(&after)), remarks(&analyse(&before)), "{context}");
    }
}

#[test]
fn every_example_gets_an_answer_wherever_it_is_cut_off() {
    let visible = |text: &str| text.split_whitespace().collect::<String>();
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().is_some_and(|it| it == "pipe")) {
        let text = fs::read_to_string(path).unwrap();
        for (end, _) in text.char_indices() {
            let analysis = analyse(&text[..end]);
            assert_eq!(visible(&formatted(&analysis, None, 40)), visible(&text[..end]));
            let hints = hints(&analysis, Span::new(0, end));
            assert!(hints.is_sorted_by_key(|it| it.offset));
            assert!(hints.iter().all(|it| text[..end].is_char_boundary(it.offset)));
        }
    }
}
