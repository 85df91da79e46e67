//! How a top-down parser runs a grammar as its author wrote it: it looks further ahead where one token is too few,
//! runs direct left recursion as a loop, and climbs declared precedence.
//!
//! `parse`, the generated parsers and the findings all take their decisions from here, and so they agree.

mod decision;
mod loops;
mod operators;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::{
    decision::{Choice, Decision},
    loops::Loop,
    operators::Binding,
};
use crate::{
    alphabet::Atom,
    analysis::Analysis,
    conflicts::Conflict,
    explain::lookahead_needed,
    grammar::{AltId, Grammar, RuleId, RuleKind, Symbol},
};

/// The steps that the search for one conflict's lookahead may take, and those of all of a grammar's searches.
const BUDGET_OF_ONE: usize = 400_000;
const BUDGET_OF_ALL: usize = 16_000_000;
/// A count such as `x{0,20}` has a decision for each round. Lookahead is worked out for at most this many.
const MOST_COUNTED_ROUNDS: usize = 16;

/// Each method takes the analysis that this was made from.
#[derive(Debug)]
pub struct TopDown {
    k: usize,
    loops: FxHashMap<RuleId, Loop>,
    /// The grammar with its loops written as tail rules, if it has any.
    unrolled: Option<Analysis>,
    /// The sets of clashing alternatives that `k` tokens tell apart.
    settled: FxHashSet<Vec<AltId>>,
    /// The decisions that look further ahead, and on which next tokens.
    peeks: FxHashMap<RuleId, FxHashSet<Atom>>,
}

impl TopDown {
    pub fn new(analysis: &Analysis, k: usize) -> Self {
        let (loops, unrolled) = loops::unroll(analysis);
        let (mut settled, mut peeks) = (FxHashSet::default(), FxHashMap::<RuleId, FxHashSet<Atom>>::default());
        let flat = unrolled.as_ref().unwrap_or(analysis);
        let conflicts = if k > 1 { flat.conflicts() } else { &[] };
        let budget = BUDGET_OF_ONE.min(BUDGET_OF_ALL / conflicts.len().max(1));
        for conflict in conflicts {
            if !flat.is_reached(conflict.decision) || conflict.tokens.is_empty() {
                continue;
            }
            let later = later_rounds(&flat.grammar, conflict.decision);
            let is_told_apart = |alternatives: &[AltId]| lookahead_needed(flat, alternatives, k, budget).is_some();
            if later.len() < MOST_COUNTED_ROUNDS
                && is_told_apart(&conflict.alternatives)
                && later.iter().all(|&round| is_told_apart(flat.grammar.alternatives(round)))
            {
                settled.insert(conflict.alternatives.to_vec());
                for decision in later.into_iter().chain([conflict.decision]) {
                    let atoms = conflict.tokens.iter().flat_map(|&token| flat.alphabet.atoms(token));
                    peeks.entry(decision).or_default().extend(atoms);
                }
            }
        }
        Self { k, loops, unrolled, settled, peeks }
    }

    /// The analysis in which each loop has a decision of its own. Other rules, alternatives and terminals have the
    /// numbers that they have in `analysis`.
    pub(crate) fn flat<'a>(&'a self, analysis: &'a Analysis) -> &'a Analysis {
        self.unrolled.as_ref().unwrap_or(analysis)
    }

    /// The limit that the loops take the sets past, if any. The other answers then mean nothing.
    pub fn past_limit(&self) -> Option<String> {
        self.unrolled.as_ref()?.past_limit()
    }

    pub fn loop_of(&self, rule: RuleId) -> Option<&Loop> {
        self.loops.get(&rule)
    }

    /// Whether lookahead settles the conflict.
    pub fn settles(&self, conflict: &Conflict) -> bool {
        self.settled.contains(conflict.alternatives.as_slice())
    }

    /// Whether the decision looks past the next token.
    pub fn peeks_in(&self, decision: RuleId) -> bool {
        self.peeks.contains_key(&decision)
    }

    /// The conflicts that only loops have: between two rounds, or between going on and ending.
    pub fn loop_conflicts(&self) -> impl Iterator<Item = (&Loop, &Conflict)> {
        self.unrolled.iter().flat_map(move |flat| {
            flat.conflicts().iter().filter_map(move |conflict| {
                let found = self.loop_of(flat.grammar.rule(conflict.decision).owner)?;
                (found.decision == conflict.decision && !self.settles(conflict)).then_some((found, conflict))
            })
        })
    }

    /// The least lookahead that would settle a conflict, also one of a loop, if `most` tokens do.
    pub fn lookahead_for(&self, analysis: &Analysis, conflict: &Conflict, most: usize) -> Option<usize> {
        let flat = self.flat(analysis);
        if !flat.is_reached(conflict.decision) || conflict.tokens.is_empty() {
            return None;
        }
        lookahead_needed(flat, &conflict.alternatives, most, BUDGET_OF_ONE)
    }

    /// Whether one token settles every decision, so that a parser stops at the first token that fits no sentence.
    pub(crate) fn is_exact(&self, analysis: &Analysis) -> bool {
        self.flat(analysis).is_ll1()
    }
}

/// The decisions that come after `decision` in a counted repetition, up to [`MOST_COUNTED_ROUNDS`].
fn later_rounds(grammar: &Grammar, decision: RuleId) -> Vec<RuleId> {
    let next = |&round: &RuleId| {
        let (RuleKind::Repeat { .. } | RuleKind::More { .. }) = grammar.rule(round).kind else { return None };
        match *grammar.symbols(grammar.alternatives(round)[0]) {
            [_, Symbol::Rule(next)] if next != round => Some(next),
            _ => None,
        }
    };
    std::iter::successors(next(&decision), next).take(MOST_COUNTED_ROUNDS).collect()
}
