use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::server::Server;

pub fn offer(_: &mut ServerCapabilities) {}

pub async fn definition(
    _: &Server,
    _: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    Ok(None)
}

pub async fn references(_: &Server, _: ReferenceParams) -> Result<Option<Vec<Location>>> {
    Ok(None)
}

pub async fn highlights(
    _: &Server,
    _: DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    Ok(None)
}

pub async fn prepare_rename(
    _: &Server,
    _: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    Ok(None)
}

pub async fn rename(_: &Server, _: RenameParams) -> Result<Option<WorkspaceEdit>> {
    Ok(None)
}
