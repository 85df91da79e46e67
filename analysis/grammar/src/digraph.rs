//! Unites sets along the edges of a graph, one strongly connected component at a time.
//!
//! This is DeRemer and Pennello's *digraph* (1982), on Tarjan's algorithm with an explicit stack. It costs one
//! union for each edge.

use crate::{
    grammar::RuleId,
    token_set::{SetId, Sets},
};

/// A list for each of a range of keys, all in one array.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lists<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// A counting sort, which keeps the order within each key.
    pub fn new(keys: usize, entries: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut bounds = vec![0u32; keys + 2];
        entries.clone().for_each(|(key, _)| bounds[key as usize + 2] += 1);
        for key in 2..bounds.len() {
            bounds[key] += bounds[key - 1];
        }
        let mut items = vec![T::default(); bounds[keys + 1] as usize];
        entries.for_each(|(key, item)| {
            let next = &mut bounds[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self { bounds, items }
    }

    pub fn of(&self, key: usize) -> &[T] {
        &self.items[self.bounds[key] as usize..self.bounds[key + 1] as usize]
    }
}

/// What flows into a rule's set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Set(SetId),
    Rule(RuleId),
}

impl Default for Source {
    fn default() -> Self {
        Self::Set(SetId::EMPTY)
    }
}

pub(crate) struct Solution {
    pub sets: Vec<SetId>,
    /// The components that hold a cycle, each after those that it leads to.
    pub cycles: Vec<Vec<RuleId>>,
}

pub(crate) fn solve(rules: usize, edges: &[(u32, Source)], sets: &mut Sets) -> Solution {
    const DONE: u32 = u32::MAX;
    let edges = Lists::new(rules, edges.iter().copied());
    let mut solution = Solution { sets: vec![SetId::EMPTY; rules], cycles: Vec::new() };
    let mut low = vec![0u32; rules];
    let mut members: Vec<RuleId> = Vec::new();
    // Each frame: a rule, its depth in `members`, and the edges still to follow.
    let mut frames: Vec<(usize, u32, &[Source])> = Vec::new();
    let mut inputs: Vec<SetId> = Vec::new();
    for root in 0..rules {
        let mut entering = (low[root] == 0).then_some(root);
        loop {
            if let Some(rule) = entering.take() {
                members.push(RuleId(rule as u32));
                low[rule] = members.len() as u32;
                frames.push((rule, low[rule], edges.of(rule)));
            }
            let Some(&mut (rule, depth, ref mut pending)) = frames.last_mut() else { break };
            while let Some((&source, rest)) = pending.split_first() {
                if let Source::Rule(next) = source {
                    if low[next.index()] == 0 {
                        entering = Some(next.index());
                        break;
                    }
                    low[rule] = low[rule].min(low[next.index()]);
                }
                *pending = rest;
            }
            if entering.is_some() {
                continue;
            }
            frames.pop();
            if low[rule] < depth {
                continue;
            }
            let component = &members[depth as usize - 1..];
            let mut is_cycle = false;
            inputs.clear();
            for &source in component.iter().flat_map(|member| edges.of(member.index())) {
                let set = match source {
                    Source::Set(set) => set,
                    Source::Rule(next) => {
                        is_cycle |= low[next.index()] != DONE;
                        solution.sets[next.index()]
                    }
                };
                if set != SetId::EMPTY && inputs.last() != Some(&set) {
                    inputs.push(set);
                }
            }
            let set = sets.union(&inputs);
            for member in component {
                solution.sets[member.index()] = set;
                low[member.index()] = DONE;
            }
            if is_cycle {
                solution.cycles.push(component.to_vec());
            }
            members.truncate(depth as usize - 1);
        }
    }
    solution
}
