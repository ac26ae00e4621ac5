use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide,
    lsp::session::{
        server::Server,
        typed::{self, Urgency},
    },
    syntax::Kind,
};

pub async fn hover(server: &Server, at: TextDocumentPositionParams) -> Result<Option<Hover>> {
    let form = server.settings().hover_form;
    let markdown = server.state().abilities.markdown_hover;
    let kept = server.kept(&at.text_document.uri);
    let Some(snapshot) = server.module_at(&at.text_document.uri, at.position) else {
        return Ok(None);
    };
    let analysed = snapshot.clone();
    let own = move || {
        let (analysis, offset) = (analysed.analysis(), analysed.offset(at.position));
        let meaning = ide::hover(analysis, offset, form).map(|it| (it.span, it.markdown));
        let is_on_word = analysis.model().tree.tokens_at(offset).any(|it| !it.is(Kind::Token));
        (
            kept.and_then(|it| ide::live::hover(analysis, &it.values(analysis), offset)),
            meaning,
            is_on_word.then_some(offset),
        )
    };
    let (value, meaning, word) = server.analyse(own).await;
    let typed = match word {
        Some(offset) => {
            typed::ask(server, &snapshot, Urgency::Glance, move |_, it| it.hover(offset)).await
        }
        None => None,
    };
    // The type and the value come first, since a long desugaring would push them out of sight.
    let (spans, sections): (Vec<_>, Vec<_>) = typed.into_iter().chain(value).chain(meaning).unzip();
    Ok(spans.last().map(|&span| Hover {
        contents: HoverContents::Markup(markup(sections.join("\n\n---\n\n"), markdown)),
        range: Some(snapshot.range(span)),
    }))
}

pub fn markup(markdown: String, is_understood: bool) -> MarkupContent {
    if is_understood {
        MarkupContent { kind: MarkupKind::Markdown, value: markdown }
    } else {
        MarkupContent { kind: MarkupKind::PlainText, value: plain_text(&markdown) }
    }
}

/// Drops fences and bold, and leaves code as it is. Inline code keeps its backticks as quotes.
fn plain_text(markdown: &str) -> String {
    let mut lines = Vec::new();
    let mut fence = None;
    for line in markdown.lines() {
        let ticks = &line[..line.len() - line.trim_start_matches('`').len()];
        match fence {
            Some(opening) if line == opening => fence = None,
            Some(_) => lines.push(line.to_owned()),
            None if ticks.len() >= 3 && !line[ticks.len()..].contains('`') => fence = Some(ticks),
            None => lines.push(without_bold(line)),
        }
    }
    lines.join("\n")
}

fn without_bold(line: &str) -> String {
    let pieces = line.split('`').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.replace("**", ""),
        _ => piece.to_owned(),
    });
    pieces.collect::<Vec<_>>().join("`")
}

#[cfg(test)]
mod tests {
    use super::plain_text;

    #[test]
    fn plain_text_leaves_code_alone() {
        let markdown = "**Stage** `# ** 2`\n````js\na ** b\n```\n````\n**end**";
        assert_eq!(plain_text(markdown), "Stage `# ** 2`\na ** b\n```\nend");
    }
}
