//! Inlay hints.

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::{evaluate, hover::markup};
use crate::{
    ide::{implicit_hints, live, type_hints},
    lsp::session::{
        recordings,
        server::Server,
        snapshot::Snapshot,
        typed::{self, Urgency},
    },
    model::StageId,
    text::Span,
    typescript::Question,
};

pub fn offer(offered: &mut ServerCapabilities) {
    offered.inlay_hint_provider = Some(OneOf::Left(true));
}

pub async fn inlay_hints(
    server: &Server,
    params: InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    let uri = &params.text_document.uri;
    let settings = server.settings();
    let markdown = server.state().abilities.markdown_hover;
    let Some(snapshot) = server.snapshot(uri) else { return Ok(None) };
    let kept = recordings::kept_for(server, &snapshot).await.filter(|_| settings.value_hints);
    let analysed = snapshot.clone();
    let own = move || {
        let snapshot = &*analysed;
        let within = snapshot.span(params.range);
        let mut hints = Vec::new();
        if settings.implicit_hints {
            hints.extend(snapshot.modules().flat_map(|it| implicit(it, it.part_of(within))));
        }
        let values = kept.map(|it| it.values(snapshot.analysis())).unwrap_or_default();
        let values: Vec<_> = value_hints(snapshot, &values, within, markdown).collect();
        let mut untyped = if settings.type_hints {
            type_hints::places(snapshot.analysis(), within)
        } else {
            Vec::new()
        };
        untyped.retain(|&(_, offset)| {
            values.iter().all(|it| it.position != snapshot.position(offset))
        });
        hints.extend(values);
        (hints, untyped)
    };
    let (mut hints, untyped) = server.analyse(own).await;
    if !untyped.is_empty() {
        let question = move |snapshot: &Snapshot, question: Question| {
            Some(types(snapshot, &question, &untyped))
        };
        hints.extend(
            typed::ask(server, &snapshot, Urgency::Glance, question).await.unwrap_or_default(),
        );
    }
    // Stable, so that a stage's `(#)` stays before its value or type.
    hints.sort_by_key(|hint| hint.position);
    Ok(Some(hints))
}

fn types(snapshot: &Snapshot, question: &Question, places: &[(StageId, usize)]) -> Vec<InlayHint> {
    let stages: Vec<_> = places.iter().map(|&(stage, _)| stage).collect();
    let hint = |(&(_, offset), written): (&(StageId, usize), Option<String>)| {
        let written = written?;
        Some(InlayHint {
            kind: Some(InlayHintKind::TYPE),
            padding_left: Some(true),
            tooltip: Some(written.clone().into()),
            ..plain(snapshot.position(offset), type_hints::label(&written))
        })
    };
    places.iter().zip(question.stage_types(&stages)).filter_map(hint).collect()
}

fn implicit(snapshot: &Snapshot, within: Span) -> impl Iterator<Item = InlayHint> {
    implicit_hints::hints(snapshot.analysis(), within).into_iter().map(|it| InlayHint {
        kind: it.is_parameter_name.then_some(InlayHintKind::PARAMETER),
        padding_right: it.is_parameter_name.then_some(true),
        ..plain(snapshot.position(it.offset), it.label)
    })
}

fn value_hints(
    snapshot: &Snapshot,
    values: &live::Values,
    within: Span,
    markdown: bool,
) -> impl Iterator<Item = InlayHint> {
    live::hints(snapshot.analysis(), values, within).into_iter().map(move |it| InlayHint {
        tooltip: Some(InlayHintTooltip::MarkupContent(markup(it.tooltip, markdown))),
        padding_left: Some(true),
        ..plain(snapshot.position(it.offset), it.label)
    })
}

fn plain(position: Position, label: String) -> InlayHint {
    InlayHint {
        position,
        label: InlayHintLabel::String(label),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    }
}

pub fn saved(server: &Server, params: DidSaveTextDocumentParams) {
    if server.settings().evaluates_on_save {
        evaluate::repeat(server, &params.text_document.uri);
    }
}

/// Has the client ask for its hints again.
pub fn refresh_hints(server: &Server) {
    if server.state().abilities.refreshes_hints {
        let client = server.client.clone();
        tokio::spawn(async move { client.inlay_hint_refresh().await });
    }
}

/// A change of settings may turn hints and lenses on or off, or outdate the values.
pub fn settings_changed(server: &Server) {
    if server.state().documents.is_empty() {
        return;
    }
    refresh_hints(server);
    refresh_lenses(server);
}

pub fn refresh_lenses(server: &Server) {
    if server.state().abilities.refreshes_lenses {
        let client = server.client.clone();
        tokio::spawn(async move { client.code_lens_refresh().await });
    }
}
