//! Guesses which rule of one grammar is which of the other. A wrong guess costs time, and never a wrong verdict.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::joint::Joint;
use crate::{
    analysis::Analysis,
    grammar::{AltId, Grammar, RuleId, Symbol, TerminalId},
};

/// For each rule, its partner on the other side.
#[derive(Clone)]
pub(super) struct Pairing(Vec<Option<RuleId>>);

/// What two rules with one language have in common, and is quick to know.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Outline {
    shortest: u32,
    first: Vec<TerminalId>,
}

impl Outline {
    pub fn of(analysis: &Analysis, rule: RuleId) -> Self {
        Self { shortest: analysis.shortest().length(&[Symbol::Rule(rule)]), first: analysis.first(rule).collect() }
    }
}

impl Pairing {
    /// Pairs by name; then what stands at the same place in paired rules; then the named rules that look alike.
    pub fn guess(joint: &Joint) -> Self {
        let grammar = joint.analysis.grammar();
        let mut pairing = Self(vec![None; joint.sides.len()]);
        let named = |side: usize| {
            let is_named =
                move |rule: &RuleId| joint.sides[rule.index()] == Some(side) && !grammar.name(*rule).is_empty();
            grammar.named_rules().filter(is_named)
        };
        let mut pending = VecDeque::new();
        pairing.pair(joint, joint.roots, &mut pending);
        // Another notation may have turned `IfStmt` into `if_stmt`.
        let keys: [fn(&str) -> String; 2] = [str::to_owned, |name| name.replace(['_', '-', ' '], "").to_lowercase()];
        for key in keys {
            let by_name: FxHashMap<String, RuleId> = named(1).map(|rule| (key(grammar.name(rule)), rule)).collect();
            for first in named(0) {
                if let Some(&second) = by_name.get(&key(grammar.name(first))) {
                    pairing.pair(joint, [first, second], &mut pending);
                }
            }
        }
        pairing.follow(joint, &mut pending);
        let mut by_outline: FxHashMap<Outline, Vec<RuleId>> = FxHashMap::default();
        for second in named(1).rev().filter(|&rule| pairing.partner(rule).is_none()) {
            by_outline.entry(Outline::of(&joint.analysis, second)).or_default().push(second);
        }
        for first in named(0) {
            if pairing.partner(first).is_none()
                && let Some(second) = by_outline.get_mut(&Outline::of(&joint.analysis, first)).and_then(Vec::pop)
            {
                pairing.pair(joint, [first, second], &mut pending);
                pairing.follow(joint, &mut pending);
            }
        }
        pairing
    }

    pub fn partner(&self, rule: RuleId) -> Option<RuleId> {
        self.0[rule.index()]
    }

    pub fn part(&mut self, rule: RuleId) {
        if let Some(partner) = self.0[rule.index()].take() {
            self.0[partner.index()] = None;
        }
    }

    /// The alternatives of `rule` that its partner lacks, if paired rules are taken for one.
    pub fn unmatched(&self, grammar: &Grammar, rule: RuleId) -> Vec<AltId> {
        let Some(partner) = self.partner(rule) else { return Vec::new() };
        let theirs: FxHashSet<&[Symbol]> =
            grammar.alternatives(partner).iter().map(|&alt| grammar.symbols(alt)).collect();
        let across = |&symbol: &Symbol| match symbol {
            Symbol::Rule(used) => Symbol::Rule(self.partner(used).unwrap_or(used)),
            Symbol::Terminal(_) => symbol,
        };
        let is_matched = |alt: AltId| theirs.contains(&*grammar.symbols(alt).iter().map(across).collect::<Vec<_>>());
        grammar.alternatives(rule).iter().copied().filter(|&alt| !is_matched(alt)).collect()
    }

    fn is_free(&self, joint: &Joint, rule: RuleId) -> bool {
        joint.sides[rule.index()].is_some() && self.partner(rule).is_none()
    }

    fn pair(&mut self, joint: &Joint, [first, second]: [RuleId; 2], pending: &mut VecDeque<[RuleId; 2]>) {
        if self.is_free(joint, first) && self.is_free(joint, second) {
            self.0[first.index()] = Some(second);
            self.0[second.index()] = Some(first);
            pending.push_back([first, second]);
        }
    }

    /// Pairs the rules that the `pending` pairs use at the same places.
    fn follow(&mut self, joint: &Joint, pending: &mut VecDeque<[RuleId; 2]>) {
        let grammar = joint.analysis.grammar();
        while let Some(rules) = pending.pop_front() {
            for [ours, theirs] in self.alike_alternatives(joint, rules) {
                for symbols in grammar.symbols(ours).iter().zip(grammar.symbols(theirs)) {
                    if let (&Symbol::Rule(first), &Symbol::Rule(second)) = symbols {
                        self.pair(joint, [first, second], pending);
                    }
                }
            }
        }
    }

    /// The alternatives that differ only in rules with no partner yet. If one is left on each side, those too.
    fn alike_alternatives(&self, joint: &Joint, [first, second]: [RuleId; 2]) -> Vec<[AltId; 2]> {
        let grammar = joint.analysis.grammar();
        let pattern = |alt: AltId| -> Vec<Option<Symbol>> {
            let known = |&symbol: &Symbol| match symbol {
                Symbol::Rule(rule) if self.is_free(joint, rule) => None,
                Symbol::Rule(rule) => Some(Symbol::Rule(self.partner(rule).map_or(rule, |other| other.min(rule)))),
                Symbol::Terminal(_) => Some(symbol),
            };
            grammar.symbols(alt).iter().map(known).collect()
        };
        let mut theirs: FxHashMap<Vec<Option<Symbol>>, Vec<AltId>> = FxHashMap::default();
        for &alt in grammar.alternatives(second).iter().rev() {
            theirs.entry(pattern(alt)).or_default().push(alt);
        }
        let (mut alike, mut left) = (Vec::new(), Vec::new());
        for &alt in grammar.alternatives(first) {
            match theirs.get_mut(&pattern(alt)).and_then(Vec::pop) {
                Some(other) => alike.push([alt, other]),
                None => left.push(alt),
            }
        }
        if let (&[alt], &[other]) = (&*left, &*theirs.into_values().flatten().collect::<Vec<_>>())
            && grammar.symbols(alt).len() == grammar.symbols(other).len()
        {
            alike.push([alt, other]);
        }
        alike
    }
}
