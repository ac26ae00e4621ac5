//! Code lenses: to evaluate, to step through recorded runs, and to try again on Node.

use serde_json::{Value, json};
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::live::{self, Kept, Outcome, Stepper},
    lsp::session::{document::Target, recordings, server::Server, snapshot::Snapshot},
};

pub fn offer(offered: &mut ServerCapabilities) {
    offered.code_lens_provider = Some(CodeLensOptions { resolve_provider: None });
}

pub async fn code_lenses(server: &Server, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
    let (uri, settings) = (params.text_document.uri, server.settings());
    let Some(snapshot) = server.snapshot(&uri) else { return Ok(None) };
    if !settings.code_lenses || !settings.trusted {
        return Ok(Some(Vec::new()));
    }
    let failed = failed_without_node(server, &uri);
    let kept = recordings::kept_for(server, &snapshot).await;
    let work = move || {
        let evaluate = |start| {
            lens(
                start,
                "Evaluate".to_owned(),
                "pipe.evaluate",
                json!({"uri": uri, "position": start}),
            )
        };
        let places = live::lenses(snapshot.analysis()).into_iter();
        let steppers = kept.iter().flat_map(|it| it.steppers(snapshot.analysis()));
        (places.map(|span| evaluate(snapshot.position(span.start))))
            .chain(steppers.filter(|it| it.kept > 1).flat_map(|it| stepping(&snapshot, &it)))
            .chain(
                kept.as_ref()
                    .zip(failed)
                    .and_then(|(kept, target)| on_node(&snapshot, kept, target)),
            )
            .collect()
    };
    Ok(Some(server.analyse(work).await))
}

/// What was last evaluated, if that needs Node.
pub fn failed_without_node(server: &Server, uri: &Url) -> Option<Target> {
    server.evaluations(uri, |it| it.needs_node.then(|| it.last.clone()))?
}

/// On the line of the failure.
pub fn on_node(snapshot: &Snapshot, kept: &Kept, target: Target) -> Option<CodeLens> {
    let values = kept.values(snapshot.analysis());
    let failure = values.all().iter().find(|it| matches!(it.outcome, Outcome::Failure { .. }))?;
    let mut argument = json!({"uri": snapshot.origin.uri, "runtime": "node"});
    if let Some(offset) = target.offset {
        argument["position"] = json!(snapshot.position(offset));
    }
    if let Some(arguments) = target.arguments {
        argument["arguments"] = arguments.into();
    }
    Some(lens(
        snapshot.position(failure.span.start),
        "Run with Node".to_owned(),
        "pipe.evaluate",
        argument,
    ))
}

fn stepping(snapshot: &Snapshot, &Stepper { span, total, shown, .. }: &Stepper) -> [CodeLens; 3] {
    let start = snapshot.position(span.start);
    let state = shown.map_or(format!("{total} runs"), |number| format!("Run {number} of {total}"));
    [("‹ Previous".to_owned(), -1), (state, 0), ("Next ›".to_owned(), 1)].map(|(title, step)| {
        lens(
            start,
            title,
            "pipe.showRun",
            json!({"uri": snapshot.origin.uri, "position": start, "step": step}),
        )
    })
}

/// The protocol wants a lens to span one line.
fn lens(start: Position, title: String, command: &str, argument: Value) -> CodeLens {
    let command = Command::new(title, command.to_owned(), Some(vec![argument]));
    CodeLens { range: Range::new(start, start), command: Some(command), data: None }
}
