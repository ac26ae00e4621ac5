//! Completion and signature help.

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::server::Server;
use crate::{
    ide::{
        completion::{self, ItemKind},
        signature,
    },
    model::BindingKind,
};

pub fn offer(offered: &mut ServerCapabilities) {
    offered.completion_provider = Some(CompletionOptions {
        trigger_characters: Some(vec![".".into()]),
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
    server
        .query(&at.text_document.uri, move |snapshot| {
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
            Some(CompletionResponse::Array(items.collect()))
        })
        .await
}

fn kind(kind: ItemKind) -> CompletionItemKind {
    use BindingKind::*;
    match kind {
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
    server
        .query(&at.text_document.uri, move |snapshot| {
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
        .await
}
