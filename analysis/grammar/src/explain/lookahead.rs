//! The least k for which a conflict's alternatives have disjoint strong LL(k) lookahead sets.
//!
//! The sets are never built. The alternatives are run side by side, and only the prefixes that two of them share
//! are followed.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::{
    alphabet::Atom,
    analysis::Analysis,
    conflicts::Conflict,
    grammar::{AltId, Grammar, RuleId, Symbol},
};

pub const MAX_LOOKAHEAD: usize = 4;

/// One way for an alternative to go on: these symbols, then whatever follows `outer`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Future {
    pub alt: AltId,
    symbols: Vec<Symbol>,
    outer: RuleId,
}

impl Future {
    pub fn of(grammar: &Grammar, alt: AltId) -> Self {
        Self { alt, symbols: grammar.symbols(alt).to_vec(), outer: grammar.rule_of(alt) }
    }
}

/// `None` if [`MAX_LOOKAHEAD`] tokens do not settle the conflict, or the budget runs out.
pub fn least_lookahead(analysis: &Analysis, conflict: &Conflict, budget: usize) -> Option<usize> {
    if !analysis.is_reached(conflict.decision) || conflict.tokens.is_empty() {
        return None;
    }
    lookahead_needed(analysis, &conflict.alternatives, MAX_LOOKAHEAD, budget)
}

/// The number of tokens that tell apart some alternatives of one decision, if at most `most`.
pub(crate) fn lookahead_needed(
    analysis: &Analysis,
    alternatives: &[AltId],
    most: usize,
    budget: usize,
) -> Option<usize> {
    let futures = alternatives.iter().map(|&alt| Future::of(&analysis.grammar, alt));
    Search { analysis, budget }.needed(futures.collect(), most)
}

pub(crate) struct Search<'a> {
    pub analysis: &'a Analysis,
    pub budget: usize,
}

impl Search<'_> {
    /// The number of tokens that tell the futures apart, if at most `allowed`.
    fn needed(&mut self, futures: Vec<Future>, allowed: usize) -> Option<usize> {
        let mut needed = 1;
        for (atom, futures) in self.advance(futures, allowed)? {
            if futures.iter().any(|future| future.alt != futures[0].alt) {
                if atom == Atom::END || allowed == 1 {
                    return None;
                }
                needed = needed.max(1 + self.needed(futures, allowed - 1)?);
            }
        }
        Some(needed)
    }

    /// The futures after each possible next token.
    pub fn advance(&mut self, mut pending: Vec<Future>, allowed: usize) -> Option<BTreeMap<Atom, Vec<Future>>> {
        let (analysis, grammar) = (self.analysis, &self.analysis.grammar);
        let mut after: BTreeMap<Atom, Vec<Future>> = BTreeMap::new();
        let mut seen = FxHashSet::default();
        while let Some(mut future) = pending.pop() {
            crate::cancel::checkpoint();
            self.budget = self.budget.checked_sub(1 + future.symbols.len() / 8)?;
            // What lies beyond the lookahead is cut off, which also ends left recursion.
            let solid = future.symbols.iter().enumerate().filter(|&(_, &symbol)| !analysis.is_symbol_nullable(symbol));
            if let Some((last, _)) = solid.take(allowed).nth(allowed - 1) {
                future.symbols.truncate(last + 1);
                future.outer = RuleId::default();
            }
            if !seen.insert(future.clone()) {
                continue;
            }
            let with = |symbols: Vec<Symbol>, outer: RuleId| Future { alt: future.alt, symbols, outer };
            match future.symbols.split_first() {
                Some((&Symbol::Terminal(terminal), rest)) => {
                    for atom in analysis.alphabet.atoms(terminal) {
                        after.entry(atom).or_default().push(with(rest.to_vec(), future.outer));
                    }
                }
                Some((&Symbol::Rule(rule), rest)) => {
                    pending.extend(
                        grammar
                            .alternatives(rule)
                            .iter()
                            .map(|&alt| with([grammar.symbols(alt), rest].concat(), future.outer)),
                    );
                }
                None => {
                    if grammar.starts.contains(&future.outer) {
                        after.entry(Atom::END).or_default().push(future.clone());
                    }
                    let uses = analysis
                        .uses
                        .of(future.outer.index())
                        .iter()
                        .filter(|used| analysis.is_reached(grammar.rule_of(used.alt)));
                    pending.extend(
                        uses.map(|used| with(grammar.around(used.position).1.to_vec(), grammar.rule_of(used.alt))),
                    );
                }
            }
        }
        Some(after)
    }
}
