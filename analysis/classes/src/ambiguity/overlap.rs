//! Proves a rule free of ambiguity by what its alternatives can match, after Brabrand, Giegerich and Møller (2007).
//!
//! At the lowest node where two trees differ, either two alternatives match the same text, or one alternative splits
//! a text in two ways. Neither can happen if it does not happen for supersets of the rules' languages:
//! `P → a P a | b P b | ε` is unambiguous whatever `P` in the middle stands for.

use bnfls_grammar::{AltId, RuleId};
use rustc_hash::FxHashSet;

use super::{balance::Balances, reader::Reader};
use crate::{Budget, Exhausted, Plain, lr::Conflict};

/// How many calls within one recursion a reader keeps track of, in one attempt after another.
const NESTINGS: [u32; 6] = [0, 1, 2, 4, 6, 9];

/// The rules that can have one of `conflicts` inside them, the nearest first. No other rule is ambiguous.
pub(super) fn rules_above(plain: &Plain, conflicts: &[Conflict]) -> Vec<RuleId> {
    let (analysis, grammar) = (plain.analysis(), plain.grammar());
    let mut seen = FxHashSet::default();
    let reduced = conflicts.iter().flat_map(Conflict::reductions).map(|alt| grammar.rule_of(alt));
    let mut rules: Vec<RuleId> = reduced.filter(|&rule| seen.insert(rule)).collect();
    let mut at = 0;
    while let Some(&rule) = rules.get(at) {
        at += 1;
        let users = analysis.uses(rule).map(|position| grammar.rule_of(grammar.alt_at(position)));
        rules.extend(users.filter(|&user| analysis.is_reached(user) && seen.insert(user)));
    }
    rules
}

pub(super) fn is_free_of_overlap(plain: &Plain, rules: &[RuleId], budget: &mut Budget) -> Result<bool, Exhausted> {
    let mut judge = Judge { plain, readers: Vec::new(), balances: Balances::new(plain, budget)? };
    for &rule in rules {
        let alternatives = plain.grammar().alternatives(rule);
        for (at, &second) in alternatives.iter().enumerate() {
            for &first in &alternatives[..=at] {
                if judge.may_overlap(first, second, budget)? {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}

struct Judge<'a> {
    plain: &'a Plain,
    /// For as many of the [`NESTINGS`] as have been needed.
    readers: Vec<Reader<'a>>,
    balances: Balances<'a>,
}

impl Judge<'_> {
    /// An alternative overlaps itself if it can split a text in two ways.
    fn may_overlap(&mut self, first: AltId, second: AltId, budget: &mut Budget) -> Result<bool, Exhausted> {
        let is_counted_out =
            if first == second { self.balances.fix_the_split(first) } else { self.balances.tell_apart(first, second) };
        if is_counted_out || first == second && self.plain.grammar().symbols(first).len() < 2 {
            return budget.spend(1).map(|()| false);
        }
        for (at, nesting) in NESTINGS.into_iter().enumerate() {
            if at == self.readers.len() {
                self.readers.push(Reader::new(self.plain, nesting));
            }
            if !self.readers[at].may_overlap(first, second, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
