//! Edits of several files, open or not.

use std::collections::BTreeMap;

use tower_lsp::lsp_types::*;

use crate::{
    lsp::session::server::Server,
    text::{Edit, Encoding, LineIndex},
};

pub type Changes = BTreeMap<Url, Vec<TextEdit>>;

pub fn text_edits(text: &str, edits: Vec<Edit>, encoding: Encoding) -> Vec<TextEdit> {
    let lines = LineIndex::new(text);
    let position = |offset| {
        let position = lines.position(text, offset, encoding);
        Position::new(position.line as u32, position.character as u32)
    };
    let convert = |it: Edit| {
        TextEdit::new(Range::new(position(it.span.start), position(it.span.end)), it.text)
    };
    edits.into_iter().map(convert).collect()
}

/// With its version, an editor refuses edits that typing has overtaken.
pub fn workspace_edit(server: &Server, changes: Changes, version: Option<i32>) -> WorkspaceEdit {
    if !server.state().abilities.versions_edits {
        return WorkspaceEdit::new(changes.into_iter().collect());
    }
    let document = |(uri, edits): (Url, Vec<TextEdit>)| {
        let version = version.or_else(|| Some(server.snapshot(&uri)?.version));
        let edits = edits.into_iter().map(OneOf::Left).collect();
        TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits,
        }
    };
    let changes = DocumentChanges::Edits(changes.into_iter().map(document).collect());
    WorkspaceEdit { document_changes: Some(changes), ..Default::default() }
}
