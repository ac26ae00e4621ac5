use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::server::Server;

pub fn offer(_: &mut ServerCapabilities) {}

pub async fn completion(_: &Server, _: CompletionParams) -> Result<Option<CompletionResponse>> {
    Ok(None)
}

pub async fn signature_help(_: &Server, _: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
    Ok(None)
}
