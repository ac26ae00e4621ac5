//! The command `pipe.evaluate`, and its repetition on a save or an edit.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, SystemTime},
};

use clap::ValueEnum;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{Position, Url},
};

use super::{diagnostics::is_current, values};
use crate::{
    eval::{self, Failure, FailureKind, Job, Purpose, Report, Runtime, Workspace},
    ide::live::{Finding, Kept, Outcome, Series},
    lsp::session::{
        document::{Background, Target, file_path},
        server::{Server, request_failed},
        snapshot::Snapshot,
    },
    project::Imported,
};

const PAUSE_IN_TYPING: Duration = Duration::from_millis(250);

#[derive(Deserialize)]
pub struct Argument {
    uri: Url,
    position: Option<Position>,
    arguments: Option<Vec<String>>,
    runtime: Option<String>,
}

#[derive(Deserialize)]
pub struct Switch {
    uri: Url,
    /// Without it, the opposite of now.
    on: Option<bool>,
}

/// Cancelling the request drops this future, which kills the run.
pub async fn evaluate(server: &Server, argument: Argument) -> Result<Value> {
    let snapshot = server.require(&argument.uri)?;
    let offset = argument.position.map(|position| snapshot.offset_unparsed(position));
    let runtime = argument.runtime.map(|it| Runtime::from_str(&it, false)).transpose();
    let runtime =
        runtime.map_err(|_| Error::invalid_params("`runtime` is `embedded` or `node`."))?;
    let run =
        begin(server, snapshot.clone(), Target { offset, arguments: argument.arguments, runtime })?;
    let (report, console) = finish(server, run).await?;
    Ok(server.analyse(move || answer(&snapshot, report, console)).await)
}

pub fn set_live(server: &Server, Switch { uri, on }: Switch) -> Result<Value> {
    let snapshot = server.require(&uri)?;
    let is_on = on.unwrap_or(server.evaluations(&uri, |it| it.is_live) == Some(false));
    if is_on {
        may_run(server, &snapshot)?;
    }
    server.evaluations(&uri, |it| (it.is_live, it.background) = (is_on, None));
    edited(server, &uri);
    Ok(json!({"on": is_on}))
}

/// Half-typed code runs only where it can do no harm.
pub fn edited(server: &Server, uri: &Url) {
    let last = server.evaluations(uri, |it| it.is_live.then(|| it.last.clone())).flatten();
    if let Some(last) = last {
        // The whole file, so that a pipeline that is being written below shows its values too.
        let last = if last.arguments.is_some() { last } else { Target::default() };
        run_in_background(
            server,
            uri,
            Target { runtime: Some(Runtime::Embedded), ..last },
            PAUSE_IN_TYPING,
        );
    }
}

/// Runs the document's last evaluation again, for its values alone.
pub fn repeat(server: &Server, uri: &Url) {
    if let Some(last) = server.evaluations(uri, |it| it.last.clone()) {
        run_in_background(server, uri, last, Duration::ZERO);
    }
}

fn run_in_background(server: &Server, uri: &Url, target: Target, pause: Duration) {
    let Some(Ok(run)) = server.snapshot(uri).map(|it| begin(server, it, target)) else { return };
    let handle = server.clone();
    let task = tokio::spawn(async move {
        tokio::time::sleep(pause).await;
        finish(&handle, run).await
    });
    server.evaluations(uri, |it| it.background = Some(Background(task.abort_handle())));
}

struct Run {
    snapshot: Arc<Snapshot>,
    target: Target,
    number: u64,
}

/// Every run starts here, and so passes the check of trust.
fn begin(server: &Server, snapshot: Arc<Snapshot>, target: Target) -> Result<Run> {
    may_run(server, &snapshot)?;
    let number =
        server.evaluations(&snapshot.origin.uri, |it| it.begin(target.clone())).unwrap_or(0);
    Ok(Run { snapshot, target, number })
}

fn may_run(server: &Server, snapshot: &Snapshot) -> Result<()> {
    if !server.settings().trusted {
        return Err(request_failed("Nothing is evaluated in an untrusted workspace.".into()));
    }
    if snapshot.origin.framework.is_some() {
        return Err(request_failed("A component runs only in its framework.".into()));
    }
    Ok(())
}

/// Returns the report, and the console's output.
async fn finish(server: &Server, run: Run) -> Result<(Report, Vec<String>)> {
    let settings = server.settings();
    let (folders, open) = {
        let state = server.state();
        let open: Vec<_> = state.documents.values().map(|open| open.snapshot.clone()).collect();
        (state.folders.clone(), open)
    };

    let (entry, target) = (run.snapshot.clone(), run.target.clone());
    let describe = move || {
        let path = file_path(&entry.origin.uri);
        let others = open.iter().filter(|other| other.origin.uri != entry.origin.uri);
        let buffers =
            others.filter_map(|other| Some((file_path(&other.origin.uri)?, other.text())));
        Job {
            text: entry.text(),
            options: entry.origin.choice.options(entry.origin.file_type),
            workspace: Workspace {
                folder: folders.first().cloned(),
                roots: roots(folders, path.as_deref()),
                buffers: buffers.collect(),
                overrides: settings.overrides,
            },
            path,
            position: target.offset,
            arguments: target.arguments,
            trace: true,
            limits: Some(settings.limits),
            runtime: target.runtime.unwrap_or(settings.runtime),
            purpose: Purpose::Inspect,
        }
    };
    let job = server.analyse(describe).await;

    let mut console = Vec::new();
    let collect = |_, text| {
        console.push(text);
        Ok(())
    };
    let report = eval::evaluate(&job, collect)
        .await
        .map_err(|error| request_failed(format!("The evaluation could not run: {error}")))?;
    show(server, &run, &report).await;
    Ok((report, console))
}

/// Drops the values of a run that an edit or a newer run has overtaken. One that has found nothing
/// leaves the earlier values in place.
async fn show(server: &Server, run: &Run, report: &Report) {
    let (uri, snapshot) = (&run.snapshot.origin.uri, run.snapshot.clone());
    let work = move || {
        let (analysis, path) = (snapshot.settled().clone(), file_path(&snapshot.origin.uri));
        let imported = path.map(|it| Imported::by(&it, analysis.text(), SystemTime::now()).into());
        (analysis, imported)
    };
    let (analysis, imported) = server.analyse(work).await;
    // A mistake in the text has its diagnostic already.
    let has_mistake = analysis.diagnostics().iter().any(|it| it.is_error());
    let failure =
        report.error.as_ref().filter(|it| !(it.kind == FailureKind::Compile && has_mistake));
    let stages = report.stages.iter().map(|it| {
        let part = it.part.clone().map(Arc::new);
        Finding::new(it.span, Outcome::Value { text: it.value.clone(), part, runs: it.hits })
    });
    let failed = failure
        .map(|it| Finding::new(it.span, Outcome::Failure { message: it.message.clone(), runs: 1 }));
    let summary: Vec<_> = stages.chain(failed).collect();
    let is_newest = is_current(server, &run.snapshot)
        && server.evaluations(uri, |it| it.newest) == Some(run.number);
    let keeps_earlier = || has_mistake || server.kept(uri).is_some_and(|it| it.is_recorded());
    if is_newest && !(summary.is_empty() && keeps_earlier()) {
        let kept = Kept::new(analysis, vec![Series { summary, ..Series::default() }]);
        server.evaluations(uri, |it| {
            (it.kept, it.imported) = (Some(kept), imported);
            it.needs_node = failure.is_some_and(Failure::needs_node);
        });
        values::changed(server, uri);
    }
}

/// A file opened without any folder may import its neighbours.
fn roots(folders: Vec<PathBuf>, file: Option<&Path>) -> Vec<PathBuf> {
    match file.and_then(Path::parent) {
        Some(folder) if folders.is_empty() => vec![folder.to_owned()],
        _ => folders,
    }
}

fn answer(snapshot: &Snapshot, report: Report, console: Vec<String>) -> Value {
    let stages = report.stages.iter().map(|stage| {
        json!({"range": snapshot.range(stage.span), "value": stage.value, "hits": stage.hits})
    });
    let error = report.error.map(|error| {
        let mut described = json!({"kind": error.kind.name(), "message": error.message, "range": snapshot.range(error.span)});
        if error.needs_node() {
            described["needsNode"] = true.into();
        }
        described
    });
    json!({
        "value": report.value,
        "stages": stages.collect::<Vec<_>>(),
        "console": console,
        "error": error,
    })
}
