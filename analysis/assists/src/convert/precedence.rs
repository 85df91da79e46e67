//! Carries declared precedence over: as `%left` and `%prec` into yacc, and as `bnfls: left` elsewhere.

use std::collections::BTreeMap;

use bnfls_grammar::{AltId, Precedence, RuleId, Symbol};
use bnfls_syntax::{PrecedenceLevel, Printable, RuleRole, Spelled};

use super::Converter;

/// The token that only stands for a level, as `UMINUS` does.
fn marker(precedence: Precedence) -> String {
    format!("PRECEDENCE_{}", precedence.level)
}

impl Converter<'_> {
    pub(super) fn levels(&self) -> Vec<PrecedenceLevel> {
        let grammar = self.model.grammar();
        let mut levels: BTreeMap<u32, PrecedenceLevel> = BTreeMap::new();
        let mut add = |Precedence { level, associativity }, symbol: String| {
            let symbols =
                &mut levels.entry(level).or_insert(PrecedenceLevel { associativity, symbols: Vec::new() }).symbols;
            if !symbols.contains(&symbol) {
                symbols.push(symbol);
            }
        };
        for terminal in grammar.terminals().filter(|_| !self.notation.semantics().is_scannerless()) {
            if let Some(precedence) = grammar.terminal(terminal).precedence
                && let Ok(Printable::Terminal(spelled)) =
                    self.terminal(terminal, RuleRole::Phrase).map(|written| written.printable)
            {
                add(precedence, spelled.text);
            }
        }
        if self.notation.has_declarations() {
            for precedence in grammar.all_alternatives().filter_map(|alt| self.own_precedence(alt)) {
                add(precedence, marker(precedence));
            }
        }
        levels.into_values().collect()
    }

    /// The alternative's precedence, if that is not the one of its last terminal.
    pub(super) fn own_precedence(&self, alt: AltId) -> Option<Precedence> {
        let grammar = self.model.grammar();
        let implied = grammar.symbols(alt).iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(terminal) => Some(grammar.terminal(*terminal).precedence),
            Symbol::Rule(_) => None,
        });
        grammar.precedence(alt).filter(|&own| implied.flatten() != Some(own))
    }

    /// Ends with `%prec` those alternatives in the `body` of `rule` that need it.
    pub(super) fn state_precedence(&self, rule: RuleId, body: &mut [Vec<Printable>]) {
        if self.draft.is_new(rule) {
            return;
        }
        for (&alt, sequence) in self.model.grammar().alternatives(rule).iter().zip(body) {
            let stated =
                self.own_precedence(alt).and_then(|precedence| self.notation.stated_precedence(&marker(precedence)));
            sequence.extend(stated.map(Spelled::atom));
        }
    }
}
