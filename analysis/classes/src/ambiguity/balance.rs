//! Tells texts apart by counting terminals, which no regular superset can do.
//!
//! A *balance* is the number of one terminal less that of another. In `S → A | B`, with `A → a A b | a b` and
//! `B → a B b b | a b b`, the balance of `a` over `b` is 0 in every `A` and negative in every `B`.

use bnfls_grammar::{AltId, RuleId, Symbol, TerminalId};
use rustc_hash::FxHashSet;

use crate::{Budget, Exhausted, Plain};

/// With more terminals there are too many balances to try, and a grammar is hardly of the counting kind.
const MOST_TERMINALS: usize = 8;
/// A bound that is further out is no bound.
const FAR: i64 = 1_000;
/// The weights of the two terminals that are tried.
const WEIGHTS: [[i64; 2]; 3] = [[1, -1], [2, -1], [1, -2]];

/// The least and the greatest balance of a text, where `±FAR` is unbounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Bounds {
    low: i64,
    high: i64,
}

impl Bounds {
    fn exactly(value: i64) -> Self {
        Self { low: value, high: value }
    }

    fn plus(self, other: Self) -> Self {
        let low = if self.low.min(other.low) <= -FAR { -FAR } else { (self.low + other.low).clamp(-FAR, FAR - 1) };
        let high = if self.high.max(other.high) >= FAR { FAR } else { (self.high + other.high).clamp(1 - FAR, FAR) };
        Self { low, high }
    }

    fn or(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }
}

struct Balance {
    /// By terminal.
    weights: Vec<i64>,
    /// By rule. `None` while no sentence of it has been seen.
    bounds: Vec<Option<Bounds>>,
}

impl Balance {
    fn new(plain: &Plain, weights: Vec<i64>, budget: &mut Budget) -> Result<Self, Exhausted> {
        let grammar = plain.grammar();
        let rules = grammar.named_rules().len();
        let mut balance = Self { weights, bounds: vec![None; rules] };
        for round in 0.. {
            budget.spend(grammar.size() / 4)?;
            let mut has_changed = false;
            for alt in grammar.all_alternatives() {
                let Some(found) = balance.of(grammar.symbols(alt)) else { continue };
                let slot = &mut balance.bounds[grammar.rule_of(alt).index()];
                let mut wider = slot.map_or(found, |known| known.or(found));
                // A bound that still moves when every rule has had its turn would move for ever.
                if let Some(known) = slot.filter(|_| round > rules) {
                    wider.low = if wider.low < known.low { -FAR } else { wider.low };
                    wider.high = if wider.high > known.high { FAR } else { wider.high };
                }
                has_changed |= slot.replace(wider) != Some(wider);
            }
            if !has_changed {
                break;
            }
        }
        Ok(balance)
    }

    fn of(&self, symbols: &[Symbol]) -> Option<Bounds> {
        symbols.iter().try_fold(Bounds::exactly(0), |sum, symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(sum.plus(Bounds::exactly(self.weights[terminal.index()]))),
            Symbol::Rule(rule) => Some(sum.plus(self.bounds[rule.index()]?)),
        })
    }
}

pub(super) struct Balances<'a> {
    plain: &'a Plain,
    all: Vec<Balance>,
}

impl<'a> Balances<'a> {
    /// There are none where terminals overlap, as one text could then be counted in two ways.
    pub fn new(plain: &'a Plain, budget: &mut Budget) -> Result<Self, Exhausted> {
        let (grammar, tokens) = (plain.grammar(), plain.tokens());
        let terminals: Vec<TerminalId> = tokens.all().skip(1).map(|token| tokens.terminal(token)).collect();
        let uses: usize = grammar.terminals().map(|terminal| tokens.of(terminal).len()).sum();
        let mut all = Vec::new();
        if terminals.len() > MOST_TERMINALS || uses > tokens.all().len() {
            return Ok(Self { plain, all });
        }
        for (at, first) in terminals.iter().enumerate() {
            for second in &terminals[..at] {
                for [of_first, of_second] in WEIGHTS {
                    let mut weights = vec![0; grammar.terminals().len()];
                    (weights[first.index()], weights[second.index()]) = (of_first, of_second);
                    all.push(Balance::new(plain, weights, budget)?);
                }
            }
        }
        Ok(Self { plain, all })
    }

    /// Whether no text matches both alternatives.
    pub fn tell_apart(&self, first: AltId, second: AltId) -> bool {
        let grammar = self.plain.grammar();
        self.all.iter().any(|balance| match [first, second].map(|alt| balance.of(grammar.symbols(alt))) {
            [Some(first), Some(second)] => first.high < second.low || second.high < first.low,
            _ => false,
        })
    }

    /// Whether a text of `alt` can be split in one way only. If a boundary could move, it would pass over terminals
    /// that both sides have. It cannot, where those all tip a balance one way that is fixed on one side.
    pub fn fix_the_split(&self, alt: AltId) -> bool {
        let symbols = self.plain.grammar().symbols(alt);
        let is_fixed = |at: usize| {
            let sides = [&symbols[..at], &symbols[at..]];
            if sides.iter().any(|side| side.iter().all(|symbol| matches!(symbol, Symbol::Terminal(_)))) {
                return true;
            }
            let shared = &self.terminals_in(sides[0]) & &self.terminals_in(sides[1]);
            self.all.iter().any(|balance| {
                let signs: FxHashSet<i64> =
                    shared.iter().map(|terminal| balance.weights[terminal.index()].signum()).collect();
                let has_fixed_side = sides.iter().any(|side| balance.of(side).is_some_and(|sum| sum.low == sum.high));
                has_fixed_side && signs.len() <= 1 && !signs.contains(&0)
            })
        };
        !self.all.is_empty() && (1..symbols.len()).all(is_fixed)
    }

    fn terminals_in(&self, symbols: &[Symbol]) -> FxHashSet<TerminalId> {
        let grammar = self.plain.grammar();
        let (mut terminals, mut rules) = (FxHashSet::default(), FxHashSet::<RuleId>::default());
        let mut pending = symbols.to_vec();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => drop(terminals.insert(terminal)),
                Symbol::Rule(rule) if rules.insert(rule) => {
                    pending.extend(grammar.alternatives(rule).iter().flat_map(|&alt| grammar.symbols(alt)))
                }
                Symbol::Rule(_) => {}
            }
        }
        terminals
    }
}
