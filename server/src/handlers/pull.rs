//! Diagnostics for a client that asks for them. Most keystrokes change none, and then none are sent.

use std::hash::{DefaultHasher, Hash, Hasher};

use bnfls_findings::Findings;
use lsp_types::*;

use super::diagnostics::diagnostics;
use crate::snapshot::Snapshot;

/// A result's id is the digest of the first pass's diagnostics, and that of the diagnostics that it holds.
pub fn report(snapshot: &Snapshot, previous_id: Option<String>) -> DocumentDiagnosticReport {
    let first_pass = diagnostics(snapshot, &snapshot.first_findings);
    let prefix = format!("{:x}-", digest(&first_pass));
    let searched: Option<&Findings> = snapshot.full_findings.get();
    // Until the search is done and the client is told to ask again, it keeps what the last search found.
    if searched.is_none()
        && snapshot.client.refreshes_diagnostics
        && let Some(id) = previous_id.as_ref().filter(|id| id.starts_with(&prefix))
    {
        return unchanged(id.clone());
    }
    let items = searched.map_or(first_pass, |findings| diagnostics(snapshot, findings));
    let id = format!("{prefix}{:x}", digest(&items));
    if previous_id.as_ref() == Some(&id) { unchanged(id) } else { full(Some(id), items) }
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

fn digest(diagnostics: &[Diagnostic]) -> u64 {
    let corners = |Range { start, end }: Range| [start.line, start.character, end.line, end.character];
    let mut hasher = DefaultHasher::new();
    for diagnostic in diagnostics {
        let is_severity = [DiagnosticSeverity::ERROR, DiagnosticSeverity::WARNING, DiagnosticSeverity::HINT]
            .map(|severity| diagnostic.severity == Some(severity));
        (corners(diagnostic.range), is_severity, &diagnostic.code, &diagnostic.message).hash(&mut hasher);
        for related in diagnostic.related_information.iter().flatten() {
            (&related.location.uri, corners(related.location.range), &related.message).hash(&mut hasher);
        }
    }
    hasher.finish()
}
