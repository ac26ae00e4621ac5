//! Signature help: our own for what the file declares, and otherwise TypeScript's.

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::signature,
    lsp::session::{
        server::Server,
        snapshot::Snapshot,
        typed::{self, Urgency},
    },
    text::Span,
};

pub fn offer(offered: &mut ServerCapabilities) {
    offered.signature_help_provider = Some(SignatureHelpOptions {
        trigger_characters: Some(vec!["(".into(), ",".into()]),
        retrigger_characters: Some(vec![")".into()]),
        ..Default::default()
    });
}

pub async fn help(server: &Server, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
    let at = params.text_document_position_params;
    let (uri, takes_offsets) = (&at.text_document.uri, server.state().abilities.label_offsets);
    // TypeScript names each parameter by its text, which every client takes.
    let typed = typed::ask_about(server, uri, Urgency::Glance, move |snapshot, question| {
        serde_json::from_value(question.signature_help(snapshot.offset(at.position))?).ok()
    });
    let own = server.query_at(&at, move |it| own(it, at.position, takes_offsets)).await?;
    Ok(if own.is_some() { own } else { typed.await })
}

fn own(snapshot: &Snapshot, position: Position, takes_offsets: bool) -> Option<SignatureHelp> {
    let help = signature::help(snapshot.analysis(), snapshot.offset(position))?;
    let label = help.signature.label;
    let (mut measured, mut column) = (0, 0);
    let mut column_of = |offset: usize| {
        let widths = label[measured..offset].chars();
        column += widths.map(|it| snapshot.origin.encoding.width(it) as u32).sum::<u32>();
        measured = offset;
        column
    };
    let parameter = |span: &Span| ParameterInformation {
        label: match takes_offsets {
            true => ParameterLabel::LabelOffsets([column_of(span.start), column_of(span.end)]),
            false => ParameterLabel::Simple(label[span.range()].to_owned()),
        },
        documentation: None,
    };
    let signature = SignatureInformation {
        parameters: Some(help.signature.parameters.iter().map(parameter).collect()),
        label,
        documentation: help.note.map(|note| Documentation::String(note.to_owned())),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    })
}
