//! A few short sentences of a rule.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::FxHashMap;

use crate::{
    analysis::Analysis,
    builder::Builder,
    grammar::{Grammar, RuleId, Symbol},
};

/// In a grammar with more symbols, only the rules nearest to the one asked about are looked at.
const LARGEST_SEARCHED: usize = 20_000;
const NEAREST_RULES: usize = 128;

impl Analysis {
    /// Whether [`Self::sentences`] are sure to be the shortest.
    pub fn finds_shortest_sentences(&self) -> bool {
        self.grammar.size() <= LARGEST_SEARCHED
    }

    /// Up to `count` short sentences of `rule`, shortest first. A rule that is only prose is left as its name.
    pub fn sentences(&self, rule: RuleId, count: usize) -> Vec<Vec<Symbol>> {
        if self.finds_shortest_sentences() {
            return self.shortest_sentences(rule, count);
        }
        let (nearest, originals) = neighbourhood(&self.grammar, rule);
        let mut sentences = Self::new(nearest).shortest_sentences(RuleId(0), count);
        for symbol in sentences.iter_mut().flatten() {
            if let Symbol::Rule(copy) = symbol {
                *copy = originals[copy];
            }
        }
        sentences
    }

    /// A best-first search over leftmost derivations.
    fn shortest_sentences(&self, rule: RuleId, count: usize) -> Vec<Vec<Symbol>> {
        const BUDGET: usize = 400;
        let shortest = self.shortest();
        let mut found: Vec<Vec<Symbol>> = self.example(&[Symbol::Rule(rule)]).into_iter().collect();
        let mut heap = BinaryHeap::from([Reverse((0, 0, vec![Symbol::Rule(rule)]))]);
        let mut steps = 0;
        while let Some(Reverse((_, _, form))) = heap.pop().filter(|_| found.len() < count && steps < BUDGET) {
            // Every form stands for its shortest sentence, so that a long derivation costs no steps.
            found.extend(self.example(&form).filter(|sentence| !found.contains(sentence)));
            let Some((at, next)) = form.iter().enumerate().find_map(|(at, symbol)| match symbol {
                Symbol::Rule(next) if self.grammar.prose(*next).is_none() => Some((at, *next)),
                _ => None,
            }) else {
                continue;
            };
            for &alt in self.grammar.alternatives(next).iter().take(32) {
                steps += 1;
                let symbols = self.grammar.symbols(alt);
                if form.len() + symbols.len() < 60 {
                    let form = [&form[..at], symbols, &form[at + 1..]].concat();
                    heap.push(Reverse((shortest.length(&form), steps, form)));
                }
            }
        }
        found
    }
}

/// The rules nearest to `root`, which becomes rule 0, without the alternatives that need any other; and for
/// each copy, its original.
fn neighbourhood(grammar: &Grammar, root: RuleId) -> (Grammar, FxHashMap<RuleId, RuleId>) {
    let mut builder = Builder::with_capacity(NEAREST_RULES, NEAREST_RULES * 8);
    let mut copies = FxHashMap::from_iter([(root, builder.declare(Default::default(), ()))]);
    let mut queue = std::collections::VecDeque::from([root]);
    while let Some(rule) = queue.pop_front() {
        for &alt in grammar.alternatives(rule).iter().take(NEAREST_RULES) {
            let copy = |&symbol: &Symbol| match symbol {
                Symbol::Terminal(_) => Some(symbol),
                Symbol::Rule(used) if copies.len() >= NEAREST_RULES => copies.get(&used).copied().map(Symbol::Rule),
                Symbol::Rule(used) => Some(Symbol::Rule(*copies.entry(used).or_insert_with(|| {
                    queue.push_back(used);
                    builder.declare(Default::default(), ())
                }))),
            };
            let Some(symbols) = grammar.symbols(alt).iter().map(copy).collect::<Option<Vec<Symbol>>>() else {
                continue;
            };
            let opened = builder.open();
            symbols.into_iter().for_each(|symbol| builder.push(symbol, ()));
            builder.close(opened, copies[&rule], ());
        }
    }
    let originals = copies.into_iter().map(|(original, copy)| (copy, original)).collect();
    (Grammar { terminals: grammar.terminals.clone(), ..builder.finish().0 }, originals)
}
