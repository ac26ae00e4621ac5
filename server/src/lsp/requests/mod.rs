//! One file for each feature of the protocol.

pub mod actions;
pub mod calls;
pub mod commands;
pub mod completion;
pub mod diagnostics;
mod edits;
pub mod evaluate;
pub mod format;
pub mod hints;
pub mod hover;
pub mod jsx;
pub mod lenses;
pub mod moving;
pub mod navigation;
pub mod rename;
pub mod signature;
pub mod structure;
pub mod tokens;
pub mod values;

use tower_lsp::lsp_types::*;

use super::session::capabilities::Abilities;
use crate::text::Encoding;

/// What the server offers to a client with these abilities.
pub fn offer(abilities: Abilities) -> ServerCapabilities {
    let mut offered = ServerCapabilities {
        position_encoding: Some(match abilities.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        })),
        diagnostic_provider: abilities.pulls_diagnostics.then(|| {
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
            file_operations: Some(moving::offer()),
        }),
        ..Default::default()
    };
    navigation::offer(&mut offered);
    structure::offer(&mut offered);
    completion::offer(&mut offered);
    signature::offer(&mut offered);
    hints::offer(&mut offered);
    lenses::offer(&mut offered);
    actions::offer(&mut offered, abilities);
    tokens::offer(&mut offered);
    format::offer(&mut offered);
    jsx::offer(&mut offered);
    offered
}
