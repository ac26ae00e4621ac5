use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::server::Server;

pub fn offer(_: &mut ServerCapabilities) {}

pub async fn full(_: &Server, _: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
    Ok(None)
}

pub async fn range(
    _: &Server,
    _: SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    Ok(None)
}
