//! Spells out the cycles that computing FIRST has found.

use rustc_hash::FxHashMap;

use crate::{
    analysis::Analysis,
    grammar::{AltId, Position, RuleId, Symbol},
};

/// How many rules the search for a shortest cycle may visit.
const SEARCHED_RULES: usize = 300;

/// A way for a rule to begin with itself.
#[derive(Clone, Debug)]
pub struct Cycle {
    /// The uses that lead from the rule back to it, each at the front of an alternative of the one before.
    pub steps: Vec<Position>,
    /// False if the cycle is so long that `steps` is only its beginning.
    pub is_whole: bool,
}

impl Analysis {
    pub fn is_left_recursive(&self, rule: RuleId) -> bool {
        self.cycle_of[rule.index()].is_some()
    }

    pub fn share_cycle(&self, a: RuleId, b: RuleId) -> bool {
        self.is_left_recursive(a) && self.cycle_of[a.index()] == self.cycle_of[b.index()]
    }

    /// The named rules that can begin with `rule`, and it with them.
    pub fn cycle_members(&self, rule: RuleId) -> impl Iterator<Item = RuleId> + '_ {
        let cycle = self.cycle_of[rule.index()].map_or(&[][..], |cycle| &self.cycles[cycle as usize]);
        cycle.iter().copied().take_while(|&member| self.grammar.is_named(member))
    }

    /// Whether `alt` can begin with its own rule.
    pub fn is_left_recursive_alt(&self, alt: AltId) -> bool {
        self.is_left_recursive(self.grammar.rule_of(alt)) && self.recursive_uses(alt).next().is_some()
    }

    fn recursive_uses(&self, alt: AltId) -> impl Iterator<Item = (Position, RuleId)> + '_ {
        let leading = self.leading(self.grammar.symbols(alt));
        self.grammar.positions(alt).zip(leading).filter_map(move |(position, &symbol)| match symbol {
            Symbol::Rule(used) if self.share_cycle(self.grammar.rule_of(alt), used) => Some((position, used)),
            _ => None,
        })
    }

    /// A shortest cycle through a left-recursive rule, by breadth-first search.
    pub fn cycle(&self, rule: RuleId) -> Cycle {
        let mut came_from: FxHashMap<RuleId, (RuleId, Position)> = FxHashMap::default();
        let mut queue = vec![rule];
        let mut next = 0;
        while !came_from.contains_key(&rule) && next < queue.len().min(SEARCHED_RULES) {
            let from = queue[next];
            next += 1;
            for (position, used) in self.grammar.alternatives(from).iter().flat_map(|&alt| self.recursive_uses(alt)) {
                came_from.entry(used).or_insert_with(|| {
                    queue.push(used);
                    (from, position)
                });
            }
        }
        let is_whole = came_from.contains_key(&rule);
        let mut at = if is_whole { rule } else { queue[queue.len() - 1] };
        let mut steps = Vec::new();
        while let Some(&(from, position)) = came_from.get(&at).filter(|_| at != rule || steps.is_empty()) {
            steps.push(position);
            at = from;
        }
        steps.reverse();
        Cycle { steps, is_whole }
    }
}
