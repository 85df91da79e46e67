//! Unites sets along the edges of a graph, one strongly connected component at a time.
//!
//! This is DeRemer and Pennello's *digraph* (1982), on Tarjan's algorithm with an explicit stack. It costs one
//! union for each edge.

use crate::{
    grammar::RuleId,
    lists::Lists,
    token_set::{SetId, Sets},
};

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
    let edges = Lists::new(rules, edges.iter().copied());
    let successors = |rule: usize| {
        edges.of(rule).iter().filter_map(|source| match source {
            Source::Rule(next) => Some(next.index()),
            Source::Set(_) => None,
        })
    };
    let mut solution = Solution { sets: vec![SetId::EMPTY; rules], cycles: Vec::new() };
    let mut inputs: Vec<SetId> = Vec::new();
    components(rules, successors, |component| {
        let mut is_cycle = false;
        inputs.clear();
        for &source in component.iter().flat_map(|&member| edges.of(member)) {
            let set = match source {
                Source::Set(set) => set,
                Source::Rule(next) => {
                    is_cycle |= next.index() == component[0];
                    solution.sets[next.index()]
                }
            };
            if set != SetId::EMPTY && inputs.last() != Some(&set) {
                inputs.push(set);
            }
        }
        let set = sets.union(&inputs);
        for &member in component {
            solution.sets[member] = set;
        }
        if is_cycle {
            solution.cycles.push(component.iter().map(|&member| RuleId(member as u32)).collect());
        }
    });
    solution
}

/// Visits the strongly connected components of a graph, each after those that it leads to.
pub fn components<I: Iterator<Item = usize>>(
    nodes: usize,
    successors: impl Fn(usize) -> I,
    mut visit: impl FnMut(&[usize]),
) {
    const DONE: u32 = u32::MAX;
    let mut low = vec![0u32; nodes];
    let mut members: Vec<usize> = Vec::new();
    // Each frame: a node, its depth in `members`, and the edges still to follow.
    let mut frames: Vec<(usize, u32, I)> = Vec::new();
    for root in 0..nodes {
        let mut entering = (low[root] == 0).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                members.push(node);
                low[node] = members.len() as u32;
                frames.push((node, low[node], successors(node)));
            }
            let Some(&mut (node, depth, ref mut pending)) = frames.last_mut() else { break };
            for next in pending {
                if low[next] == 0 {
                    entering = Some(next);
                    break;
                }
                low[node] = low[node].min(low[next]);
            }
            if entering.is_some() {
                continue;
            }
            frames.pop();
            if low[node] == depth {
                visit(&members[depth as usize - 1..]);
                for member in members.drain(depth as usize - 1..) {
                    low[member] = DONE;
                }
            } else if let Some(&(parent, ..)) = frames.last() {
                low[parent] = low[parent].min(low[node]);
            }
        }
    }
}
