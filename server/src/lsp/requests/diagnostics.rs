//! Diagnostics, pushed or pulled. Either way, only those of the newest text leave the server.

use std::{panic::AssertUnwindSafe, sync::Arc, time::Duration};

use futures::FutureExt;
use tower_lsp::lsp_types::*;

use crate::{
    diagnostics::{self, Cause, Code, Severity},
    lsp::session::{
        checking,
        document::{Document, Key},
        imports,
        server::Server,
        snapshot::Snapshot,
        typed::Urgency,
    },
    text::Span,
};

/// After a draft, the checks of the whole file wait for this.
const PAUSE_IN_TYPING: Duration = Duration::from_millis(150);

/// Publishes the diagnostics of the document as it is now, unless an edit overtakes them.
pub fn push(server: &Server, uri: &Url) {
    let Some(snapshot) = server.snapshot(uri) else { return };
    if server.state().abilities.pulls_diagnostics {
        return;
    }
    let server = server.clone();
    tokio::spawn(async move {
        // After a panic, the last diagnostics would stay on text that has moved.
        if AssertUnwindSafe(push_steps(&server, &snapshot)).catch_unwind().await.is_err() {
            publish(&server, &snapshot, Vec::new()).await;
        }
    });
}

async fn push_steps(server: &Server, snapshot: &Arc<Snapshot>) {
    let draft = draft(server, snapshot).await;
    if let Some(items) = &draft {
        publish(server, snapshot, items.clone()).await;
        tokio::time::sleep(PAUSE_IN_TYPING).await;
    }
    let items = settled(server, snapshot).await;
    if let Some(items) = items.filter(|it| Some(it) != draft.as_ref()) {
        publish(server, snapshot, items).await;
    }
}

async fn publish(server: &Server, snapshot: &Arc<Snapshot>, items: Vec<Diagnostic>) {
    let _in_order = server.publishing.lock().await;
    if is_current(server, snapshot) {
        let uri = snapshot.origin.uri.clone();
        server.client.publish_diagnostics(uri, items, Some(snapshot.version)).await;
    }
}

/// `None` also where the settled diagnostics are as soon had.
async fn draft(server: &Server, snapshot: &Arc<Snapshot>) -> Option<Vec<Diagnostic>> {
    let imports = imports::of(server, snapshot)?;
    let find = move |snapshot: &Snapshot| {
        let draft = snapshot.draft()?;
        let range = |span| snapshot.range_in(draft.text(), draft.lines(), span);
        let own = [draft.diagnostics(), &imports.carried_over(snapshot, draft.text())].concat();
        Some(with_type_errors(snapshot, &own, range))
    };
    // A small file is spared the turn on another thread.
    snapshot.is_large().then_some(())?;
    // After a panic, the whole check may still do.
    let drafting = AssertUnwindSafe(diagnose(server, snapshot, |it| &it.drafting, find));
    drafting.catch_unwind().await.ok()??
}

async fn settled(server: &Server, snapshot: &Arc<Snapshot>) -> Option<Vec<Diagnostic>> {
    let (imports, following) = (imports::of(server, snapshot)?, server.clone());
    let find = move |snapshot: &Snapshot| {
        let own = [&snapshot.diagnostics()[..], &imports.check(&following, snapshot)].concat();
        with_type_errors(snapshot, &own, |span| snapshot.range(span))
    };
    diagnose(server, snapshot, |it| &it.diagnosing, find).await
}

fn with_type_errors(
    snapshot: &Snapshot,
    own: &[diagnostics::Diagnostic],
    range: impl Fn(Span) -> Range,
) -> Vec<Diagnostic> {
    let of_types = snapshot.type_errors();
    own.iter().chain(&of_types).map(|it| convert_with(snapshot, it, &range)).collect()
}

/// Takes back what was published for a document that has closed.
pub fn clear(server: &Server, uri: Url) {
    if server.state().abilities.pulls_diagnostics {
        return;
    }
    let server = server.clone();
    tokio::spawn(async move {
        // The lock is fair, so this goes out before anything from a later opening.
        let _in_order = server.publishing.lock().await;
        server.client.publish_diagnostics(uri, Vec::new(), None).await;
    });
}

pub async fn pull(server: &Server, uri: &Url) -> DocumentDiagnosticReport {
    let items = loop {
        let Some(snapshot) = server.snapshot(uri) else { break Vec::new() };
        // A client can be given a draft only if it can be told to pull again.
        let refreshes = server.state().abilities.refreshes_diagnostics;
        if refreshes && let Some(items) = draft(server, &snapshot).await {
            tokio::spawn(correct_later(server.clone(), snapshot, items.clone()));
            break items;
        }
        if !refreshes {
            checking::check(server, snapshot.clone(), Urgency::Pull).await;
        }
        if let Some(items) = settled(server, &snapshot).await {
            break items;
        }
    };
    DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: FullDocumentDiagnosticReport { result_id: None, items },
    })
}

async fn correct_later(server: Server, snapshot: Arc<Snapshot>, draft: Vec<Diagnostic>) {
    tokio::time::sleep(PAUSE_IN_TYPING).await;
    if settled(&server, &snapshot).await.is_some_and(|items| items != draft) {
        refresh(&server, std::slice::from_ref(&snapshot.origin.uri));
    }
}

/// Brings the client up to date after these documents changed their meaning without an edit.
pub fn refresh(server: &Server, uris: &[Url]) {
    let abilities = server.state().abilities;
    if abilities.pulls_diagnostics && abilities.refreshes_diagnostics && !uris.is_empty() {
        let client = server.client.clone();
        tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
    }
    uris.iter().for_each(|uri| push(server, uri));
}

/// `None` if the snapshot is out of date, before the work or after it.
async fn diagnose<T: Send + 'static>(
    server: &Server,
    snapshot: &Arc<Snapshot>,
    turn: fn(&Document) -> &Arc<tokio::sync::Mutex<()>>,
    find: impl FnOnce(&Snapshot) -> T + Send + 'static,
) -> Option<T> {
    let turn = turn(server.state().documents.get(&Key::of(&snapshot.origin.uri))?).clone();
    let turn = turn.lock_owned().await;
    if !is_current(server, snapshot) {
        return None;
    }
    let analysed = snapshot.clone();
    let work = move || {
        // Kept to the end of the work, even if the request is cancelled.
        let _turn = turn;
        find(&analysed)
    };
    let items = server.analyse(work).await;
    is_current(server, snapshot).then_some(items)
}

pub fn is_current(server: &Server, snapshot: &Arc<Snapshot>) -> bool {
    server.snapshot(&snapshot.origin.uri).is_some_and(|current| Arc::ptr_eq(&current, snapshot))
}

pub fn convert(snapshot: &Snapshot, diagnostic: &diagnostics::Diagnostic) -> Diagnostic {
    convert_with(snapshot, diagnostic, |span| snapshot.range(span))
}

fn convert_with(
    snapshot: &Snapshot,
    diagnostic: &diagnostics::Diagnostic,
    range: impl Fn(Span) -> Range,
) -> Diagnostic {
    let related = diagnostic.related.iter().map(|related| DiagnosticRelatedInformation {
        location: Location::new(snapshot.origin.uri.clone(), range(related.span)),
        message: related.message.clone(),
    });
    let tag = match (diagnostic.code, diagnostic.cause) {
        (Code::CaptureUnused, _) | (_, Some(Cause::Unused)) => Some(DiagnosticTag::UNNECESSARY),
        (_, Some(Cause::Deprecated)) => Some(DiagnosticTag::DEPRECATED),
        _ => None,
    };
    Diagnostic {
        range: range(diagnostic.span),
        severity: Some(match diagnostic.when_not_running().severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().into())),
        source: Some("pipe".into()),
        message: diagnostic.message.clone(),
        tags: tag.filter(|_| snapshot.origin.shows_tags).map(|it| vec![it]),
        related_information: (!diagnostic.related.is_empty()).then(|| related.collect()),
        ..Default::default()
    }
}
