//! Definitions, implementations, references and highlights.

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::navigation::{self, Reach, Role},
    lsp::session::{
        server::Server,
        snapshot::Snapshot,
        typed::{self, Urgency},
    },
    text::word_at,
    typescript::{Place, Question, Target},
};

pub fn offer(offered: &mut ServerCapabilities) {
    offered.definition_provider = Some(OneOf::Left(true));
    offered.type_definition_provider = Some(true.into());
    offered.implementation_provider = Some(true.into());
    offered.call_hierarchy_provider = Some(true.into());
    offered.references_provider = Some(OneOf::Left(true));
    offered.document_highlight_provider = Some(OneOf::Left(true));
    offered.rename_provider = Some(OneOf::Right(RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    }));
}

pub async fn go_to(
    server: &Server,
    params: GotoDefinitionParams,
    target: Target,
) -> Result<Option<GotoDefinitionResponse>> {
    let mut found =
        locate(server, params.text_document_position_params, target).await.unwrap_or_default();
    Ok(if found.len() > 1 { Some(found.into()) } else { found.pop().map(Into::into) })
}

pub async fn references(server: &Server, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let target = Target::References { with_declarations: params.context.include_declaration };
    Ok(locate(server, params.text_document_position, target).await)
}

/// Our own places where the file knows all about a name, and otherwise TypeScript's.
async fn locate(
    server: &Server,
    at: TextDocumentPositionParams,
    target: Target,
) -> Option<Vec<Location>> {
    let snapshot = server.module_at(&at.text_document.uri, at.position)?;
    let analysed = snapshot.clone();
    let work = move || {
        let (analysis, offset) = (analysed.analysis(), analysed.offset(at.position));
        let own = match target {
            Target::Definition => navigation::definition(analysis, offset).into_iter().collect(),
            Target::References { with_declarations } => {
                navigation::references(analysis, offset, with_declarations)
            }
            Target::TypeDefinition | Target::Implementations => Vec::new(),
        };
        let own: Vec<_> = own.into_iter().map(|it| analysed.location(it)).collect();
        (
            own,
            offset,
            navigation::reach(analysis, offset),
            word_at(analysis.text(), offset).to_owned(),
        )
    };
    let (own, offset, reach, word) = server.analyse(work).await;
    let question = move |_: &Snapshot, question: Question| question.places(target, offset);
    let places = match target {
        Target::Definition | Target::References { .. } if reach == Reach::File => return Some(own),
        Target::Definition | Target::TypeDefinition => {
            typed::ask(server, &snapshot, Urgency::Search, question).await
        }
        _ => typed::search(server, &snapshot, word, question).await.unwrap_or_default(),
    };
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
