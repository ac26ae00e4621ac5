//! Routes each method of the protocol to the file that does its work.

use serde_json::Value;
use tower_lsp::{LanguageServer, jsonrpc::Result, lsp_types::*};

use super::{
    requests::{
        self, actions, calls, commands, completion, diagnostics, evaluate, format, hints, hover,
        jsx, lenses, moving, navigation, rename, signature, structure, tokens, values,
    },
    session::{
        capabilities::Abilities,
        checking, configuration,
        document::{Document, Key, file_path},
        project_files, recordings,
        server::Server,
        typed,
    },
    transport::client_process,
};
use crate::typescript::{Direction, Target};

// No notification awaits anything: each has had its whole effect before the next message is read.
#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        if let Some(id) = params.process_id {
            let orphaned = self.orphaned.clone();
            tokio::spawn(async move {
                client_process::ended(id).await;
                orphaned.notify_one();
            });
        }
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
            capabilities: requests::offer(abilities),
            server_info: Some(ServerInfo { name: env!("CARGO_PKG_NAME").into(), version }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        configuration::start(self);
        tokio::spawn(recordings::follow(self.clone()));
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

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        project_files::changed(self, &params.changes);
        typed::expect_changes(self);
        checking::check_soon(self);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let uri = params.text_document.uri.clone();
        project_files::look(self, &uri);
        let abilities = self.state().abilities;
        let document = Document::open(params.text_document, abilities, &self.settings().overrides);
        self.state().documents.insert(Key::of(&uri), document);
        project_files::tell(self);
        diagnostics::push(self, &uri);
        checking::check_soon(self);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let older = self.snapshot(&uri).filter(|it| it.is_large());
        if let Some(document) = self.state().documents.get_mut(&Key::of(&uri)) {
            document.edit(version, params.content_changes);
        }
        // Freeing a large analysis takes longer than answering the keystroke.
        if let Some(older) = older {
            tokio::task::spawn_blocking(move || drop(older));
        }
        project_files::look(self, &uri);
        diagnostics::push(self, &uri);
        values::outdate_others(self, &uri);
        evaluate::edited(self, &uri);
        checking::check_soon(self);
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        project_files::saved(self, &params.text_document.uri);
        hints::saved(self, params);
        typed::expect_changes(self);
        checking::check_soon(self);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let closed = self.state().documents.remove(&Key::of(&params.text_document.uri));
        if let Some(document) = closed {
            diagnostics::clear(self, document.snapshot.origin.uri.clone());
            // Its unsaved edits are gone.
            checking::check_soon(self);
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

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        navigation::go_to(self, params, Target::Definition).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        navigation::go_to(self, params, Target::TypeDefinition).await
    }

    async fn goto_implementation(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        navigation::go_to(self, params, Target::Implementations).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        Ok(calls::prepare(self, params.text_document_position_params).await)
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        Ok(calls::of(self, params.item, Direction::Incoming).await)
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        Ok(calls::of(self, params.item, Direction::Outgoing).await)
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        Ok(moving::mend_imports(self, params).await)
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        navigation::references(self, params).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        navigation::highlights(self, params).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        rename::prepare(self, params).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        rename::rename(self, params).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        structure::document_symbols(self, params).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        structure::workspace_symbols(self, params).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        structure::folding_ranges(self, params).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        structure::selection_ranges(self, params).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        completion::completion(self, params).await
    }

    async fn completion_resolve(&self, item: CompletionItem) -> Result<CompletionItem> {
        Ok(completion::resolve(self, item).await)
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        signature::help(self, params).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        hints::inlay_hints(self, params).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        lenses::code_lenses(self, params).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        actions::code_actions(self, params).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        tokens::full(self, params).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        tokens::range(self, params).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        format::document(self, params).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        format::range(self, params).await
    }

    async fn linked_editing_range(
        &self,
        params: LinkedEditingRangeParams,
    ) -> Result<Option<LinkedEditingRanges>> {
        jsx::linked_ranges(self, params).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self, params).await.map(Some)
    }
}

fn paths(folders: &[WorkspaceFolder]) -> Vec<std::path::PathBuf> {
    folders.iter().filter_map(|folder| file_path(&folder.uri)).collect()
}
