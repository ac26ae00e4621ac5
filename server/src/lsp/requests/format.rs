use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::format::{self, Layout},
    lsp::session::server::Server,
    text::Span,
};

/// No editor indents further, and the number sizes a string.
const MAX_TAB_SIZE: u32 = 64;

type Edits = Result<Option<Vec<TextEdit>>>;

pub fn offer(capabilities: &mut ServerCapabilities) {
    capabilities.document_formatting_provider = Some(OneOf::Left(true));
    capabilities.document_range_formatting_provider = Some(OneOf::Left(true));
}

pub async fn document(server: &Server, params: DocumentFormattingParams) -> Edits {
    edits(server, &params.text_document.uri, None, &params.options).await
}

pub async fn range(server: &Server, params: DocumentRangeFormattingParams) -> Edits {
    edits(server, &params.text_document.uri, Some(params.range), &params.options).await
}

async fn edits(
    server: &Server,
    uri: &Url,
    range: Option<Range>,
    options: &FormattingOptions,
) -> Edits {
    let tab_width = options.tab_size.clamp(1, MAX_TAB_SIZE) as usize;
    let indent = if options.insert_spaces { " ".repeat(tab_width) } else { "\t".into() };
    let layout = Layout { width: server.settings().format_width, indent, tab_width };
    server
        .query(uri, move |snapshot| {
            let edits = snapshot.modules().flat_map(|module| {
                let analysis = module.analysis();
                let within =
                    range.map_or(Span::new(0, analysis.text().len()), |it| module.span(it));
                module.text_edits(format::format(analysis, within, &layout))
            });
            Some(edits.collect())
        })
        .await
}
