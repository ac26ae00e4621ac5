//! Rename: within the file by our own rules, and across files through TypeScript.

use std::sync::Arc;

use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::*,
};

use super::edits::{Changes, text_edits, workspace_edit};
use crate::{
    ide::navigation::{self, Reach},
    lsp::session::{
        server::{Server, request_failed},
        snapshot::Snapshot,
        typed::{self, Missed},
    },
    text::{Encoding, word_at},
    typescript::{FileEdits, Question},
};

/// With the word at `position`.
async fn reach(server: &Server, snapshot: &Arc<Snapshot>, position: Position) -> (Reach, String) {
    let snapshot = snapshot.clone();
    let work = move || {
        let (analysis, offset) = (snapshot.analysis(), snapshot.offset(position));
        (navigation::reach(analysis, offset), word_at(analysis.text(), offset).to_owned())
    };
    server.analyse(work).await
}

fn refusal(missed: Missed) -> Error {
    let cause = match missed {
        Missed::Late => "TypeScript is still looking for the uses of this name in other files",
        Missed::Overtaken => {
            "A file changed while TypeScript was looking for the uses of this name"
        }
    };
    request_failed(format!("{cause}. Nothing was renamed; try again."))
}

pub async fn prepare(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let Some(snapshot) = server.module_at(&at.text_document.uri, at.position) else {
        return Ok(None);
    };
    let (reach, word) = reach(server, &snapshot, at.position).await;
    if reach == Reach::Project {
        let question = move |snapshot: &Snapshot, question: Question| {
            Some(snapshot.range(question.prepare_rename(snapshot.offset(at.position))?))
        };
        if let Some(range) =
            typed::search(server, &snapshot, word, question).await.map_err(refusal)?
        {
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
    let (reach, word) = reach(server, &snapshot, at.position).await;
    if matches!(reach, Reach::Project | Reach::Import) {
        let new = new.clone();
        let question = move |snapshot: &Snapshot, question: Question| {
            let files =
                question.rename(snapshot.offset(at.position), &new, reach == Reach::Import)?;
            Some(files.and_then(|it| checked(it, &new, snapshot.origin.encoding)))
        };
        if let Some(changes) =
            typed::search(server, &snapshot, word, question).await.map_err(refusal)?
        {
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
fn checked(
    files: Vec<FileEdits>,
    new: &str,
    encoding: Encoding,
) -> std::result::Result<Changes, String> {
    let mut changes = Changes::new();
    for file in files {
        navigation::check_rename(&file.analysis, &file.edits, new)
            .map_err(|why| format!("In {}: {why}", file.name()))?;
        let edits = text_edits(file.analysis.text(), file.edits, encoding);
        changes.extend(Url::parse(&file.uri).ok().map(|uri| (uri, edits)));
    }
    Ok(changes)
}
