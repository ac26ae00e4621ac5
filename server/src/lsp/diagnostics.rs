//! Diagnostics, pushed or pulled. Either way, only those of the newest text leave the server.

use std::{sync::Arc, time::Duration};

use tower_lsp::lsp_types::*;

use super::{document::Key, server::Server, snapshot::Snapshot};
use crate::diagnostics::{self, Severity};

/// Above this size, the checks of the whole file follow in a second publication.
const LARGE_FILE_BYTES: usize = 100 << 10;
const PAUSE_IN_TYPING: Duration = Duration::from_millis(150);

/// Publishes the diagnostics of the document as it is now, unless an edit overtakes them.
pub fn push(server: &Server, uri: &Url) {
    let Some(snapshot) = server.snapshot(uri) else { return };
    if server.state().abilities.pulls_diagnostics {
        return;
    }
    let server = server.clone();
    tokio::spawn(async move {
        let quick = diagnose(&server, &snapshot, quick_diagnostics).await.flatten();
        if let Some(items) = &quick {
            publish(&server, &snapshot, items.clone()).await;
            tokio::time::sleep(PAUSE_IN_TYPING).await;
        }
        let items = diagnose(&server, &snapshot, all_diagnostics).await;
        if let Some(items) = items.filter(|it| Some(it) != quick.as_ref()) {
            publish(&server, &snapshot, items).await;
        }
    });
}

async fn publish(server: &Server, snapshot: &Arc<Snapshot>, items: Vec<Diagnostic>) {
    let _in_order = server.publishing.lock().await;
    if is_current(server, snapshot) {
        let uri = snapshot.origin.uri.clone();
        server.client.publish_diagnostics(uri, items, Some(snapshot.version)).await;
    }
}

/// `None` where all the diagnostics are as soon had.
fn quick_diagnostics(snapshot: &Snapshot) -> Option<Vec<Diagnostic>> {
    let (analysis, earlier) = (snapshot.analysis(), snapshot.diagnosed.as_ref()?);
    (analysis.text().len() > LARGE_FILE_BYTES && !analysis.has_diagnostics_ready()).then(|| {
        analysis.quick_diagnostics(earlier).iter().map(|it| convert(snapshot, it)).collect()
    })
}

fn all_diagnostics(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let (own, of_types) = (snapshot.analysis().diagnostics(), snapshot.type_errors());
    own.iter().chain(&of_types).map(|found| convert(snapshot, found)).collect()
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
        if let Some(items) = diagnose(server, &snapshot, all_diagnostics).await {
            break items;
        }
    };
    DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: FullDocumentDiagnosticReport { result_id: None, items },
    })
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
    find: fn(&Snapshot) -> T,
) -> Option<T> {
    let turn = server.state().documents.get(&Key::of(&snapshot.origin.uri))?.diagnosing.clone();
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
    let related = diagnostic.related.iter().map(|related| DiagnosticRelatedInformation {
        location: snapshot.location(related.span),
        message: related.message.clone(),
    });
    Diagnostic {
        range: snapshot.range(diagnostic.span),
        severity: Some(match diagnostic.when_not_running().severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().into())),
        source: Some("pipe".into()),
        message: diagnostic.message.clone(),
        related_information: (!diagnostic.related.is_empty()).then(|| related.collect()),
        ..Default::default()
    }
}
