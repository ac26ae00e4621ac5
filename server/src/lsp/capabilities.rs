//! What the client can do, and what the server offers in return.

use tower_lsp::lsp_types::*;

use super::{actions, commands, completion, format, hints, navigation, structure, tokens};
use crate::text::Encoding;

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub encoding: Encoding,
    pub markdown_hover: bool,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub answers_configuration: bool,
    pub registers_configuration: bool,
    pub registers_watchers: bool,
}

impl Abilities {
    pub fn of(client: ClientCapabilities) -> Self {
        let document = client.text_document.unwrap_or_default();
        let workspace = client.workspace.unwrap_or_default();
        let encodings = client.general.and_then(|general| general.position_encodings);
        let hover_formats = document.hover.and_then(|hover| hover.content_format);
        let yes = |flag: Option<bool>| flag == Some(true);
        Self {
            encoding: (encodings.iter().flatten())
                .find_map(|kind| match kind.as_str() {
                    "utf-8" => Some(Encoding::Utf8),
                    "utf-16" => Some(Encoding::Utf16),
                    _ => None,
                })
                .unwrap_or_default(),
            markdown_hover: hover_formats.is_some_and(|all| all.contains(&MarkupKind::Markdown)),
            pulls_diagnostics: document.diagnostic.is_some(),
            refreshes_diagnostics: yes(workspace.diagnostic.and_then(|it| it.refresh_support)),
            registers_watchers: yes(workspace
                .did_change_watched_files
                .and_then(|it| it.dynamic_registration)),
            answers_configuration: yes(workspace.configuration),
            registers_configuration: yes(workspace
                .did_change_configuration
                .and_then(|it| it.dynamic_registration)),
        }
    }

    pub fn offer(self) -> ServerCapabilities {
        let mut offered = ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(TextDocumentSyncCapability::Options(
                TextDocumentSyncOptions {
                    open_close: Some(true),
                    change: Some(TextDocumentSyncKind::INCREMENTAL),
                    save: Some(true.into()),
                    ..Default::default()
                },
            )),
            diagnostic_provider: self.pulls_diagnostics.then(|| {
                DiagnosticServerCapabilities::Options(DiagnosticOptions {
                    identifier: Some("pipe".into()),
                    ..Default::default()
                })
            }),
            hover_provider: Some(true.into()),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: commands::NAMES.iter().map(|&name| name.into()).collect(),
                ..Default::default()
            }),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: None,
            }),
            ..Default::default()
        };
        navigation::offer(&mut offered);
        structure::offer(&mut offered);
        completion::offer(&mut offered);
        hints::offer(&mut offered);
        actions::offer(&mut offered);
        tokens::offer(&mut offered);
        format::offer(&mut offered);
        offered
    }
}
