//! The sets and the predictive table as rows of text, for every output format.

use std::collections::BTreeMap;

use bnfls_grammar::{AltId, RuleId, RuleKind, Symbol, TerminalId};

use crate::{
    Model,
    limits::{LONGEST_REPEATED, MAX_CELLS, MAX_PRINTED_BYTES, too_much_to_print},
    wording::clip,
};

/// One row of the predictive table: the alternatives to take on each terminal.
pub type Row = BTreeMap<TerminalId, Vec<AltId>>;

impl Model {
    /// Spellings in the order of the file, with the end of input last.
    pub fn spellings(&self, terminals: impl IntoIterator<Item = TerminalId>) -> Vec<&str> {
        let mut terminals: Vec<TerminalId> = terminals.into_iter().collect();
        terminals.sort_unstable_by_key(|&terminal| (terminal == TerminalId::END, terminal));
        terminals.into_iter().map(|terminal| self.grammar().spelling(terminal)).collect()
    }

    /// Fails if the sets of all rules are together too large to print.
    pub fn check_printable(&self) -> Result<(), String> {
        let (analysis, grammar) = (self.analysis(), self.grammar());
        let (mut members, mut bytes) = (0, 0);
        for rule in grammar.all_rules() {
            let selects = grammar.alternatives(rule).iter().flat_map(|&alt| analysis.select(alt));
            for terminal in analysis.first(rule).chain(analysis.follow(rule)).chain(selects) {
                members += 1;
                bytes += grammar.spelling(terminal).len();
                if members > MAX_CELLS {
                    return Err(format!("the sets have more members than the limit of {MAX_CELLS} for printing"));
                }
                if bytes > MAX_PRINTED_BYTES {
                    return Err(too_much_to_print("the sets"));
                }
            }
        }
        Ok(())
    }

    pub fn is_token(&self, rule: RuleId) -> bool {
        self.grammar().rule(rule).kind == RuleKind::Token
    }

    /// The named rules that have a row in the table.
    pub fn table_rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.grammar().named_rules().filter(|&rule| !self.analysis().is_lexical(rule))
    }

    /// The options, repetitions and groups with a choice to make, in the order of the file.
    pub fn inner_decisions(&self) -> Vec<RuleId> {
        let grammar = self.grammar();
        let is_decision = |&rule: &RuleId| {
            !grammar.is_named(rule) && grammar.alternatives(rule).len() > 1 && !self.analysis().is_lexical(rule)
        };
        let mut decisions: Vec<RuleId> = grammar.all_rules().filter(is_decision).collect();
        decisions.sort_by_key(|&rule| (grammar.rule(rule).owner, self.rule_span(rule)));
        decisions.dedup_by_key(|rule| (self.rule_span(*rule), grammar.rule(*rule).kind == RuleKind::Group));
        decisions
    }

    /// What a cell calls an alternative: its number or, inside a rule, what it does.
    pub fn cell_label(&self, alt: AltId) -> String {
        let grammar = self.grammar();
        let rule = grammar.rule_of(alt);
        let index = grammar.alternatives(rule).binary_search(&alt).unwrap_or(0);
        match (grammar.number(alt), grammar.rule(rule).kind) {
            (Some(number), _) => number.to_string(),
            (None, RuleKind::Group) => format!("#{}", index + 1),
            (None, _) => ["enter", "skip"][index.min(1)].to_owned(),
        }
    }

    pub fn row_label(&self, rule: RuleId) -> String {
        let grammar = self.grammar();
        let name = clip(grammar.name(rule), LONGEST_REPEATED);
        if grammar.is_named(rule) {
            name
        } else {
            format!("{name}: {}", clip(&grammar.describe(Symbol::Rule(rule)), 32))
        }
    }

    /// `E → T E'`.
    pub fn production_label(&self, alt: AltId) -> String {
        let grammar = self.grammar();
        format!("{} → {}", self.row_label(grammar.rule_of(alt)), grammar.describe_all(grammar.symbols(alt)))
    }

    pub fn table_row(&self, rule: RuleId) -> Row {
        let (analysis, grammar) = (self.analysis(), self.grammar());
        let mut row = Row::new();
        for &alt in grammar.alternatives(rule) {
            analysis.select(alt).into_iter().for_each(|terminal| row.entry(terminal).or_default().push(alt));
        }
        // Where a class overlaps another terminal, the narrower one's cell holds both alternatives.
        let first = analysis.conflicts().partition_point(|conflict| conflict.decision < rule);
        for conflict in analysis.conflicts()[first..].iter().take_while(|conflict| conflict.decision == rule) {
            for cell in conflict.tokens.iter().filter(|&&token| {
                analysis.alphabet().atoms(token).any(|atom| analysis.alphabet().interval(atom).is_some())
            }) {
                let cell = row.entry(*cell).or_default();
                cell.extend(&conflict.alternatives);
                cell.sort_unstable();
                cell.dedup();
            }
        }
        row
    }
}

/// The terminals that some row has a cell for, with the end of input last.
pub fn columns<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<TerminalId> {
    let mut columns: Vec<TerminalId> = rows.into_iter().flat_map(Row::keys).copied().collect();
    columns.sort_unstable_by_key(|&terminal| (terminal == TerminalId::END, terminal));
    columns.dedup();
    columns
}
