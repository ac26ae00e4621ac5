//! What the client can do.

use tower_lsp::lsp_types::*;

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
}
