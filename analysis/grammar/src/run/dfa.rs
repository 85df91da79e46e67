//! The deterministic automaton that reads token rules and classes, by the subset construction.

use std::{collections::BTreeSet, hash::Hash};

use rustc_hash::FxHashMap;

use super::nfa::Nfa;
use crate::alphabet::Atom;

/// The work that building may take, in visited states and moves.
const BUDGET: usize = 5_000_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    /// First and last code point, and the next state. Sorted and disjoint.
    pub moves: Vec<(u32, u32, usize)>,
    pub accepts: Option<Atom>,
}

/// State 0 is the start.
#[derive(Clone, Debug)]
pub struct Dfa(pub Vec<State>);

/// An automaton that is in several states at once.
pub(super) trait Subsets {
    type Member: Clone + Eq + Hash;

    fn accepts(&self, subset: &[Self::Member]) -> Option<Atom>;
    /// The first and last code point of each move.
    fn ranges(&self, subset: &[Self::Member]) -> Vec<(u32, u32)>;
    /// The states after reading `code`. `None` if that takes more than the `budget`.
    fn after(&mut self, subset: &[Self::Member], code: u32, budget: &mut usize) -> Option<Vec<Self::Member>>;
}

impl Subsets for &Nfa {
    type Member = usize;

    fn accepts(&self, subset: &[usize]) -> Option<Atom> {
        subset.iter().find_map(|&state| self.0[state].accepts)
    }

    fn ranges(&self, subset: &[usize]) -> Vec<(u32, u32)> {
        subset.iter().flat_map(|&state| &self.0[state].moves).map(|&(low, high, _)| (low, high)).collect()
    }

    fn after(&mut self, subset: &[usize], code: u32, budget: &mut usize) -> Option<Vec<usize>> {
        let moves = subset.iter().flat_map(|&state| &self.0[state].moves);
        *budget = budget.checked_sub(moves.clone().count() / 4)?;
        let targets = moves.filter(|&&(low, high, _)| (low..=high).contains(&code)).map(|&(_, _, next)| next);
        closure(self, targets.collect(), budget)
    }
}

impl Dfa {
    /// `None` if the automaton would be too large.
    pub(super) fn new(mut nfa: &Nfa) -> Option<Self> {
        let start = closure(nfa, vec![0], &mut { BUDGET })?;
        Self::from_subsets(&mut nfa, start)
    }

    pub(super) fn from_subsets<S: Subsets>(source: &mut S, start: Vec<S::Member>) -> Option<Self> {
        let mut budget = BUDGET;
        let mut subsets = vec![start];
        let mut known: FxHashMap<Vec<S::Member>, usize> = FxHashMap::default();
        let mut states = Vec::new();
        while let Some(current) = subsets.get(states.len()).cloned() {
            let ranges = source.ranges(&current);
            let cuts: Vec<u32> =
                ranges.iter().flat_map(|&(low, high)| [low, high + 1]).collect::<BTreeSet<_>>().into_iter().collect();
            let mut moves: Vec<(u32, u32, usize)> = Vec::new();
            for cut in cuts.windows(2) {
                let subset = source.after(&current, cut[0], &mut budget)?;
                if subset.is_empty() {
                    continue;
                }
                let next = *known.entry(subset).or_insert_with_key(|subset| {
                    subsets.push(subset.clone());
                    subsets.len() - 1
                });
                match moves.last_mut() {
                    Some(last) if last.2 == next && last.1 + 1 == cut[0] => last.1 = cut[1] - 1,
                    _ => moves.push((cut[0], cut[1] - 1, next)),
                }
            }
            states.push(State { moves, accepts: source.accepts(&current) });
        }
        Some(Self(states))
    }

    /// The longest match at the start of `text`, if it is not empty.
    pub(super) fn longest(&self, text: &str) -> Option<(usize, Atom)> {
        let mut state = &self.0[0];
        let mut longest = None;
        for (at, c) in text.char_indices() {
            let found = state.moves.get(state.moves.partition_point(|&(_, high, _)| high < c as u32));
            let Some(&(_, _, next)) = found.filter(|&&(low, ..)| low <= c as u32) else { break };
            state = &self.0[next];
            longest = state.accepts.map(|atom| (at + c.len_utf8(), atom)).or(longest);
        }
        longest
    }
}

/// The states that matter among those reached by empty moves: the ones that read or accept.
fn closure(nfa: &Nfa, mut pending: Vec<usize>, budget: &mut usize) -> Option<Vec<usize>> {
    let mut seen = BTreeSet::new();
    while let Some(state) = pending.pop() {
        *budget = budget.checked_sub(1)?;
        if seen.insert(state) {
            pending.extend(&nfa.0[state].empty_moves);
        }
    }
    Some(seen.into_iter().filter(|&state| !nfa.0[state].moves.is_empty() || nfa.0[state].accepts.is_some()).collect())
}
