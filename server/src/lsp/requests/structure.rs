//! Symbols, folding and selection ranges.

mod workspace;

use tower_lsp::{jsonrpc::Result, lsp_types::*};
pub use workspace::workspace_symbols;

use crate::{
    ide::structure::{self, FoldKind, Symbol},
    lsp::session::{server::Server, snapshot::Snapshot},
};

/// How deep a reply nests. It is serialised by recursion, and clients limit the depth of JSON.
const MOST_LEVELS: usize = 50;

pub fn offer(offered: &mut ServerCapabilities) {
    offered.document_symbol_provider = Some(OneOf::Left(true));
    offered.workspace_symbol_provider = Some(OneOf::Left(true));
    offered.folding_range_provider = Some(true.into());
    offered.selection_range_provider = Some(true.into());
}

pub async fn document_symbols(
    server: &Server,
    params: DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    let nests = server.state().abilities.nests_symbols;
    server
        .query(&params.text_document.uri, move |snapshot| {
            let modules = snapshot.modules().map(|it| (it, structure::symbols(it.analysis())));
            if nests {
                let all =
                    modules.flat_map(|(module, symbols)| nested(module, symbols, MOST_LEVELS));
                return Some(all.collect::<Vec<_>>().into());
            }
            let mut list = Vec::new();
            modules.for_each(|(module, symbols)| flatten(module, &symbols, None, &mut list));
            Some(list.into())
        })
        .await
}

#[expect(deprecated, reason = "the field `deprecated` must be given")]
fn nested(snapshot: &Snapshot, symbols: Vec<Symbol>, levels: usize) -> Vec<DocumentSymbol> {
    let convert = |symbol: Symbol| DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: kind(symbol.kind),
        tags: None,
        deprecated: None,
        range: snapshot.range(symbol.span),
        selection_range: snapshot.range(symbol.name_span),
        children: (levels > 1).then(|| nested(snapshot, symbol.children, levels - 1)),
    };
    symbols.into_iter().map(convert).collect()
}

fn flatten(
    snapshot: &Snapshot,
    symbols: &[Symbol],
    container: Option<&str>,
    list: &mut Vec<SymbolInformation>,
) {
    for symbol in symbols {
        list.push(information(symbol, snapshot.location(symbol.span), container));
        flatten(snapshot, &symbol.children, Some(&symbol.name), list);
    }
}

#[expect(deprecated, reason = "the field `deprecated` must be given")]
fn information(symbol: &Symbol, location: Location, container: Option<&str>) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name.clone(),
        kind: kind(symbol.kind),
        tags: None,
        deprecated: None,
        location,
        container_name: container.map(str::to_owned),
    }
}

/// Only kinds from the first version of LSP, which every client knows.
fn kind(kind: structure::SymbolKind) -> SymbolKind {
    use structure::SymbolKind::*;
    match kind {
        Function | Def | Composite => SymbolKind::FUNCTION,
        Class => SymbolKind::CLASS,
        Constructor => SymbolKind::CONSTRUCTOR,
        Method => SymbolKind::METHOD,
        Property => SymbolKind::PROPERTY,
        Constant | Capture => SymbolKind::CONSTANT,
        Variable => SymbolKind::VARIABLE,
        Interface | TypeAlias => SymbolKind::INTERFACE,
        Enum => SymbolKind::ENUM,
        EnumMember => SymbolKind::ENUM_MEMBER,
        Namespace => SymbolKind::NAMESPACE,
    }
}

pub async fn folding_ranges(
    server: &Server,
    params: FoldingRangeParams,
) -> Result<Option<Vec<FoldingRange>>> {
    server
        .query(&params.text_document.uri, |snapshot| {
            let folds = snapshot.modules().flat_map(|module| {
                let top = module.position(0).line;
                structure::folds(module.analysis()).into_iter().map(move |fold| (top, fold))
            });
            let ranges = folds.map(|(top, fold)| FoldingRange {
                start_line: top + fold.first_line as u32,
                end_line: top + fold.last_line as u32,
                kind: match fold.kind {
                    FoldKind::Code => None,
                    FoldKind::Comment => Some(FoldingRangeKind::Comment),
                    FoldKind::Imports => Some(FoldingRangeKind::Imports),
                    FoldKind::Region => Some(FoldingRangeKind::Region),
                },
                ..Default::default()
            });
            Some(ranges.collect())
        })
        .await
}

pub async fn selection_ranges(
    server: &Server,
    params: SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    server
        .query(&params.text_document.uri, move |snapshot| {
            let chain = |position| {
                let snapshot = snapshot.script_at(position).map_or(snapshot, AsRef::as_ref);
                let steps =
                    structure::selection_ranges(snapshot.analysis(), snapshot.offset(position));
                steps.into_iter().take(MOST_LEVELS).rfold(None, |parent: Option<_>, span| {
                    Some(SelectionRange {
                        range: snapshot.range(span),
                        parent: parent.map(Box::new),
                    })
                })
            };
            params.positions.into_iter().map(chain).collect()
        })
        .await
}
