//! Seeded one-token edits to realistic files. A line that ends in `// mistake` has a mistake of its
//! own, which no edit touches and none may hide.

use std::ops::Range;

use crate::{
    analysis::Analysis,
    ide,
    lower::Form,
    model::{Dialect, FileType, Options, TopicToken},
    syntax::{self, Kind},
    text::{self, Edit, Span},
};

const EDITS: usize = 722;
const MOST_LINES_AWAY: usize = 3;
const MARK: &str = "// mistake";

struct Sample {
    text: String,
    options: Options,
}

impl Sample {
    fn new(name: &str, dialect: Dialect, text: &str) -> Self {
        Self { text: text.into(), options: Options::for_file(dialect, FileType::of(name.as_ref())) }
    }

    fn analyse(&self, text: String) -> Analysis {
        let parsed = syntax::parse(&text, self.options.grammar, None);
        Analysis::from_parsed(text, parsed, self.options, None)
    }

    fn marked_lines(&self) -> Vec<usize> {
        let lines = self.text.lines().enumerate();
        lines.filter(|(_, line)| line.ends_with(MARK)).map(|(number, _)| number).collect()
    }

    /// Every other token stays at its offset.
    fn without_mistakes(&self) -> String {
        let blank = |line: &str| match line.ends_with(MARK) {
            true => " ".repeat(line.len()) + "\n",
            false => format!("{line}\n"),
        };
        self.text.lines().map(blank).collect()
    }

    /// A deletion, an insertion, a replacement and a duplication in turn.
    fn edits(&self, seed: u64, count: usize) -> Vec<Edit> {
        let valid = self.analyse(self.without_mistakes());
        assert_eq!(valid.diagnostics(), []);
        let nodes = valid.model().tree.root().descendants();
        let tokens: Vec<_> = nodes.filter(|it| it.is_leaf() && !it.is(Kind::JsxText)).collect();
        // Rare keywords and punctuation get their turn, as well as what is common.
        let mut distinct: Vec<_> = tokens.iter().filter(|it| it.is(Kind::Token)).collect();
        distinct.sort_by_key(|it| it.text());
        distinct.dedup_by_key(|it| it.text());
        let mut random = fastrand::Rng::with_seed(seed);
        let edit = |index| {
            let token = random.choice(&tokens).unwrap();
            let other = match random.bool() {
                true => random.choice(&tokens).unwrap().text(),
                false => random.choice(&distinct).unwrap().text(),
            };
            match index % 4 {
                0 => Edit::delete(token.span()),
                1 => Edit::insert(token.span().start, format!("{other} ")),
                2 => Edit::replace(token.span(), other),
                _ => Edit::insert(token.span().end, format!(" {}", token.text())),
            }
        };
        (0..count).map(edit).collect()
    }
}

/// The edits that went wrong in each way, as they are shown on a failure.
#[derive(Default)]
struct Tally {
    several: Vec<String>,
    erased: Vec<String>,
    far: Vec<String>,
}

fn tally(sample: &Sample, seed: u64) -> Tally {
    let (marked, valid) = (sample.marked_lines(), sample.without_mistakes());
    let mut tally = Tally::default();
    for (index, edit) in sample.edits(seed, EDITS).into_iter().enumerate() {
        // One round of the four kinds in each three is made to the valid text.
        let (text, marked) =
            if index / 4 % 3 == 0 { (&valid, &[][..]) } else { (&sample.text, &marked[..]) };
        let analysis = sample.analyse(text::apply(text, std::slice::from_ref(&edit)));
        let line_of = |offset| analysis.lines().line_of(offset);
        let edited = line_of(edit.span.start);
        let errors = analysis.diagnostics().iter().filter(|it| it.is_error());
        let mut lines: Vec<_> = errors.clone().map(|it| line_of(it.span.start)).collect();
        let shown = || {
            let line = analysis.text().lines().nth(edited).unwrap_or_default();
            let new = errors.clone().filter(|it| !marked.contains(&line_of(it.span.start)));
            let errors = new.map(|it| format!("\n  {}: {}", line_of(it.span.start), it.message));
            format!("{edited}: {line}{}", errors.collect::<String>())
        };
        let mut take = |line| lines.iter().position(|it| it == line).map(|at| lines.remove(at));
        if marked.iter().filter_map(&mut take).count() < marked.len() {
            tally.erased.push(shown());
        }
        if lines.len() > 1 {
            tally.several.push(shown());
        }
        if lines.iter().any(|it| it.abs_diff(edited) > MOST_LINES_AWAY) {
            tally.far.push(shown());
        }
    }
    tally
}

#[track_caller]
fn assert_rare(counts: &[(&str, &[String])], edits: usize) {
    let summary: Vec<_> = counts.iter().map(|(name, it)| format!("{name}: {}", it.len())).collect();
    println!("of {edits} edits, {}", summary.join(", "));
    let listing = counts.iter().map(|(name, it)| format!("== {name}\n{}\n", it.join("\n")));
    println!("{}", listing.collect::<String>());
    assert!(counts.iter().all(|(_, it)| it.len() * 100 < edits), "{summary:?}");
}

/// `PIPE_TEST_SEED` tries other edits.
fn seed() -> u64 {
    std::env::var("PIPE_TEST_SEED").map_or(1, |it| it.parse().unwrap())
}

#[track_caller]
fn check_errors(sample: &Sample) {
    let Tally { several, erased, far } = tally(sample, seed());
    assert_rare(&[("several", &several), ("erased", &erased), ("far", &far)], EDITS);
}

fn orders() -> Sample {
    Sample::new("a.pipe", Dialect::Pipe, include_str!("samples/orders.pipe.txt"))
}

#[test]
fn one_edit_gives_one_error_nearby_and_hides_no_other() {
    check_errors(&orders());
}

#[test]
fn the_same_holds_in_jsx() {
    let hack = Dialect::Hack(TopicToken::Percent);
    check_errors(&Sample::new("a.jsx", hack, include_str!("samples/basket.jsx.txt")));
}

#[test]
fn the_same_holds_in_typescript() {
    check_errors(&Sample::new("a.ts", Dialect::Pipe, include_str!("samples/queue.ts.txt")));
}

/// The colours on `lines` and the hover of each `|>` there, by their place in the line.
fn seen_on(analysis: &Analysis, lines: Range<usize>) -> Vec<String> {
    let line_span = |line| analysis.lines().line_span(analysis.text(), line);
    let Some(within) = lines.map(line_span).reduce(Span::cover) else { return Vec::new() };
    let colours = ide::colours::tokens(analysis, within).into_iter();
    let colours = colours.map(|it| format!("{} {:?}", it.span.start - within.start, it.paint));
    let separators = analysis.text()[within.range()].match_indices("|>");
    let hovers = separators.map(|(at, _)| {
        let hover = ide::hover(analysis, within.start + at, Form::Js);
        format!("{at} {:?}", hover.as_ref().and_then(|it| it.markdown.lines().next()))
    });
    colours.chain(hovers).collect()
}

#[test]
fn a_syntax_error_leaves_colours_and_hovers_elsewhere() {
    let (sample, count) = (orders(), EDITS / 2);
    let valid = sample.analyse(sample.without_mistakes());
    let mut changed = Vec::new();
    for edit in sample.edits(seed(), count) {
        let analysis = sample.analyse(text::apply(valid.text(), std::slice::from_ref(&edit)));
        let statement = valid.model().tree.covering(edit.span).statement().span();
        let line_of = |offset| valid.lines().line_of(offset);
        let elsewhere =
            [0..line_of(statement.start), line_of(statement.end) + 1..line_of(valid.text().len())];
        let differs = |it: Range<usize>| seen_on(&valid, it.clone()) != seen_on(&analysis, it);
        if analysis.model().tree.root().is_unparsed() && elsewhere.into_iter().any(differs) {
            let edited = line_of(edit.span.start);
            changed.push(format!("{edited}: {}", analysis.text().lines().nth(edited).unwrap()));
        }
    }
    assert_rare(&[("changed", &changed)], count);
}
