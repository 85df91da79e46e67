//! The whole grammar as one page.

use bnfls_findings::{Depth, Findings};
use bnfls_model::{Model, run::STEP_BUDGET, wording::count};

use super::{
    Medium, Page, VIEWS,
    document::{Document, Tab},
    text,
};
use crate::anchors::Anchors;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Author,
    /// They are spared the findings, and the comments that steer bnfls.
    Readers,
}

/// How many example comments are parsed and traced.
const MOST_EXAMPLES: usize = 100;

const SEARCH: &str = "<input id=\"search\" type=\"search\" aria-label=\"Search the rules\" \
    placeholder=\"Search rules and terminals\" autocomplete=\"off\" spellcheck=\"false\">";

/// The page also shows the parse of each of `sentences`. Fails past a limit.
pub fn report(model: &Model, title: &str, sentences: &[String], audience: Audience) -> Result<String, String> {
    model.check_printable()?;
    let findings = match audience {
        Audience::Author => bnfls_findings::findings(model, Depth::Full),
        Audience::Readers => Findings::default(),
    };
    let medium = Medium::Report { anchors: Anchors::of(model), audience };
    let page = Page {
        model,
        lr_choice: Default::default(),
        findings: &findings,
        medium,
        rules: model.grammar().named_rules().collect(),
    };
    let views = VIEWS.iter().filter(|view| view.is_published || page.is_for_author());
    let mut tabs: Vec<Tab> =
        views.map(|view| Tab { id: view.id, title: view.title, html: (view.render)(&page) }).collect();
    let parses = page.parses(sentences);
    if !parses.is_empty() {
        tabs.push(Tab { id: "try", title: "Parse", html: format!("<div id=\"parse\">{parses}</div>") });
    }
    tabs.push(Tab { id: "source", title: "Source", html: page.source() });
    let summary = match audience {
        Audience::Author => page.summary(),
        Audience::Readers => format!("<span class=\"aside\">{}</span>", count(page.rules.len(), "rule")),
    };
    let header = format!("<h1>{}</h1><p id=\"summary\">{summary}</p>{SEARCH}", text(title));
    Ok(Document { title, mode: "report", script: include_str!("../../assets/report.js"), header, tabs }.html())
}

impl Page<'_> {
    fn parses(&self, given: &[String]) -> String {
        let examples = self.model.steering.examples.iter();
        let examples: Vec<_> = examples.filter(|example| example.is_accepted || self.is_for_author()).collect();
        let commented = examples.iter().take(MOST_EXAMPLES).map(|example| (example.rule, example.text.as_str()));
        let mut html = String::new();
        for (rule, sentence) in given.iter().map(|sentence| (None, sentence.as_str())).chain(commented) {
            html += &format!("<h2><code>{}</code></h2>", text(if sentence.is_empty() { "ε" } else { sentence }));
            html += &self.sentence(rule, sentence, STEP_BUDGET / MOST_EXAMPLES);
        }
        if self.is_for_author() {
            html += "<p class=\"aside\">Sentences come from <code>--input</code>, and from the first hundred \
                <code>bnfls: accept</code> and <code>reject</code> comments.</p>";
        }
        html
    }
}
