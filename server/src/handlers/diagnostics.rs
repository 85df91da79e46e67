//! Findings as diagnostics.

use bnfls_findings::Finding;
use bnfls_model::{Code, Severity};
use bnfls_syntax::File;
use lsp_types::*;

use crate::snapshot::Snapshot;

/// Those of the open file.
pub fn diagnostics(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let omission = snapshot.findings().omission();
    let mut all = diagnostics_in(snapshot, snapshot.file());
    all.extend(omission.map(|message| plain(Range::default(), Severity::Info, Code::Limit, message)));
    all
}

pub fn diagnostics_in(snapshot: &Snapshot, file: File<'_>) -> Vec<Diagnostic> {
    let inside = snapshot.findings().shown.iter().filter(|finding| file.span().touches(finding.span.start));
    inside.map(|finding| diagnostic(snapshot, finding)).collect()
}

fn plain(range: Range, severity: Severity, code: Code, message: String) -> Diagnostic {
    let severity = match severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Info => DiagnosticSeverity::INFORMATION,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    Diagnostic::new(
        range,
        Some(severity),
        Some(NumberOrString::String(code.name().to_owned())),
        Some("bnfls".to_owned()),
        message,
        None,
        None,
    )
}

pub fn diagnostic(snapshot: &Snapshot, finding: &Finding) -> Diagnostic {
    let mut diagnostic = plain(snapshot.range(finding.span), finding.severity, finding.code, finding.with_notes());
    let related = finding.related.iter().map(|related| DiagnosticRelatedInformation {
        location: snapshot.location(related.span),
        message: related.message(),
    });
    if snapshot.client.related_information {
        diagnostic.related_information = (!finding.related.is_empty()).then(|| related.collect());
    } else {
        for related in &finding.related {
            diagnostic.message += &format!("\n{}: {}", snapshot.model.line_in_words(related.span), related.message());
        }
    }
    diagnostic.tags = (finding.code == Code::UnreachableRule && snapshot.client.diagnostic_tags)
        .then(|| vec![DiagnosticTag::UNNECESSARY]);
    diagnostic
}
