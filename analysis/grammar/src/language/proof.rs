//! Proves that two grammars have one language, or gives up.
//!
//! It supposes that paired rules are equal, and checks each pair that it comes to rely on. Two rules with the same
//! alternatives need nothing more. Otherwise it reads a symbol off the front of both, compares what each then has
//! left, and goes on until every such comparison is trivial or has come up before: a bisimulation up to congruence,
//! in the manner of Korenjak and Hopcroft (1966). A pair that fails is parted, and whatever relied on it is redone.
//!
//! Supposing what is to be proved is sound here. Take a shortest sentence that tells a checked pair apart, with its
//! lowest tree. The check has used other pairs only for lower subtrees of it, or after a symbol that is not empty.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{
    Budget,
    joint::Joint,
    pairing::{Outline, Pairing},
    stacks::{Item, Stack, Stacks},
};
use crate::{
    analysis::Analysis,
    grammar::{RuleId, Symbol},
};

/// One way of checking one pair may take this share of the budget.
const SHARE: usize = 40;
/// How often a pair that fails waits for those that it relied on, as one of them may be at fault.
const MOST_RETRIES: u8 = 1;

/// Whether the two roots are shown to derive the same.
pub(super) fn prove(joint: &Joint, mut pairing: Pairing, budget: &mut Budget) -> bool {
    let analysis = &joint.analysis;
    for rule in analysis.grammar().all_rules() {
        if pairing.partner(rule).is_some_and(|partner| Outline::of(analysis, rule) != Outline::of(analysis, partner)) {
            pairing.part(rule);
        }
    }
    let mut stacks = Stacks::new(analysis);
    let allowance = budget.0 / SHARE;
    // A pair is known by its rule of the second side.
    let root = joint.roots[1];
    let mut states = vec![PairState::default(); joint.sides.len()];
    let mut pending = VecDeque::from([root]);
    while let Some(rule) = pending.pop_front() {
        let Some(partner) = pairing.partner(rule).filter(|_| !states[rule.index()].is_checked) else { continue };
        let mut check =
            Check { joint, pairing: &pairing, stacks: &mut stacks, relied: BTreeSet::new(), budget: Budget(0) };
        let Some(holds) = check.pair([partner, rule], allowance, budget) else { return false };
        let relied = check.relied;
        for used in &relied {
            states[used.index()].users.push(rule);
        }
        let unchecked: Vec<RuleId> =
            relied.into_iter().filter(|&used| used != rule && !states[used.index()].is_checked).collect();
        pending.extend(&unchecked);
        let state = &mut states[rule.index()];
        if holds || rule == root {
            state.is_checked = holds;
        } else if !unchecked.is_empty() && state.retries < MOST_RETRIES {
            state.retries += 1;
            pending.push_back(rule);
        } else {
            pairing.part(rule);
            for user in std::mem::take(&mut state.users) {
                states[user.index()].is_checked = false;
                pending.push_back(user);
            }
        }
    }
    states[root.index()].is_checked
}

#[derive(Clone, Default)]
struct PairState {
    is_checked: bool,
    retries: u8,
    /// The pairs whose checks relied on this one.
    users: Vec<RuleId>,
}

/// Which rules at the front are unfolded, rather than read whole. Each is slower, and fails less, than the last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unfolding {
    /// Those that only one side can begin with.
    OneSided,
    /// Also those that can begin like something else.
    Overlapping,
    /// Also those after which the sides differ, unless a terminal comes next, as a closing bracket does.
    Unclosed,
    /// All after which the sides differ. Nor is a common end of the stacks dropped.
    Differing,
}

/// The union of what some stacks derive.
type Rests = BTreeSet<Stack>;

/// Both sides, by the symbol that they begin with.
type Fronts = BTreeMap<Symbol, [Rests; 2]>;

struct Check<'a, 'b> {
    joint: &'a Joint,
    pairing: &'b Pairing,
    stacks: &'b mut Stacks<'a>,
    relied: BTreeSet<RuleId>,
    /// For the way of checking that is being tried.
    budget: Budget,
}

impl<'a> Check<'a, '_> {
    fn analysis(&self) -> &'a Analysis {
        &self.joint.analysis
    }

    /// `None` once the `total` is spent.
    fn pair(&mut self, rules: [RuleId; 2], allowance: usize, total: &mut Budget) -> Option<bool> {
        let grammar = self.analysis().grammar();
        if rules.iter().all(|&rule| self.pairing.unmatched(grammar, rule).is_empty()) {
            for &symbol in grammar.alternatives(rules[1]).iter().flat_map(|&alt| grammar.symbols(alt)) {
                self.common(symbol);
            }
            return Some(true);
        }
        for unfolding in [Unfolding::OneSided, Unfolding::Overlapping, Unfolding::Unclosed, Unfolding::Differing] {
            self.relied.clear();
            self.budget = Budget(allowance);
            let holds = self.bisimulate(rules, unfolding).is_some();
            total.spend(allowance - self.budget.0)?;
            if holds {
                return Some(true);
            }
        }
        Some(false)
    }

    /// The first side's name for a symbol.
    fn common(&mut self, symbol: Symbol) -> Symbol {
        if let Symbol::Rule(rule) = symbol
            && self.joint.sides[rule.index()] == Some(1)
            && let Some(partner) = self.pairing.partner(rule)
        {
            self.relied.insert(rule);
            return Symbol::Rule(partner);
        }
        symbol
    }

    /// `front` and then `rest`, which is in common names already.
    fn stack(&mut self, front: &[Item], rest: &[Item]) -> Option<Stack> {
        self.budget.spend(4 + front.len() + rest.len())?;
        let common =
            |item: &Item| if let Item::Symbol(symbol) = *item { Item::Symbol(self.common(symbol)) } else { *item };
        let mut stack: Stack = front.iter().map(common).chain(rest.iter().copied()).collect();
        self.stacks.tidy(&mut stack);
        Some(stack)
    }

    fn bisimulate(&mut self, rules: [RuleId; 2], unfolding: Unfolding) -> Option<()> {
        let mut fronts = Fronts::new();
        for (side, rule) in rules.into_iter().enumerate() {
            self.unfold(&mut fronts, side, rule, &Rests::from([Stack::new()]))?;
        }
        self.align(&mut fronts, unfolding, true)?;
        let mut pending: VecDeque<[Rests; 2]> = fronts.into_values().collect();
        let mut seen: FxHashSet<[Rests; 2]> = FxHashSet::default();
        while let Some(mut rests) = pending.pop_front() {
            if rests[0] == rests[1] {
                continue;
            }
            if unfolding != Unfolding::Differing {
                drop_common_end(&mut rests);
            }
            if !seen.insert(rests.clone()) {
                continue;
            }
            let mut fronts = Fronts::new();
            let [first, second] = rests;
            if self.open(&mut fronts, 0, first)? != self.open(&mut fronts, 1, second)? {
                return None;
            }
            self.align(&mut fronts, unfolding, false)?;
            pending.extend(fronts.into_values());
        }
        Some(())
    }

    /// Sorts one side's stacks into `fronts`, and returns whether they derive ε.
    fn open(&mut self, fronts: &mut Fronts, side: usize, rests: Rests) -> Option<bool> {
        let mut pending: Vec<Stack> = rests.into_iter().collect();
        let mut seen = FxHashSet::default();
        while let Some(stack) = pending.pop() {
            self.budget.spend(4 + stack.len())?;
            if !seen.insert(stack.clone()) {
                continue;
            }
            match stack.split_first() {
                None => {}
                Some((&Item::Symbol(head), rest)) => {
                    fronts.entry(head).or_default()[side].insert(rest.to_vec());
                    if self.analysis().is_symbol_nullable(head) {
                        pending.push(rest.to_vec());
                    }
                }
                Some((&Item::After { goal, corner }, rest)) => {
                    self.budget.spend(self.stacks.cost(goal))?;
                    for front in self.stacks.continuations(goal, corner) {
                        pending.push(self.stack(&front, rest)?);
                    }
                }
            }
        }
        Some(seen.contains(&Stack::new()))
    }

    /// Adds to `fronts` the ways for `rule` to begin, each followed by any of `rests`.
    fn unfold(&mut self, fronts: &mut Fronts, side: usize, rule: RuleId, rests: &Rests) -> Option<()> {
        self.budget.spend(self.stacks.cost(rule))?;
        for beginning in self.stacks.beginnings(rule).iter() {
            for rest in rests {
                let stack = self.stack(&beginning.rest, rest)?;
                fronts.entry(self.common(beginning.head)).or_default()[side].insert(stack);
            }
        }
        Some(())
    }

    /// Unfolds until both sides begin with the same symbols. Before the first symbol is read, `is_first`, each side
    /// must keep to its own rules.
    fn align(&mut self, fronts: &mut Fronts, unfolding: Unfolding, is_first: bool) -> Option<()> {
        while let Some(rule) = self.next_to_unfold(fronts, unfolding) {
            self.budget.spend(fronts.len() * 4)?;
            let [first, second] = fronts.remove(&Symbol::Rule(rule))?;
            let own = self.pairing.partner(rule).filter(|_| is_first).unwrap_or(rule);
            self.unfold(fronts, 0, rule, &first)?;
            self.unfold(fronts, 1, own, &second)?;
        }
        fronts.values().flatten().all(|rests| !rests.is_empty()).then_some(())
    }

    /// The highest goes first, as it may come down to what the other side has.
    fn next_to_unfold(&mut self, fronts: &Fronts, unfolding: Unfolding) -> Option<RuleId> {
        let rules = fronts.iter().filter_map(|(head, rests)| match head {
            Symbol::Rule(rule) => Some((*rule, rests)),
            Symbol::Terminal(_) => None,
        });
        let one_sided = rules.clone().filter(|(_, rests)| rests.iter().any(Rests::is_empty));
        let highest = one_sided.map(|(rule, _)| rule).max_by_key(|&rule| self.stacks.height(rule));
        if highest.is_some() || unfolding == Unfolding::OneSided {
            return highest;
        }
        let analysis = self.analysis();
        let first = |head: Symbol| analysis.sets.members(analysis.first_set(head)).map(|letter| letter.index());
        let mut seen = FixedBitSet::with_capacity(analysis.grammar().terminals().len());
        let (mut doubtful, mut differing) = (seen.clone(), seen.clone());
        let is_closed = |stack: &Stack| matches!(stack.first(), Some(Item::Symbol(Symbol::Terminal(_))));
        for (&head, rests) in fronts {
            let is_doubtful = match unfolding {
                Unfolding::OneSided | Unfolding::Overlapping => false,
                Unfolding::Unclosed => !rests.iter().flatten().all(is_closed),
                Unfolding::Differing => true,
            };
            doubtful.extend(first(head).filter(|&letter| seen.put(letter) || is_doubtful));
            if rests[0] != rests[1] {
                differing.extend(first(head));
            }
        }
        differing.intersect_with(&doubtful);
        let in_doubt =
            rules.map(|(rule, _)| rule).filter(|&rule| first(Symbol::Rule(rule)).any(|letter| differing[letter]));
        in_doubt.max_by_key(|&rule| self.stacks.height(rule))
    }
}

/// If `a` is `b`, then `a c` is `b c`. Without this, each open bracket would make a new comparison.
fn drop_common_end(rests: &mut [Rests; 2]) {
    let Some(sample) = rests[0].first() else { return };
    let shared = |stack: &Stack| stack.iter().rev().zip(sample.iter().rev()).take_while(|(a, b)| a == b).count();
    let length = rests.iter().flatten().map(shared).min().unwrap_or(0);
    if length > 0 {
        for side in rests {
            *side = side.iter().map(|stack| stack[..stack.len() - length].to_vec()).collect();
        }
    }
}
