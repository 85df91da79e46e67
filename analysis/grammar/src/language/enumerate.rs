//! Lists distinct sentences in order of length, for any grammar.
//!
//! The `k` shortest sentences of a rule need only the `k` shortest of each of its parts, and only those that are
//! short enough to fit where the part is used. So the cost is about `k` times the size of the grammar.

use std::{cmp::Reverse, collections::BinaryHeap, collections::VecDeque, rc::Rc};

use rustc_hash::FxHashSet;

use super::{Budget, Sentence};
use crate::{
    grammar::{AltId, Grammar, RuleId, Symbol, TerminalId},
    shortest::LONGEST,
};

const BUDGET: usize = 100_000_000;
/// What keeping one word costs, beside its terminals.
const WORD_COST: usize = 16;
const ENDLESS: usize = usize::MAX;
/// The node that derives ε. It is also that of the end of input, which takes no text.
const EMPTY: usize = 0;

/// Up to `count` sentences of `rule`, shortest first. There are fewer if it has no more, or the budget ends.
pub fn shortest_sentences(grammar: &Grammar, rule: RuleId, count: usize) -> Vec<Sentence> {
    Net::new(grammar, rule).list(count, &mut Budget(BUDGET)).sentences
}

/// `node` derives a word of `left` and then one of `right`.
#[derive(Clone, Copy)]
struct Way {
    node: usize,
    left: usize,
    right: usize,
    /// The alternative that this begins, if `node` is a rule.
    alt: Option<AltId>,
}

/// A grammar with two symbols in each alternative. Its nodes are the terminals, the rules, and then the rests of
/// alternatives.
pub(super) struct Net {
    terminals: usize,
    nodes: usize,
    ways: Vec<Way>,
    root: usize,
}

pub(super) struct Listing {
    pub sentences: Vec<Sentence>,
    /// Every shorter sentence is listed. `None` if all are.
    pub complete_below: Option<usize>,
}

impl Net {
    pub fn new(grammar: &Grammar, root: RuleId) -> Self {
        let terminals = grammar.terminals.len();
        let node_of = |symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Rule(rule) => terminals + rule.index(),
        };
        let mut nodes = terminals + grammar.rules.len();
        let mut ways = Vec::with_capacity(grammar.size());
        for alt in grammar.all_alternatives() {
            let mut symbols = grammar.symbols(alt).iter().map(node_of);
            let left = symbols.next().unwrap_or(EMPTY);
            let mut right = symbols.next_back().unwrap_or(EMPTY);
            for symbol in symbols.rev() {
                ways.push(Way { node: nodes, left: symbol, right, alt: None });
                right = nodes;
                nodes += 1;
            }
            ways.push(Way { node: terminals + grammar.rule_of(alt).index(), left, right, alt: Some(alt) });
        }
        Self { terminals, nodes, ways, root: terminals + root.index() }
    }

    /// Keeps only the sentences that have a tree with a marked alternative in it. Each node gets a copy that must
    /// take such an alternative.
    pub fn through(mut self, is_marked: impl Fn(AltId) -> bool) -> Self {
        let copy = self.nodes;
        for way in self.ways.clone() {
            let way = Way { node: way.node + copy, ..way };
            if way.alt.is_some_and(&is_marked) {
                self.ways.push(way);
            } else {
                self.ways.extend([Way { left: way.left + copy, ..way }, Way { right: way.right + copy, ..way }]);
            }
        }
        Self { nodes: copy * 2, root: self.root + copy, ..self }
    }

    /// For each node, the ways that have it on either side.
    fn uses(&self) -> Vec<Vec<Way>> {
        let mut uses = vec![Vec::new(); self.nodes];
        for &way in &self.ways {
            uses[way.left].push(way);
            if way.right != way.left {
                uses[way.right].push(way);
            }
        }
        uses
    }

    /// The length of each node's shortest word.
    fn inside(&self, uses: &[Vec<Way>]) -> Vec<usize> {
        let mut lengths = vec![ENDLESS; self.nodes];
        let mut heap: BinaryHeap<_> =
            (0..self.terminals).map(|leaf| Reverse((usize::from(leaf != EMPTY), leaf))).collect();
        while let Some(Reverse((length, node))) = heap.pop() {
            if length >= lengths[node] {
                continue;
            }
            lengths[node] = length;
            for way in &uses[node] {
                heap.push(Reverse((lengths[way.left].saturating_add(lengths[way.right]), way.node)));
            }
        }
        lengths
    }

    /// The fewest terminals that a sentence has around each node.
    fn outside(&self, inside: &[usize]) -> Vec<usize> {
        let mut ways_of = vec![Vec::new(); self.nodes];
        for way in self.ways.iter().filter(|way| inside[way.left].max(inside[way.right]) != ENDLESS) {
            ways_of[way.node].push(way);
        }
        let mut lengths = vec![ENDLESS; self.nodes];
        let mut heap = BinaryHeap::from([Reverse((0, self.root))]);
        while let Some(Reverse((length, node))) = heap.pop() {
            if length >= lengths[node] {
                continue;
            }
            lengths[node] = length;
            for way in &ways_of[node] {
                heap.push(Reverse((length.saturating_add(inside[way.right]), way.left)));
                heap.push(Reverse((length.saturating_add(inside[way.left]), way.right)));
            }
        }
        lengths
    }

    pub fn list(&self, count: usize, budget: &mut Budget) -> Listing {
        let uses = self.uses();
        let inside = self.inside(&uses);
        let outside = self.outside(&inside);
        let mut words: Vec<Vec<Word>> = vec![Vec::new(); self.nodes];
        words[EMPTY].push(Word::from([]));
        for (leaf, words) in words.iter_mut().enumerate().take(self.terminals).skip(1) {
            words.push(Word::from([TerminalId(leaf as u32)]));
        }
        let (seen, fresh) = Default::default();
        let mut lister = Lister { uses, inside, outside, words, seen, fresh, count, budget };
        let complete_below = lister.run(self);
        Listing { sentences: lister.words[self.root].iter().map(|word| word.to_vec()).collect(), complete_below }
    }
}

type Word = Rc<[TerminalId]>;

struct Lister<'a> {
    uses: Vec<Vec<Way>>,
    inside: Vec<usize>,
    outside: Vec<usize>,
    /// By node, shortest first.
    words: Vec<Vec<Word>>,
    seen: FxHashSet<(usize, Word)>,
    /// The words of this round that the users of their nodes have yet to see.
    fresh: VecDeque<(usize, Word)>,
    count: usize,
    budget: &'a mut Budget,
}

impl Lister<'_> {
    /// Returns the length at which it stopped, unless the sentences ran out.
    fn run(&mut self, net: &Net) -> Option<usize> {
        let mut ways: Vec<Way> = net.ways.iter().copied().filter(|way| self.first_round(way) != ENDLESS).collect();
        ways.sort_by_key(|way| self.first_round(way));
        let mut total = self.inside[net.root];
        while total != ENDLESS && ways.iter().any(|way| self.last_round(way) >= total) {
            let due = &ways[..ways.partition_point(|way| self.first_round(way) <= total)];
            let is_done = total <= LONGEST as usize
                && self.budget.spend(ways.len()).and_then(|()| self.round(due, total)).is_some();
            if !is_done || self.is_full(net.root) {
                return Some(total);
            }
            total += 1;
        }
        None
    }

    /// The length of the shortest sentence that takes `way`.
    fn first_round(&self, way: &Way) -> usize {
        self.outside[way.node].saturating_add(self.inside[way.left]).saturating_add(self.inside[way.right])
    }

    /// The last round in which `way` can make something of the words so far.
    fn last_round(&self, way: &Way) -> usize {
        let longest = |node: usize| self.words[node].last().map_or(self.inside[node], |word| word.len());
        self.outside[way.node] + longest(way.left) + longest(way.right)
    }

    fn is_full(&self, node: usize) -> bool {
        self.words[node].len() >= self.count
    }

    /// Gives each node the words that make a sentence of `total` terminals in its shortest surroundings.
    fn round(&mut self, ways: &[Way], total: usize) -> Option<()> {
        for way in ways {
            for at in 0..self.words[way.left].len() {
                if self.is_full(way.node) {
                    break;
                }
                self.join(way, &self.words[way.left][at].clone(), true, total)?;
            }
        }
        while let Some((node, word)) = self.fresh.pop_front() {
            for at in 0..self.uses[node].len() {
                let way = self.uses[node][at];
                if way.left == node {
                    self.join(&way, &word, true, total)?;
                }
                if way.right == node {
                    self.join(&way, &word, false, total)?;
                }
            }
        }
        Some(())
    }

    /// Joins `word`, on one side of `way`, to each word of the other side that has the length for this round.
    fn join(&mut self, way: &Way, word: &Word, is_left: bool, total: usize) -> Option<()> {
        self.budget.spend(1)?;
        let Some(wanted) = total.checked_sub(self.outside[way.node].saturating_add(word.len())) else {
            return Some(());
        };
        let other_side = if is_left { way.right } else { way.left };
        let first = self.words[other_side].partition_point(|other| other.len() < wanted);
        let end = self.words[other_side].partition_point(|other| other.len() <= wanted);
        for at in first..end {
            if self.is_full(way.node) {
                break;
            }
            let other = &self.words[other_side][at];
            let (left, right) = if is_left { (word, other) } else { (other, word) };
            let joined: Word = left.iter().chain(right.iter()).copied().collect();
            self.budget.spend(WORD_COST + joined.len())?;
            if self.seen.insert((way.node, joined.clone())) {
                self.words[way.node].push(joined.clone());
                self.fresh.push_back((way.node, joined));
            }
        }
        Some(())
    }
}
