//! Definition, references and highlights.

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::navigation::{self, Reach, Role},
    lsp::session::{
        server::Server,
        snapshot::Snapshot,
        typed::{self, Urgency},
    },
    text::Span,
    typescript::{Place, Question},
};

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
    let own = move |snapshot: &Snapshot, offset| {
        navigation::definition(snapshot.analysis(), offset).into_iter().collect()
    };
    let mut found = locate(server, at, own, |question, offset| question.definition(offset))
        .await
        .unwrap_or_default();
    Ok(if found.len() > 1 { Some(found.into()) } else { found.pop().map(Into::into) })
}

pub async fn references(server: &Server, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let with_declarations = params.context.include_declaration;
    let own = move |snapshot: &Snapshot, offset| {
        navigation::references(snapshot.analysis(), offset, with_declarations)
    };
    let typed = move |question: Question, offset| question.references(offset, with_declarations);
    Ok(locate(server, params.text_document_position, own, typed).await)
}

/// TypeScript's places for a name that reaches beyond its file, and otherwise our own.
async fn locate(
    server: &Server,
    at: TextDocumentPositionParams,
    own: impl FnOnce(&Snapshot, usize) -> Vec<Span> + Send + 'static,
    typed: impl FnOnce(Question, usize) -> Option<Vec<Place>> + Send + 'static,
) -> Option<Vec<Location>> {
    let snapshot = server.module_at(&at.text_document.uri, at.position)?;
    let analysed = snapshot.clone();
    let work = move || {
        let offset = analysed.offset(at.position);
        let locations: Vec<_> =
            own(&analysed, offset).into_iter().map(|it| analysed.location(it)).collect();
        (locations, offset, navigation::reach(analysed.analysis(), offset))
    };
    let (own, offset, reach) = server.analyse(work).await;
    if reach == Reach::File {
        return Some(own);
    }
    let places =
        typed::ask(server, &snapshot, Urgency::Search, move |_, question| typed(question, offset))
            .await;
    let location = |it: Place| {
        Some(Location::new(it.uri.parse().ok()?, serde_json::from_value(it.range).ok()?))
    };
    let found: Vec<_> = places.into_iter().flatten().filter_map(location).collect();
    Some(if found.is_empty() { own } else { found })
}

pub async fn highlights(
    server: &Server,
    params: DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    let at = params.text_document_position_params;
    server
        .query_at(&at, move |snapshot| {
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
