//! The list of findings.

use bnfls_findings::Finding;
use bnfls_model::{
    Severity,
    wording::{LISTED, clip, count},
};
use bnfls_text::Span;

use super::{Page, text};

/// How many findings the panel lists.
const MOST_IN_PANEL: usize = 100;
/// How much of a place in the source is quoted. In characters.
const LONGEST_QUOTE: usize = 60;

/// What a message has between backticks is set as code, if they pair up.
pub(super) fn message(words: &str) -> String {
    if words.matches('`').count() % 2 == 1 {
        return text(words);
    }
    let pieces = words.split('`').map(text).enumerate();
    pieces.map(|(at, piece)| if at % 2 == 1 { format!("<code>{piece}</code>") } else { piece }).collect()
}

impl Page<'_> {
    /// Errors come first, then conflicts, then the rest.
    pub(super) fn conflicts(&self) -> String {
        let mut shown: Vec<&Finding> = self.findings.shown.iter().collect();
        if shown.len() > self.at_most(MOST_IN_PANEL) {
            shown.retain(|finding| finding.rule.is_none_or(|rule| self.rules.binary_search(&rule).is_ok()));
        }
        shown.sort_by_key(|finding| {
            (finding.severity != Severity::Error, !finding.code.is_conflict(), finding.severity)
        });
        shown.truncate(self.at_most(MOST_IN_PANEL));
        let mut html: String = shown.iter().map(|finding| self.finding(finding)).collect();
        let elsewhere = self.findings.shown.len() - shown.len();
        if elsewhere > 0 {
            html += &format!("<p class=\"aside\">The rest of the file has {}.</p>", count(elsewhere, "finding"));
        }
        if let Some(omission) = self.findings.omission() {
            html += &format!("<p class=\"aside\">{omission}.</p>");
        }
        if html.is_empty() { "<p>Nothing to report.</p>".to_owned() } else { html }
    }

    fn finding(&self, finding: &Finding) -> String {
        let (severity, code) = (finding.severity.name(), finding.code.name());
        let mut html = format!("<article class=\"{severity}\"><h2>{code} <span class=\"aside\">{severity}</span></h2>");
        html += &format!("<p>{}</p><dl>", message(&finding.message));
        html += &self.place(finding.span, &finding.label);
        for related in &finding.related {
            html += &self.place(related.span, &related.label());
        }
        if finding.facts.lookahead.len() > LISTED {
            html += &format!("<dt>tokens<dd>{}", self.set(finding.facts.lookahead.iter().copied()));
        }
        for (heading, words) in &finding.notes {
            html += &format!("<dt>{heading}<dd>{}", message(words));
        }
        html + "</dl></article>"
    }

    /// A line's number, what is written there, and what is said of it.
    fn place(&self, span: Span, words: &str) -> String {
        let rope = self.model.document().rope();
        let beginning: String = rope.byte_slice(span.range()).chars().take(LONGEST_QUOTE * 4).collect();
        let quote = clip(&beginning.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST_QUOTE);
        let line = self.link(span, &message(&self.model.line_in_words(span)));
        format!("<dt>{line}<dd><samp>{}</samp>{}", text(&quote), message(words))
    }
}
