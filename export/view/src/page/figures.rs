//! A figure for each rule: its diagram and, in a report, its text and the rules that use it.

use bnfls_grammar::RuleId;
use bnfls_model::references::callees;

use super::{Medium, Page, conflicts::message, text};
use crate::{
    anchors::Anchors,
    diagram::{Links, Marks, Painter},
};

/// How many alternatives and symbols of one rule the panel draws.
const MOST_DRAWN: usize = 1_000;

impl Page<'_> {
    pub(super) fn figures(&self) -> String {
        let marks = if self.is_for_author() { Marks::of(self.model, &self.rules) } else { Marks::default() };
        match &self.medium {
            Medium::Panel { .. } if self.rules.is_empty() => {
                "<p class=\"aside\">Diagrams appear as you write rules, such as <code>S → a S b</code>.</p>".to_owned()
            }
            Medium::Panel { locate } => {
                let figure = |&rule: &RuleId| {
                    let (mark, caption) = (self.current_mark(rule), self.caption(rule));
                    let diagram = self.diagram(rule, Links::ToSource(*locate), &marks);
                    format!("<figure{mark}><figcaption>{caption}</figcaption>{diagram}</figure>")
                };
                self.rules.iter().map(figure).collect()
            }
            Medium::Report { anchors, .. } => {
                format!("{}<div id=\"figures\">{}</div>", self.index(), self.linked_figures(anchors, &marks))
            }
        }
    }

    fn diagram(&self, rule: RuleId, links: Links<'_>, marks: &Marks) -> String {
        let painter = Painter { model: self.model, links, marks, budget: self.at_most(MOST_DRAWN) };
        format!("<div class=\"scroll\">{}</div>", painter.diagram(rule))
    }

    fn caption(&self, rule: RuleId) -> String {
        let kind = if self.model.is_token(rule) { " <span class=\"aside\">token</span>" } else { "" };
        self.rule_link(rule) + kind
    }

    fn index(&self) -> String {
        let mut rules = self.rules.clone();
        rules.sort_by_cached_key(|&rule| self.model.name(rule).to_lowercase());
        let entries: String = rules.iter().map(|&rule| self.link_to_rule(rule, &text(self.model.name(rule)))).collect();
        format!(
            "<details id=\"index\" open><summary>Index <span class=\"aside\" role=\"status\"></span></summary>\
             <nav aria-label=\"Index of rules\">{entries}</nav></details>"
        )
    }

    fn linked_figures(&self, anchors: &Anchors, marks: &Marks) -> String {
        let address = |rule: RuleId| format!("#rule-{}", anchors.get(rule));
        let mut users: Vec<Vec<RuleId>> = vec![Vec::new(); self.rules.len()];
        for &user in &self.rules {
            for (used, _) in callees(self.model, user) {
                users[used.index()].push(user);
            }
        }
        let mut html = String::new();
        for (&rule, users) in self.rules.iter().zip(&users) {
            let span = self.model.rule_span(rule);
            let line = self.link(span, &message(&self.model.line_in_words(span)));
            html += &format!("<figure id=\"rule-{}\"><figcaption>{}", anchors.get(rule), self.caption(rule));
            html += &format!(" <span class=\"aside place\">{line}</span></figcaption>");
            html += &self.diagram(rule, Links::ToRules(&address), marks);
            html += &self.definitions(rule);
            html += &format!("<p class=\"aside\">{}</p></figure>\n", self.usage(rule, users));
        }
        html
    }

    fn usage(&self, rule: RuleId, users: &[RuleId]) -> String {
        let start = if self.model.grammar().starts().contains(&rule) { "A sentence starts here. " } else { "" };
        if users.is_empty() {
            return start.to_owned();
        }
        let links: Vec<String> = users.iter().map(|&user| self.rule_link(user)).collect();
        format!("{start}Used by {}", links.join(", "))
    }
}
