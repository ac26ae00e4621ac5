//! Linked editing of tag names, and the command `pipe.closingTag`.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{ide::jsx, lsp::session::server::Server};

pub fn offer(offered: &mut ServerCapabilities) {
    offered.linked_editing_range_provider =
        Some(LinkedEditingRangeServerCapabilities::Simple(true));
}

pub async fn linked_ranges(
    server: &Server,
    params: LinkedEditingRangeParams,
) -> Result<Option<LinkedEditingRanges>> {
    let at = params.text_document_position_params;
    let position = at.position;
    let linked = server.query_at(&at, move |snapshot| {
        let names = jsx::linked_names(snapshot.analysis(), snapshot.offset(position))?;
        Some(LinkedEditingRanges {
            ranges: names.map(|it| snapshot.range(it)).into(),
            // The editor's own idea of a word would end the link at a dot or a dash.
            word_pattern: Some(r#"[^\s<>/{}="']*"#.into()),
        })
    });
    linked.await
}

#[derive(Deserialize)]
pub struct ClosingTagArgument {
    uri: Url,
    position: Position,
}

pub async fn closing_tag(server: &Server, argument: ClosingTagArgument) -> Result<Value> {
    let ClosingTagArgument { uri, position } = argument;
    let at = TextDocumentPositionParams::new(TextDocumentIdentifier::new(uri), position);
    let text = server.query_at(&at, move |snapshot| {
        jsx::closing_tag(snapshot.analysis(), snapshot.offset(position))
    });
    Ok(text.await?.map_or(Value::Null, |text| json!({"text": text})))
}
