//! `workspace/willRenameFiles`: imports are mended when files move.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use tower_lsp::lsp_types::*;

use super::edits::{Changes, text_edits, workspace_edit};
use crate::{
    lsp::session::{document::file_path, server::Server},
    project::moving::{self, Source},
};

pub fn offer() -> WorkspaceFileOperationsServerCapabilities {
    let pattern = FileOperationPattern { glob: "**/*".into(), ..Default::default() };
    let filters = vec![FileOperationFilter { scheme: Some("file".into()), pattern }];
    let will_rename = Some(FileOperationRegistrationOptions { filters });
    WorkspaceFileOperationsServerCapabilities { will_rename, ..Default::default() }
}

pub async fn mend_imports(server: &Server, params: RenameFilesParams) -> Option<WorkspaceEdit> {
    let path = |uri: &str| file_path(&uri.parse().ok()?);
    let moves: Vec<_> =
        params.files.iter().filter_map(|it| path(&it.old_uri).zip(path(&it.new_uri))).collect();
    let (folders, encoding, open) = {
        let state = server.state();
        let open = state.documents.values().map(|it| it.snapshot.clone());
        let open: BTreeMap<PathBuf, _> =
            open.filter_map(|it| Some((file_path(&it.origin.uri)?, it))).collect();
        (state.folders.clone(), state.abilities.encoding, open)
    };
    let overrides = server.settings().overrides;
    let work = move || {
        let texts =
            open.iter().map(|(path, it)| Source { path: path.clone(), text: it.text() }).collect();
        let uri = |path: &Path| {
            open.get(path)
                .map(|it| it.origin.uri.clone())
                .or_else(|| Url::from_file_path(path).ok())
        };
        let mended = moving::mended_imports(&moves, &folders, texts, &overrides).into_iter();
        mended
            .filter_map(|(it, edits)| Some((uri(&it.path)?, text_edits(&it.text, edits, encoding))))
            .collect()
    };
    let changes: Changes = server.analyse(work).await;
    (!changes.is_empty()).then(|| workspace_edit(server, changes, None))
}
