use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::server::Server;

pub fn offer(_: &mut ServerCapabilities) {}

pub async fn inlay_hints(_: &Server, _: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
    Ok(None)
}

pub async fn code_lenses(_: &Server, _: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
    Ok(None)
}

pub fn saved(_: &Server, _: DidSaveTextDocumentParams) {}
