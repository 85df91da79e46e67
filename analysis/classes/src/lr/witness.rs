//! Finds an input that leads to a conflict, after which its token can come either way.
//!
//! The shortest way to the state will not do: after `if c then s`, an `else` can only be shifted, and it takes a
//! second `if` to allow the reduction. So the search goes backward from the conflict, and asks of each reduction
//! where its lookahead comes from.

use std::{cmp::Reverse, collections::BinaryHeap};

use bnfls_grammar::{AltId, Symbol, TerminalId};
use rustc_hash::FxHashSet;

use super::{Conflict, Label, Lr, StateId};
use crate::{Budget, Exhausted, Item, Token};

/// For each state, the shortest input that leads to it.
#[derive(Debug)]
pub(super) struct Ways(Vec<Way>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    length: u32,
    last_move: Option<(StateId, Label)>,
}

/// A state, and for each of two reductions the slot that must have the token. `None` once that is accounted for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Question {
    state: StateId,
    slots: [Option<usize>; 2],
}

struct Node {
    question: Question,
    /// The length of the input from here to the conflict.
    length: u32,
    /// The node that is one step nearer to the conflict.
    nearer: Option<usize>,
    /// What is read on the way to that.
    label: Option<Label>,
}

/// An input that leads to a conflict.
#[derive(Clone, Debug)]
pub struct Witness {
    /// What the parser has on its stack.
    pub stack: Vec<Label>,
    /// The same as terminals, unless they are too many to show.
    pub prefix: Option<Vec<TerminalId>>,
    pub next: Token,
    /// False if only the weakness of the kind makes it a conflict: after this input, one action is a dead end.
    pub allows_both: bool,
}

impl Lr {
    pub fn witness(&self, conflict: &Conflict, budget: &mut Budget) -> Result<Witness, Exhausted> {
        let next = conflict.example_token();
        let other = conflict.rival.reduction().unwrap_or(conflict.reduction);
        let shared = self.shared_path(conflict.state, [conflict.reduction, other], next, budget)?;
        let allows_both = shared.is_some();
        let stack = shared.unwrap_or_else(|| self.shortest_path(conflict.state));
        let symbols: Vec<Symbol> = stack.iter().map(|label| label.symbol(&self.plain)).collect();
        Ok(Witness { prefix: self.plain.analysis().spell(&symbols), stack, next, allows_both })
    }

    pub fn shortest_path(&self, mut state: StateId) -> Vec<Label> {
        let mut path = Vec::new();
        while let Some((from, label)) = self.way_to(state).last_move {
            path.push(label);
            state = from;
        }
        path.reverse();
        path
    }

    fn length_of(&self, label: Label) -> u32 {
        self.plain.analysis().shortest_length(&[label.symbol(&self.plain)])
    }

    /// By Dijkstra's algorithm, for all states at once.
    fn way_to(&self, state: StateId) -> Way {
        let find = || {
            let mut ways: Vec<Option<Way>> = vec![None; self.automaton.states().len()];
            let mut heap = BinaryHeap::new();
            for start in self.automaton.starts() {
                ways[start.index()] = Some(Way { length: 0, last_move: None });
                heap.push(Reverse((0u32, start)));
            }
            while let Some(Reverse((length, from))) = heap.pop() {
                if ways[from.index()].is_some_and(|way| way.length < length) {
                    continue;
                }
                for step in self.automaton[from].moves() {
                    let length = length.saturating_add(self.length_of(step.on));
                    if ways[step.to.index()].is_none_or(|way| length < way.length) {
                        ways[step.to.index()] = Some(Way { length, last_move: Some((from, step.on)) });
                        heap.push(Reverse((length, step.to)));
                    }
                }
            }
            Ways(ways.into_iter().flatten().collect())
        };
        self.ways.get_or_init(find).0[state.index()]
    }

    /// The path with the shortest input to `state` after which `token` can follow both reductions. It exists
    /// exactly if a canonical LR(1) state has both on that token.
    pub(super) fn shared_path(
        &self,
        state: StateId,
        reductions: [AltId; 2],
        token: Token,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Label>>, Exhausted> {
        let slots = reductions.map(|alt| Some(self.automaton[state].slot_of(self.plain.complete(alt), &self.plain)));
        let mut nodes = vec![Node { question: Question { state, slots }, length: 0, nearer: None, label: None }];
        // Among equals the newest goes first, which heads straight for an answer.
        let mut heap = BinaryHeap::from([(Reverse(0), 0)]);
        let mut seen = FxHashSet::default();
        while let Some((_, at)) = heap.pop() {
            let Node { question, length, .. } = nodes[at];
            if !self.has_token(question, token) || !seen.insert(question) {
                continue;
            }
            if question.slots == [None; 2] {
                let way_on = std::iter::successors(Some(&nodes[at]), |node| Some(&nodes[node.nearer?]));
                let mut path = self.shortest_path(question.state);
                path.extend(way_on.filter_map(|node| node.label));
                return Ok(Some(path));
            }
            let earlier = self.earlier_questions(question, token);
            budget.spend(1 + earlier.len())?;
            for (question, label) in earlier {
                let length = length.saturating_add(label.map_or(0, |label| self.length_of(label)));
                heap.push((Reverse(length.saturating_add(self.way_to(question.state).length)), nodes.len()));
                nodes.push(Node { question, length, nearer: Some(at), label });
            }
        }
        Ok(None)
    }

    fn has_token(&self, question: Question, token: Token) -> bool {
        let mut slots = question.slots.into_iter().flatten();
        slots.all(|slot| self.lookaheads.of_slot(question.state, slot).contains(token.index()))
    }

    /// Where the lookaheads of a question's slots can come from, and what is read from there.
    fn earlier_questions(&self, question: Question, token: Token) -> Vec<(Question, Option<Label>)> {
        let (plain, state) = (&self.plain, &self.automaton[question.state]);
        let undone = |item: &Item| Item { dot: item.dot - 1, ..*item };
        let with = |side: usize, slot: Option<usize>| {
            let mut slots = question.slots;
            slots[side] = slot;
            (Question { slots, ..question }, None)
        };
        // A predicted rule has its lookaheads from the items that wait for it here.
        for (side, slot) in question.slots.into_iter().enumerate() {
            let Some(goto) = slot.and_then(|slot| state.gotos.get(slot.checked_sub(state.kernel.len())?)) else {
                continue;
            };
            let moved = &self.automaton[goto.to].kernel;
            if moved.iter().any(|&item| self.firsts.pool.get(self.firsts.rest(item).first).contains(token.index())) {
                return vec![with(side, None)];
            }
            let passing = moved.iter().filter(|&&item| self.firsts.rest(item).is_nullable);
            return passing.map(|item| with(side, Some(state.slot_of(undone(item), plain)))).collect();
        }
        // The item of a start state has the end of input, and that is the token if the search came here.
        let Some(entry) = state.entry else { return vec![(Question { slots: [None; 2], ..question }, None)] };
        let step_back = |&from: &StateId| {
            let before = &self.automaton[from];
            let slots = question.slots.map(|slot| Some(before.slot_of(undone(&state.kernel[slot?]), plain)));
            let label = if before.after(entry) == Some(question.state) {
                Some(entry)
            } else {
                before.moves().find(|step| step.to == question.state).map(|step| step.on)
            };
            (Question { state: from, slots }, label)
        };
        self.predecessors(question.state).iter().map(step_back).collect()
    }
}
