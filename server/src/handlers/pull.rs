//! Diagnostics for a client that asks for them. Most keystrokes change none, and then none are sent.
//!
//! A result's id is the digest of the first pass's findings, then that of the findings which it holds, and whether it
//! has all hints or only those near the cursor.

use std::{
    hash::{Hash, Hasher},
    sync::Arc,
};

use bnfls_findings::{Findings, Role};
use bnfls_text::Span;
use lsp_types::*;
use rustc_hash::FxHasher;
use tower_lsp::jsonrpc;

use super::diagnostics::{diagnostics, in_view, is_unwritten, omission};
use crate::{session::Session, snapshot::Snapshot};

/// The report, as JSON.
pub async fn answer(session: Arc<Session>, params: DocumentDiagnosticParams) -> jsonrpc::Result<String> {
    let json = |report: DocumentDiagnosticReport| {
        serde_json::to_string(&report).expect("a report is made of strings and numbers")
    };
    let uri = &params.text_document.uri;
    if let Some(previous_id) = &params.previous_result_id
        && let Some(snapshot) = session.snapshot(uri).await
        && let Some(report) = kept(&snapshot, previous_id)
    {
        return Ok(json(report));
    }
    let report = session.ask(uri, move |snapshot| Some(json(report(snapshot, params.previous_result_id)))).await?;
    Ok(report.unwrap_or_else(|| json(full(None, Vec::new()))))
}

/// The answer if the client may keep what it has, and that takes no work to tell. Until the search is done and the
/// client is told to ask again, it keeps what the last search found.
fn kept(snapshot: &Snapshot, previous_id: &str) -> Option<DocumentDiagnosticReport> {
    (will_be_asked_again(snapshot) && previous_id.starts_with(&format!("{:x}-", first_digest(snapshot))))
        .then(|| unchanged(previous_id.to_owned()))
}

fn will_be_asked_again(snapshot: &Snapshot) -> bool {
    !snapshot.has_all_findings() && snapshot.client.refreshes_diagnostics
}

fn report(snapshot: &Snapshot, previous_id: Option<String>) -> DocumentDiagnosticReport {
    let findings = snapshot.findings();
    let hinted = in_view(snapshot).filter(|_| will_be_asked_again(snapshot));
    let extent = if hinted.is_some() { "near" } else { "all" };
    let id = format!("{:x}-{:x}-{extent}", first_digest(snapshot), digest(snapshot, findings));
    if previous_id.as_ref() == Some(&id) {
        unchanged(id)
    } else {
        full(Some(id), diagnostics(snapshot, findings, hinted))
    }
}

pub fn full(result_id: Option<String>, items: Vec<Diagnostic>) -> DocumentDiagnosticReport {
    DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: FullDocumentDiagnosticReport { result_id, items },
    })
}

fn unchanged(result_id: String) -> DocumentDiagnosticReport {
    DocumentDiagnosticReport::Unchanged(RelatedUnchangedDocumentDiagnosticReport {
        related_documents: None,
        unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport { result_id },
    })
}

pub fn first_digest(snapshot: &Snapshot) -> u64 {
    *snapshot.first_digest.get_or_init(|| digest(snapshot, &snapshot.first_findings))
}

/// Of all that the diagnostics are made from.
fn digest(snapshot: &Snapshot, findings: &Findings) -> u64 {
    let place = |span: Span| {
        let Range { start, end } = snapshot.range(span);
        [
            snapshot.model.document().file_at(span.start).index as u32,
            start.line,
            start.character,
            end.line,
            end.character,
        ]
    };
    let mut hasher = FxHasher::default();
    (omission(findings), is_unwritten(&snapshot.model)).hash(&mut hasher);
    snapshot.origins.iter().for_each(|origin| origin.uri.hash(&mut hasher));
    for finding in &findings.shown {
        (place(finding.span), finding.code, finding.severity.name()).hash(&mut hasher);
        (&finding.message, &finding.label, &finding.notes).hash(&mut hasher);
        for related in &finding.related {
            (place(related.span), related.role == Role::Rival, related.text()).hash(&mut hasher);
        }
    }
    hasher.finish()
}
