//! Chooses among repairs: the one after which the text reads furthest, and then most plausibly.

use std::{cmp::Reverse, collections::HashSet};

use super::{
    large_repairs,
    layout::{Layout, Misfit},
    nodes_at,
    site::Site,
    small_repairs,
    tokens::{Token, line_around, tokens_of},
};
use crate::{
    analysis::{Analysis, echoes::Broken},
    diagnostics::{Code, Diagnostic},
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
const PATIENCE: usize = 40;
/// How many small repairs are tried once half the work is spent.
const TRIALS_IN_HASTE: usize = 16;

pub struct Trials {
    finder: StopFinder,
    options: Options,
    work: usize,
    allowed: usize,
    /// What cannot follow the code up to an offset of the present site, whatever it replaces.
    refused: HashSet<(usize, String)>,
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

    fn reaches_end(&self, site: &Site) -> bool {
        self.next_stop.is_none_or(|it| it == site.text.len())
    }

    fn is_perfect(&self, site: &Site) -> bool {
        self.flaws == 0
            && if site.is_cut_short { self.reaches_end(site) } else { self.next_stop.is_none() }
    }
}

impl Trials {
    pub fn new(length: usize, options: Options) -> Self {
        let allowed = WORK_FOR_ANY_TEXT + WORK_FOR_EACH_BYTE * length;
        Self {
            finder: StopFinder::new(options.grammar),
            options,
            work: 0,
            allowed,
            refused: HashSet::new(),
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > self.allowed
    }

    /// Begins the work on another site.
    pub fn next_stop_in(&mut self, text: &str) -> Option<usize> {
        self.refused.clear();
        self.stop_in(text)
    }

    fn stop_in(&mut self, text: &str) -> Option<usize> {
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
            let line = line_around(site.text, edit.span.end);
            let ends_statement = site.text[line.range()].trim_end().ends_with(';');
            self.offer_from(
                if ends_statement { line.end - 1 } else { line.end + 1 },
                site,
                edit,
                &mut best,
            );
        }
        if best.is_some() {
            return best;
        }
        let most = if self.work > self.allowed / 2 { TRIALS_IN_HASTE } else { usize::MAX };
        for edit in small_repairs::all(site).into_iter().take(most) {
            self.offer(site, edit, &mut best);
            patience -= usize::from(best.as_ref().is_some_and(|it| it.reaches_end(site)));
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
        if best.as_ref().is_some_and(|it| it.is_perfect(site)) || self.is_exhausted() {
            return;
        }
        let before = site.text[..edit.span.start].trim_end_matches(' ').len();
        let beginning = (before, edit.text.trim_matches(' ').to_owned());
        if self.refused.contains(&beginning) {
            return;
        }
        let text = text::apply(site.text, std::slice::from_ref(&edit));
        let stop = self.stop_in(&text);
        let next_stop = match stop.map(|it| text.len() - Token::after(&text, it).span.start) {
            Some(unread) if unread > site.text.len() - edit.span.end => {
                self.refused.extend((!beginning.1.is_empty()).then_some(beginning));
                return;
            }
            None if site.is_cut_short => Some(site.text.len()),
            unread => unread.map(|it| site.text.len() - it),
        };
        let mut choice = Choice { edit, next_stop, flaws: 0 };
        let is_beaten = |it: &Choice| best.as_ref().is_some_and(|best| best.rank() <= it.rank());
        let is_at_end = site.stop().text.is_empty() && next_stop == Some(site.text.len());
        if is_beaten(&choice) || next_stop.is_some_and(|it| !gets_on(site.text, from, it)) {
            return;
        }
        let flaws = match stop {
            Some(stop) => self.flaws_before(&text, stop, site, &choice.edit),
            None => self.flaws_of(text, site, &choice.edit),
        };
        // With two brackets open at the end, closing one gets no further.
        let helps = |&it: &usize| !is_at_end || it < site.layout.flaws();
        let Some(flaws) = flaws.filter(helps) else { return };
        choice.flaws = flaws;
        if !is_beaten(&choice) {
            *best = Some(choice);
        }
    }

    /// `None` where the parse got so far only by taking code for the text of a template.
    fn flaws_before(&mut self, text: &str, stop: usize, site: &Site, edit: &Edit) -> Option<usize> {
        let after = Site::new(text, &self.tree_of(&text[..stop])?, self.options);
        let has_quote = [edit.text.as_str(), &site.text[edit.span.range()]]
            .iter()
            .any(|it| it.contains(['`', '"', '\'']));
        let line = line_around(text, edit.span.start);
        let runs_on = |it: &Misfit| match *it {
            Misfit::LongLiteral { opener } => line.contains(after.tokens[opener].span),
            _ => false,
        };
        (!has_quote || !after.layout.misfits.iter().any(runs_on)).then(|| after.layout.flaws())
    }

    /// The grammar accepts more than the language: a `return` anywhere, a `const` without a value.
    /// This counts the errors that may be the repair's doing.
    fn flaws_of(&mut self, text: String, site: &Site, edit: &Edit) -> Option<usize> {
        self.work += 2 * text.len();
        let analysis = Analysis::new(text, self.options).without_recovery();
        let (tree, text) = (&analysis.model().tree, analysis.text());
        let added = Span::new(0, edit.text.len()).shifted(edit.span.start);
        let stop = (site.stop().span.start + added.len()).saturating_sub(edit.span.len());
        let line = line_around(text, text.floor_char_boundary(stop.max(added.end)));
        let mut broken = Broken::default();
        nodes_at(tree, added)
            .into_iter()
            .filter_map(Broken::statement_of)
            .for_each(|it| broken.add(it));
        let is_suspect = |it: &&Diagnostic| match it.code {
            _ if !it.is_error() || it.span.end < line.start => false,
            Code::Syntax | Code::UnsupportedSyntax => true,
            _ => it.span.meets(line) && !broken.is_echo(tree, it),
        };
        let errors = analysis.diagnostics().iter().filter(is_suspect).count();
        let misfits = Layout::of(text, &tokens_of(tree, text)).flaws();
        analysis.exceeded.is_none().then_some(errors + misfits)
    }
}

/// A repair that fails again at once has not found the mistake.
fn gets_on(text: &str, from: usize, next_stop: usize) -> bool {
    next_stop == text.len() || text.get(from..next_stop).is_some_and(|it| it.contains([';', '\n']))
}
