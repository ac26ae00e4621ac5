use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::server::Server;

pub fn offer(_: &mut ServerCapabilities) {}

pub async fn document(_: &Server, _: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
    Ok(None)
}

pub async fn range(_: &Server, _: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
    Ok(None)
}
