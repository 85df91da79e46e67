//! The sets and the predictive table, with the clashing cells marked.

use bnfls_grammar::{AltId, RuleId, TerminalId};
use bnfls_model::{
    tables::{Row, columns},
    wording::clip,
};

use super::{Page, text};

/// How many members of a set, alternatives of a rule and columns of one table are shown.
const MOST_SHOWN: usize = 120;
/// A longer table is cut into several, each with only the columns that it needs.
const ROWS_PER_TABLE: usize = 40;

impl Page<'_> {
    fn set(&self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        let spellings = self.model.spellings(terminals);
        let mut members: Vec<String> = spellings
            .iter()
            .take(MOST_SHOWN)
            .map(|spelling| format!("<code>{}</code>", text(&clip(spelling, 40))))
            .collect();
        members.extend((spellings.len() > MOST_SHOWN).then(|| format!("and {} more", spellings.len() - MOST_SHOWN)));
        if members.is_empty() { "∅".to_owned() } else { members.join(" ") }
    }

    fn parser_rules(&self) -> Vec<RuleId> {
        self.rules.iter().copied().filter(|&rule| !self.model.analysis().is_lexical(rule)).collect()
    }

    pub(super) fn sets(&self) -> String {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        let (mut rules, mut alternatives) = (String::new(), String::new());
        for rule in self.parser_rules() {
            let (mark, nullable) = (self.current_mark(rule), if analysis.is_nullable(rule) { "yes" } else { "no" });
            let (name, first, follow) =
                (self.rule_link(rule), self.set(analysis.first(rule)), self.set(analysis.follow(rule)));
            rules += &format!("<tr{mark}><th scope=\"row\">{name}<td>{nullable}<td>{first}<td>{follow}");
            for &alt in grammar.alternatives(rule).iter().take(MOST_SHOWN) {
                let production = self.link(self.model.alt_span(alt), &text(&clip(&grammar.production(alt), 80)));
                let (number, select) = (self.model.cell_label(alt), self.set(analysis.select(alt)));
                alternatives += &format!("<tr{mark}><td>{number}<th scope=\"row\">{production}<td>{select}");
            }
        }
        format!(
            "<table><thead><tr><th>Rule<th>Nullable<th>FIRST<th>FOLLOW<tbody>{rules}</table>\
             <table><thead><tr><th>No.<th>Alternative<th>Select set<tbody>{alternatives}</table>"
        )
    }

    pub(super) fn table(&self) -> String {
        let grammar = self.model.grammar();
        let mut decisions = self.parser_rules();
        decisions.extend(
            self.model
                .inner_decisions()
                .into_iter()
                .filter(|&part| self.rules.binary_search(&grammar.rule(part).owner).is_ok()),
        );
        decisions.sort_by_key(|&decision| grammar.rule(decision).owner);
        let legend = "<p class=\"aside\">A cell names the alternative to take when its column is the next token. A marked cell has more than one.</p>";
        decisions.chunks(ROWS_PER_TABLE).map(|decisions| self.grid(decisions)).chain([legend.to_owned()]).collect()
    }

    fn grid(&self, decisions: &[RuleId]) -> String {
        let grammar = self.model.grammar();
        let rows: Vec<Row> = decisions.iter().map(|&decision| self.model.table_row(decision)).collect();
        let mut columns = columns(&rows);
        let left_out = columns.len().saturating_sub(MOST_SHOWN);
        if left_out > 0 {
            columns.sort_by_cached_key(|terminal| {
                !rows.iter().any(|row| row.get(terminal).is_some_and(|cell| cell.len() > 1))
            });
            columns.truncate(MOST_SHOWN);
        }
        let mut html = String::from("<div class=\"scroll\" tabindex=\"0\"><table class=\"grid\"><thead><tr><th>Rule");
        html.extend(columns.iter().map(|&terminal| {
            format!("<th scope=\"col\"><code>{}</code>", text(&clip(grammar.spelling(terminal), 24)))
        }));
        html += "<tbody>";
        for (&decision, row) in decisions.iter().zip(&rows) {
            html += &format!("<tr{}><th scope=\"row\">{}", self.current_mark(decision), self.rule_link(decision));
            html.extend(columns.iter().map(|terminal| self.cell(row.get(terminal).map_or(&[], Vec::as_slice))));
        }
        html += "</table></div>";
        html.extend(
            (left_out > 0)
                .then(|| format!("<p class=\"aside\">{left_out} more columns: see <code>bnfls table</code>.</p>")),
        );
        html
    }

    fn cell(&self, alternatives: &[AltId]) -> String {
        let links =
            alternatives.iter().take(8).map(|&alt| self.link(self.model.alt_span(alt), &self.model.cell_label(alt)));
        let opening = if alternatives.len() > 1 { "<td class=\"clash\" title=\"conflict\">" } else { "<td>" };
        format!("{opening}{}", links.collect::<Vec<_>>().join(", "))
    }
}
