//! The lookahead sets of items.
//!
//! For LALR(1) they are united along the edges of a graph, one strongly connected component at a time, as DeRemer
//! and Pennello do it (1982). That costs one union for each item of each state.

use bnfls_grammar::{RuleId, Symbol, TerminalId, digraph::components, lists::Lists};

use super::{Automaton, Label, State, StateId};
use crate::{
    Budget, Exhausted, Item, Plain,
    tokens::{SetId, SetPool, TokenSet},
};

/// What the symbols from the dot of an item to its end can begin with.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rest {
    pub first: SetId,
    pub is_nullable: bool,
}

/// The FIRST sets, as tokens.
#[derive(Debug)]
pub(crate) struct Firsts {
    pub pool: SetPool,
    pub end: SetId,
    of_rule: Vec<SetId>,
    /// By production and dot.
    rests: Vec<Box<[Rest]>>,
}

impl Firsts {
    pub fn new(plain: &Plain, budget: &mut Budget) -> Result<Self, Exhausted> {
        let (analysis, grammar, tokens) = (plain.analysis(), plain.grammar(), plain.tokens());
        let mut pool = SetPool::new(tokens);
        let mut of_rule = Vec::new();
        for rule in grammar.all_rules() {
            budget.spend(tokens.set_cost())?;
            of_rule.push(pool.add(&tokens.set_of(analysis.first(rule)), budget)?);
        }
        let mut of_terminal = Vec::new();
        for terminal in grammar.terminals() {
            of_terminal.push(pool.add(&tokens.set_of([terminal].into_iter()), budget)?);
        }
        let mut rests = Vec::new();
        for alt in grammar.all_alternatives() {
            let symbols = grammar.symbols(alt);
            let mut by_dot = vec![Rest { first: SetId::default(), is_nullable: true }; symbols.len() + 1];
            for (dot, &symbol) in symbols.iter().enumerate().rev() {
                let first = match symbol {
                    Symbol::Terminal(terminal) => of_terminal[terminal.index()],
                    Symbol::Rule(rule) => of_rule[rule.index()],
                };
                let later = by_dot[dot + 1];
                by_dot[dot] = if analysis.is_symbol_nullable(symbol) {
                    Rest { first: pool.union(&[first, later.first], budget)?, ..later }
                } else {
                    Rest { first, is_nullable: false }
                };
            }
            rests.push(by_dot.into());
        }
        Ok(Self { pool, end: of_terminal[TerminalId::END.index()], of_rule, rests })
    }

    pub fn of_rule(&self, rule: RuleId) -> &TokenSet {
        self.pool.get(self.of_rule[rule.index()])
    }

    pub fn rest(&self, item: Item) -> Rest {
        self.rests[item.alt.index()][item.dot as usize]
    }
}

/// A set for each slot of each state.
#[derive(Debug)]
pub(crate) struct Lookaheads {
    /// It begins as a copy of that of the [`Firsts`], so their ids hold here too.
    pub(super) pool: SetPool,
    /// Where the slots of each state begin in `sets`.
    pub(super) offsets: Vec<u32>,
    pub(super) sets: Vec<SetId>,
}

/// How lookaheads flow between slots.
#[derive(Default)]
pub(super) struct Flow {
    /// A slot, and a set that it holds.
    pub given: Vec<(u32, SetId)>,
    /// A slot, and another whose set it holds.
    pub inherited: Vec<(u32, u32)>,
}

impl Flow {
    /// In `A → α • B β`, the items of `B` look ahead to FIRST(β) and, if β can be empty, to what this item does.
    /// The state's slots begin at `offset`.
    pub fn add_closure(&mut self, plain: &Plain, firsts: &Firsts, state: &State, items: &[Item], offset: u32) {
        for &item in items {
            let Some(Symbol::Rule(rule)) = plain.next(item) else { continue };
            let (slot, rest) = (offset + state.slot_of_rule(rule) as u32, firsts.rest(item.advanced()));
            if rest.first != SetId::default() {
                self.given.push((slot, rest.first));
            }
            if rest.is_nullable {
                self.inherited.push((slot, offset + state.slot_of(item, plain) as u32));
            }
        }
    }

    pub fn solve(self, slots: usize, pool: &mut SetPool, budget: &mut Budget) -> Result<Vec<SetId>, Exhausted> {
        let given = Lists::new(slots, self.given.iter().copied());
        let inherited = Lists::new(slots, self.inherited.iter().copied());
        drop(self);
        let sources = |slot: usize| inherited.of(slot).iter().map(|&source| source as usize);
        let mut sets = vec![SetId::default(); slots];
        let mut inputs: Vec<SetId> = Vec::new();
        let mut outcome = Ok(());
        components(slots, sources, |component| {
            if outcome.is_err() {
                return;
            }
            inputs.clear();
            for &slot in component {
                inputs.extend(given.of(slot));
                inputs.extend(sources(slot).map(|source| sets[source]).filter(|&set| set != SetId::default()));
            }
            inputs.dedup();
            outcome = pool.union(&inputs, budget).map(|set| component.iter().for_each(|&slot| sets[slot] = set));
        });
        outcome.map(|()| sets)
    }
}

impl Lookaheads {
    pub(super) fn lalr(
        plain: &Plain,
        automaton: &Automaton,
        firsts: &Firsts,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut offsets = Vec::new();
        let mut slots = 0;
        for state in automaton.states() {
            offsets.push(slots as u32);
            slots += automaton[state].slot_count();
        }
        let mut flow = Flow::default();
        flow.given.extend(automaton.starts().map(|start| (offsets[start.index()], firsts.end)));
        for id in automaton.states() {
            let (state, offset) = (&automaton[id], offsets[id.index()]);
            let items = state.items(plain);
            budget.spend(items.len())?;
            flow.add_closure(plain, firsts, state, &items, offset);
            // An item keeps its lookaheads when its dot moves.
            for &item in &items {
                let Some(symbol) = plain.next(item) else { continue };
                let source = offset + state.slot_of(item, plain) as u32;
                for to in Label::all_of(symbol, plain).filter_map(|label| state.after(label)) {
                    let slot = offsets[to.index()] + automaton[to].slot_of(item.advanced(), plain) as u32;
                    flow.inherited.push((slot, source));
                }
            }
        }
        let mut pool = firsts.pool.clone();
        let sets = flow.solve(slots, &mut pool, budget)?;
        Ok(Self { pool, offsets, sets })
    }

    pub fn of_slot(&self, state: StateId, slot: usize) -> &TokenSet {
        self.pool.get(self.sets[self.offsets[state.index()] as usize + slot])
    }
}
