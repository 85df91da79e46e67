//! Earley's parser (1970), for any grammar. Each item remembers two ways to derive it, which is enough to show
//! two trees of an ambiguous sentence.

use rustc_hash::FxHashMap;

use super::{Derivation, Outcome, Rejection};
use crate::{
    alphabet::Atom,
    analysis::Analysis,
    grammar::{AltId, RuleId, Symbol, TerminalId},
};

const NONE: u32 = u32::MAX;

/// The item with the dot one symbol earlier, and the finished rule that moved the dot; [`NONE`] for a terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Link {
    previous: u32,
    child: u32,
}

const NO_LINK: Link = Link { previous: NONE, child: NONE };

struct Item {
    alt: AltId,
    dot: u32,
    origin: u32,
    /// The first link always leads to older items, so following first links ends.
    links: [Link; 2],
}

struct Chart<'a> {
    analysis: &'a Analysis,
    items: Vec<Item>,
    /// A rule over a stretch of input: up to two complete items.
    finished: Vec<[u32; 2]>,
    /// By set and rule, the last item that waits for it; `earlier` links it to the others.
    waiting: FxHashMap<(u32, RuleId), u32>,
    earlier: Vec<u32>,
    /// Of the current set: items by alternative, dot and origin; and finished rules by origin.
    in_set: FxHashMap<(AltId, u32, u32), u32>,
    finished_in_set: FxHashMap<(RuleId, u32), u32>,
    budget: usize,
}

/// Parses `input` as a sentence of `start`. `None` if it takes more than `budget` steps.
pub fn earley(analysis: &Analysis, start: RuleId, input: &[Atom], budget: usize) -> Option<Outcome> {
    // Looking one token ahead keeps lists linear, but hides what else was expected where the input fails.
    let outcome = parse(analysis, start, input, budget, usize::MAX)?;
    match &outcome.rejection {
        Some(rejection) => parse(analysis, start, input, budget, rejection.at),
        None => Some(outcome),
    }
}

fn parse(analysis: &Analysis, start: RuleId, input: &[Atom], budget: usize, blind_from: usize) -> Option<Outcome> {
    let grammar = &analysis.grammar;
    let mut chart = Chart {
        analysis,
        items: Vec::new(),
        finished: Vec::new(),
        waiting: FxHashMap::default(),
        earlier: Vec::new(),
        in_set: FxHashMap::default(),
        finished_in_set: FxHashMap::default(),
        budget,
    };
    chart.waiting.insert((0, start), NONE);
    for &alt in grammar.alternatives(start) {
        chart.add(alt, 0, 0, NO_LINK)?;
    }
    let mut next_item = 0;
    for at in 0..=input.len() {
        let token = input.get(at).copied().unwrap_or(Atom::END);
        let lookahead = (at < blind_from).then_some(token);
        let (mut scanned, mut expected) = (Vec::new(), Vec::new());
        let first_item = next_item;
        while let Some(&Item { alt, dot, .. }) = chart.items.get(next_item) {
            let item = next_item as u32;
            next_item += 1;
            match grammar.symbols(alt).get(dot as usize) {
                Some(&Symbol::Terminal(TerminalId::END)) if at == input.len() => chart.advance(item, NONE)?,
                Some(&Symbol::Terminal(terminal)) if analysis.alphabet.matches(terminal, token) => scanned.push(item),
                Some(&Symbol::Terminal(terminal)) => expected.push(terminal),
                Some(&Symbol::Rule(rule)) => chart.predict(item, rule, at as u32, lookahead)?,
                None => chart.complete(item, lookahead.filter(|_| grammar.starts.contains(&start)))?,
            }
        }
        let root = chart.finished_in_set.get(&(start, 0)).copied();
        if let Some(root) = root.filter(|_| at == input.len()) {
            let derive = |fork: Fork| {
                chart.derive(root, fork).map(|(steps, fork)| (Derivation { start, steps, tokens: at }, fork))
            };
            let (derivation, fork) = derive(Fork::Nowhere)?;
            let second = if fork == Fork::Nowhere { None } else { Some(derive(fork)?.0) };
            return Some(Outcome { derivation, second, rejection: None });
        }
        if scanned.is_empty() {
            expected.extend(root.map(|_| TerminalId::END));
            let steps = chart.furthest_attempt(start, first_item, root).unwrap_or_default();
            let derivation = Derivation { start, tokens: if steps.is_empty() { 0 } else { at }, steps };
            return Some(Outcome { derivation, second: None, rejection: Some(Rejection::new(at, expected)) });
        }
        chart.in_set.clear();
        chart.finished_in_set.clear();
        for item in scanned {
            chart.advance(item, NONE)?;
        }
    }
    None
}

/// A place where a second tree branches off.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fork {
    Nowhere,
    Finished(u32),
    Item(u32),
}

impl Chart<'_> {
    fn add(&mut self, alt: AltId, dot: u32, origin: u32, link: Link) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        let index = *self.in_set.entry((alt, dot, origin)).or_insert(self.items.len() as u32);
        match self.items.get_mut(index as usize) {
            Some(item) if item.links[1] == NO_LINK && item.links[0] != link => item.links[1] = link,
            Some(_) => {}
            None => {
                self.items.push(Item { alt, dot, origin, links: [link, NO_LINK] });
                self.earlier.push(NONE);
            }
        }
        Some(())
    }

    fn advance(&mut self, previous: u32, child: u32) -> Option<()> {
        let Item { alt, dot, origin, .. } = self.items[previous as usize];
        self.add(alt, dot + 1, origin, Link { previous, child })
    }

    fn predict(&mut self, item: u32, rule: RuleId, at: u32, lookahead: Option<Atom>) -> Option<()> {
        let (analysis, grammar) = (self.analysis, &self.analysis.grammar);
        match self.waiting.insert((at, rule), item) {
            Some(earlier) => self.earlier[item as usize] = earlier,
            None => {
                for &alt in grammar.alternatives(rule) {
                    if lookahead.is_none_or(|atom| {
                        analysis.set_has(analysis.alt_first[alt.index()], atom)
                            || analysis.are_nullable(grammar.symbols(alt))
                    }) {
                        self.add(alt, 0, at, NO_LINK)?;
                    }
                }
            }
        }
        // The rule may have been finished, empty, before this item came to wait for it.
        match self.finished_in_set.get(&(rule, at)) {
            Some(&child) => self.advance(item, child),
            None => Some(()),
        }
    }

    fn complete(&mut self, item: u32, lookahead: Option<Atom>) -> Option<()> {
        let Item { alt, origin, .. } = self.items[item as usize];
        let rule = self.analysis.grammar.rule_of(alt);
        if lookahead.is_some_and(|atom| !self.analysis.set_has(self.analysis.follow[rule.index()], atom)) {
            return Some(());
        }
        let child = *self.finished_in_set.entry((rule, origin)).or_insert(self.finished.len() as u32);
        if let Some(known) = self.finished.get_mut(child as usize) {
            known[1] = known[1].min(item);
            return Some(());
        }
        self.finished.push([item, NONE]);
        let mut waiting = self.waiting.get(&(origin, rule)).copied().unwrap_or(NONE);
        while waiting != NONE {
            self.advance(waiting, child)?;
            waiting = self.earlier[waiting as usize];
        }
        Some(())
    }

    /// The steps of one parse that has read all the tokens before the current set, which begins at `first_item`. `root`
    /// is the start rule, if it can end there.
    fn furthest_attempt(&self, start: RuleId, first_item: usize, root: Option<u32>) -> Option<Vec<AltId>> {
        let grammar = &self.analysis.grammar;
        let is_open = |&at: &usize| (self.items[at].dot as usize) < grammar.symbols(self.items[at].alt).len();
        let Some(stuck) = (first_item..self.items.len()).find(is_open) else {
            return Some(self.derive(root?, Fork::Nowhere)?.0);
        };
        // The oldest item that waits for a rule is the one that predicted it, so this climb ends.
        let predictor = |&item: &u32| {
            let Item { alt, origin, .. } = self.items[item as usize];
            let key = Some((origin, grammar.rule_of(alt))).filter(|&key| key != (0, start))?;
            let earlier = |&item: &u32| Some(self.earlier[item as usize]).filter(|&earlier| earlier != NONE);
            std::iter::successors(self.waiting.get(&key).copied(), earlier).last()
        };
        let open_items: Vec<u32> = std::iter::successors(Some(stuck as u32), predictor).collect();
        let mut steps = Vec::new();
        for &open in open_items.iter().rev() {
            let mut item = &self.items[open as usize];
            steps.push(item.alt);
            let mut children = Vec::new();
            while item.dot > 0 {
                children.push(item.links[0].child);
                item = &self.items[item.links[0].previous as usize];
            }
            for &child in children.iter().rev().filter(|&&child| child != NONE) {
                steps.extend(self.derive(child, Fork::Nowhere)?.0);
                if steps.len() > self.budget + self.items.len() {
                    return None;
                }
            }
        }
        Some(steps)
    }

    /// The leftmost derivation that takes the second way at `fork`, once; and the first fork that it passed.
    fn derive(&self, root: u32, mut fork: Fork) -> Option<(Vec<AltId>, Fork)> {
        let mut passed = Fork::Nowhere;
        let mut choose = |here: Fork, has_second: bool| {
            if has_second && passed == Fork::Nowhere {
                passed = here;
            }
            usize::from(fork == here && std::mem::replace(&mut fork, Fork::Nowhere) == here)
        };
        let mut steps = Vec::new();
        let mut pending = vec![root];
        while let Some(finished) = pending.pop() {
            let ways = self.finished[finished as usize];
            let mut at = ways[choose(Fork::Finished(finished), ways[1] != NONE)];
            steps.push(self.items[at as usize].alt);
            if steps.len() > self.budget + self.items.len() {
                return None;
            }
            while let Some(item) = self.items.get(at as usize).filter(|item| item.dot > 0) {
                let link = item.links[choose(Fork::Item(at), item.links[1] != NO_LINK)];
                pending.extend((link.child != NONE).then_some(link.child));
                at = link.previous;
            }
        }
        Some((steps, passed))
    }
}
