//! The values that a document keeps from its latest evaluation or recording, through its edits.

use std::{collections::HashMap, sync::Arc};

use super::{Finding, Series, Values, ageing::Ageing};
use crate::{
    analysis::Analysis,
    text::{Change, Changes, Span, word_spans},
};

#[derive(Clone)]
pub struct Kept {
    /// Of the text that ran.
    base: Arc<Analysis>,
    series: Arc<[Series]>,
    changes: Changes,
    /// For each series of which one run is shown, the index of that.
    chosen: HashMap<usize, usize>,
    /// Whether something outside the text has changed.
    pub is_outdated: bool,
}

/// A recorded pipeline, for stepping through its runs.
pub struct Stepper {
    pub series: usize,
    /// Of its stages, in the present text.
    pub span: Span,
    pub total: u64,
    pub kept: usize,
    /// The number of the run that is shown, if one is.
    pub shown: Option<u64>,
}

impl Kept {
    pub fn new(base: Arc<Analysis>, series: Vec<Series>) -> Self {
        let (changes, chosen, is_outdated) = Default::default();
        Self { base, series: series.into(), changes, chosen, is_outdated }
    }

    pub fn is_recorded(&self) -> bool {
        self.series.iter().any(|it| !it.runs.is_empty())
    }

    /// Whether a change to another file of the project can change them.
    pub fn depends_on_others(&self) -> bool {
        self.is_recorded()
            || ["import", "require"]
                .iter()
                .any(|it| word_spans(self.base.text(), it).next().is_some())
    }

    pub fn follow(&mut self, change: Change) {
        self.changes = self.changes.then(change);
    }

    pub fn values(&self, now: &Analysis) -> Values {
        let ageing = self.ageing(now);
        let is_edited = ageing.as_ref().is_some_and(Ageing::is_edited);
        let shown = self.series.iter().enumerate().flat_map(|(index, series)| {
            let run = self.chosen.get(&index).map(|&it| &series.runs[it].findings);
            // One run of many may depend on any code that ran before it.
            let is_old = self.is_outdated || is_edited && run.is_some() && series.total > 1;
            run.unwrap_or(&series.summary).iter().map(move |it| Finding { is_old, ..it.clone() })
        });
        Values::new(match &ageing {
            Some(ageing) => shown.filter_map(|it| ageing.carry(&it)).collect(),
            None => shown.collect(),
        })
    }

    pub fn steppers(&self, now: &Analysis) -> Vec<Stepper> {
        let recorded: Vec<_> =
            self.series.iter().enumerate().filter(|(_, it)| !it.runs.is_empty()).collect();
        let ageing = if recorded.is_empty() { None } else { self.ageing(now) };
        let place =
            |it: &Finding| ageing.as_ref().map_or(Some(it.span), |ageing| ageing.place(it.span));
        let stepper = |(index, series): (usize, &Series)| {
            let span = series.summary.iter().filter_map(place).reduce(Span::cover)?;
            let shown = self.chosen.get(&index).map(|&it| series.runs[it].number);
            Some(Stepper {
                series: index,
                span,
                total: series.total,
                kept: series.runs.len(),
                shown,
            })
        };
        recorded.into_iter().filter_map(stepper).collect()
    }

    /// The runs form a ring, in which the summary stands between the last and the first. A step of
    /// nothing leads back to it.
    pub fn step(&mut self, series: usize, by: i64) {
        let Some(count) = self.series.get(series).map(|it| it.runs.len()) else { return };
        let at = self.chosen.remove(&series).unwrap_or(count) as i64;
        let next = (at + by.signum()).rem_euclid(count as i64 + 1) as usize;
        self.chosen.extend((by != 0 && next < count).then_some((series, next)));
    }

    fn ageing<'a>(&'a self, now: &'a Analysis) -> Option<Ageing<'a>> {
        (self.base.text() != now.text())
            .then(|| Ageing::new(self.base.model(), now.model(), &self.changes))
    }
}
