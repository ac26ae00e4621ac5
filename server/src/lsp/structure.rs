use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::server::Server;

pub fn offer(_: &mut ServerCapabilities) {}

pub async fn document_symbols(
    _: &Server,
    _: DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    Ok(None)
}

pub async fn workspace_symbols(
    _: &Server,
    _: WorkspaceSymbolParams,
) -> Result<Option<Vec<SymbolInformation>>> {
    Ok(None)
}

pub async fn folding_ranges(
    _: &Server,
    _: FoldingRangeParams,
) -> Result<Option<Vec<FoldingRange>>> {
    Ok(None)
}

pub async fn selection_ranges(
    _: &Server,
    _: SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    Ok(None)
}
