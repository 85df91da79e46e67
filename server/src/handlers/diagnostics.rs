//! Findings as diagnostics.

use bnfls_findings::{Finding, Findings, Related};
use bnfls_model::{Code, Model, Severity};
use bnfls_syntax::{File, TokenKind};
use bnfls_text::Span;
use lsp_types::*;

use crate::snapshot::Snapshot;

/// In a file with more findings, a rival's hint has the message without its notes.
const MOST_EXPLAINED_TWICE: usize = 100;
const MOST_HINTS: usize = 5_000;
const ROUNDED_TO: usize = 1_000;

/// More than a screen holds, in bytes.
const NEARBY: u32 = 6_000;

/// Where the rivals' hints are needed before the typing pauses, if sending them all would delay a keystroke.
pub fn in_view(snapshot: &Snapshot) -> Option<Span> {
    let at = snapshot.file().start
        + snapshot.edited_at.filter(|_| snapshot.first_findings.shown.len() > MOST_EXPLAINED_TWICE)?;
    Some(Span { start: at.saturating_sub(NEARBY), end: at + NEARBY })
}

/// Those of the open file. With `hinted`, only the rivals there get hints.
pub fn diagnostics(snapshot: &Snapshot, findings: &Findings, hinted: Option<Span>) -> Vec<Diagnostic> {
    if is_unwritten(&snapshot.model) {
        return Vec::new();
    }
    let omission = omission(findings);
    let mut all = diagnostics_in(snapshot, &findings.shown, snapshot.file(), hinted);
    all.extend(omission.map(|message| plain(Range::default(), Severity::Info, Code::Limit, message)));
    all
}

/// A large number is rounded: were it to change with each key, all diagnostics would have to be sent again.
pub fn omission(findings: &Findings) -> Option<String> {
    if findings.omitted < ROUNDED_TO {
        return findings.omission();
    }
    let (least, limit) = (findings.omitted / ROUNDED_TO * ROUNDED_TO, findings.shown.len());
    Some(format!("at least {least} more diagnostics not shown: the limit for one file is {limit}"))
}

pub fn diagnostics_in(
    snapshot: &Snapshot,
    findings: &[Finding],
    file: File<'_>,
    hinted: Option<Span>,
) -> Vec<Diagnostic> {
    let is_inside = |span: Span| file.span().touches(span.start);
    let inside = findings.iter().filter(|finding| is_inside(finding.span));
    let mut all: Vec<Diagnostic> = inside.map(|finding| diagnostic(snapshot, finding)).collect();
    let has_notes = findings.len() <= MOST_EXPLAINED_TWICE;
    let is_hinted = |rival: &&Related| is_inside(rival.span) && hinted.is_none_or(|part| part.meets(rival.span));
    let most = all.len() + MOST_HINTS;
    for finding in findings.iter().filter(|finding| finding.severity != Severity::Hint) {
        let rivals = finding.rivals().filter(is_hinted).take(most - all.len());
        all.extend(rivals.map(|rival| hint(snapshot, finding, rival, has_notes)));
    }
    all
}

/// A file that is empty, or has only comments so far, is where every grammar begins.
pub fn is_unwritten(model: &Model) -> bool {
    let mut tokens = model.document().blocks().iter().flat_map(|placed| &placed.block.tokens);
    model.past_limit().is_none() && model.is_complete() && tokens.all(|token| token.kind == TokenKind::Comment)
}

/// Marks another alternative of a conflict. As a hint it has a hover, and is not counted among the problems.
fn hint(snapshot: &Snapshot, finding: &Finding, rival: &Related, has_notes: bool) -> Diagnostic {
    let message = if has_notes { finding.with_notes() } else { finding.message.clone() };
    let mut hint = plain(snapshot.range(rival.span), Severity::Hint, finding.code, message);
    let message = if finding.label.is_empty() { "the other alternative" } else { &finding.label };
    point_at(snapshot, &mut hint, [(finding.span, message.to_owned())].into_iter());
    hint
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
    point_at(snapshot, &mut diagnostic, finding.listed().map(|related| (related.span, related.message())));
    if snapshot.client.related_information
        && let Some(place) = &finding.sample
        && let Ok(uri) = Url::from_file_path(&place.path)
    {
        let (line, unit) = (place.line as u32 - 1, snapshot.client.unit);
        let start = unit.width(&place.before);
        let range = Range::new(Position::new(line, start), Position::new(line, start + unit.width(&place.found)));
        let link = DiagnosticRelatedInformation { location: Location::new(uri, range), message: place.message.clone() };
        diagnostic.related_information = Some(vec![link]);
    }
    diagnostic.tags = (finding.code == Code::UnreachableRule && snapshot.client.diagnostic_tags)
        .then(|| vec![DiagnosticTag::UNNECESSARY]);
    diagnostic
}

/// A client that cannot show related places gets their lines in the message.
fn point_at(snapshot: &Snapshot, diagnostic: &mut Diagnostic, places: impl Iterator<Item = (Span, String)>) {
    for (span, message) in places {
        if snapshot.client.related_information {
            let location = snapshot.location(span);
            diagnostic
                .related_information
                .get_or_insert_default()
                .push(DiagnosticRelatedInformation { location, message });
        } else {
            diagnostic.message += &format!("\n{}: {message}", snapshot.model.line_in_words(span));
        }
    }
}
