//! The sets and the predictive table, with the clashing cells marked.

use std::collections::BTreeMap;

use bnfls_grammar::{AltId, RuleId, RuleKind, Symbol, TerminalId};
use bnfls_model::{
    limits::LONGEST_REPEATED,
    tables::{Row, columns},
    wording::{clip, count},
};

use super::{Page, text};

/// How many members of a set, alternatives of a rule and entries of a cell the panel shows.
const MOST_SHOWN: usize = 120;
/// A larger set is one run of text, which a browser reads many times faster than an element for each member.
const MOST_SET_APART: usize = 24;
/// A larger table is mostly empty cells, and reads better as a list.
const WIDEST_GRID: usize = 100;
const LARGEST_GRID: usize = 15_000;
/// How much of an alternative a cell of the grid shows. In characters.
const LONGEST_IN_CELL: usize = 14;
const LONGEST_PART: usize = 40;

impl Page<'_> {
    pub(super) fn set(&self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        let spellings = self.model.spellings(terminals);
        let shown = spellings.iter().take(self.at_most(MOST_SHOWN));
        let members: Vec<String> = shown.map(|spelling| text(&clip(spelling, LONGEST_REPEATED))).collect();
        let mut html = match members.len() {
            0 => return "∅".to_owned(),
            1..=MOST_SET_APART => format!("<code>{}</code>", members.join("</code> <code>")),
            _ => {
                let set_apart =
                    |word: &String| if word.contains(' ') { format!("<code>{word}</code>") } else { word.clone() };
                format!(
                    "<span class=\"members\">{}</span>",
                    members.iter().map(set_apart).collect::<Vec<_>>().join(" ")
                )
            }
        };
        if members.len() < spellings.len() {
            html += &format!(" and {} more", spellings.len() - members.len());
        }
        html
    }

    /// With ε if the rule is nullable, as most courses write it.
    fn first(&self, rule: RuleId) -> String {
        let analysis = self.model.analysis();
        match (analysis.is_nullable(rule), analysis.first(rule).next()) {
            (true, None) => "ε".to_owned(),
            (true, Some(_)) => self.set(analysis.first(rule)) + " ε",
            (false, _) => self.set(analysis.first(rule)),
        }
    }

    fn parser_rules(&self) -> Vec<RuleId> {
        self.rules.iter().copied().filter(|&rule| !self.model.analysis().is_lexical(rule)).collect()
    }

    /// The right side of an alternative.
    fn body(&self, alt: AltId) -> String {
        let grammar = self.model.grammar();
        grammar.describe_all(grammar.symbols(alt))
    }

    pub(super) fn sets(&self) -> String {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        let (mut rules, mut alternatives) = (String::new(), String::new());
        for rule in self.parser_rules() {
            let (mark, nullable) = (self.current_mark(rule), if analysis.is_nullable(rule) { "yes" } else { "no" });
            let (name, first, follow) = (self.rule_link(rule), self.first(rule), self.set(analysis.follow(rule)));
            rules += &format!("<tr{mark}><th scope=\"row\">{name}<td>{nullable}<td>{first}<td>{follow}");
            let head = text(&clip(grammar.name(rule), LONGEST_REPEATED));
            for &alt in grammar.alternatives(rule).iter().take(self.at_most(MOST_SHOWN)) {
                let production = self.link(self.model.alt_span(alt), &format!("{head} → {}", text(&self.body(alt))));
                let (number, select) = (self.model.cell_label(alt), self.set(analysis.select(alt)));
                alternatives += &format!("<tr{mark}><td>{number}<th scope=\"row\">{production}<td>{select}");
            }
        }
        format!(
            "<table class=\"list\"><thead><tr><th>Rule<th>Nullable<th>FIRST<th>FOLLOW<tbody>{rules}</table>\
             <table class=\"list\"><thead><tr><th>No.<th>Alternative<th>Select set<tbody>{alternatives}</table>"
        )
    }

    pub(super) fn table(&self) -> String {
        let grammar = self.model.grammar();
        let is_shown = |part: &RuleId| self.rules.binary_search(&grammar.rule(*part).owner).is_ok();
        let mut decisions = self.parser_rules();
        decisions.extend(self.model.inner_decisions().into_iter().filter(is_shown));
        decisions.sort_by_key(|&decision| grammar.rule(decision).owner);
        let rows: Vec<Row> = decisions.iter().map(|&decision| self.model.table_row(decision)).collect();
        let columns = columns(&rows);
        if columns.len() <= WIDEST_GRID && rows.len() * columns.len() <= LARGEST_GRID {
            self.grid(&decisions, &rows, &columns)
        } else {
            self.list(&decisions, &rows)
        }
    }

    fn grid(&self, decisions: &[RuleId], rows: &[Row], columns: &[TerminalId]) -> String {
        let mut html = String::from("<div class=\"scroll\" tabindex=\"0\"><table class=\"grid\"><thead><tr><th>Rule");
        for &terminal in columns {
            let spelling = clip(self.model.grammar().spelling(terminal), LONGEST_REPEATED);
            html += &format!("<th scope=\"col\"><code>{}</code>", text(&spelling));
        }
        html += "<tbody>";
        for (&decision, row) in decisions.iter().zip(rows) {
            html += &self.row_heading(decision);
            for &terminal in columns {
                let alternatives = row.get(&terminal).map_or(&[][..], Vec::as_slice);
                html += &self.cell(alternatives, Some(terminal));
            }
        }
        html + "</table></div><p id=\"why\" class=\"aside\" aria-live=\"polite\">A cell has the alternative to take when \
            its column is the next token, and a marked cell has several. Point at one to see why.</p>"
    }

    /// A line for all the cells of a row that are equal.
    fn list(&self, decisions: &[RuleId], rows: &[Row]) -> String {
        let mut html =
            String::from("<table class=\"list\"><thead><tr><th>Rule<th>Take<th>When the next token is<tbody>");
        for (&decision, row) in decisions.iter().zip(rows) {
            let mut equal_cells: BTreeMap<&[AltId], Vec<TerminalId>> = BTreeMap::new();
            for (&terminal, alternatives) in row {
                equal_cells.entry(alternatives).or_default().push(terminal);
            }
            let heading = self.row_heading(decision);
            for (alternatives, terminals) in equal_cells {
                html += &format!("{heading}{}<td>{}", self.cell(alternatives, None), self.set(terminals));
            }
        }
        html + "</table>"
    }

    /// A part stands under its rule, and so needs no name.
    fn row_heading(&self, decision: RuleId) -> String {
        let (grammar, mark) = (self.model.grammar(), self.current_mark(decision));
        if grammar.is_named(decision) {
            return format!("<tr{mark}><th scope=\"row\">{}", self.rule_link(decision));
        }
        let part = text(&clip(&grammar.describe(Symbol::Rule(decision)), LONGEST_PART));
        format!("<tr{mark}><th scope=\"row\" class=\"part\">{}", self.link(self.model.rule_span(decision), &part))
    }

    /// In the grid a cell has a `column`, and says why each alternative is in it.
    fn cell(&self, alternatives: &[AltId], column: Option<TerminalId>) -> String {
        let mut html = String::from(if alternatives.len() > 1 { "<td class=\"clash\">" } else { "<td>" });
        for &alt in alternatives.iter().take(self.at_most(MOST_SHOWN)) {
            let (target, label) = (self.to_source(self.model.alt_span(alt)), self.model.cell_label(alt));
            let why = column.map_or(String::new(), |next| format!(" title=\"{}\"", text(&self.why(alt, next))));
            let longest = if column.is_some() { LONGEST_IN_CELL } else { LONGEST_REPEATED };
            let body = if self.is_written_out(alt) { text(&clip(&self.body(alt), longest)) } else { String::new() };
            html += &format!("<a class=\"entry\" {target}{why}><b>{label}</b> {body}</a>");
        }
        if alternatives.len() > self.at_most(MOST_SHOWN) {
            html += &format!("and {}", count(alternatives.len() - MOST_SHOWN, "more alternative"));
        }
        html
    }

    /// Entering or skipping a part has no text of its own.
    fn is_written_out(&self, alt: AltId) -> bool {
        let grammar = self.model.grammar();
        !matches!(grammar.rule(grammar.rule_of(alt)).kind, RuleKind::Repeat { .. } | RuleKind::More { .. })
    }

    /// `On ), take E' → ε: it can be empty, and ) can follow.`
    fn why(&self, alt: AltId, next: TerminalId) -> String {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        let token = if next == TerminalId::END { "the end of input" } else { grammar.spelling(next) };
        let token = clip(token, LONGEST_REPEATED);
        let rule = grammar.rule_of(alt);
        let what = if grammar.is_named(rule) {
            format!("take {} → {}", clip(grammar.name(rule), LONGEST_REPEATED), clip(&self.body(alt), LONGEST_REPEATED))
        } else if self.is_written_out(alt) {
            format!("take {}", clip(&self.body(alt), LONGEST_REPEATED))
        } else {
            format!("{} this part", self.model.cell_label(alt))
        };
        let begins = analysis.alphabet().atoms(next).any(|atom| analysis.can_begin(grammar.symbols(alt), atom));
        if begins {
            format!("On {token}, {what}: it can begin with {token} (FIRST).")
        } else {
            format!("On {token}, {what}: it can be empty, and {token} can come after it (FOLLOW).")
        }
    }
}
