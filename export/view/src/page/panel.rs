//! The editor's panel: an empty page, and what is sent to fill it.

use bnfls_classes::lr::Kind;
use bnfls_findings::Findings;
use bnfls_grammar::RuleId;
use bnfls_model::Model;
use bnfls_text::Span;

use super::{
    Medium, PANEL_VIEWS, Page, VIEWS,
    classes::LrChoice,
    document::{Document, Tab},
};

/// How many rules the panel shows at a time.
const WINDOW: usize = 40;

const HEADER: &str = "<p id=\"summary\" role=\"status\"></p>\
    <p id=\"notice\" role=\"alert\" hidden><span></span> <button hidden>Restart the server</button></p>";
const FORM: &str = "<label>Sentence <input id=\"sentence\" autocomplete=\"off\" spellcheck=\"false\" \
    placeholder=\"Type a sentence of the grammar\"></label><div id=\"parse\"></div>";

/// The panel before it is sent anything.
pub fn shell() -> String {
    let mut tabs: Vec<Tab> = VIEWS
        .iter()
        .chain(PANEL_VIEWS)
        .map(|view| Tab { id: view.id, title: view.title, html: String::new() })
        .collect();
    tabs.push(Tab { id: "try", title: "Parse", html: FORM.to_owned() });
    let script = include_str!("../../assets/panel.js");
    Document { title: "Grammar", mode: "panel", script, header: HEADER.to_owned(), tabs }.html()
}

/// What the panel asks for.
pub struct Question<'a> {
    pub cursor: u32,
    /// The id of the tab that is showing. With none, all are rendered.
    pub tab: Option<&'a str>,
    pub sentence: &'a str,
    /// Of the LR table. With none, it is the target's or the simplest that has no conflict.
    pub kind: Option<Kind>,
    /// The steps that parsing the sentence may take.
    pub budget: usize,
    /// Says where a span is in the editor, as `line:column:line:column` from 0, and in another file with its URI.
    pub locate: &'a dyn Fn(Span) -> String,
}

/// What goes into the element with each id, and under `current` the number of the rule at the cursor. That is kept
/// apart so that a move of the cursor leaves the views as they are.
pub fn views(model: &Model, findings: &Findings, question: &Question<'_>) -> Vec<(&'static str, String)> {
    let current = nearest_rule(model, question.cursor);
    let medium = Medium::Panel { locate: question.locate };
    let lr_choice = LrChoice { kind: question.kind, sentence: question.sentence };
    let page = Page { model, lr_choice, findings, medium, rules: rules_around(model, current) };
    let is_wanted = |id: &str| question.tab.is_none_or(|tab| tab == id);
    let mut views = vec![("summary", page.summary())];
    views.extend(current.map(|rule| ("current", rule.index().to_string())));
    views.extend(
        VIEWS.iter().chain(PANEL_VIEWS).filter(|view| is_wanted(view.id)).map(|view| (view.id, (view.render)(&page))),
    );
    if is_wanted("try") {
        let html = match question.sentence {
            "" => page.invitation(),
            sentence => page.sentence(None, sentence, question.budget),
        };
        views.push(("parse", html));
    }
    views
}

/// The rule at the cursor or, between rules and in one that is half typed, the one before.
fn nearest_rule(model: &Model, cursor: u32) -> Option<RuleId> {
    let blocks = model.document().blocks();
    let before = &blocks[..blocks.partition_point(|placed| placed.start <= cursor)];
    before.iter().rev().find_map(|placed| model.rule_of(placed))
}

/// They change only when the cursor comes near an end of them.
fn rules_around(model: &Model, current: Option<RuleId>) -> Vec<RuleId> {
    let rules = model.grammar().named_rules();
    let middle = current.map_or(0, |rule| rule.index() / (WINDOW / 2) * (WINDOW / 2));
    let first = middle.saturating_sub(WINDOW / 4).min(rules.len().saturating_sub(WINDOW));
    rules.skip(first).take(WINDOW).collect()
}
