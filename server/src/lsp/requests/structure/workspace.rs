//! Symbols from the open documents and the files of the workspace folders, at a bounded cost.

use std::{collections::HashSet, path::Path};

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::information;
use crate::{
    ide::structure::Query,
    lsp::session::{
        document::Key,
        server::Server,
        snapshot::{Origin, Snapshot},
    },
    markup::Framework,
    model::FileType,
    project::{self, Overrides},
    text::{BYTE_ORDER_MARK, Buffer, Encoding},
};

const LARGEST_FILE: u64 = 512 << 10;
const MOST_BYTES_PARSED: usize = 4 << 20;
const MOST_RESULTS: usize = 256;

pub async fn workspace_symbols(
    server: &Server,
    params: WorkspaceSymbolParams,
) -> Result<Option<Vec<SymbolInformation>>> {
    let settings = server.settings();
    let (folders, encoding, mut open) = {
        let state = server.state();
        let open: Vec<_> = state.documents.values().map(|it| it.snapshot.clone()).collect();
        (state.folders.clone(), state.abilities.encoding, open)
    };
    open.sort_by(|a, b| a.origin.uri.cmp(&b.origin.uri));
    let search = move || {
        let query = Query::new(&params.query);
        let mut found: Vec<_> = open.iter().flat_map(|it| matches(it, &query)).collect();
        let mut seen: HashSet<_> = open.iter().map(|it| Key::of(&it.origin.uri)).collect();
        let mut parsed = 0;
        let sources = project::small_sources_in(&folders, LARGEST_FILE);
        for path in sources.filter(|it| seen.insert(Key::File(it.clone()))) {
            let Ok(text) = project::read_source(&path) else { continue };
            if !query.may_match(&text) {
                continue;
            }
            parsed += text.len();
            if parsed > MOST_BYTES_PARSED {
                break;
            }
            if let Some(snapshot) = unopened(&path, &text, encoding, &settings.overrides) {
                found.extend(matches(&snapshot, &query));
            }
        }
        found.sort_by_key(|(rank, _)| *rank);
        found.into_iter().take(MOST_RESULTS).map(|(_, symbol)| symbol).collect()
    };
    Ok(Some(server.analyse(search).await))
}

fn matches(snapshot: &Snapshot, query: &Query) -> Vec<(u8, SymbolInformation)> {
    snapshot.modules().flat_map(|it| matches_in_module(it, query)).collect()
}

fn matches_in_module(snapshot: &Snapshot, query: &Query) -> Vec<(u8, SymbolInformation)> {
    let mut matches = query.matches(snapshot.analysis());
    matches.sort_by_key(|it| it.rank);
    let best = matches.iter().take(MOST_RESULTS).map(|it| {
        let location = snapshot.location(it.symbol.name_span);
        (it.rank, information(&it.symbol, location, it.container.as_deref()))
    });
    best.collect()
}

fn unopened(
    path: &Path,
    text: &str,
    encoding: Encoding,
    overrides: &Overrides,
) -> Option<Snapshot> {
    let (uri, file_type) = (Url::from_file_path(path).ok()?, FileType::of(path));
    let origin = Origin {
        shows_tags: false,
        uri,
        file_type,
        is_ours_alone: false,
        framework: Framework::of(path),
        choice: project::choose_dialect(Some(path), file_type.kind, overrides),
        encoding,
    };
    // An editor does not count the mark in its columns.
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    Some(Snapshot::new(origin, 0, Buffer::new(text), Default::default()))
}
