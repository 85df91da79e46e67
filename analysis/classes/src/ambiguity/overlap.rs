//! Proves a rule free of ambiguity by what its alternatives can match, after Brabrand, Giegerich and Møller (2007).
//!
//! At the lowest node where two trees differ, either two alternatives match the same text, or one alternative splits
//! a text in two ways. Neither can happen if it does not happen for regular supersets of the rules' languages:
//! `P → a P a | b P b | ε` is unambiguous whatever `P` in the middle stands for.
//!
//! A superset is what a *reader* accepts: a recursive-descent recogniser that, in recursion, stops keeping track of
//! where to return to. Two readers walk the same tokens side by side.

use std::rc::Rc;

use bnfls_grammar::{AltId, RuleId, Symbol, TerminalId, digraph::components};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Exhausted, Item, Plain, lr::Conflict};

/// How many levels of self-embedding, as in `F → ( E )`, a reader keeps track of at most.
const MOST_NESTING: u32 = 3;

/// The rules that can have one of `conflicts` inside them, the nearest first. No other rule is ambiguous.
pub(super) fn rules_above(plain: &Plain, conflicts: &[Conflict]) -> Vec<RuleId> {
    let (analysis, grammar) = (plain.analysis(), plain.grammar());
    let mut seen = FxHashSet::default();
    let reduced = conflicts.iter().flat_map(Conflict::reductions).map(|alt| grammar.rule_of(alt));
    let mut rules: Vec<RuleId> = reduced.filter(|&rule| seen.insert(rule)).collect();
    let mut at = 0;
    while let Some(&rule) = rules.get(at) {
        at += 1;
        let users = analysis.uses(rule).map(|position| grammar.rule_of(grammar.alt_at(position)));
        rules.extend(users.filter(|&user| analysis.is_reached(user) && seen.insert(user)));
    }
    rules
}

pub(super) fn is_free_of_overlap(plain: &Plain, rules: &[RuleId], budget: &mut Budget) -> bool {
    let mut readers: Vec<Reader<'_>> = Vec::new();
    rules.iter().all(|&rule| {
        (0..=MOST_NESTING).any(|nesting| {
            if readers.len() == nesting as usize {
                readers.push(Reader::new(plain, nesting));
            }
            readers[nesting as usize].may_overlap(rule, budget) == Ok(false)
        })
    })
}

/// A call that the reader keeps track of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    rule: RuleId,
    /// The place of the caller, with the dot before `rule`.
    from: Place,
    /// How many of the calls up to this one are within one recursion.
    nesting: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    item: Item,
    /// An index of a [`Call`]. `None` in the alternative that is being tested.
    call: Option<u32>,
}

impl Place {
    fn advanced(self) -> Self {
        Self { item: self.item.advanced(), ..self }
    }
}

/// A terminal that a reader can take.
#[derive(Clone, Copy)]
struct Read {
    terminal: TerminalId,
    /// Which symbol of the tested alternative it falls to.
    share: u32,
    then: Place,
}

#[derive(Default)]
struct Options {
    reads: Vec<Read>,
    can_end: bool,
}

struct Reader<'a> {
    plain: &'a Plain,
    most_nesting: u32,
    /// For each rule, a number that the rules of one recursion share.
    recursion: Vec<usize>,
    calls: Vec<Call>,
    call_ids: FxHashMap<Call, u32>,
    options: FxHashMap<Place, Rc<Options>>,
    /// For a rule, those of its recursion that it leads to by first and last symbols alone.
    at_edges: FxHashMap<RuleId, FxHashSet<RuleId>>,
}

impl<'a> Reader<'a> {
    fn new(plain: &'a Plain, most_nesting: u32) -> Self {
        let grammar = plain.grammar();
        let rules: Vec<RuleId> = grammar.all_rules().collect();
        let used = |rule: usize| {
            let symbols = grammar.alternatives(rules[rule]).iter().flat_map(|&alt| grammar.symbols(alt));
            symbols.filter_map(|symbol| if let Symbol::Rule(used) = symbol { Some(used.index()) } else { None })
        };
        let mut recursion = vec![0; rules.len()];
        components(rules.len(), used, |members| members.iter().for_each(|&member| recursion[member] = members[0]));
        let (calls, call_ids, options, at_edges) = Default::default();
        Self { plain, most_nesting, recursion, calls, call_ids, options, at_edges }
    }

    /// Whether two readers can take one text through `rule` by different alternatives, or share it out differently.
    fn may_overlap(&mut self, rule: RuleId, budget: &mut Budget) -> Result<bool, Exhausted> {
        let alphabet = self.plain.analysis().alphabet();
        let alternatives = self.plain.grammar().alternatives(rule);
        let start = |alt: AltId| Place { item: Item { alt, dot: 0 }, call: None };
        budget.spend(alternatives.len().pow(2))?;
        // Two places, and whether the readers have differed on the way to them.
        let mut pending: Vec<([Place; 2], bool)> = Vec::new();
        for (at, &second) in alternatives.iter().enumerate() {
            pending.extend(alternatives[..at].iter().map(|&first| ([start(first), start(second)], true)));
            if self.plain.grammar().symbols(second).len() > 1 {
                pending.push(([start(second); 2], false));
            }
        }
        let mut seen = FxHashSet::default();
        while let Some((places, have_differed)) = pending.pop() {
            let (first, second) = (self.options(places[0], budget)?, self.options(places[1], budget)?);
            if have_differed && first.can_end && second.can_end {
                return Ok(true);
            }
            budget.spend(1 + first.reads.len() * second.reads.len() / 8)?;
            for a in &first.reads {
                for b in second.reads.iter().filter(|b| alphabet.shared(a.terminal, b.terminal).is_some()) {
                    let next = ([a.then, b.then], have_differed || a.share != b.share);
                    if seen.insert(next) {
                        budget.spend(2)?;
                        pending.push(next);
                    }
                }
            }
        }
        Ok(false)
    }

    /// What a reader at `place` can do, after any number of calls and returns.
    fn options(&mut self, place: Place, budget: &mut Budget) -> Result<Rc<Options>, Exhausted> {
        if let Some(known) = self.options.get(&place) {
            return Ok(known.clone());
        }
        let mut options = Options::default();
        let (mut pending, mut seen) = (vec![place], FxHashSet::default());
        while let Some(place) = pending.pop() {
            budget.spend(1)?;
            if !seen.insert(place) {
                continue;
            }
            match (self.plain.next(place.item), place.call) {
                // The end of input is matched without being read.
                (Some(Symbol::Terminal(TerminalId::END)), _) => pending.push(place.advanced()),
                (Some(Symbol::Terminal(terminal)), _) => {
                    options.reads.push(Read { terminal, share: self.share(place), then: place.advanced() })
                }
                (Some(Symbol::Rule(rule)), _) => {
                    let call = self.enter(place, rule);
                    let alternatives = self.plain.grammar().alternatives(rule);
                    pending.extend(alternatives.iter().map(|&alt| Place { item: Item { alt, dot: 0 }, call }));
                }
                (None, Some(call)) => pending.extend(self.returns(place.item.alt, call)),
                (None, None) => options.can_end = true,
            }
        }
        let options = Rc::new(options);
        self.options.insert(place, options.clone());
        Ok(options)
    }

    fn share(&self, mut place: Place) -> u32 {
        while let Some(call) = place.call {
            place = self.calls[call as usize].from;
        }
        place.item.dot
    }

    fn is_in_the_middle(&self, item: Item) -> bool {
        item.dot > 0 && self.plain.next(item.advanced()).is_some()
    }

    fn recur_together(&self, a: RuleId, b: RuleId) -> bool {
        self.recursion[a.index()] == self.recursion[b.index()]
    }

    /// The call within which a reader at `from` reads `rule`. Recursion at the edge of an alternative is a loop, and
    /// needs no call of its own; recursion in the middle gets none past the limit.
    fn enter(&mut self, from: Place, rule: RuleId) -> Option<u32> {
        let outer = from.call.map(|call| self.calls[call as usize]);
        let nesting = match outer.filter(|outer| self.recur_together(outer.rule, rule)) {
            None => 0,
            Some(outer) if outer.nesting < self.most_nesting && self.is_in_the_middle(from.item) => outer.nesting + 1,
            Some(_) => return from.call,
        };
        let id = self.call_ids.entry(Call { rule, from, nesting }).or_insert_with_key(|&call| {
            self.calls.push(call);
            self.calls.len() as u32 - 1
        });
        Some(*id)
    }

    /// Where a reader can go on after `alt`: at the caller, or after any use that had no call of its own.
    fn returns(&mut self, alt: AltId, id: u32) -> Vec<Place> {
        let (analysis, grammar) = (self.plain.analysis(), self.plain.grammar());
        let (rule, call) = (grammar.rule_of(alt), self.calls[id as usize]);
        if !self.at_edges.contains_key(&call.rule) {
            self.at_edges.insert(call.rule, self.rules_at_edges(call.rule));
        }
        let mut places = Vec::from_iter((rule == call.rule).then(|| call.from.advanced()));
        for position in analysis.uses(rule) {
            let item = Item { alt: grammar.alt_at(position), dot: grammar.around(position).0.len() as u32 };
            let user = grammar.rule_of(item.alt);
            let had_no_call = if call.nesting == self.most_nesting {
                self.recur_together(user, rule)
            } else {
                !self.is_in_the_middle(item) && self.at_edges[&call.rule].contains(&user)
            };
            if had_no_call {
                places.push(Place { item: item.advanced(), call: Some(id) });
            }
        }
        places
    }

    fn rules_at_edges(&self, rule: RuleId) -> FxHashSet<RuleId> {
        let grammar = self.plain.grammar();
        let (mut found, mut pending) = (FxHashSet::from_iter([rule]), vec![rule]);
        while let Some(user) = pending.pop() {
            for symbols in grammar.alternatives(user).iter().map(|&alt| grammar.symbols(alt)) {
                for edge in [symbols.first(), symbols.last()] {
                    if let Some(&Symbol::Rule(used)) = edge
                        && self.recur_together(rule, used)
                        && found.insert(used)
                    {
                        pending.push(used);
                    }
                }
            }
        }
        found
    }
}
