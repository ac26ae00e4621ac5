//! Formatting: TypeScript spaces the code, if it is there, and we lay out the pipelines.

use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::format::{self, Layout},
    lsp::session::{
        server::Server,
        snapshot::Snapshot,
        typed::{self, Urgency},
    },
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
    let within = move |it: &Snapshot| {
        range.map_or(Span::new(0, it.analysis().text().len()), |range| it.span(range))
    };
    let Some(snapshot) = server.snapshot(uri) else { return Ok(None) };
    let asked = layout.clone();
    let spacing = typed::ask(server, &snapshot, Urgency::Command, move |_, question| {
        question.spacing(&asked)
    });
    let spacing = spacing.await.unwrap_or_default();
    let work = move || {
        let edits = snapshot.modules().flat_map(|module| {
            module.text_edits(format::format_after(
                &spacing,
                module.analysis(),
                within(module),
                &layout,
            ))
        });
        edits.collect()
    };
    Ok(Some(server.analyse(work).await))
}
