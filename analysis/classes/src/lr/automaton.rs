//! The LR(0) automaton, with its states numbered as a student who works by hand numbers them.

use std::ops::Index;

use bnfls_grammar::{AltId, RuleId, Symbol, lists::Lists};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Exhausted, Item, Plain, Token};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StateId(pub(super) u32);

impl StateId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a move reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Label {
    Token(Token),
    Rule(RuleId),
}

impl Label {
    pub fn symbol(self, plain: &Plain) -> Symbol {
        match self {
            Self::Token(token) => Symbol::Terminal(plain.tokens().terminal(token)),
            Self::Rule(rule) => Symbol::Rule(rule),
        }
    }

    /// The labels that move a dot over `symbol`: several, if it is a class that other terminals cut up.
    pub fn all_of(symbol: Symbol, plain: &Plain) -> impl Iterator<Item = Self> {
        let (tokens, rule) = match symbol {
            Symbol::Terminal(terminal) => (plain.tokens().of(terminal), None),
            Symbol::Rule(rule) => (&[][..], Some(Self::Rule(rule))),
        };
        tokens.iter().map(|&token| Self::Token(token)).chain(rule)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Move<On> {
    pub on: On,
    pub to: StateId,
}

/// Every list is sorted.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub kernel: Box<[Item]>,
    pub shifts: Vec<Move<Token>>,
    pub gotos: Vec<Move<RuleId>>,
    /// The productions that are complete here, but for `S' → S`.
    pub reductions: Vec<AltId>,
    pub accepts: bool,
    /// What was read last. A start state has nothing.
    pub entry: Option<Label>,
}

impl State {
    pub fn shift(&self, token: Token) -> Option<StateId> {
        self.shifts.binary_search_by_key(&token, |shift| shift.on).ok().map(|at| self.shifts[at].to)
    }

    pub fn goto(&self, rule: RuleId) -> Option<StateId> {
        self.gotos.binary_search_by_key(&rule, |goto| goto.on).ok().map(|at| self.gotos[at].to)
    }

    pub fn after(&self, label: Label) -> Option<StateId> {
        match label {
            Label::Token(token) => self.shift(token),
            Label::Rule(rule) => self.goto(rule),
        }
    }

    pub fn moves(&self) -> impl Iterator<Item = Move<Label>> + Clone {
        let gotos = self.gotos.iter().map(|goto| Move { on: Label::Rule(goto.on), to: goto.to });
        gotos.chain(self.shifts.iter().map(|shift| Move { on: Label::Token(shift.on), to: shift.to }))
    }

    /// The kernel, and then its closure.
    pub fn items(&self, plain: &Plain) -> Vec<Item> {
        let mut items = self.kernel.to_vec();
        let mut predicted = FxHashSet::default();
        let mut at = 0;
        while let Some(&item) = items.get(at) {
            at += 1;
            if let Some(Symbol::Rule(rule)) = plain.next(item)
                && predicted.insert(rule)
            {
                items.extend(plain.grammar().alternatives(rule).iter().map(|&alt| Item { alt, dot: 0 }));
            }
        }
        items
    }

    /// A state has a lookahead set for each item of its kernel, and one that all the items of a predicted rule
    /// share. These are its *slots*.
    pub(crate) fn slot_count(&self) -> usize {
        self.kernel.len() + self.gotos.len()
    }

    pub(crate) fn slot_of_rule(&self, rule: RuleId) -> usize {
        self.kernel.len() + self.gotos.partition_point(|goto| goto.on < rule)
    }

    pub(crate) fn slot_of(&self, item: Item, plain: &Plain) -> usize {
        if item.dot == 0 && !plain.is_added(item.alt) {
            self.slot_of_rule(plain.grammar().rule_of(item.alt))
        } else {
            self.kernel.partition_point(|&other| other < item)
        }
    }

    pub(super) fn add_move(&mut self, on: Label, to: StateId) {
        match on {
            Label::Token(on) => self.shifts.push(Move { on, to }),
            Label::Rule(on) => self.gotos.push(Move { on, to }),
        }
    }

    pub(super) fn sort(&mut self) {
        self.shifts.sort_unstable_by_key(|shift| shift.on);
        self.gotos.sort_unstable_by_key(|goto| goto.on);
        self.reductions.sort_unstable();
    }
}

/// The first states are those of the start rules, in their order.
#[derive(Debug, Default)]
pub struct Automaton {
    pub(super) states: Vec<State>,
}

impl Index<StateId> for Automaton {
    type Output = State;

    fn index(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }
}

impl Automaton {
    pub(super) fn new(plain: &Plain, budget: &mut Budget) -> Result<Self, Exhausted> {
        let grammar = plain.grammar();
        let first_item = |&start: &RuleId| Item { alt: grammar.alternatives(start)[0], dot: 0 };
        let starts = grammar.starts().iter().map(first_item);
        let mut states: Vec<State> = starts.map(|item| State { kernel: [item].into(), ..State::default() }).collect();
        let mut by_kernel: FxHashMap<Box<[Item]>, StateId> = FxHashMap::default();
        let mut successors = Successors::new(plain);
        let mut at = 0;
        while at < states.len() {
            let mut state = std::mem::take(&mut states[at]);
            let items = state.items(plain);
            budget.spend(8 + successors.gather(&items))?;
            for item in items.iter().filter(|&&item| plain.next(item).is_none()) {
                if plain.is_added(item.alt) {
                    state.accepts = true;
                } else {
                    state.reductions.push(item.alt);
                }
            }
            for (label, kernel) in successors.iter() {
                let to = by_kernel.get(kernel).copied().unwrap_or_else(|| {
                    let new = StateId(states.len() as u32);
                    by_kernel.insert(kernel.into(), new);
                    states.push(State { kernel: kernel.into(), entry: Some(label), ..State::default() });
                    new
                });
                state.add_move(label, to);
            }
            state.sort();
            states[at] = state;
            at += 1;
        }
        Ok(Self { states })
    }

    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.states.len() as u32).map(StateId)
    }

    pub fn starts(&self) -> impl Iterator<Item = StateId> + '_ {
        self.states().take_while(|&state| self[state].entry.is_none())
    }

    pub(super) fn predecessors(&self) -> Lists<StateId> {
        let mut edges: Vec<(u32, StateId)> = Vec::new();
        let mut targets: Vec<StateId> = Vec::new();
        for state in self.states() {
            targets.extend(self[state].moves().map(|step| step.to));
            targets.sort_unstable();
            targets.dedup();
            edges.extend(targets.drain(..).map(|to| (to.0, state)));
        }
        Lists::new(self.states.len(), edges.iter().copied())
    }
}

/// The kernels that the items of one state lead to. Its memory serves for one state after another.
pub(super) struct Successors<'a> {
    plain: &'a Plain,
    /// By token, and then by rule.
    kernels: Vec<Vec<Item>>,
    /// In the order in which the items first ask for them.
    labels: Vec<Label>,
}

impl<'a> Successors<'a> {
    pub fn new(plain: &'a Plain) -> Self {
        let count = plain.tokens().all().len() + plain.grammar().named_rules().len();
        Self { plain, kernels: vec![Vec::new(); count], labels: Vec::new() }
    }

    fn place(&self, label: Label) -> usize {
        match label {
            Label::Token(token) => token.index(),
            Label::Rule(rule) => self.plain.tokens().all().len() + rule.index(),
        }
    }

    /// Returns how many items the new kernels have.
    pub fn gather(&mut self, items: &[Item]) -> usize {
        while let Some(label) = self.labels.pop() {
            let place = self.place(label);
            self.kernels[place].clear();
        }
        for &item in items {
            let Some(symbol) = self.plain.next(item) else { continue };
            for label in Label::all_of(symbol, self.plain) {
                let place = self.place(label);
                if self.kernels[place].is_empty() {
                    self.labels.push(label);
                }
                self.kernels[place].push(item.advanced());
            }
        }
        let mut count = 0;
        for &label in &self.labels {
            let place = self.place(label);
            self.kernels[place].sort_unstable();
            count += self.kernels[place].len();
        }
        count
    }

    pub fn iter(&self) -> impl Iterator<Item = (Label, &[Item])> {
        self.labels.iter().map(|&label| (label, self.kernels[self.place(label)].as_slice()))
    }
}
