//! The web page that `bnfls report` writes and the editor's panel shows.
//!
//! The [`shell`] holds the style and the script. A report has its [`Page::views`] inside; the panel is sent them
//! anew as the user types.

mod conflicts;
mod diagram;
mod sentence;
mod tables;

use base64::{Engine, engine::general_purpose::STANDARD};
use bnfls_findings::{Depth, Findings};
use bnfls_grammar::RuleId;
use bnfls_model::{Model, run::STEP_BUDGET};
use bnfls_text::Span;
use sha2::{Digest, Sha256};

/// How many rules the panel shows at a time.
const WINDOW: usize = 40;

fn text(text: &str) -> std::borrow::Cow<'_, str> {
    html_escape::encode_quoted_attribute(text)
}

pub struct Page<'a> {
    model: &'a Model,
    /// Says where a span is, as `line:column:line:column` from 0.
    locate: &'a dyn Fn(Span) -> String,
    /// The rules that are shown.
    rules: Vec<RuleId>,
    /// The rule at the cursor.
    current: Option<RuleId>,
}

impl<'a> Page<'a> {
    /// The rules around the cursor. They change only when it comes near an end of them.
    pub fn around(model: &'a Model, cursor: u32, locate: &'a dyn Fn(Span) -> String) -> Self {
        let (rules, current) = (model.grammar().named_rules(), model.rule_at(cursor));
        let middle = current.map_or(0, |rule| rule.index() / (WINDOW / 2) * (WINDOW / 2));
        let first = middle.saturating_sub(WINDOW / 4).min(rules.len().saturating_sub(WINDOW));
        Self { model, locate, rules: rules.skip(first).take(WINDOW).collect(), current }
    }

    /// What goes into the element with each id.
    pub fn views(&self, findings: &Findings) -> Vec<(&'static str, String)> {
        vec![
            ("summary", self.summary()),
            ("diagrams", self.diagrams()),
            ("sets", self.sets()),
            ("table", self.table()),
            ("conflicts", self.conflicts(findings)),
        ]
    }

    fn summary(&self) -> String {
        let model = self.model;
        let mood = if model.is_ll1() == Some(true) { "good" } else { "bad" };
        let mut html =
            format!("<strong class=\"verdict {mood}\">{}</strong> {}", text(&model.verdict()), text(&model.reading()));
        let all = model.grammar().named_rules().len();
        if let Some(first) = self.rules.first().filter(|_| self.rules.len() < all) {
            let (first, last) = (first.index() + 1, first.index() + self.rules.len());
            html += &format!(" <span class=\"aside\">Rules {first} to {last} of {all}, around the cursor</span>");
        }
        html
    }

    /// `html` as a link to the source.
    fn link(&self, span: Span, html: &str) -> String {
        format!("<a href=\"#\" data-source=\"{}\">{html}</a>", (self.locate)(span))
    }

    fn rule_link(&self, rule: RuleId) -> String {
        self.link(self.model.rule_span(rule), &text(&self.model.row_label(rule)))
    }

    fn current_mark(&self, rule: RuleId) -> &'static str {
        if self.current == Some(rule) { " aria-current=\"true\"" } else { "" }
    }
}

/// The whole grammar as one page, with the parse of each of `sentences`. Fails past a limit.
pub fn report(model: &Model, title: &str, sentences: &[String]) -> Result<String, String> {
    model.check_printable()?;
    let rope = model.document().rope();
    let locate = |span: Span| rope.byte_to_line(span.start as usize).to_string();
    let page = Page { model, locate: &locate, rules: model.grammar().named_rules().collect(), current: None };
    let mut views = page.views(&bnfls_findings::findings(model, Depth::Full));
    let given = sentences.iter().map(|sentence| (None, sentence.as_str()));
    let parses = given.chain(model.examples()).take(100).map(|(rule, sentence)| {
        format!(
            "<h2><code>{}</code></h2>{}",
            text(if sentence.is_empty() { "ε" } else { sentence }),
            page.sentence(rule, sentence, STEP_BUDGET / 100)
        )
    });
    let hint = "<p class=\"aside\">Sentences come from <code>bnfls: accept</code> comments, and from <code>--input</code>.</p>";
    views.push(("parse", parses.chain([hint.to_owned()]).collect()));
    let lines = rope.lines().map(|line| format!("<li tabindex=\"-1\">{}</li>", text(line.to_string().trim_end())));
    views.push(("source", format!("<ol>{}</ol>", lines.collect::<String>())));
    Ok(document(title, "report", &views))
}

/// The panel before it is sent anything.
pub fn shell() -> String {
    document("Grammar", "panel", &[])
}

fn document(title: &str, mode: &str, views: &[(&str, String)]) -> String {
    let [style, script] = [include_str!("../../assets/page.css"), include_str!("../../assets/page.js")]
        .map(|asset| asset.replace('\r', ""));
    let [style_hash, script_hash] = [&style, &script].map(|asset| STANDARD.encode(Sha256::digest(asset)));
    let policy = format!(
        "default-src 'none'; style-src 'sha256-{style_hash}'; script-src 'sha256-{script_hash}'; base-uri 'none'; form-action 'none'"
    );
    let parts = [
        ("policy", policy),
        ("title", text(title).into_owned()),
        ("mode", mode.to_owned()),
        ("style", style),
        ("script", script),
    ];
    // In one pass, so that nothing in the grammar is taken for a placeholder.
    let pieces = include_str!("../../assets/page.html").split('@').enumerate().map(|(at, piece)| match at % 2 {
        0 => piece,
        _ => parts.iter().chain(views).find(|(name, _)| *name == piece).map_or("", |(_, html)| html),
    });
    pieces.collect()
}
