//! `textDocument/codeAction`.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::{diagnostics, edits::workspace_edit, lenses};
use crate::{
    diagnostics::Code,
    ide::actions::{self, Action, ActionKind},
    lsp::session::{
        capabilities::Abilities,
        server::{Server, request_failed},
        snapshot::Snapshot,
        typed::{self, Urgency},
    },
    syntax::Kind,
};

const CONVERT: CodeActionKind = CodeActionKind::new("refactor.rewrite.dialect");

/// TypeScript's, with our titles.
const IMPORT_ACTIONS: [(&str, &str); 3] = [
    ("source.organizeImports", "Organize imports"),
    ("source.removeUnusedImports", "Remove unused imports"),
    ("source.sortImports", "Sort imports"),
];

pub fn offer(capabilities: &mut ServerCapabilities, abilities: Abilities) {
    let own = [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR];
    let kinds = own.into_iter().chain(IMPORT_ACTIONS.map(|(kind, _)| CodeActionKind::new(kind)));
    let options =
        CodeActionOptions { code_action_kinds: Some(kinds.collect()), ..Default::default() };
    capabilities.code_action_provider =
        Some(if abilities.action_literals { options.into() } else { true.into() });
}

pub async fn code_actions(
    server: &Server,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let Some(snapshot) = server.module_at(&params.text_document.uri, params.range.start) else {
        return Ok(None);
    };
    let (range, only) = (params.range, params.context.only);
    let is_wanted = |kind: &str| {
        let covers = |wanted: &CodeActionKind| {
            kind.strip_prefix(wanted.as_str())
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.as_ref().is_none_or(|only| only.iter().any(covers))
    };
    let (analysed, is_trusted) = (snapshot.clone(), server.settings().trusted);
    let failed = lenses::failed_without_node(server, &params.text_document.uri)
        .zip(server.kept(&params.text_document.uri));
    let work = move || {
        let (snapshot, span) = (&*analysed, analysed.span(range));
        let own: Vec<_> = (actions::actions(snapshot.analysis(), span).into_iter())
            .filter(|it| !(matches!(it.kind, ActionKind::Source) && has_other_pipelines(snapshot)))
            .map(|it| convert(snapshot, it))
            .chain(evaluation(snapshot, range.start).filter(|_| is_trusted))
            .chain(failed.and_then(|(target, kept)| {
                on_node(lenses::on_node(snapshot, &kept, target)?, range)
            }))
            .collect();
        let is_on_import = snapshot
            .analysis()
            .model()
            .tree
            .covering(span)
            .ancestors()
            .any(|it| it.is(Kind::Import));
        (own, is_on_import, snapshot.type_errors().iter().any(|it| it.span.meets(span)))
    };
    let (mut all, is_on_import, has_type_error) = server.analyse(work).await;
    // An editor asks each time that the cursor moves, so TypeScript is spared where it can have nothing.
    let names_type_error = params
        .context
        .diagnostics
        .iter()
        .any(|it| it.code == Some(NumberOrString::String(Code::Type.name().into())));
    if (has_type_error || names_type_error) && is_wanted("quickfix") {
        all.splice(..0, quick_fixes(server, &snapshot, range).await);
    }
    if only.is_some() || is_on_import {
        let wanted: Vec<_> =
            IMPORT_ACTIONS.into_iter().filter(|(kind, _)| is_wanted(kind)).collect();
        let urgency = if only.is_some() { Urgency::Search } else { Urgency::Command };
        all.extend(import_actions(server, &snapshot, wanted, urgency).await);
    }
    all.retain(|it| is_wanted(it.kind.as_ref().map_or("", CodeActionKind::as_str)));
    let takes_literals = server.state().abilities.action_literals;
    let present = |it: CodeAction| {
        if takes_literals { it.into() } else { as_command(server, &snapshot, it).into() }
    };
    Ok(Some(all.into_iter().map(present).collect()))
}

async fn quick_fixes(server: &Server, snapshot: &Arc<Snapshot>, range: Range) -> Vec<CodeAction> {
    let fixes = typed::ask(server, snapshot, Urgency::Command, move |snapshot, question| {
        let fixes = question.quick_fixes(snapshot.span(range))?.into_iter().map(|fix| {
            let kind = ActionKind::Fix { diagnostic: fix.diagnostic, is_preferred: false };
            convert(snapshot, Action { title: fix.title, kind, edits: fix.edits })
        });
        Some(fixes.collect())
    });
    fixes.await.unwrap_or_default()
}

async fn import_actions(
    server: &Server,
    snapshot: &Arc<Snapshot>,
    wanted: Vec<(&'static str, &'static str)>,
    urgency: Urgency,
) -> Vec<CodeAction> {
    if wanted.is_empty() {
        return Vec::new();
    }
    let found = typed::ask(server, snapshot, urgency, move |snapshot, question| {
        let kinds: Vec<_> = wanted.iter().map(|(kind, _)| *kind).collect();
        let found = question.import_actions(&kinds)?.into_iter().zip(wanted).filter_map(
            |(edits, (kind, title))| {
                let action =
                    Action { title: title.to_owned(), kind: ActionKind::Rewrite, edits: edits? };
                Some(CodeAction {
                    kind: Some(CodeActionKind::new(kind)),
                    ..convert(snapshot, action)
                })
            },
        );
        Some(found.collect())
    });
    found.await.unwrap_or_default()
}

/// For a client that knows only commands.
fn as_command(server: &Server, snapshot: &Snapshot, action: CodeAction) -> Command {
    action.command.unwrap_or_else(|| {
        let changes = action.edit.and_then(|it| it.changes).unwrap_or_default();
        let edit = workspace_edit(server, changes.into_iter().collect(), Some(snapshot.version));
        let argument =
            json!({"uri": snapshot.origin.uri, "version": snapshot.version, "edit": edit});
        Command::new(action.title, "pipe.applyEdit".to_owned(), Some(vec![argument]))
    })
}

#[derive(Deserialize)]
pub struct Chosen {
    uri: Url,
    version: i32,
    edit: WorkspaceEdit,
}

/// Carries out what [`as_command`] offered.
pub async fn apply(server: &Server, Chosen { uri, version, edit }: Chosen) -> Result<Value> {
    if server.require(&uri)?.version != version {
        return Err(request_failed(
            "The file has changed since this action was offered.".to_owned(),
        ));
    }
    let client = server.client.clone();
    let answer = tokio::spawn(async move { client.apply_edit(edit).await }).await;
    Ok(json!({"applied": answer.is_ok_and(|it| it.is_ok_and(|it| it.applied))}))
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

fn on_node(lens: CodeLens, range: Range) -> Option<CodeAction> {
    let command = lens
        .command
        .filter(|_| (range.start.line..=range.end.line).contains(&lens.range.start.line))?;
    let (title, kind) = (command.title.clone(), Some(CodeActionKind::QUICKFIX));
    Some(CodeAction { title, kind, command: Some(command), ..Default::default() })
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
