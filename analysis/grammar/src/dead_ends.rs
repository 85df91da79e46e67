//! Why rules derive no sentence. One recursion with no way out spoils every rule that needs it.

use crate::{
    analysis::Analysis,
    digraph::{Source, solve},
    grammar::{RuleId, Symbol},
    token_set::Sets,
};

impl Analysis {
    /// The named rules that derive no sentence by a fault of their own: they need one another, and nothing else that
    /// derives none. Sorted.
    pub fn dead_ends(&self) -> Vec<RuleId> {
        let grammar = self.grammar();
        let needs = |rule: RuleId| {
            let symbols = grammar.alternatives(rule).iter().flat_map(|&alt| grammar.symbols(alt));
            symbols.filter_map(|&symbol| match symbol {
                Symbol::Rule(used) if !self.is_productive(used) => Some(used),
                _ => None,
            })
        };
        let barren = grammar.all_rules().filter(|&rule| !self.is_productive(rule));
        let edges: Vec<(u32, Source)> =
            barren.flat_map(|rule| needs(rule).map(move |used| (rule.0, Source::Rule(used)))).collect();
        if edges.is_empty() {
            return Vec::new();
        }
        let mut dead_ends = Vec::new();
        for mut cycle in solve(grammar.rules.len(), &edges, &mut Sets::new(1)).cycles {
            cycle.sort_unstable();
            if cycle.iter().flat_map(|&rule| needs(rule)).all(|used| cycle.binary_search(&used).is_ok()) {
                dead_ends.extend(cycle.into_iter().filter(|&rule| grammar.is_named(rule)));
            }
        }
        dead_ends.sort_unstable();
        dead_ends
    }
}
