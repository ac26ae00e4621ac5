//! Routes each method of the protocol to the file that does its work.

use serde_json::Value;
use tower_lsp::{LanguageServer, jsonrpc::Result, lsp_types::*};

use super::{
    capabilities::Abilities,
    commands, configuration, diagnostics,
    document::{Document, Key, file_path},
    hover,
    server::Server,
};

// No notification awaits anything: each has had its whole effect before the next message is read.
#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = Abilities::of(params.capabilities);
        let mut state = self.state();
        state.abilities = abilities;
        state.configuration.start_with(params.initialization_options.unwrap_or_default());
        state.folders = match params.workspace_folders {
            Some(folders) if !folders.is_empty() => paths(&folders),
            _ => params.root_uri.iter().filter_map(file_path).collect(),
        };
        state.settings = state.configuration.settings().0.into();
        let version = Some(env!("CARGO_PKG_VERSION").into());
        Ok(InitializeResult {
            capabilities: abilities.offer(),
            server_info: Some(ServerInfo { name: env!("CARGO_PKG_NAME").into(), version }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        configuration::start(self);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        configuration::changed(self, params.settings);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let removed = paths(&params.event.removed);
        let folders = &mut self.state().folders;
        folders.retain(|folder| !removed.contains(folder));
        folders.extend(paths(&params.event.added));
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let uri = params.text_document.uri.clone();
        let encoding = self.state().abilities.encoding;
        let document = Document::open(params.text_document, encoding, &self.settings().overrides);
        self.state().documents.insert(Key::of(&uri), document);
        diagnostics::push(self, &uri);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        if let Some(document) = self.state().documents.get_mut(&Key::of(&uri)) {
            document.edit(version, params.content_changes);
        }
        diagnostics::push(self, &uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let closed = self.state().documents.remove(&Key::of(&params.text_document.uri));
        if let Some(document) = closed {
            diagnostics::clear(self, document.snapshot.origin.uri.clone());
        }
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        Ok(diagnostics::pull(self, &params.text_document.uri).await.into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        hover::hover(self, params.text_document_position_params).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self, params).await.map(Some)
    }
}

fn paths(folders: &[WorkspaceFolder]) -> Vec<std::path::PathBuf> {
    folders.iter().filter_map(|folder| file_path(&folder.uri)).collect()
}
