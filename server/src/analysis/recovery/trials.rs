//! Chooses among repairs: the one after which the text reads furthest, and then most plausibly.

use std::cmp::Reverse;

use super::{
    large_repairs,
    layout::Layout,
    site::Site,
    small_repairs,
    tokens::{Pair, Role, Token, line_around, lines_between, tokens_of},
};
use crate::{
    analysis::Analysis,
    diagnostics::Code,
    model::Options,
    syntax::{StopFinder, Tree},
    text::{self, Edit, Span},
};

/// Work is counted in bytes parsed, so that the answer is the same on every machine.
const WORK_FOR_ANY_TEXT: usize = 1 << 20;
const WORK_FOR_EACH_BYTE: usize = 8;
/// What it costs to start a parse and to fail.
const WORK_OF_A_TRIAL: usize = 200;
/// How many more are tried once one works but leaves something to be desired.
const PATIENCE: usize = 64;
/// A wrong repair seldom holds for so long.
const CONVINCING_LINES: usize = 6;
/// How many small repairs are tried once half the work is spent.
const TRIALS_IN_HASTE: usize = 16;

pub struct Trials {
    finder: StopFinder,
    options: Options,
    work: usize,
    allowed: usize,
}

pub struct Choice {
    pub edit: Edit,
    /// Where the parse stops next, as an offset from before the edit. `None` if it does not.
    pub next_stop: Option<usize>,
    flaws: usize,
}

impl Choice {
    /// The less, the better.
    fn rank(&self) -> (Reverse<usize>, usize) {
        (Reverse(self.next_stop.unwrap_or(usize::MAX)), self.flaws)
    }

    fn is_convincing(&self, site: &Site) -> bool {
    let lines = |it| lines_between(site.text, site.stop().span.start, it);
    self.next_stop.is_none_or(|it| lines(it) >= CONVINCING_LINES)
}

fn is_perfect(&self) -> bool {
        self.next_stop.is_none() && self.flaws == 0
    }
}

impl Trials {
    pub fn new(length: usize, options: Options) -> Self {
        let allowed = WORK_FOR_ANY_TEXT + WORK_FOR_EACH_BYTE * length;
        Self { finder: StopFinder::new(options.grammar), options, work: 0, allowed }
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > self.allowed
    }

    pub fn stop_in(&mut self, text: &str) -> Option<usize> {
        let stop = self.finder.stop_in(text);
        // Making the text was a copy.
        self.work += WORK_OF_A_TRIAL + stop.unwrap_or(text.len()) + text.len() / 256;
        stop
    }

    /// `None` past a limit.
    pub fn tree_of(&mut self, text: &str) -> Option<Tree> {
        self.work += text.len() / 2;
        let (tree, exceeded) =
            Tree::parse(text.into(), self.options.grammar, self.options.dialect.grouping());
        exceeded.is_none().then_some(tree)
    }

    pub fn choose(&mut self, site: &Site) -> Option<Choice> {
        let (mut best, mut patience) = (None, PATIENCE);
        // The text that a lost quote has hidden may have errors of its own, before the stop.
        for edit in small_repairs::for_long_literals(site) {
            let line_end = line_around(site.text, edit.span.end).end;
            self.offer_from(line_end + 1, site, edit, &mut best);
        }
        if best.is_some() {
            return best;
        }
        let most = if self.work > self.allowed / 2 { TRIALS_IN_HASTE } else { usize::MAX };
        for edit in small_repairs::all(site).into_iter().take(most) {
            self.offer(site, edit, &mut best);
            patience -= usize::from(best.as_ref().is_some_and(|it| it.is_convincing(site)));
            if patience == 0 {
                break;
            }
        }
        large_repairs::in_line(site).into_iter().for_each(|it| self.offer(site, it, &mut best));
        for edit in large_repairs::statements(site) {
            if best.is_none() {
                self.offer(site, edit, &mut best);
            }
        }
        best
    }

    /// Makes `edit` the `best` if it is better.
    pub fn offer(&mut self, site: &Site, edit: Edit, best: &mut Option<Choice>) {
        self.offer_from(site.stop().span.start, site, edit, best);
    }

    /// The parse must get past the statement or the line at `from`.
    fn offer_from(&mut self, from: usize, site: &Site, edit: Edit, best: &mut Option<Choice>) {
        if best.as_ref().is_some_and(Choice::is_perfect) || self.is_exhausted() {
            return;
        }
        let text = text::apply(site.text, std::slice::from_ref(&edit));
        let stop = self.stop_in(&text);
        let next_stop = match stop.map(|it| text.len() - Token::after(&text, it).span.start) {
            Some(unread) if unread > site.text.len() - edit.span.end => return,
            unread => unread.map(|it| site.text.len() - it),
        };
        let mut choice = Choice { edit, next_stop, flaws: 0 };
        let is_beaten = |it: &Choice| best.as_ref().is_some_and(|best| best.rank() <= it.rank());
        let is_at_end = site.stop().text.is_empty() && next_stop == Some(site.text.len());
        if is_beaten(&choice) || next_stop.is_some_and(|it| !gets_on(site.text, from, it)) {
            return;
        }
        let flaws = match stop {
            Some(stop) => self.flaws_before(&text, stop),
            None => {
    let start = line_around(&text, choice.edit.span.start).start;
    let line = Span::new(start, line_around(&text, choice.edit.span.start + choice.edit.text.len()).end);
    self.flaws_of(text, line)
}
        };
        // With two brackets open at the end, closing one gets no further.
        let helps = |&it: &usize| !is_at_end || it < site.layout.flaws();
        let Some(flaws) = flaws.filter(helps) else { return };
        choice.flaws = flaws;
        if !is_beaten(&choice) {
            *best = Some(choice);
        }
    }

    /// `None` where the parse got so far only by taking the code for a template.
    fn flaws_before(&mut self, text: &str, stop: usize) -> Option<usize> {
        let site = Site::new(text, &self.tree_of(&text[..stop])?, self.options);
        let innermost = site.layout.places[site.stop_index()].opener;
        let is_quoted =
            innermost.is_some_and(|it| site.tokens[it].role == Role::Opens(Pair::Quotes("`")));
        (!is_quoted).then(|| site.layout.flaws())
    }

    /// The grammar accepts more than the language: a `return` anywhere, a `const` without a value.
    /// Other errors count only on the repaired `line`, since elsewhere they are likely real.
fn flaws_of(&mut self, text: String, line: Span) -> Option<usize> {
        self.work += 2 * text.len();
        let analysis = Analysis::new(text, self.options).without_recovery();
        let (tree, text) = (&analysis.model().tree, analysis.text());
        let errors = analysis.diagnostics().iter().filter(|it| it.is_error());
let errors = errors.filter(|it| it.code == Code::Syntax || it.is_about_types() || it.span.meets(line)).count();
        analysis
            .exceeded
            .is_none()
            .then(|| errors + Layout::of(text, &tokens_of(tree, text)).flaws())
    }
}

/// A repair that fails again at once has not found the mistake.
fn gets_on(text: &str, from: usize, next_stop: usize) -> bool {
    next_stop == text.len() || text.get(from..next_stop).is_some_and(|it| it.contains([';', '\n']))
}
