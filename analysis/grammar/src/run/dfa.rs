//! The deterministic automaton that reads token rules and classes, by the subset construction.

use std::collections::BTreeSet;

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

impl Dfa {
    /// `None` if the automaton would be too large.
    pub(super) fn new(nfa: &Nfa) -> Option<Self> {
        let mut budget = BUDGET;
        let mut subsets = vec![closure(nfa, vec![0], &mut budget)?];
        let mut known: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
        let mut states = Vec::new();
        while let Some(subset) = subsets.get(states.len()) {
            let accepts = subset.iter().find_map(|&state| nfa.0[state].accepts);
            let all: Vec<(u32, u32, usize)> = subset.iter().flat_map(|&state| &nfa.0[state].moves).copied().collect();
            let cuts: Vec<u32> =
                all.iter().flat_map(|&(low, high, _)| [low, high + 1]).collect::<BTreeSet<_>>().into_iter().collect();
            let mut moves: Vec<(u32, u32, usize)> = Vec::new();
            for cut in cuts.windows(2) {
                budget = budget.checked_sub(all.len() / 4)?;
                let targets =
                    all.iter().filter(|&&(low, high, _)| (low..=high).contains(&cut[0])).map(|&(_, _, next)| next);
                let subset = closure(nfa, targets.collect(), &mut budget)?;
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
            states.push(State { moves, accepts });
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
