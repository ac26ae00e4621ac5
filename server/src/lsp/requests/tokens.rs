//! Semantic tokens, in the protocol's relative encoding.

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::colours::{self, Colour, Modifier},
    lsp::session::{server::Server, snapshot::Snapshot},
    text::Span,
};

pub fn offer(offered: &mut ServerCapabilities) {
    let options = SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: Colour::NAMES.iter().map(|&name| name.into()).collect(),
            token_modifiers: Modifier::NAMES.iter().map(|&name| name.into()).collect(),
        },
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    offered.semantic_tokens_provider = Some(options.into());
}

pub async fn full(
    server: &Server,
    params: SemanticTokensParams,
) -> Result<Option<SemanticTokensResult>> {
    server
        .query(&params.text_document.uri, |snapshot| {
            let whole = Span::new(0, snapshot.analysis().text().len());
            encoded(snapshot, whole).map(Into::into)
        })
        .await
}

pub async fn range(
    server: &Server,
    params: SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    server
        .query(&params.text_document.uri, move |snapshot| {
            encoded(snapshot, snapshot.span(params.range)).map(Into::into)
        })
        .await
}

/// The protocol places each token from the one before it.
fn encoded(snapshot: &Snapshot, within: Span) -> Option<SemanticTokens> {
    let analysis = snapshot.analysis();
    let (text, lines) = (analysis.text(), analysis.lines());
    let width = |span: Span| {
        text[span.range()].chars().map(|it| snapshot.origin.encoding.width(it) as u32).sum()
    };
    let (mut last_line, mut last_start) = (0, 0);
    let mut data = Vec::new();
    let tokens = snapshot.modules().flat_map(|module| {
        let found = colours::tokens(module.analysis(), module.part_of(within));
        found.into_iter().map(|it| (it.span.shifted(module.start()), it.paint))
    });
    for (span, paint) in tokens {
        let line = lines.line_of(span.start);
        let from = if line == last_line { last_start } else { lines.line_span(text, line).start };
        data.push(SemanticToken {
            delta_line: (line - last_line) as u32,
            delta_start: width(Span::new(from, span.start)),
            length: width(span),
            token_type: paint.colour as u32,
            token_modifiers_bitset: paint.modifier.map_or(0, |it| 1 << it as u32),
        });
        (last_line, last_start) = (line, span.start);
    }
    Some(SemanticTokens { result_id: None, data })
}
