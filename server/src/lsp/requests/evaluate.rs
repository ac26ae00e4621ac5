//! The command `pipe.evaluate`, and its repetition on save.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{Position, Url},
};

use super::hints;
use crate::{
    eval::{self, FailureKind, Job, Report, Workspace},
    ide::live::{Outcome, Values},
    lsp::session::{
        document::{Background, Key, Target, file_path},
        server::{Server, request_failed},
        snapshot::Snapshot,
    },
};

#[derive(Deserialize)]
pub struct Argument {
    uri: Url,
    position: Option<Position>,
    arguments: Option<Vec<String>>,
}

/// Cancelling the request drops this future, which kills the run.
pub async fn evaluate(server: &Server, argument: Argument) -> Result<Value> {
    let snapshot = server.require(&argument.uri)?;
    let offset = argument.position.map(|position| snapshot.offset_unparsed(position));
    let run = begin(server, snapshot.clone(), Target { offset, arguments: argument.arguments })?;
    let (report, console) = finish(server, run).await?;
    Ok(server.analyse(move || answer(&snapshot, report, console)).await)
}

/// Runs the document's last evaluation again, for its values alone.
pub fn repeat(server: &Server, uri: &Url) {
    let key = Key::of(uri);
    let last = (server.state().documents.get(&key))
        .map(|document| (document.snapshot.clone(), document.evaluations.last.clone()));
    let Some(Ok(run)) = last.map(|(snapshot, target)| begin(server, snapshot, target)) else {
        return;
    };
    let handle = server.clone();
    let task = tokio::spawn(async move { finish(&handle, run).await });
    if let Some(document) = server.state().documents.get_mut(&key) {
        document.evaluations.background = Some(Background(task.abort_handle()));
    }
}

struct Run {
    snapshot: Arc<Snapshot>,
    target: Target,
    number: u64,
}

/// Every run starts here, and so passes the check of trust.
fn begin(server: &Server, snapshot: Arc<Snapshot>, target: Target) -> Result<Run> {
    let mut state = server.state();
    if !state.settings.trusted {
        return Err(request_failed("Nothing is evaluated in an untrusted workspace.".into()));
    }
    if snapshot.origin.framework.is_some() {
        return Err(request_failed("A component runs only in its framework.".into()));
    }
    let document = state.documents.get_mut(&Key::of(&snapshot.origin.uri));
    let number = document.map_or(0, |document| document.evaluations.begin(target.clone()));
    Ok(Run { snapshot, target, number })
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
            runtime: settings.runtime,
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
    show(server, &run, &report);
    Ok((report, console))
}

/// Drops the values of a run that an edit or a newer run has overtaken.
fn show(server: &Server, run: &Run, report: &Report) {
    let mut state = server.state();
    let Some(document) = state.documents.get_mut(&Key::of(&run.snapshot.origin.uri)) else {
        return;
    };
    if Arc::ptr_eq(&document.snapshot, &run.snapshot) && document.evaluations.newest == run.number {
        document.evaluations.values = Arc::new(values(report));
        drop(state);
        hints::refresh_hints(server);
    }
}

fn values(report: &Report) -> Values {
    let stages = (report.stages.iter())
        .map(|it| (it.span, Outcome::Value { text: it.value.clone(), runs: it.hits }));
    // A mistake in the text has its diagnostic already.
    let failure = (report.error.iter())
        .filter(|it| it.kind != FailureKind::Compile)
        .map(|it| (it.span, Outcome::Failure { message: it.message.clone() }));
    Values::new(stages.chain(failure).collect())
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
        json!({"kind": error.kind.name(), "message": error.message, "range": snapshot.range(error.span)})
    });
    json!({
        "value": report.value,
        "stages": stages.collect::<Vec<_>>(),
        "console": console,
        "error": error,
    })
}
