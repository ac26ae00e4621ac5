//! A recording as the findings that an editor or a terminal shows.

use std::{cmp::Reverse, sync::Arc};

use super::{History, Problem, Recording};
use crate::{
    ide::live::{Finding, Outcome, Run, Series},
    text::Span,
    values::Part,
};

const UNFINISHED: &str = "did not finish";

/// One for each pipeline that ran, if `text` is what was recorded.
pub fn series(
    Recording { source, histories }: Recording,
    text: &str,
) -> Result<Vec<Series>, Problem> {
    source.has_text(text).then_some(()).ok_or(Problem::OtherText)?;
    let mut spans = source.pipelines.iter().flatten();
    spans.all(|it| text.get(it.range()).is_some()).then_some(()).ok_or(Problem::Damaged)?;
    Ok(histories.into_iter().map(|it| of_history(&source.pipelines[it.pipeline], it)).collect())
}

fn of_history(stages: &[Span], History { total, hits, throws, runs, .. }: History) -> Series {
    let mut latest_first: Vec<_> = (0..runs.len()).rev().collect();
    latest_first.sort_by_key(|&it| Reverse(runs[it].ended));
    let runs: Vec<_> = runs.into_iter().map(|it| of_run(stages, it)).collect();
    let mut summary = Vec::new();
    for (index, &span) in stages.iter().enumerate() {
        let known =
            || latest_first.iter().flat_map(|&it| &runs[it].findings).filter(|it| it.span == span);
        let is_value = |it: &&Finding| matches!(it.outcome, Outcome::Value { .. });
        let is_throw = |it: &&Finding| matches!(&it.outcome, Outcome::Failure { message, .. } if message != UNFINISHED);
        let value = known().find(is_value).map(|it| counted(it, hits[index]));
        // A stage that is still waiting in one run is no news beside its values in the others.
        let failure = known().find(is_throw).or(known().next().filter(|_| value.is_none()));
        summary.extend(value.into_iter().chain(failure.map(|it| counted(it, throws[index]))));
    }
    Series { summary, runs, total }
}

fn of_run(stages: &[Span], super::Run { number, values, error, is_late, .. }: super::Run) -> Run {
    let failure = stages.get(values.len()).map(|&span| {
        Finding::new(
            span,
            Outcome::Failure { message: error.unwrap_or(UNFINISHED.to_owned()), runs: 1 },
        )
    });
    let value = |(&span, part): (&Span, Option<Part>)| {
        let part = Arc::new(part?);
        let outcome = Outcome::Value { text: part.printed(), part: Some(part), runs: 1 };
        Some(Finding { is_late, ..Finding::new(span, outcome) })
    };
    Run { number, findings: stages.iter().zip(values).filter_map(value).chain(failure).collect() }
}

fn counted(finding: &Finding, count: u64) -> Finding {
    let mut finding = finding.clone();
    let (Outcome::Value { runs, .. } | Outcome::Failure { runs, .. }) = &mut finding.outcome;
    *runs = count;
    finding
}
