//! Looks for a sentence that two alternatives of one decision both lead to.
//!
//! Two derivations are advanced together, shortest first, and given more context only when one runs out: the
//! idea of Isradisaikul and Myers's unifying counterexamples (2015), for a top-down parser. The general parser
//! then has the last word.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::FxHashSet;

use crate::{
    alphabet::Atom,
    analysis::Analysis,
    grammar::{AltId, Position, RuleId, Symbol, TerminalId},
    run::{Derivation, earley},
    shortest::LONGEST,
};

/// The most symbols that one side may have pending.
const DEEPEST: usize = 24;

#[derive(Clone, Debug)]
pub struct Ambiguity {
    pub sentence: Vec<TerminalId>,
    pub derivations: [Derivation; 2],
}

/// What each of the two derivations has yet to derive, before whatever follows `outer`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    sides: [Vec<Symbol>; 2],
    outer: RuleId,
}

#[derive(Clone, Copy)]
enum Move {
    Expand,
    /// Both sides derive this symbol's shortest sentence.
    Both(Symbol),
    /// Both sides match this token, with terminals that overlap.
    Match(TerminalId, Atom),
    /// `outer` is taken to stand at this use.
    Up(Position),
}

struct Node {
    state: State,
    parent: usize,
    by: Move,
    /// The length of the sentence so far.
    length: u32,
}

/// Tries the first few pairs among `alternatives`, which belong to one decision.
pub fn ambiguity(analysis: &Analysis, alternatives: &[AltId], budget: usize) -> Option<Ambiguity> {
    let grammar = &analysis.grammar;
    let decision = grammar.rule_of(*alternatives.first()?);
    let mut search = Search { analysis, nodes: Vec::new(), heap: BinaryHeap::new(), seen: FxHashSet::default() };
    for (at, &second) in alternatives.iter().enumerate().take(12) {
        for &first in &alternatives[..at] {
            let sides = [first, second].map(|alt| grammar.symbols(alt).to_vec());
            search.add(State { sides, outer: decision }, usize::MAX, Move::Expand, 0);
        }
    }
    let mut steps = 0;
    while let Some(Reverse((_, node))) = search.heap.pop().filter(|_| steps + search.nodes.len() < budget) {
        crate::cancel::checkpoint();
        let [left, right] = &search.nodes[node].state.sides;
        if left == right || analysis.are_nullable(left) && analysis.are_nullable(right) {
            steps += budget / 4;
            if let Some(found) = search.confirm(node, decision) {
                return Some(found);
            }
        } else {
            steps += search.expand(node);
        }
    }
    None
}

struct Search<'a> {
    analysis: &'a Analysis,
    nodes: Vec<Node>,
    heap: BinaryHeap<Reverse<(u32, usize)>>,
    seen: FxHashSet<State>,
}

impl Search<'_> {
    fn add(&mut self, state: State, parent: usize, by: Move, length: u32) {
        let (analysis, shortest) = (self.analysis, self.analysis.shortest());
        let [left, right] = &state.sides;
        let estimate = length
            .saturating_add(shortest.length(left).max(shortest.length(right)))
            .saturating_add(shortest.contexts[state.outer.index()].0);
        let size = left.len().max(right.len());
        if estimate > LONGEST || size > DEEPEST && left != right {
            return;
        }
        let can_agree = analysis.are_nullable(left) || analysis.are_nullable(right) || {
            let firsts =
                analysis.leading(left).iter().flat_map(|&symbol| analysis.sets.members(analysis.first_set(symbol)));
            firsts.flat_map(|terminal| analysis.alphabet.atoms(terminal)).any(|atom| analysis.can_begin(right, atom))
        };
        if can_agree && self.seen.insert(state.clone()) {
            self.heap.push(Reverse((estimate * 2 + size as u32, self.nodes.len())));
            self.nodes.push(Node { state, parent, by, length });
        }
    }

    /// Returns the number of moves tried.
    fn expand(&mut self, node: usize) -> usize {
        let (analysis, grammar) = (self.analysis, &self.analysis.grammar);
        let (State { sides, outer }, length) = (self.nodes[node].state.clone(), self.nodes[node].length);
        let rests = || State { sides: [sides[0][1..].to_vec(), sides[1][1..].to_vec()], outer };
        match (sides[0].first().copied(), sides[1].first().copied()) {
            (None, _) | (_, None) => {
                let uses = analysis.uses.of(outer.index());
                for used in uses {
                    let (before, after) = grammar.around(used.position);
                    let state = State {
                        sides: sides.clone().map(|side| [&side, after].concat()),
                        outer: grammar.rule_of(used.alt),
                    };
                    self.add(
                        state,
                        node,
                        Move::Up(used.position),
                        length.saturating_add(analysis.shortest().length(before)),
                    );
                }
                return uses.len();
            }
            (Some(left), Some(right)) if left == right => {
                self.add(rests(), node, Move::Both(left), length.saturating_add(analysis.shortest().length(&[left])));
            }
            (Some(Symbol::Terminal(left)), Some(Symbol::Terminal(right))) => {
                if let Some(atom) = analysis.alphabet.shared(left, right) {
                    let narrower = if analysis.alphabet.covers(left, right) { right } else { left };
                    self.add(rests(), node, Move::Match(narrower, atom), length + 1);
                }
            }
            _ => {}
        }
        let mut tried = 0;
        for side in 0..2 {
            let Symbol::Rule(rule) = sides[side][0] else { continue };
            for &alt in grammar.alternatives(rule) {
                let mut state = State { sides: sides.clone(), outer };
                state.sides[side].splice(..1, grammar.symbols(alt).iter().copied());
                self.add(state, node, Move::Expand, length);
                tried += 1;
            }
        }
        tried
    }

    /// Spells the sentence that led to `goal`, and asks the general parser for its two trees.
    fn confirm(&self, goal: usize, decision: RuleId) -> Option<Ambiguity> {
        let analysis = self.analysis;
        let mut moves: Vec<Move> = std::iter::successors(self.nodes.get(goal), |node| self.nodes.get(node.parent))
            .map(|node| node.by)
            .collect();
        moves.reverse();
        let ups: Vec<Position> =
            moves.iter().filter_map(|by| if let Move::Up(position) = by { Some(*position) } else { None }).collect();
        let State { sides, outer } = &self.nodes[goal].state;
        let tokens = |symbols: &[Symbol]| -> Option<Vec<(TerminalId, Atom)>> {
            analysis
                .spell(symbols)?
                .into_iter()
                .map(|terminal| Some((terminal, analysis.alphabet.atoms(terminal).next()?)))
                .collect()
        };
        let mut sentence = tokens(&analysis.surroundings(decision, &ups)?.0)?;
        for by in moves {
            match by {
                Move::Both(symbol) => sentence.extend(tokens(&[symbol])?),
                Move::Match(terminal, atom) => sentence.push((terminal, atom)),
                Move::Expand | Move::Up(_) => {}
            }
        }
        sentence.extend(tokens(&sides[0])?);
        sentence.extend(tokens(&analysis.surroundings(*outer, &[])?.1)?);
        while sentence.pop_if(|(terminal, _)| *terminal == TerminalId::END).is_some() {}
        let (sentence, atoms): (Vec<TerminalId>, Vec<Atom>) = sentence.into_iter().unzip();
        analysis.grammar.starts.iter().filter(|_| !atoms.contains(&Atom::END)).find_map(|&start| {
            let outcome = earley(analysis, start, &atoms, 200_000)?;
            Some(Ambiguity { sentence: sentence.clone(), derivations: [outcome.derivation, outcome.second?] })
        })
    }
}
