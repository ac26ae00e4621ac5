//! The commands about a document's values: listing them, copying one, stepping through runs, forgetting them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{Position, Range, Url, notification::Notification},
};

use super::hints;
use crate::{
    ide::live::{Finding, Outcome, Stepper},
    lsp::session::{
        document::Key,
        recordings,
        server::{Server, request_failed},
        snapshot::Snapshot,
    },
    text::{Span, excerpt},
    values::Part,
};

const CODE_WIDTH: usize = 40;
const VALUE_WIDTH: usize = 100;

#[derive(Deserialize, Serialize)]
pub struct Document {
    uri: Url,
}

enum ValuesChanged {}

impl Notification for ValuesChanged {
    type Params = Document;
    const METHOD: &str = "pipe/valuesChanged";
}

/// Has the client ask again for all that shows values.
pub fn changed(server: &Server, uri: &Url) {
    hints::refresh_hints(server);
    hints::refresh_lenses(server);
    if server.state().abilities.follows_values {
        let (client, uri) = (server.client.clone(), uri.clone());
        tokio::spawn(
            async move { client.send_notification::<ValuesChanged>(Document { uri }).await },
        );
    }
}

/// Any other document may import the edited one, or be called by it.
pub fn outdate_others(server: &Server, edited: &Url) {
    let mut outdated = Vec::new();
    for (_, document) in
        server.state().documents.iter_mut().filter(|(key, _)| **key != Key::of(edited))
    {
        if let Some(kept) = document
            .evaluations
            .kept
            .as_mut()
            .filter(|it| !it.is_outdated && it.depends_on_others())
        {
            kept.is_outdated = true;
            outdated.push(document.snapshot.origin.uri.clone());
        }
    }
    outdated.iter().for_each(|it| changed(server, it));
}

pub fn clear(server: &Server, Document { uri }: Document) -> Result<Value> {
    server.require(&uri)?;
    server.evaluations(&uri, |it| (it.kept, it.needs_node) = (None, false));
    changed(server, &uri);
    Ok(Value::Null)
}

pub async fn list(server: &Server, Document { uri }: Document) -> Result<Value> {
    let snapshot = server.require(&uri)?;
    let Some(kept) = recordings::kept_for(server, &snapshot).await else {
        return Ok(json!({"pipelines": []}));
    };
    let work = move || {
        let (analysis, model) = (snapshot.analysis(), snapshot.analysis().model());
        let (values, steppers) = (kept.values(analysis), kept.steppers(analysis));
        let whole_of = |span: Span| {
            let stage = model.stage_around(model.tree.covering(span));
            stage.map_or(span, |it| model.pipelines[it.id.pipeline].whole(&model.tree).span())
        };
        let mut pipelines = BTreeMap::<Span, Vec<Value>>::new();
        for finding in values.all() {
            pipelines.entry(whole_of(finding.span)).or_default().push(stage(&snapshot, finding));
        }
        let pipeline = |(span, stages): (Span, Vec<Value>)| {
            let runs =
                steppers.iter().filter(|it| span.contains(it.span)).max_by_key(|it| it.span.len());
            let code = excerpt(&analysis.text()[span.range()], CODE_WIDTH);
            json!({"range": snapshot.range(span), "code": code, "runs": runs.map(described), "stages": stages})
        };
        json!({"pipelines": pipelines.into_iter().map(pipeline).collect::<Value>()})
    };
    Ok(server.analyse(work).await)
}

fn described(stepper: &Stepper) -> Value {
    json!({"total": stepper.total, "kept": stepper.kept, "shown": stepper.shown})
}

fn stage(snapshot: &Snapshot, Finding { span, outcome, is_old, .. }: &Finding) -> Value {
    let mut stage = match outcome {
        Outcome::Value { part: Some(part), .. } => tree(part),
        _ => json!({}),
    };
    stage["range"] = json!(snapshot.range(*span));
    stage["name"] = excerpt(&snapshot.analysis().text()[span.range()], CODE_WIDTH).into();
    stage["text"] = outcome.shortened(VALUE_WIDTH).into();
    stage["hits"] = outcome.runs().into();
    stage["isOld"] = (*is_old).into();
    stage["isFailure"] = matches!(outcome, Outcome::Failure { .. }).into();
    stage
}

fn tree(part: &Part) -> Value {
    let entry = |(index, (key, value)): (usize, (Option<&Part>, &Part))| {
        let mut entry = tree(value);
        entry["name"] = key.map_or(index.to_string(), |it| it.as_key(part.kind)).into();
        entry
    };
    let mut tree = json!({"text": part.preview(VALUE_WIDTH)});
    if !part.inside.is_empty() {
        tree["children"] = part.entries().enumerate().map(entry).collect();
        tree["leftOut"] = part.left_out().into();
    }
    if let Some(table) = part.table() {
        tree["table"] = table.into();
    }
    tree
}

#[derive(Deserialize)]
pub struct ValuePlace {
    uri: Url,
    range: Range,
    #[serde(default)]
    path: Vec<usize>,
}

pub async fn as_json(
    server: &Server,
    ValuePlace { uri, range, path }: ValuePlace,
) -> Result<Value> {
    let (snapshot, kept) = (server.require(&uri)?, server.kept(&uri));
    let work = move || {
        let (values, span) = (kept?.values(snapshot.analysis()), snapshot.span(range));
        let part =
            values.all().iter().filter(|it| it.span == span).find_map(|it| match &it.outcome {
                Outcome::Value { part, .. } => part.as_ref()?.at(&path),
                Outcome::Failure { .. } => None,
            })?;
        Some(json!({"text": format!("{:#}", part.to_json()), "isWhole": part.is_whole()}))
    };
    server
        .analyse(work)
        .await
        .ok_or_else(|| request_failed("This stage has no value any more.".to_owned()))
}

#[derive(Deserialize)]
pub struct Step {
    uri: Url,
    position: Position,
    step: i64,
}

pub async fn show_run(server: &Server, Step { uri, position, step }: Step) -> Result<Value> {
    let snapshot = server.require(&uri)?;
    let none = || request_failed("No pipeline here has recorded runs.".to_owned());
    let mut kept = recordings::kept_for(server, &snapshot).await.ok_or_else(none)?;
    let work = move || {
        let (analysis, offset) = (snapshot.analysis(), snapshot.offset(position));
        let line = analysis.lines().line_span(analysis.text(), analysis.lines().line_of(offset));
        let on_line = kept.steppers(analysis).into_iter().filter(|it| it.span.meets(line));
        let series = on_line.min_by_key(|it| (!it.span.touches(offset), it.span.len()))?.series;
        kept.step(series, step);
        Some((series, described(kept.steppers(analysis).iter().find(|it| it.series == series)?)))
    };
    let (series, runs) = server.analyse(work).await.ok_or_else(none)?;
    server.evaluations(&uri, |it| it.kept.iter_mut().for_each(|it| it.step(series, step)));
    changed(server, &uri);
    Ok(runs)
}
