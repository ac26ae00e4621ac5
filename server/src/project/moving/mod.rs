//! The edits that keep a workspace's imports true when files move.

mod specifier;

use std::path::{Path, PathBuf};

use self::specifier::Moves;
use super::{Overrides, options_for, read_as_opened, real_path, small_sources_in, specifiers};
use crate::{
    analysis::Analysis,
    markup::Framework,
    model::{FileKind, FileType},
    syntax::Kind,
    text::Edit,
};

const MAX_FILE_BYTES: u64 = 4 << 20;

pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

/// `open` stands in for what is on disk. A move that touches no Pipe code is left to other tools.
pub fn mended_imports(
    moves: &[(PathBuf, PathBuf)],
    folders: &[PathBuf],
    open: Vec<Source>,
    overrides: &Overrides,
) -> Vec<(Source, Vec<Edit>)> {
    let known: Vec<_> = open.iter().map(|it| it.path.clone()).collect();
    let closed =
        small_sources_in(folders, MAX_FILE_BYTES).filter(|it| !known.contains(it)).filter_map(read);
    let mut touches_pipe = moves.iter().any(|(_, new)| is_pipe_file(new));
    let (moves, mut mended) = (Moves::new(moves), Vec::new());
    for source in open.into_iter().chain(closed) {
        let (importer, text) = (real_path(&source.path), &source.text);
        let mut edits = Vec::new();
        for span in specifiers::all(text).chain(specifiers::named(text)) {
            let Some(new) = moves.mend(&importer, &text[span.range()]) else { continue };
            touches_pipe = touches_pipe
                || uses_pipe(&source)
                || read(new.target).is_some_and(|it| uses_pipe(&it));
            edits.push(Edit::replace(span, new.specifier));
        }
        if !edits.is_empty() && Framework::of(&source.path).is_none() {
            // Words inside a longer string only look like an import. Those in a comment may be JSDoc's.
            let analysis = Analysis::new(text.clone(), options_for(Some(&source.path), overrides));
            edits.retain(|it| {
                let node = analysis.model().tree.covering(it.span);
                !(matches!(node.kind(), Kind::StringFragment | Kind::JsxText)
                    && node.span().start < it.span.start)
            });
        }
        mended.extend((!edits.is_empty()).then_some((source, edits)));
    }
    if touches_pipe { mended } else { Vec::new() }
}

fn read(path: PathBuf) -> Option<Source> {
    Some(Source { text: read_as_opened(&path)?, path })
}

fn is_pipe_file(path: &Path) -> bool {
    FileType::recognise(path).is_some_and(|it| it.kind == FileKind::Pipe)
}

fn uses_pipe(source: &Source) -> bool {
    is_pipe_file(&source.path) || source.text.contains("|>")
}
