//! The record of a run: which stages are under way, and what each last produced.

use std::sync::{Arc, Mutex, MutexGuard};

use serde::Deserialize;

use super::job::{Failure, Purpose, Report, StageValue};
use crate::{lower::Probed, sync::lock, text::Span, values::Part};

/// The work that printing one stage's values may take before they are printed only now and then.
const PRINTING_BUDGET: usize = 20_000;
/// What printing even the smallest value counts as.
const PRINTING_OVERHEAD: usize = 10;

/// Shared with the watchdog, which reports for an engine that does not stop.
#[derive(Clone, Default)]
pub struct SharedTrace(Arc<Mutex<Trace>>);

impl SharedTrace {
    pub fn lock(&self) -> MutexGuard<'_, Trace> {
        lock(&self.0)
    }
}

#[derive(Default)]
pub struct Trace {
    stages: Vec<Stage>,
    reported: Vec<usize>,
    value_stage: Option<usize>,
    /// Counts the entries into stages.
    clock: u64,
    /// Stages entered up to this time are no longer thought to be under way.
    cleared: u64,
    statement: Span,
    pub result: Option<String>,
    pub wants_parts: bool,
}

#[derive(Default)]
struct Stage {
    span: Span,
    is_wanted: bool,
    /// Only a stack frame shows that such a stage is under way.
    is_unfollowed: bool,
    /// Runs begun and not finished: several in recursive or concurrent code.
    open: usize,
    entered: u64,
    hits: u64,
    value: Option<String>,
    part: Option<Part>,
    spent: usize,
}

/// The counters of a run in another process, which keeps them as `Trace` does.
#[derive(Deserialize)]
pub struct Progress {
    clock: u64,
    cleared: u64,
    statement: (usize, usize),
    /// Each one's `open`, `entered` and `hits`.
    stages: Vec<(usize, u64, u64)>,
}

pub enum Printing {
    Now,
    Later,
    Never,
}

impl Trace {
    pub fn new(probed: &Probed, purpose: Purpose) -> Self {
        let mut stages: Vec<_> =
            probed.stages.iter().map(|&span| Stage { span, ..Stage::default() }).collect();
        for &id in probed.reported.iter().chain(&probed.value_stage) {
            stages[id].is_wanted = true;
        }
        for &id in &probed.unfollowed {
            stages[id].is_unfollowed = true;
        }
        let (reported, value_stage) = (probed.reported.clone(), probed.value_stage);
        Self {
            stages,
            reported,
            value_stage,
            wants_parts: purpose == Purpose::Inspect,
            ..Self::default()
        }
    }

    pub fn enter(&mut self, id: usize) {
        let Some(stage) = self.stages.get_mut(id) else { return };
        self.clock += 1;
        stage.open = if stage.entered > self.cleared { stage.open + 1 } else { 1 };
        stage.entered = self.clock;
    }

    /// Says when to print the value that the stage produced.
    pub fn leave(&mut self, id: usize) -> Printing {
        let Some(stage) = self.stages.get_mut(id) else { return Printing::Never };
        stage.open = stage.open.saturating_sub(1);
        stage.hits += 1;
        match stage.is_wanted {
            false => Printing::Never,
            true if stage.spent < PRINTING_BUDGET => Printing::Now,
            true => Printing::Later,
        }
    }

    pub fn record(&mut self, id: usize, value: String, part: Option<Part>, work: usize) {
        let Some(stage) = self.stages.get_mut(id) else { return };
        (stage.value, stage.part) = (Some(value), part);
        // From another process, a value may come before the counters do.
        stage.hits = stage.hits.max(1);
        stage.spent += work + PRINTING_OVERHEAD;
    }

    pub fn follow(&mut self, progress: Progress) {
        let Progress { clock, cleared, statement: (start, end), stages } = progress;
        // The two ends are not read at one instant.
        (self.clock, self.cleared, self.statement) =
            (clock, cleared, Span::new(start.min(end), end));
        for (stage, counters) in self.stages.iter_mut().zip(stages) {
            (stage.open, stage.entered, stage.hits) = counters;
        }
    }

    pub fn begin_statement(&mut self, span: Span) {
        self.statement = span;
        self.clear();
    }

    /// Forgets the stages under way, which a throw may have ended unseen.
    pub fn clear(&mut self) {
        self.cleared = self.clock;
    }

    pub fn now(&self) -> u64 {
        self.clock
    }

    /// Where a failure belongs, given its stack frames in the text, innermost first.
    pub fn place(&self, frames: &[Span]) -> Span {
        self.place_since(0, frames).unwrap_or(self.statement)
    }

    /// As `place`, for a callback that began at the time `since`: the statement and the stages that
    /// were waiting by then are not to blame.
    pub fn place_since(&self, since: u64, frames: &[Span]) -> Option<Span> {
        let is_open = |stage: &Stage| stage.open > 0 && stage.entered > self.cleared.max(since);
        let framed = |accept: &dyn Fn(&Stage) -> bool| {
            frames.iter().find_map(|frame| {
                let holds = |stage: &&Stage| stage.span.range().contains(&frame.start);
                let around = self.stages.iter().filter(holds).filter(|stage| accept(stage));
                around.min_by_key(|stage| stage.span.len())
            })
        };
        // Frames say where an error was made, which may be an earlier stage than the one that threw.
        let stage = framed(&|stage| stage.is_unfollowed || is_open(stage))
            .or_else(|| self.stages.iter().filter(|it| is_open(it)).max_by_key(|it| it.entered))
            .or_else(|| framed(&|_| true));
        stage.map(|stage| stage.span).or(frames.first().copied())
    }

    pub fn report(&self, error: Option<Failure>) -> Report {
        let value = match self.value_stage {
            _ if error.is_some() => None,
            Some(id) => self.stages[id].value.clone(),
            None => self.result.clone(),
        };
        let stages = self.reported.iter().filter_map(|&id| {
            let Stage { span, hits, value, part, .. } = &self.stages[id];
            Some(StageValue { span: *span, value: value.clone()?, part: part.clone(), hits: *hits })
        });
        Report { value, stages: stages.collect(), error }
    }
}
