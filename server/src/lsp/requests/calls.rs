//! The call hierarchy, which is TypeScript's.

use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::lsp_types::*;

use crate::{
    lsp::session::{
        server::Server,
        typed::{self, Urgency},
    },
    typescript::Direction,
};

pub async fn prepare(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Option<Vec<CallHierarchyItem>> {
    let items = typed::ask_about(
        server,
        &at.text_document.uri,
        Urgency::Search,
        move |snapshot, question| question.callables(snapshot.offset(at.position)),
    );
    Some(read_all(items.await?)).filter(|it| !it.is_empty())
}

pub async fn of<T: DeserializeOwned>(
    server: &Server,
    item: CallHierarchyItem,
    direction: Direction,
) -> Option<Vec<T>> {
    let data = item.data?;
    // The document where the hierarchy began may have closed since, and any other will do.
    let origin = server.snapshot(&data["uri"].as_str()?.parse().ok()?);
    let snapshot =
        origin.or_else(|| Some(server.state().documents.values().next()?.snapshot.clone()))?;
    let calls = typed::search(server, &snapshot, item.name, move |_, question| {
        question.calls(direction, &data)
    });
    Some(read_all(calls.await.ok()??))
}

fn read_all<T: DeserializeOwned>(values: Vec<Value>) -> Vec<T> {
    values.into_iter().filter_map(|it| serde_json::from_value(it).ok()).collect()
}
