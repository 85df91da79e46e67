//! What a top-down parser has left to read, in a form that also serves left-recursive and ambiguous rules.
//!
//! A left-recursive rule is read from its left corner upwards (Rosenkrantz and Lewis, 1970), so that unfolding the
//! front of a stack always ends.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{
    analysis::Analysis,
    grammar::{RuleId, Symbol},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Item {
    Symbol(Symbol),
    /// What is left of `goal` once `corner`, a rule on its cycle, has been read at its front.
    After {
        goal: RuleId,
        corner: RuleId,
    },
}

/// The next item first.
pub(super) type Stack = Vec<Item>;

/// One way to begin: with a sentence of `head` that is not empty.
pub(super) struct Beginning {
    pub head: Symbol,
    pub rest: Stack,
}

pub(super) struct Stacks<'a> {
    analysis: &'a Analysis,
    beginnings: FxHashMap<RuleId, Rc<[Beginning]>>,
    heights: FxHashMap<RuleId, usize>,
    /// By rule: whether it is any number of something.
    is_repetition: Vec<bool>,
}

impl<'a> Stacks<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        let grammar = analysis.grammar();
        let is_repetition = |rule: RuleId| {
            let lasts = || grammar.alternatives(rule).iter().map(|&alt| grammar.symbols(alt).last());
            lasts().any(|last| last.is_none()) && lasts().flatten().all(|&last| last == Symbol::Rule(rule))
        };
        let (beginnings, heights) = Default::default();
        Self { analysis, beginnings, heights, is_repetition: grammar.all_rules().map(is_repetition).collect() }
    }

    /// Drops a repetition that comes right after itself: `{ a } { a }` is `{ a }`.
    pub fn tidy(&self, stack: &mut Stack) {
        stack.dedup_by(|next, item| {
            next == item
                && match *item {
                    Item::Symbol(Symbol::Rule(rule)) => self.is_repetition[rule.index()],
                    Item::Symbol(Symbol::Terminal(_)) => false,
                    Item::After { goal, corner } => goal == corner,
                }
        });
    }

    /// Calls `visit` with each symbol that a rule of the cycle of `goal` can begin with, and what then remains.
    fn corners(&self, goal: RuleId, mut visit: impl FnMut(Symbol, Stack)) {
        let grammar = self.analysis.grammar();
        let cycle = self.analysis.cycle_of[goal.index()].map(|cycle| &*self.analysis.cycles[cycle as usize]);
        for &member in cycle.unwrap_or(&[goal]) {
            for &alt in grammar.alternatives(member) {
                let symbols = grammar.symbols(alt);
                for (at, &head) in self.analysis.leading(symbols).iter().enumerate() {
                    let mut rest: Stack = symbols[at + 1..].iter().copied().map(Item::Symbol).collect();
                    if cycle.is_some() {
                        rest.push(Item::After { goal, corner: member });
                    }
                    visit(head, rest);
                }
            }
        }
    }

    /// What [`Self::beginnings`] and [`Self::continuations`] cost for `rule`, at most.
    pub fn cost(&self, rule: RuleId) -> usize {
        let grammar = self.analysis.grammar();
        let cycle = self.analysis.cycle_of[rule.index()].map(|cycle| &*self.analysis.cycles[cycle as usize]);
        let alternatives =
            cycle.unwrap_or(std::slice::from_ref(&rule)).iter().flat_map(|&rule| grammar.alternatives(rule));
        alternatives
            .map(|&alt| grammar.symbols(alt))
            .map(|symbols| 1 + symbols.len() * self.analysis.leading(symbols).len())
            .sum()
    }

    /// The ways for `rule` to begin, none of them with a rule of its own cycle.
    pub fn beginnings(&mut self, rule: RuleId) -> Rc<[Beginning]> {
        if let Some(known) = self.beginnings.get(&rule) {
            return known.clone();
        }
        let mut beginnings = Vec::new();
        self.corners(rule, |head, rest| {
            if !matches!(head, Symbol::Rule(head) if self.analysis.share_cycle(rule, head)) {
                beginnings.push(Beginning { head, rest });
            }
        });
        self.beginnings.entry(rule).or_insert(beginnings.into()).clone()
    }

    /// The alternatives of [`Item::After`].
    pub fn continuations(&self, goal: RuleId, corner: RuleId) -> Vec<Stack> {
        let mut stacks = if goal == corner { vec![Stack::new()] } else { Vec::new() };
        self.corners(goal, |head, rest| {
            if head == Symbol::Rule(corner) {
                stacks.push(rest);
            }
        });
        stacks
    }

    /// More than the height of any rule that `rule` can begin with, outside its cycle.
    pub fn height(&mut self, rule: RuleId) -> usize {
        let grammar = self.analysis.grammar();
        let mut pending = vec![rule];
        while let Some(&next) = pending.last() {
            if self.heights.contains_key(&next) {
                pending.pop();
                continue;
            }
            let cycle = self.analysis.cycle_of[next.index()].map(|cycle| &*self.analysis.cycles[cycle as usize]);
            let members = cycle.unwrap_or(std::slice::from_ref(&next));
            let alternatives = members.iter().flat_map(|&member| grammar.alternatives(member));
            let (waiting, mut height) = (pending.len(), 0);
            for &head in alternatives.flat_map(|&alt| self.analysis.leading(grammar.symbols(alt))) {
                match head {
                    Symbol::Rule(head) if !self.analysis.share_cycle(next, head) => match self.heights.get(&head) {
                        Some(below) => height = height.max(below + 1),
                        None => pending.push(head),
                    },
                    _ => {}
                }
            }
            if pending.len() == waiting {
                self.heights.extend(members.iter().map(|&member| (member, height)));
            }
        }
        self.heights[&rule]
    }
}
