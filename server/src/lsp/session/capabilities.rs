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
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub nests_symbols: bool,
    /// Whether an edit can name the version of the document that it is for.
    pub versions_edits: bool,
    /// Whether a code action can be more than a command.
    pub action_literals: bool,
    /// Whether a parameter can be given by its place in the signature.
    pub label_offsets: bool,
    /// Whether a completion item can have a note beside its label.
    pub label_details: bool,
    pub snippets: bool,
    /// Whether it wants `pipe/valuesChanged`.
    pub follows_values: bool,
    /// Whether a diagnostic can be shown as unused or deprecated.
    pub shows_tags: bool,
}

impl Abilities {
    pub fn of(client: ClientCapabilities) -> Self {
        let document = client.text_document.unwrap_or_default();
        let workspace = client.workspace.unwrap_or_default();
        let encodings = client.general.and_then(|general| general.position_encodings);
        let hover_formats = document.hover.and_then(|hover| hover.content_format);
        let item = document.completion.and_then(|it| it.completion_item).unwrap_or_default();
        let signature = document.signature_help.and_then(|it| it.signature_information);
        let parameter = signature.and_then(|it| it.parameter_information);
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
            refreshes_hints: yes(workspace.inlay_hint.and_then(|it| it.refresh_support)),
            refreshes_lenses: yes(workspace.code_lens.and_then(|it| it.refresh_support)),
            nests_symbols: yes(document
                .document_symbol
                .and_then(|it| it.hierarchical_document_symbol_support)),
            versions_edits: yes(workspace.workspace_edit.and_then(|it| it.document_changes)),
            action_literals: document
                .code_action
                .is_some_and(|it| it.code_action_literal_support.is_some()),
            label_offsets: yes(parameter.and_then(|it| it.label_offset_support)),
            label_details: yes(item.label_details_support),
            shows_tags: document.publish_diagnostics.is_some_and(|it| it.tag_support.is_some()),
            follows_values: client.experimental.is_some_and(|it| it["pipeValues"] == true),
            snippets: yes(item.snippet_support),
            answers_configuration: yes(workspace.configuration),
            registers_configuration: yes(workspace
                .did_change_configuration
                .and_then(|it| it.dynamic_registration)),
        }
    }
}
