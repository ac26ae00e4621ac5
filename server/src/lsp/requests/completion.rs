//! Completion and signature help.

use std::collections::HashSet;

use serde_json::json;
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::{
        completion::{self, ItemKind},
        signature,
    },
    lsp::session::{
        server::Server,
        typed::{self, Urgency},
    },
    model::BindingKind,
};

pub fn offer(offered: &mut ServerCapabilities) {
    offered.completion_provider = Some(CompletionOptions {
        trigger_characters: Some(vec![".".into()]),
        resolve_provider: Some(true),
        ..Default::default()
    });
    offered.signature_help_provider = Some(SignatureHelpOptions {
        trigger_characters: Some(vec!["(".into(), ",".into()]),
        retrigger_characters: Some(vec![")".into()]),
        ..Default::default()
    });
}

pub async fn completion(
    server: &Server,
    params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let at = params.text_document_position;
    let uri = &at.text_document.uri;
    let typed = typed::ask_about(server, uri, Urgency::Glance, move |snapshot, question| {
        question.completion(snapshot.offset(at.position))
    });
    let own = server.query_at(&at, move |snapshot| {
        let found = completion::completions(snapshot.analysis(), snapshot.offset(at.position))?;
        let range = snapshot.range(found.typed);
        let items = found.items.into_iter().enumerate().map(|(index, item)| CompletionItem {
            text_edit: Some(TextEdit::new(range, item.label.clone()).into()),
            label: item.label,
            kind: Some(kind(item.kind)),
            detail: item.detail,
            sort_text: Some(format!("{index:07}")),
            ..Default::default()
        });
        Some((items.collect::<Vec<_>>(), found.is_cut, found.is_closed))
    });
    let (own, typed) = tokio::join!(own, typed);
    let own = own?;
    if own.is_none() && typed.is_none() {
        return Ok(None);
    }
    let (mut items, is_incomplete, is_closed) = own.unwrap_or_default();
    let known: HashSet<_> = items.iter().map(|it| it.label.clone()).collect();
    let typed = typed
        .filter(|_| !is_closed)
        .into_iter()
        .flatten()
        .filter_map(|it| serde_json::from_value::<CompletionItem>(it).ok());
    items.extend(typed.filter(|it| !known.contains(&it.label)).map(|item| CompletionItem {
        data: Some(json!({"uri": uri, "typescript": item.data})),
        ..item
    }));
    Ok(Some(if is_incomplete {
        CompletionList { is_incomplete, items }.into()
    } else {
        items.into()
    }))
}

/// Adds the type and the documentation to an item that came from TypeScript.
pub async fn resolve(server: &Server, mut item: CompletionItem) -> CompletionItem {
    let data = item.data.clone().unwrap_or_default();
    let Some(uri) = data["uri"].as_str().and_then(|it| it.parse().ok()) else { return item };
    let original = json!({"label": item.label, "data": data["typescript"]});
    let described =
        typed::ask_about(server, &uri, Urgency::Glance, |_, question| question.describe(original));
    if let Some([detail, documentation]) = described.await {
        item.detail = serde_json::from_value(detail).ok();
        item.documentation = serde_json::from_value(documentation).ok();
    }
    item
}

fn kind(kind: ItemKind) -> CompletionItemKind {
    use BindingKind::*;
    match kind {
        ItemKind::Name(Enum) => CompletionItemKind::ENUM,
        ItemKind::Name(EnumMember) => CompletionItemKind::ENUM_MEMBER,
        ItemKind::Name(Namespace) => CompletionItemKind::MODULE,
        ItemKind::Name(Type) => CompletionItemKind::INTERFACE,
        ItemKind::Topic | ItemKind::Name(DefTopic) => CompletionItemKind::KEYWORD,
        ItemKind::Name(Const | Capture) => CompletionItemKind::CONSTANT,
        ItemKind::Name(Function | Def) => CompletionItemKind::FUNCTION,
        ItemKind::Name(Class) => CompletionItemKind::CLASS,
        ItemKind::Name(Composite) => CompletionItemKind::OPERATOR,
        ItemKind::Name(Var | Let | Import | Parameter | CompositeParameter) => {
            CompletionItemKind::VARIABLE
        }
    }
}

pub async fn signature_help(
    server: &Server,
    params: SignatureHelpParams,
) -> Result<Option<SignatureHelp>> {
    let at = params.text_document_position_params;
    let typed = typed::ask_about(
        server,
        &at.text_document.uri,
        Urgency::Glance,
        move |snapshot, question| {
            serde_json::from_value(question.signature_help(snapshot.offset(at.position))?).ok()
        },
    );
    let own = server
        .query_at(&at, move |snapshot| {
            let help = signature::help(snapshot.analysis(), snapshot.offset(at.position))?;
            let label = help.signature.label;
            let (mut measured, mut column) = (0, 0);
            let mut column_of = |offset: usize| {
                let widths = label[measured..offset].chars();
                column += widths.map(|it| snapshot.origin.encoding.width(it) as u32).sum::<u32>();
                measured = offset;
                column
            };
            let parameters = help.signature.parameters.iter().map(|span| ParameterInformation {
                label: ParameterLabel::LabelOffsets([column_of(span.start), column_of(span.end)]),
                documentation: None,
            });
            let signature = SignatureInformation {
                parameters: Some(parameters.collect()),
                label,
                documentation: help.note.map(|note| Documentation::String(note.to_owned())),
                active_parameter: None,
            };
            Some(SignatureHelp {
                signatures: vec![signature],
                active_signature: Some(0),
                active_parameter: Some(help.active as u32),
            })
        })
        .await?;
    Ok(if own.is_some() { own } else { typed.await })
}
