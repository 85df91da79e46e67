//! The list of findings.

use bnfls_findings::{Finding, Findings};

use super::{Page, text};

/// How many findings the panel lists.
const MOST_IN_PANEL: usize = 100;

/// What a message has between backticks is set as code, if they pair up.
fn message(words: &str) -> String {
    if words.matches('`').count() % 2 == 1 {
        return text(words).into_owned();
    }
    words
        .split('`')
        .enumerate()
        .map(|(at, piece)| if at % 2 == 1 { format!("<code>{}</code>", text(piece)) } else { text(piece).into_owned() })
        .collect()
}

impl Page<'_> {
    pub(super) fn conflicts(&self, findings: &Findings) -> String {
        let is_whole = self.rules.len() == self.model.grammar().named_rules().len();
        let is_shown =
            |finding: &&Finding| is_whole || finding.rule.is_none_or(|rule| self.rules.binary_search(&rule).is_ok());
        let shown: Vec<&Finding> =
            findings.shown.iter().filter(is_shown).take(if is_whole { usize::MAX } else { MOST_IN_PANEL }).collect();
        let mut html: String = shown.iter().map(|finding| self.finding(finding)).collect();
        match findings.shown.len() + findings.omitted - shown.len() {
            0 if shown.is_empty() => html += "<p>Nothing to report.</p>",
            0 => {}
            more => html += &format!("<p class=\"aside\">{more} more in other rules.</p>"),
        }
        html
    }

    fn finding(&self, finding: &Finding) -> String {
        let line = |span: bnfls_text::Span| self.link(span, &format!("line {}", self.model.line_of(span)));
        let (severity, code) = (finding.severity.name(), finding.code.name());
        let mut html = format!("<article class=\"{severity}\"><h2>{code} <span class=\"aside\">{severity}</span></h2>");
        html += &format!("<p>{}</p><dl>", message(&finding.message));
        let label = if finding.label.is_empty() { "here" } else { &finding.label };
        let places = std::iter::once((finding.span, label.to_owned()))
            .chain(finding.related.iter().map(|related| (related.span, related.label())));
        html.extend(places.map(|(span, words)| format!("<dt>{}<dd>{}", line(span), message(&words))));
        html.extend(finding.notes.iter().map(|(heading, words)| format!("<dt>{heading}<dd>{}", message(words))));
        html + "</dl></article>"
    }
}
