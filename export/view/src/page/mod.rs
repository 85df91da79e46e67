//! The web page that `bnfls report` writes and the editor's panel shows.
//!
//! Both have the same [`VIEWS`]. A report holds them all, for every rule. The panel starts as an empty [`shell`], and
//! is sent the view that is showing, for the rules around the cursor, anew as the user types.

mod classes;
mod conflicts;
mod document;
mod figures;
mod panel;
mod report;
mod sentence;
mod source;
mod tables;

use bnfls_findings::Findings;
use bnfls_grammar::RuleId;
use bnfls_model::{Model, wording::visible};
use bnfls_text::Span;

pub use self::{
    panel::{Question, shell, views},
    report::{Audience, report},
};
use crate::anchors::Anchors;

/// A tab of the page.
struct View {
    id: &'static str,
    title: &'static str,
    /// Whether it is for the grammar's readers too, and not only for its author.
    is_published: bool,
    render: fn(&Page<'_>) -> String,
}

const VIEWS: &[View] = &[
    View { id: "diagrams", title: "Diagrams", is_published: true, render: |page| page.figures() },
    View { id: "sets", title: "Sets", is_published: true, render: |page| page.sets() },
    View { id: "table", title: "Table", is_published: false, render: |page| page.table() },
    View { id: "conflicts", title: "Conflicts", is_published: false, render: |page| page.conflicts() },
];

/// What only the panel has. It may leave things out, which a report never does.
const PANEL_VIEWS: &[View] = &[
    View { id: "classes", title: "Classes", is_published: false, render: |page| page.classes() },
    View { id: "lr", title: "LR", is_published: false, render: |page| page.lr() },
];

/// The grammar's own text, as HTML that shows it and does nothing.
fn text(text: &str) -> String {
    html_escape::encode_quoted_attribute(&visible(text)).into_owned()
}

enum Medium<'a> {
    /// `locate` is that of the [`Question`].
    Panel {
        locate: &'a dyn Fn(Span) -> String,
    },
    Report {
        anchors: Anchors,
        audience: Audience,
    },
}

struct Page<'a> {
    model: &'a Model,
    findings: &'a Findings,
    medium: Medium<'a>,
    /// The rules that are shown, sorted.
    rules: Vec<RuleId>,
    lr_choice: classes::LrChoice<'a>,
}

impl Page<'_> {
    fn is_for_author(&self) -> bool {
        !matches!(self.medium, Medium::Report { audience: Audience::Readers, .. })
    }

    /// How many items of a list are shown. A report leaves nothing out.
    fn at_most(&self, in_panel: usize) -> usize {
        match self.medium {
            Medium::Panel { .. } => in_panel,
            Medium::Report { .. } => usize::MAX,
        }
    }

    fn summary(&self) -> String {
        let model = self.model;
        if model.start().is_none() {
            return format!("<span class=\"aside\">{}</span>", text(model.past_limit().unwrap_or("No rules yet.")));
        }
        let mood = if model.meets_target() == Some(true) { "good" } else { "bad" };
        let mut html = format!(
            "<strong class=\"verdict {mood}\">{}</strong> {}",
            text(&model.verdict_so_far()),
            text(&model.reading())
        );
        let all = model.grammar().named_rules().len();
        if let Some(first) = self.rules.first().filter(|_| self.rules.len() < all) {
            let (first, last) = (first.index() + 1, first.index() + self.rules.len());
            html += &format!(" <span class=\"aside\">Rules {first} to {last} of {all}, around the cursor</span>");
        }
        html
    }

    /// The attributes that make an `a` element lead to the source.
    fn to_source(&self, span: Span) -> String {
        match self.medium {
            // With an `href`, VS Code would scroll the panel at a click.
            Medium::Panel { locate } => format!("role=\"link\" tabindex=\"0\" data-source=\"{}\"", text(&locate(span))),
            Medium::Report { .. } => {
                format!("href=\"#line-{}\"", self.model.document().rope().byte_to_line(span.start as usize) + 1)
            }
        }
    }

    /// `html` as a link to the source.
    fn link(&self, span: Span, html: &str) -> String {
        format!("<a {}>{html}</a>", self.to_source(span))
    }

    /// `html` as a link to a rule or a part: in a report, to its diagram.
    fn link_to_rule(&self, rule: RuleId, html: &str) -> String {
        match &self.medium {
            Medium::Panel { .. } => self.link(self.model.rule_span(rule), html),
            Medium::Report { anchors, .. } => {
                format!("<a href=\"#rule-{}\">{html}</a>", anchors.get(self.model.grammar().rule(rule).owner))
            }
        }
    }

    fn rule_link(&self, rule: RuleId) -> String {
        self.link_to_rule(rule, &text(&self.model.row_label(rule)))
    }

    /// The attribute by which the panel finds what to highlight while the cursor is in `rule`.
    fn current_mark(&self, rule: RuleId) -> String {
        match self.medium {
            Medium::Panel { .. } => format!(" data-rule=\"{}\"", self.model.grammar().rule(rule).owner.index()),
            Medium::Report { .. } => String::new(),
        }
    }
}
