//! The shortest sentence of each rule, and the shortest input that reaches it.
//!
//! Both are Dijkstra's algorithm; the first in Knuth's form for grammars (1977).

use std::{cmp::Reverse, collections::BinaryHeap};

use crate::{
    analysis::Analysis,
    grammar::{AltId, Position, RuleId, Symbol, TerminalId},
};

/// The length of what derives no sentence. Sums saturate, so it also stands for any absurd length.
pub(crate) const ENDLESS: u32 = u32::MAX;
/// The longest example that is spelled out.
pub(crate) const LONGEST: u32 = 2_000;

#[derive(Debug)]
pub(crate) struct Shortest {
    lengths: Vec<u32>,
    best: Vec<AltId>,
    /// The length of the shortest input before the rule, and the use that it goes through.
    pub contexts: Vec<(u32, Option<Position>)>,
}

impl Shortest {
    pub fn new(analysis: &Analysis) -> Self {
        let grammar = &analysis.grammar;
        let count = grammar.rules.len();
        let mut this = Self {
            lengths: vec![ENDLESS; count],
            best: vec![AltId::default(); count],
            contexts: vec![(ENDLESS, None); count],
        };
        let rules_in =
            |alt: AltId| grammar.symbols(alt).iter().filter(|symbol| matches!(symbol, Symbol::Rule(_))).count();
        let mut waiting: Vec<usize> = grammar.all_alternatives().map(rules_in).collect();
        let ready = grammar.all_alternatives().filter(|alt| waiting[alt.index()] == 0);
        let mut heap: BinaryHeap<_> = ready.map(|alt| Reverse((this.length(grammar.symbols(alt)), alt))).collect();
        while let Some(Reverse((length, alt))) = heap.pop() {
            let rule = grammar.rule_of(alt).index();
            if length >= this.lengths[rule] {
                continue;
            }
            (this.lengths[rule], this.best[rule]) = (length, alt);
            for used in analysis.uses.of(rule) {
                waiting[used.alt.index()] -= 1;
                if waiting[used.alt.index()] == 0 {
                    heap.push(Reverse((this.length(grammar.symbols(used.alt)), used.alt)));
                }
            }
        }
        // Among inputs of one length, the one with the shortest rest of the sentence wins.
        let mut heap: BinaryHeap<_> = grammar.starts.iter().map(|&start| Reverse((0, 0u32, start, None))).collect();
        while let Some(Reverse((before, after, rule, via))) = heap.pop() {
            if before >= this.contexts[rule.index()].0 {
                continue;
            }
            this.contexts[rule.index()] = (before, via);
            for &alt in grammar.alternatives(rule) {
                let (mut before, mut rest) = (before, this.length(grammar.symbols(alt)));
                for position in grammar.positions(alt).take(if rest == ENDLESS { 0 } else { usize::MAX }) {
                    let symbol = grammar.symbol(position);
                    rest -= this.length(&[symbol]);
                    if let Symbol::Rule(used) = symbol
                        && before < this.contexts[used.index()].0
                    {
                        heap.push(Reverse((before, after.saturating_add(rest), used, Some(position))));
                    }
                    before = before.saturating_add(this.length(&[symbol]));
                }
            }
        }
        this
    }

    /// The alternative that gives a productive rule its shortest sentence.
    pub fn best(&self, rule: RuleId) -> AltId {
        self.best[rule.index()]
    }

    pub fn length(&self, symbols: &[Symbol]) -> u32 {
        symbols.iter().fold(0, |sum, symbol| {
            sum.saturating_add(match symbol {
                Symbol::Terminal(_) => 1,
                Symbol::Rule(rule) => self.lengths[rule.index()],
            })
        })
    }
}

impl Analysis {
    /// The alternative that gives the rule's shortest sentence, unless there is none or it is too long to spell.
    pub fn shortest_alternative(&self, rule: RuleId) -> Option<AltId> {
        let shortest = self.shortest();
        (shortest.lengths[rule.index()] <= LONGEST).then(|| shortest.best[rule.index()])
    }

    /// The length of a shortest sentence of `symbols`; `u32::MAX` if there is none.
    pub fn shortest_length(&self, symbols: &[Symbol]) -> u32 {
        self.shortest().length(symbols)
    }

    /// A shortest sentence of `symbols`, unless there is none or it is too long to show.
    pub fn spell(&self, symbols: &[Symbol]) -> Option<Vec<TerminalId>> {
        Some(self.grammar.terminals_of(&self.example(symbols)?))
    }

    /// The same for people to read: a rule that is only prose is left as its name.
    pub(crate) fn example(&self, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        let shortest = self.shortest();
        if shortest.length(symbols) > LONGEST {
            return None;
        }
        let mut sentence = Vec::new();
        let mut stack: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = stack.pop() {
            match symbol {
                Symbol::Terminal(_) => sentence.push(symbol),
                Symbol::Rule(rule) if self.grammar.prose(rule).is_some() => sentence.push(symbol),
                Symbol::Rule(rule) if shortest.lengths[rule.index()] == 0 => {}
                Symbol::Rule(rule) => stack.extend(self.grammar.symbols(shortest.best[rule.index()]).iter().rev()),
            }
        }
        Some(sentence)
    }

    /// The symbols before and after `rule` in a sentential form, going up through `uses` and then by the
    /// shortest way to a start rule.
    pub fn surroundings(&self, mut rule: RuleId, uses: &[Position]) -> Option<(Vec<Symbol>, Vec<Symbol>)> {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let mut uses = uses.iter().copied();
        loop {
            let (length, shortest_use) = self.shortest().contexts[rule.index()];
            let Some(position) = uses.next().or(shortest_use) else {
                before.reverse();
                return (length == 0).then_some((before, after));
            };
            let (left, right) = self.grammar.around(position);
            before.extend(left.iter().rev());
            after.extend(right);
            rule = self.grammar.rule_of(self.grammar.alt_at(position));
        }
    }
}
