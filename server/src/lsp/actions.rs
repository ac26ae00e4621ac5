use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::server::Server;

pub fn offer(_: &mut ServerCapabilities) {}

pub async fn code_actions(_: &Server, _: CodeActionParams) -> Result<Option<CodeActionResponse>> {
    Ok(None)
}
