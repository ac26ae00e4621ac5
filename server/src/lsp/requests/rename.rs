//! Rename: within the file by our own rules, and across files through TypeScript.

use std::{collections::BTreeMap, sync::Arc};

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::navigation::{self, Reach},
    lsp::session::{
        server::{Server, request_failed},
        snapshot::Snapshot,
        typed::{self, Urgency},
    },
    typescript::{Place, Question},
};

type Changes = BTreeMap<Url, Vec<TextEdit>>;

async fn reach(server: &Server, snapshot: &Arc<Snapshot>, position: Position) -> Reach {
    let snapshot = snapshot.clone();
    server.analyse(move || navigation::reach(snapshot.analysis(), snapshot.offset(position))).await
}

pub async fn prepare(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let Some(snapshot) = server.module_at(&at.text_document.uri, at.position) else {
        return Ok(None);
    };
    if reach(server, &snapshot, at.position).await == Reach::Project {
        let question = move |snapshot: &Snapshot, question: Question| {
            Some(snapshot.range(question.prepare_rename(snapshot.offset(at.position))?))
        };
        if let Some(range) = typed::ask(server, &snapshot, Urgency::Search, question).await {
            return Ok(Some(PrepareRenameResponse::Range(range)));
        }
    }
    let own = move || {
        let name = navigation::prepare_rename(snapshot.analysis(), snapshot.offset(at.position))?;
        Ok(name.map(|span| PrepareRenameResponse::Range(snapshot.range(span))))
    };
    server.analyse(own).await.map_err(request_failed)
}

pub async fn rename(server: &Server, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let (at, new) = (params.text_document_position, params.new_name);
    let Some(snapshot) = server.module_at(&at.text_document.uri, at.position) else {
        return Ok(None);
    };
    let reach = reach(server, &snapshot, at.position).await;
    if matches!(reach, Reach::Project | Reach::Import) {
        let new = new.clone();
        let question = move |snapshot: &Snapshot, question: Question| {
            let edits =
                question.rename(snapshot.offset(at.position), &new, reach == Reach::Import)?;
            (!edits.is_empty()).then(|| checked(edits, &new))
        };
        if let Some(changes) = typed::ask(server, &snapshot, Urgency::Search, question).await {
            return Ok(Some(workspace_edit(server, changes.map_err(request_failed)?, None)));
        }
    }
    let (uri, version) = (snapshot.origin.uri.clone(), snapshot.version);
    let own = move || {
        let (analysis, offset) = (snapshot.analysis(), snapshot.offset(at.position));
        let edits = navigation::rename(analysis, offset, &new)?;
        if snapshot.origin.framework.is_some() {
            navigation::check_outside(analysis, offset, &new, snapshot.outside())?;
        }
        Ok(snapshot.text_edits(edits))
    };
    let edits = server.analyse(own).await.map_err(request_failed)?;
    Ok(Some(workspace_edit(server, [(uri, edits)].into(), Some(version))))
}

/// TypeScript does not look for names that the new one would collide with.
fn checked(edits: Vec<(Place, String)>, new: &str) -> std::result::Result<Changes, String> {
    let mut changes = Changes::new();
    for file in edits.chunk_by(|(a, _), (b, _)| a.uri == b.uri) {
        let place = &file[0].0;
        if place.uri.contains("/node_modules/") {
            return Err("This name belongs to a package in `node_modules`.".to_owned());
        }
        if let Some((analysis, _)) = &place.source {
            let edits: Vec<_> = file.iter().filter_map(|(place, text)| place.edit(text)).collect();
            let name = place.uri.rsplit('/').next().unwrap_or_default();
            navigation::check_rename(analysis, &edits, new)
                .map_err(|why| format!("In {name}: {why}"))?;
        }
        let edits = file.iter().filter_map(|(place, text)| {
            Some(TextEdit::new(serde_json::from_value(place.range.clone()).ok()?, text.clone()))
        });
        changes.extend(Url::parse(&place.uri).ok().map(|uri| (uri, edits.collect())));
    }
    Ok(changes)
}

/// With its version, an editor refuses edits that typing has overtaken.
fn workspace_edit(server: &Server, changes: Changes, version: Option<i32>) -> WorkspaceEdit {
    if !server.state().abilities.versions_edits {
        return WorkspaceEdit::new(changes.into_iter().collect());
    }
    let document = |(uri, edits): (Url, Vec<TextEdit>)| {
        let version = version.or_else(|| Some(server.snapshot(&uri)?.version));
        let edits = edits.into_iter().map(OneOf::Left).collect();
        TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits,
        }
    };
    let changes = DocumentChanges::Edits(changes.into_iter().map(document).collect());
    WorkspaceEdit { document_changes: Some(changes), ..Default::default() }
}
