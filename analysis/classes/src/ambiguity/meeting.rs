//! Follows the two parsers that part at a conflict, until their stacks are the same again.
//!
//! This is Isradisaikul and Myers's search for a unifying counterexample (2015), on states rather than items, which
//! leaves no productions to guess. What lies below the conflict on the stack is chosen only when a reduction reaches
//! down to it. The pair that has read least, and has least left to finish, goes first.

use std::{cmp::Reverse, collections::BinaryHeap, rc::Rc};

use bnfls_grammar::{AltId, Analysis};
use rustc_hash::FxHashSet;

use super::{
    blame::{Found, spell_labels},
    pair::{Next, Parsers, Shift, Turn},
};
use crate::{
    Budget, Exhausted,
    lr::{Conflict, Label, StateId},
};

/// What a shift costs beyond its symbol: one that carries on an open production; one that begins a new production on
/// both sides; and one that even leaves them in the same state.
const DETOURS: [u32; 3] = [0, 2, 5];
/// What it costs to ask the general parser in vain.
const CONFIRMING_STEPS: usize = 200;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// The states that can lie under both stacks. While a stack is empty, there is only one.
    floor: Rc<[StateId]>,
    stacks: [Vec<StateId>; 2],
    next: Next,
    turn: Turn,
}

impl Pair {
    fn top(&self, side: usize) -> StateId {
        self.stacks[side].last().copied().unwrap_or_else(|| self.floor[0])
    }
}

#[derive(Clone)]
struct Node {
    pair: Pair,
    /// The symbols that both have read since the floor.
    form: Rc<[Label]>,
    detours: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Reduce,
    /// Make the shifts that are of this index in [`DETOURS`].
    Shift(usize),
}

struct Search<'a> {
    parsers: &'a Parsers<'a>,
    budget: &'a mut Budget,
    nodes: Vec<Node>,
    /// The cost, and among equals the newest first.
    heap: BinaryHeap<(Reverse<u32>, usize, Task)>,
    seen: FxHashSet<Pair>,
}

/// `None` if the parsers that part at these conflicts all come to a dead end.
pub(super) fn find(
    written: &Analysis,
    parsers: &Parsers<'_>,
    conflicts: &[&Conflict],
    budget: &mut Budget,
) -> Result<Option<Found>, Exhausted> {
    let plain = &parsers.lr.plain;
    let mut search = Search { parsers, budget, nodes: Vec::new(), heap: BinaryHeap::new(), seen: FxHashSet::default() };
    let mut waiting = conflicts.iter();
    loop {
        // The conflicts join one by one, so that the first is followed before the hundredth is paid for.
        if (search.heap.is_empty() || search.nodes.len() > 20 * (conflicts.len() - waiting.len()))
            && let Some(conflict) = waiting.next()
        {
            search.part_at(conflict)?;
            continue;
        }
        let Some((Reverse(cost), at, task)) = search.heap.pop() else { return Ok(None) };
        let node = search.nodes[at].clone();
        match (task, node.pair.stacks.each_ref().map(Vec::as_slice)) {
            (Task::Reduce, [&[first], &[second]]) if first == second => {
                let Some(Label::Rule(rule)) = parsers.lr.automaton[first].entry else { continue };
                let words = spell_labels(plain, &node.form);
                if let Some(found) = words.and_then(|words| Found::confirm(written, plain, rule, &words)) {
                    return Ok(Some(found));
                }
                search.budget.spend(CONFIRMING_STEPS)?;
            }
            (Task::Reduce, _) => search.reduce(node)?,
            (Task::Shift(kind), _) => {
                search.shift(&node, kind)?;
                if let Some(dearer) = DETOURS.get(kind + 1) {
                    search.heap.push((Reverse(cost + dearer - DETOURS[kind]), at, Task::Shift(kind + 1)));
                }
            }
        }
    }
}

impl Search<'_> {
    fn part_at(&mut self, conflict: &Conflict) -> Result<(), Exhausted> {
        // A parser that has accepted has no stack left to compare.
        if self.parsers.lr.plain.is_added(conflict.reduction) {
            return Ok(());
        }
        let rival = conflict.rival.reduction();
        let pair = Pair {
            floor: Rc::new([conflict.state]),
            stacks: Default::default(),
            next: self.parsers.next_at(conflict),
            turn: if rival.is_some() { Turn::First } else { Turn::FirstAlone },
        };
        for node in self.reduced(Node { pair, form: Rc::new([]), detours: 0 }, 0, conflict.reduction)? {
            let nodes = match rival {
                Some(alt) => self.reduced(node, 1, alt)?,
                None => vec![node],
            };
            nodes.into_iter().for_each(|node| self.add(node, Task::Reduce));
        }
        Ok(())
    }

    fn add(&mut self, node: Node, task: Task) {
        if task == Task::Reduce && !self.seen.insert(node.pair.clone()) {
            return;
        }
        let [first, second] = &node.pair.stacks;
        let unfinished = if first == second { 0 } else { self.unfinished(first) + self.unfinished(second) };
        self.heap.push((Reverse(node.form.len() as u32 + node.detours + unfinished), self.nodes.len(), task));
        self.nodes.push(node);
    }

    /// A guess at the work that a stack leaves: its open productions, and the symbols that they still need.
    fn unfinished(&self, stack: &[StateId]) -> u32 {
        let lr = self.parsers.lr;
        let (mut height, mut work) = (stack.len(), 0);
        while height > 0 {
            let kernel = &lr.automaton[stack[height - 1]].kernel;
            let dot = kernel[0].dot as usize;
            let oldest = kernel.iter().take(8).take_while(|item| item.dot as usize == dot);
            let needed = oldest.map(|item| self.parsers.length(item.alt) - dot).min().unwrap_or(0);
            // Below the top, the next symbol is under way already.
            work += if height == stack.len() { needed } else { needed.max(1) };
            height = height.saturating_sub(dot.max(1));
        }
        work as u32
    }

    /// The parser whose turn it is makes one more reduction, or ends its turn.
    fn reduce(&mut self, node: Node) -> Result<(), Exhausted> {
        let parsers = self.parsers;
        let (side, pair) = (node.pair.turn.side(), &node.pair);
        let top = pair.top(side);
        self.budget.spend(1 + (pair.stacks[0].len() + pair.stacks[1].len()) / 16)?;
        for &alt in &parsers.lr.automaton[top].reductions {
            let Some(next) = parsers.if_reducing(top, alt, &pair.next) else { continue };
            let mut node = node.clone();
            node.pair.next = next;
            for node in self.reduced(node, side, alt)? {
                self.add(node, Task::Reduce);
            }
        }
        let mut stopped = node.clone();
        if pair.turn == Turn::First {
            stopped.pair.turn = Turn::Second;
        }
        match parsers.if_stopping(top, &pair.next) {
            Some(next) => {
                stopped.pair.next = next;
                self.add(stopped, if pair.turn == Turn::First { Task::Reduce } else { Task::Shift(0) });
            }
            // The first parser may have come to the rule that is ambiguous, and waits there for the second.
            None if pair.turn == Turn::First && pair.stacks[0].len() == 1 => self.add(stopped, Task::Reduce),
            None => {}
        }
        Ok(())
    }

    /// The ways in which one parser can reduce by `alt`.
    fn reduced(&mut self, node: Node, side: usize, alt: AltId) -> Result<Vec<Node>, Exhausted> {
        let (parsers, automaton) = (self.parsers, &self.parsers.lr.automaton);
        let (rule, length) = (parsers.rule_of(alt), parsers.length(alt));
        let (mut pending, mut results) = (vec![node], Vec::new());
        while let Some(mut node) = pending.pop() {
            self.budget.spend(1 + node.pair.floor.len() / 16)?;
            let Some(height) = node.pair.stacks[side].len().checked_sub(length) else {
                pending.extend(node.pair.floor.iter().filter_map(|&state| self.deepened(&node, state)));
                continue;
            };
            node.pair.stacks[side].truncate(height);
            if let Some(&base) = node.pair.stacks[side].last() {
                let Some(next) = parsers.if_begun_in(base, rule, &node.pair.next) else { continue };
                node.pair.next = next;
                node.pair.stacks[side].extend(automaton[base].goto(rule));
                results.push(node);
                continue;
            }
            // The rule began on the floor, whose states go to different ones on it.
            let possible =
                node.pair.floor.iter().filter(|&&base| !parsers.follow(base, rule).is_disjoint(&node.pair.next));
            let mut gotos: Vec<(StateId, StateId)> =
                possible.filter_map(|&base| Some((automaton[base].goto(rule)?, base))).collect();
            gotos.sort_unstable();
            for run in gotos.chunk_by(|a, b| a.0 == b.0) {
                let mut node = node.clone();
                node.pair.floor = run.iter().map(|&(_, base)| base).collect();
                node.pair.stacks[side].push(run[0].0);
                results.push(node);
            }
        }
        self.budget.spend(results.len())?;
        Ok(results)
    }

    /// The node with one `state` of its floor taken into both stacks.
    fn deepened(&self, node: &Node, state: StateId) -> Option<Node> {
        let lr = self.parsers.lr;
        let pair = Pair {
            floor: lr.predecessors(state).into(),
            stacks: node.pair.stacks.each_ref().map(|stack| [&[state], &stack[..]].concat()),
            next: node.pair.next.clone(),
            turn: node.pair.turn,
        };
        let form = [&[lr.automaton[state].entry?], &node.form[..]].concat().into();
        Some(Node { pair, form, detours: node.detours })
    }

    fn shift(&mut self, node: &Node, kind: usize) -> Result<(), Exhausted> {
        let automaton = &self.parsers.lr.automaton;
        let kind_of = |shift: &Shift| {
            if shift.to.iter().any(|&to| automaton[to].kernel[0].dot > 1) {
                0
            } else if shift.to[0] != shift.to[1] {
                1
            } else {
                2
            }
        };
        let shifts = self.parsers.shifts([node.pair.top(0), node.pair.top(1)], &node.pair.next);
        self.budget.spend(1 + shifts.len() / 8)?;
        for shift in shifts.iter().filter(|shift| kind_of(shift) == kind) {
            self.budget.spend(1)?;
            let pair = Pair {
                floor: node.pair.floor.clone(),
                stacks: [0, 1].map(|side| [&node.pair.stacks[side][..], &[shift.to[side]]].concat()),
                next: self.parsers.any_token.clone(),
                turn: Turn::First,
            };
            let form = [&node.form[..], &[shift.label]].concat().into();
            self.add(Node { pair, form, detours: node.detours + DETOURS[kind] }, Task::Reduce);
        }
        Ok(())
    }
}
