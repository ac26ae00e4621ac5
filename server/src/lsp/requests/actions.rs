//! `textDocument/codeAction`.

use serde_json::json;
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::diagnostics;
use crate::{
    ide::actions::{self, Action, ActionKind},
    lsp::session::{server::Server, snapshot::Snapshot},
};

const CONVERT: CodeActionKind = CodeActionKind::new("refactor.rewrite.dialect");

pub fn offer(capabilities: &mut ServerCapabilities) {
    let kinds = [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR];
    let options = CodeActionOptions { code_action_kinds: Some(kinds.into()), ..Default::default() };
    capabilities.code_action_provider = Some(options.into());
}

pub async fn code_actions(
    server: &Server,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let (only, is_trusted) = (params.context.only, server.settings().trusted);
    let is_wanted = move |action: &CodeAction| {
        let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
        let covers = |wanted: &CodeActionKind| {
            kind.strip_prefix(wanted.as_str())
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.as_ref().is_none_or(|only| only.iter().any(covers))
    };
    let at = TextDocumentPositionParams::new(params.text_document, params.range.start);
    let answer = move |snapshot: &Snapshot| {
        let found = actions::actions(snapshot.analysis(), snapshot.span(params.range));
        let all = found
            .into_iter()
            .filter(|it| !(matches!(it.kind, ActionKind::Source) && has_other_pipelines(snapshot)))
            .map(|it| convert(snapshot, it))
            .chain(evaluation(snapshot, params.range.start).filter(|_| is_trusted));
        Some(all.filter(is_wanted).map(CodeActionOrCommand::CodeAction).collect())
    };
    server.query_at(&at, answer).await
}

/// A component is converted to another dialect whole, by `migrate`, or not at all.
fn has_other_pipelines(script: &Snapshot) -> bool {
    script.outside().iter().any(|it| it.contains("|>"))
}

fn convert(snapshot: &Snapshot, action: Action) -> CodeAction {
    let changes = [(snapshot.origin.uri.clone(), snapshot.text_edits(action.edits))];
    let plain = CodeAction {
        title: action.title,
        edit: Some(WorkspaceEdit::new(changes.into())),
        ..Default::default()
    };
    let kind = match action.kind {
        ActionKind::Fix { diagnostic, is_preferred } => {
            return CodeAction {
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostics::convert(snapshot, &diagnostic)]),
                is_preferred: Some(is_preferred),
                ..plain
            };
        }
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
        ActionKind::Source => CONVERT,
    };
    CodeAction { kind: Some(kind), ..plain }
}

fn evaluation(snapshot: &Snapshot, position: Position) -> Option<CodeAction> {
    snapshot.origin.framework.is_none().then_some(())?;
    let pipeline = snapshot.analysis().model().pipeline_at(snapshot.offset(position))?;
    let title =
        if pipeline.is_def { "Evaluate the `def`" } else { "Evaluate the pipeline" }.to_owned();
    let argument = json!({"uri": snapshot.origin.uri, "position": position});
    let command = Command::new(title.clone(), "pipe.evaluate".to_owned(), Some(vec![argument]));
    Some(CodeAction {
        title,
        kind: Some(CodeActionKind::EMPTY),
        command: Some(command),
        ..Default::default()
    })
}
