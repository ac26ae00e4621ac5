use std::fs;

use fastrand::Rng;

use super::formatted;
use crate::{
    ide::{format::comments, implicit_hints::hints},
    testing::{analyse, run},
    text::Span,
};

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
        let mut text = self.pick(&["@", "'a |> b'", "[\n  @,\n]"]) + "  as  head";
        for _ in 0..self.0.usize(1..5) {
            let stage = if depth > 0 && self.0.u8(..3) == 0 {
                format!("add(#, {})", self.pipeline(depth - 1))
            } else {
                self.pick(&[
                    "twice",
                    "log",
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
        let mut text = format!("def d(x) ={}twice", self.space(is_flat));
        for _ in 0..self.0.usize(..5) {
            let hash = if is_flat { String::new() } else { self.pick(&["", "", "  # @\n"]) };
            let stage = self.pick(&["log", "add(@)", "[twice, add(1)]", "twice if x else log"]);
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

fn remarks(text: &str) -> Vec<String> {
    comments(analyse(text).model()).iter().map(|it| text[it.range()].to_owned()).collect()
}

#[test]
fn formatting_is_stable_and_keeps_comments_and_output() {
    for seed in 0..200 {
        let mut generator = Generator(Rng::with_seed(seed));
        let (before, width) = (generator.program(), generator.0.usize(10..100));
        let after = formatted(&analyse(&before), None, width);
        let context = format!("seed {seed}:\n{before}\nbecame\n{after}");
        assert_eq!(run(&after), run(&before), "{context}");
        assert!(!after.contains("  as  "), "left alone, {context}");
        assert_eq!(formatted(&analyse(&after), None, width), after, "{context}");
        assert_eq!(remarks(&after), remarks(&before), "{context}");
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
