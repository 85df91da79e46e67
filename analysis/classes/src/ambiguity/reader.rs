//! A regular superset of a rule's language: what a recursive-descent recogniser accepts if, deep in a recursion, it
//! stops keeping track of where to return to. Two such *readers* walk the same tokens side by side.

use std::rc::Rc;

use bnfls_grammar::{AltId, RuleId, Symbol, TerminalId, digraph::components};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Exhausted, Item, Plain};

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

pub(super) struct Reader<'a> {
    plain: &'a Plain,
    most_nesting: u32,
    /// For each rule, a number that the rules of one recursion share: through any symbols, through first symbols
    /// alone, and through last ones.
    recursion: Vec<usize>,
    left_recursion: Vec<usize>,
    right_recursion: Vec<usize>,
    calls: Vec<Call>,
    call_ids: FxHashMap<Call, u32>,
    options: FxHashMap<Place, Rc<Options>>,
    /// For a rule, those that it leads to by loops alone.
    looped: FxHashMap<RuleId, FxHashSet<RuleId>>,
}

/// Numbers the recursions that go through the `chosen` symbols of each alternative.
fn recursions(plain: &Plain, chosen: fn(&[Symbol]) -> &[Symbol]) -> Vec<usize> {
    let grammar = plain.grammar();
    let rules: Vec<RuleId> = grammar.all_rules().collect();
    let used = |rule: usize| {
        let symbols = grammar.alternatives(rules[rule]).iter().flat_map(move |&alt| chosen(grammar.symbols(alt)));
        symbols.filter_map(|symbol| if let Symbol::Rule(used) = symbol { Some(used.index()) } else { None })
    };
    let mut numbers = vec![0; rules.len()];
    components(rules.len(), used, |members| members.iter().for_each(|&member| numbers[member] = members[0]));
    numbers
}

impl<'a> Reader<'a> {
    pub fn new(plain: &'a Plain, most_nesting: u32) -> Self {
        Self {
            plain,
            most_nesting,
            recursion: recursions(plain, |symbols| symbols),
            left_recursion: recursions(plain, |symbols| &symbols[..symbols.len().min(1)]),
            right_recursion: recursions(plain, |symbols| &symbols[symbols.len().saturating_sub(1)..]),
            calls: Vec::new(),
            call_ids: FxHashMap::default(),
            options: FxHashMap::default(),
            looped: FxHashMap::default(),
        }
    }

    /// Whether two readers can take one text by two alternatives or, by the same one, share it out differently.
    pub fn may_overlap(&mut self, first: AltId, second: AltId, budget: &mut Budget) -> Result<bool, Exhausted> {
        let alphabet = self.plain.analysis().alphabet();
        let start = |alt: AltId| Place { item: Item { alt, dot: 0 }, call: None };
        // Two places, and whether the readers have differed on the way to them.
        let mut pending = vec![([start(first), start(second)], first != second)];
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

    /// Whether the use of `rule` after the dot is left or right recursion, which a regular language can follow.
    fn is_loop(&self, item: Item, rule: RuleId) -> bool {
        let (user, rule) = (self.plain.grammar().rule_of(item.alt).index(), rule.index());
        item.dot == 0 && self.left_recursion[user] == self.left_recursion[rule]
            || self.plain.next(item.advanced()).is_none() && self.right_recursion[user] == self.right_recursion[rule]
    }

    fn recur_together(&self, a: RuleId, b: RuleId) -> bool {
        self.recursion[a.index()] == self.recursion[b.index()]
    }

    /// The call within which a reader at `from` reads `rule`. A loop needs no call of its own, and other
    /// recursion gets none past the limit.
    fn enter(&mut self, from: Place, rule: RuleId) -> Option<u32> {
        let outer = from.call.map(|call| self.calls[call as usize]);
        let nesting = match outer.filter(|outer| self.recur_together(outer.rule, rule)) {
            None => 0,
            Some(outer) if outer.nesting < self.most_nesting && !self.is_loop(from.item, rule) => outer.nesting + 1,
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
        if !self.looped.contains_key(&call.rule) {
            self.looped.insert(call.rule, self.rules_looped_to(call.rule));
        }
        let mut places = Vec::from_iter((rule == call.rule).then(|| call.from.advanced()));
        for position in analysis.uses(rule) {
            let item = Item { alt: grammar.alt_at(position), dot: grammar.around(position).0.len() as u32 };
            let user = grammar.rule_of(item.alt);
            let had_no_call = if call.nesting == self.most_nesting {
                self.recur_together(user, rule)
            } else {
                self.is_loop(item, rule) && self.looped[&call.rule].contains(&user)
            };
            if had_no_call {
                places.push(Place { item: item.advanced(), call: Some(id) });
            }
        }
        places
    }

    fn rules_looped_to(&self, rule: RuleId) -> FxHashSet<RuleId> {
        let grammar = self.plain.grammar();
        let (mut found, mut pending) = (FxHashSet::from_iter([rule]), vec![rule]);
        while let Some(user) = pending.pop() {
            for &alt in grammar.alternatives(user) {
                for item in [0, self.plain.complete(alt).dot.saturating_sub(1)].map(|dot| Item { alt, dot }) {
                    if let Some(Symbol::Rule(used)) = self.plain.next(item)
                        && self.is_loop(item, used)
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
