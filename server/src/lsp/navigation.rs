//! Definition, references, highlights and rename.

use std::collections::HashMap;

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::server::{Server, request_failed};
use crate::ide::navigation::{self, Role};

pub fn offer(offered: &mut ServerCapabilities) {
    offered.definition_provider = Some(OneOf::Left(true));
    offered.references_provider = Some(OneOf::Left(true));
    offered.document_highlight_provider = Some(OneOf::Left(true));
    offered.rename_provider = Some(OneOf::Right(RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    }));
}

pub async fn definition(
    server: &Server,
    params: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    let at = params.text_document_position_params;
    server
        .query(&at.text_document.uri, move |snapshot| {
            let span = navigation::definition(snapshot.analysis(), snapshot.offset(at.position))?;
            Some(snapshot.location(span).into())
        })
        .await
}

pub async fn references(server: &Server, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let (at, with_declarations) =
        (params.text_document_position, params.context.include_declaration);
    server
        .query(&at.text_document.uri, move |snapshot| {
            let offset = snapshot.offset(at.position);
            let spans = navigation::references(snapshot.analysis(), offset, with_declarations);
            Some(spans.into_iter().map(|span| snapshot.location(span)).collect())
        })
        .await
}

pub async fn highlights(
    server: &Server,
    params: DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    let at = params.text_document_position_params;
    server
        .query(&at.text_document.uri, move |snapshot| {
            let found = navigation::highlights(snapshot.analysis(), snapshot.offset(at.position));
            let highlights = found.iter().map(|it| DocumentHighlight {
                range: snapshot.range(it.span),
                kind: Some(match it.role {
                    Role::Declaration | Role::Write => DocumentHighlightKind::WRITE,
                    Role::Read => DocumentHighlightKind::READ,
                }),
            });
            // `null` lets the editor fall back on another provider.
            (!found.is_empty()).then(|| highlights.collect())
        })
        .await
}

pub async fn prepare_rename(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let answer = server.query(&at.text_document.uri, move |snapshot| {
        let name = navigation::prepare_rename(snapshot.analysis(), snapshot.offset(at.position));
        Some(name.transpose()?.map(|span| PrepareRenameResponse::Range(snapshot.range(span))))
    });
    answer.await?.transpose().map_err(request_failed)
}

pub async fn rename(server: &Server, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let (at, new) = (params.text_document_position, params.new_name);
    let client = server.state().capabilities.clone();
    let editing = client.workspace.as_ref().and_then(|it| it.workspace_edit.as_ref());
    let takes_versions = editing.is_some_and(|it| it.document_changes == Some(true));
    let answer = server.query(&at.text_document.uri, move |snapshot| {
        let edits = navigation::rename(snapshot.analysis(), snapshot.offset(at.position), &new);
        Some(edits.map(|edits| {
            let (uri, edits) = (snapshot.origin.uri.clone(), snapshot.text_edits(edits));
            if !takes_versions {
                return WorkspaceEdit::new(HashMap::from([(uri, edits)]));
            }
            // With the version, the editor refuses edits that typing has overtaken.
            let changes = DocumentChanges::Edits(vec![TextDocumentEdit {
                text_document: OptionalVersionedTextDocumentIdentifier::new(uri, snapshot.version),
                edits: edits.into_iter().map(OneOf::Left).collect(),
            }]);
            WorkspaceEdit { document_changes: Some(changes), ..Default::default() }
        }))
    });
    answer.await?.transpose().map_err(request_failed)
}
