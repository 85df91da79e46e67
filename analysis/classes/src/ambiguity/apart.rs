//! Proves that the two parsers that part at a conflict never meet again, however much they read.
//!
//! Each keeps only the top of its stack, and below that anything may lie. So there are finitely many pairs, and
//! they cover every real run. Keeping more is slower and proves more. That settles conflicts that need a fixed
//! lookahead, and many that need an unbounded one.
//!
//! It also uses the idea of Schmitz's noncanonical test (2007). Where two trees have the same subtree over the same
//! tokens, both parsers can shift it whole. So they need never both reduce by one production over symbols that they
//! shifted together, and it is such reductions that would make them lose track.

use std::collections::VecDeque;

use bnfls_grammar::AltId;
use rustc_hash::FxHashSet;

use super::pair::{Next, Parsers, Turn};
use crate::{
    Budget, Exhausted, Token,
    lr::{Conflict, StateId},
};

/// How many states of each stack are kept, in one attempt after another.
const DEPTHS: [usize; 7] = [1, 2, 3, 4, 6, 9, 14];

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// Never empty.
    stacks: [Vec<StateId>; 2],
    next: Next,
    turn: Turn,
    /// How many symbols both have shifted since either reduced. It is 0 as soon as one has.
    shifted: usize,
    /// What the first parser reduced those symbols by, which the second then need not try.
    barred: Option<AltId>,
}

impl Pair {
    fn top(&self, side: usize) -> StateId {
        self.stacks[side][self.stacks[side].len() - 1]
    }

    /// Whether the stacks are the same as far as both are known.
    fn may_have_met(&self) -> bool {
        let [first, second] = &self.stacks;
        self.shifted == 0 && (first.ends_with(second) || second.ends_with(first))
    }
}

/// The conflicts for which there is no proof.
pub(super) fn unsettled(parsers: &Parsers<'_>, mut conflicts: Vec<Conflict>, budget: &mut Budget) -> Vec<Conflict> {
    let automaton = &parsers.lr.automaton;
    // In `S → S $`, accepting and shifting look the same, and the parsers would not be told apart.
    if automaton.states().any(|state| automaton[state].accepts && automaton[state].shift(Token::END).is_some()) {
        return conflicts;
    }
    for depth in DEPTHS {
        let mut walk = Walk { parsers, budget, depth, harmless: FxHashSet::default() };
        conflicts.retain(|conflict| walk.stay_apart(conflict) != Ok(true));
    }
    conflicts
}

struct Walk<'a> {
    parsers: &'a Parsers<'a>,
    budget: &'a mut Budget,
    depth: usize,
    /// The pairs of the conflicts that are settled so far.
    harmless: FxHashSet<Pair>,
}

impl Walk<'_> {
    fn stay_apart(&mut self, conflict: &Conflict) -> Result<bool, Exhausted> {
        let mut pending = VecDeque::from(self.part_at(conflict)?);
        let mut seen = FxHashSet::default();
        while let Some(pair) = pending.pop_front() {
            self.budget.spend(1)?;
            if self.harmless.contains(&pair) || !seen.insert(pair.clone()) {
                continue;
            }
            if pair.may_have_met() {
                return Ok(false);
            }
            let successors = self.successors(&pair)?;
            self.budget.spend(successors.len() / 2)?;
            pending.extend(successors);
        }
        self.harmless.extend(seen);
        Ok(true)
    }

    /// The pairs right after the conflict, for each stack that leads to it.
    fn part_at(&mut self, conflict: &Conflict) -> Result<Vec<Pair>, Exhausted> {
        let lr = self.parsers.lr;
        let rival = conflict.rival.reduction();
        let turn = if rival.is_some() { Turn::First } else { Turn::FirstAlone };
        let next = self.parsers.next_at(conflict);
        let (mut stacks, mut pairs) = (vec![vec![conflict.state]], Vec::new());
        while let Some(stack) = stacks.pop() {
            let below = lr.predecessors(stack[0]);
            if stack.len() < self.depth && !below.is_empty() {
                self.budget.spend(below.len())?;
                stacks.extend(below.iter().map(|&state| [&[state], &stack[..]].concat()));
                continue;
            }
            let pair = Pair { stacks: [stack.clone(), stack], next: next.clone(), turn, shifted: 0, barred: None };
            for pair in self.reduced(&pair, 0, conflict.reduction)? {
                match rival {
                    Some(alt) => pairs.extend(self.reduced(&pair, 1, alt)?),
                    None => pairs.push(pair),
                }
            }
        }
        Ok(pairs)
    }

    fn successors(&mut self, pair: &Pair) -> Result<Vec<Pair>, Exhausted> {
        let parsers = self.parsers;
        let side = pair.turn.side();
        let top = pair.top(side);
        let mut pairs = Vec::new();
        for &alt in &parsers.lr.automaton[top].reductions {
            if side == 1 && pair.barred == Some(alt) {
                continue;
            }
            let Some(next) = parsers.if_reducing(top, alt, &pair.next) else { continue };
            let barred = match side {
                0 if (1..=pair.shifted).contains(&parsers.length(alt)) => Some(alt),
                0 => pair.barred,
                _ => None,
            };
            pairs.extend(self.reduced(&Pair { next, shifted: 0, barred, ..pair.clone() }, side, alt)?);
        }
        match parsers.if_stopping(top, &pair.next) {
            Some(next) if pair.turn == Turn::First => pairs.push(Pair { next, turn: Turn::Second, ..pair.clone() }),
            Some(next) => pairs.extend(self.after_shifts(pair, &next)),
            None => {}
        }
        Ok(pairs)
    }

    fn after_shifts(&self, pair: &Pair, next: &Next) -> Vec<Pair> {
        let automaton = &self.parsers.lr.automaton;
        let tops = [pair.top(0), pair.top(1)];
        let after = |to: [Option<StateId>; 2]| {
            let mut stacks = pair.stacks.clone();
            for (stack, to) in stacks.iter_mut().zip(to) {
                stack.extend(to);
                self.forget_bottom(stack);
            }
            // No production reaches further back than the oldest item.
            let oldest = to[0].map_or(1, |to| automaton[to].kernel[0].dot as usize);
            let shifted = (pair.shifted + 1).min(oldest);
            Pair { stacks, next: self.parsers.any_token.clone(), turn: Turn::First, shifted, barred: None }
        };
        let mut pairs: Vec<Pair> =
            self.parsers.shifts(tops, next).iter().map(|shift| after(shift.to.map(Some))).collect();
        // A parser that has accepted waits, while the other shifts an end of input that the grammar spells out.
        let ends = tops.map(|top| automaton[top].shift(Token::END));
        let is_waiting = |side: usize| automaton[tops[side]].accepts && ends[1 - side].is_some();
        if next.contains(Token::END.index()) && (is_waiting(0) || is_waiting(1)) {
            pairs.push(after(ends));
        }
        pairs
    }

    fn forget_bottom(&self, stack: &mut Vec<StateId>) {
        stack.drain(..stack.len().saturating_sub(self.depth));
    }

    /// The ways in which one parser can reduce by `alt`.
    fn reduced(&mut self, pair: &Pair, side: usize, alt: AltId) -> Result<Vec<Pair>, Exhausted> {
        let lr = self.parsers.lr;
        let (rule, length, stack) = (self.parsers.rule_of(alt), self.parsers.length(alt), &pair.stacks[side]);
        let kept = &stack[..stack.len().saturating_sub(length)];
        let mut bases = vec![kept.last().copied().unwrap_or(stack[0])];
        for _ in stack.len()..=length {
            bases = bases.iter().flat_map(|&state| lr.predecessors(state)).copied().collect();
            self.budget.spend(1 + bases.len() / 4)?;
            bases.sort_unstable();
            bases.dedup();
        }
        let after = |base: StateId| {
            let mut pair = Pair { next: self.parsers.if_begun_in(base, rule, &pair.next)?, ..pair.clone() };
            pair.stacks[side] = if kept.is_empty() { vec![base] } else { kept.to_vec() };
            pair.stacks[side].push(lr.automaton[base].goto(rule)?);
            self.forget_bottom(&mut pair.stacks[side]);
            Some(pair)
        };
        Ok(bases.into_iter().filter_map(after).collect())
    }
}
