//! The command `pipe.evaluate`.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{Position, Url},
};

use super::{
    document::file_path,
    server::{Server, request_failed},
    snapshot::Snapshot,
};
use crate::{
    eval::{self, Job, Report, Workspace},
    model::Options,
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
    let settings = server.settings();
    let (folders, open) = {
        let state = server.state();
        let open: Vec<_> = state.documents.values().map(|open| open.snapshot.clone()).collect();
        (state.folders.clone(), open)
    };

    let entry = snapshot.clone();
    let describe = move || {
        let path = file_path(&argument.uri);
        let others = open.iter().filter(|other| other.origin.uri != entry.origin.uri);
        let buffers =
            others.filter_map(|other| Some((file_path(&other.origin.uri)?, other.text())));
        Job {
            text: entry.text(),
            options: Options { dialect: entry.origin.choice.dialect, kind: entry.origin.kind },
            workspace: Workspace {
                folder: folders.first().cloned(),
                roots: roots(folders, path.as_deref()),
                buffers: buffers.collect(),
                overrides: settings.overrides,
            },
            path,
            position: argument.position.map(|position| entry.offset(position)),
            arguments: argument.arguments,
            trace: true,
            limits: Some(settings.limits),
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
    Ok(server.analyse(move || answer(&snapshot, report, console)).await)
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
