//! Puts two grammars into one, over common terminals of which no two overlap: the *letters*.
//!
//! A class becomes a rule with an alternative for each of its letters, and the end of input is worked out of the
//! rules. Alternatives that derive nothing are left out.

use bnfls_text::CharSet;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::{
    analysis::Analysis,
    builder::Builder,
    grammar::{Grammar, RuleId, RuleKind, Symbol, TerminalId, TerminalKind},
};

/// One of two grammars to compare.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub grammar: &'a Grammar,
    pub starts: &'a [RuleId],
    /// Takes the notation's brackets off a name.
    pub bare: fn(&str) -> &str,
    /// Whether a literal is its characters, so that `"ab"` is `"a" "b"`.
    pub spells_literals: bool,
    /// Whether a token is what its rule derives, rather than its name.
    pub spells_tokens: bool,
}

/// One terminal of a sentence, in the terms of the side that has the sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Letter {
    Terminal(TerminalId),
    /// One member of a class, or part of a literal.
    Character(char),
}

/// What a terminal that is more than one character is known by.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Literal(SmolStr),
    Name(SmolStr),
    Opaque(String),
}

/// What a terminal of either side stands for.
enum Reading {
    End,
    Whole(Key),
    Characters(Vec<CharSet>),
    Rule(RuleId),
}

/// What a letter is on each side.
#[derive(Clone, Default)]
struct Origin {
    terminals: [Option<TerminalId>; 2],
    character: Option<char>,
}

pub(super) struct Joint {
    /// Every rule of it counts as named. A rule that had no name has an empty one.
    pub analysis: Analysis,
    pub roots: [RuleId; 2],
    /// For each rule, the side that it is from. The rules for classes belong to both.
    pub sides: Vec<Option<usize>>,
    origins: Vec<Origin>,
}

impl Joint {
    pub fn new(sides: [Side<'_>; 2]) -> Self {
        let mut joiner = Joiner { origins: vec![Origin::default()], ..Joiner::default() };
        let readings = [readings(sides[0], sides[1]), readings(sides[1], sides[0])];
        joiner.add_characters(&readings);
        let roots = [0, 1].map(|at| joiner.add_side(at, sides[at], &readings[at]));
        let roots = joiner.remove_ends(roots);
        let all = joiner.analyse(roots);
        let derives = |symbol: &Symbol| !matches!(symbol, Symbol::Rule(rule) if !all.is_productive(*rule));
        for rule in &mut joiner.rules {
            rule.alternatives.retain(|symbols| symbols.iter().all(derives));
        }
        let sides = joiner.rules.iter().map(|rule| rule.side).collect();
        Self { analysis: joiner.analyse(roots), roots, sides, origins: joiner.origins }
    }

    /// A sentence of one side in that side's own terms.
    pub fn letters(&self, side: usize, sentence: &[TerminalId]) -> Vec<Letter> {
        let letter = |terminal: &TerminalId| {
            let origin = &self.origins[terminal.index()];
            origin.terminals[side].map(Letter::Terminal).or(origin.character.map(Letter::Character))
        };
        sentence.iter().filter_map(letter).collect()
    }
}

impl Side<'_> {
    /// The name of a token, with or without a rule.
    fn token_name<'a>(&'a self, kind: &'a TerminalKind) -> Option<&'a str> {
        match kind {
            TerminalKind::Name(name) => Some(name),
            TerminalKind::Token(rule) => Some((self.bare)(self.grammar.name(*rule))),
            _ => None,
        }
    }
}

/// How each terminal of `side` is read, so that it can meet those of `other`.
fn readings(side: Side<'_>, other: Side<'_>) -> Vec<Reading> {
    let kinds = || other.grammar.terminals.iter().map(|terminal| &terminal.kind);
    let other_tokens: FxHashSet<&str> = kinds().filter_map(|kind| other.token_name(kind)).collect();
    let other_literals: FxHashSet<&str> =
        kinds().filter_map(|kind| if let TerminalKind::Literal(text) = kind { Some(&**text) } else { None }).collect();
    let other_rules: FxHashSet<&str> = (other.grammar.named_rules())
        .filter(|&rule| other.grammar.rule(rule).kind == RuleKind::Named)
        .map(|rule| (other.bare)(other.grammar.name(rule)))
        .collect();
    let literal = |text: &str| {
        if side.spells_literals || text.chars().count() == 1 {
            Reading::Characters(text.chars().map(|c| CharSet::of([c])).collect())
        } else {
            Reading::Whole(Key::Literal(text.into()))
        }
    };
    let read = |terminal: &crate::Terminal| {
        let name = side.token_name(&terminal.kind).unwrap_or_default();
        match &terminal.kind {
            TerminalKind::End => Reading::End,
            TerminalKind::Literal(text) => literal(text),
            TerminalKind::Class(set) => Reading::Characters(vec![CharSet::clone(set)]),
            // `number` is a token here, and a rule like any other there.
            TerminalKind::Token(rule) if side.spells_tokens || other_rules.contains(name) => Reading::Rule(*rule),
            // `LET`, which is only `"let"`, is written here, and that literal there.
            TerminalKind::Token(rule)
                if !other_tokens.contains(name)
                    && only_literal(side.grammar, *rule).is_some_and(|text| other_literals.contains(text)) =>
            {
                literal(only_literal(side.grammar, *rule).unwrap_or(name))
            }
            // `id` is written here, and `"id"` there.
            TerminalKind::Token(_) | TerminalKind::Name(_)
                if other_literals.contains(name) && !other_tokens.contains(name) =>
            {
                literal(name)
            }
            TerminalKind::Token(_) | TerminalKind::Name(_) => Reading::Whole(Key::Name(name.into())),
            _ => Reading::Whole(Key::Opaque(terminal.spelling.split_whitespace().collect::<Vec<_>>().join(" "))),
        }
    };
    side.grammar.terminals.iter().map(read).collect()
}

fn only_literal(grammar: &Grammar, rule: RuleId) -> Option<&str> {
    let [alt] = *grammar.alternatives(rule) else { return None };
    let [Symbol::Terminal(terminal)] = *grammar.symbols(alt) else { return None };
    if let TerminalKind::Literal(text) = &grammar.terminal(terminal).kind { Some(text) } else { None }
}

struct JointRule {
    name: SmolStr,
    side: Option<usize>,
    alternatives: Vec<Vec<Symbol>>,
}

#[derive(Default)]
struct Joiner {
    rules: Vec<JointRule>,
    /// By letter. The first is the end of input.
    origins: Vec<Origin>,
    wholes: FxHashMap<Key, TerminalId>,
    classes: FxHashMap<CharSet, Symbol>,
}

const END: Symbol = Symbol::Terminal(TerminalId::END);

impl Joiner {
    fn add_rule(&mut self, name: &str, side: Option<usize>, alternatives: Vec<Vec<Symbol>>) -> RuleId {
        self.rules.push(JointRule { name: name.into(), side, alternatives });
        RuleId(self.rules.len() as u32 - 1)
    }

    fn add_letter(&mut self, character: Option<char>) -> TerminalId {
        self.origins.push(Origin { character, ..Origin::default() });
        TerminalId(self.origins.len() as u32 - 1)
    }

    /// Characters that are in the same classes make one letter: `[a-z]` and `"q"` give `q`, and all the others.
    fn add_characters(&mut self, readings: &[Vec<Reading>; 2]) {
        let mut sets: Vec<&CharSet> = Vec::new();
        for reading in readings.iter().flatten() {
            if let Reading::Characters(characters) = reading {
                sets.extend(characters);
            }
        }
        sets.sort_unstable();
        sets.dedup();
        let mut cuts: Vec<u32> =
            sets.iter().flat_map(|set| set.ranges()).flat_map(|&(low, high)| [low, high + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut holders: Vec<Vec<u32>> = vec![Vec::new(); cuts.len()];
        for (at, set) in sets.iter().enumerate() {
            for &(low, high) in set.ranges() {
                let intervals = cuts.partition_point(|&cut| cut < low)..cuts.partition_point(|&cut| cut <= high);
                holders[intervals].iter_mut().for_each(|holders| holders.push(at as u32));
            }
        }
        let mut intervals: Vec<usize> = (0..cuts.len()).filter(|&at| !holders[at].is_empty()).collect();
        intervals.sort_by_key(|&at| &holders[at]);
        let mut members: Vec<Vec<Vec<Symbol>>> = vec![Vec::new(); sets.len()];
        for alike in intervals.chunk_by(|&a, &b| holders[a] == holders[b]) {
            let characters = CharSet::new(alike.iter().map(|&at| (cuts[at], cuts[at + 1] - 1)));
            let Some(character) = characters.sample() else { continue };
            let letter = Symbol::Terminal(self.add_letter(Some(character)));
            holders[alike[0]].iter().for_each(|&set| members[set as usize].push(vec![letter]));
        }
        for (set, letters) in sets.into_iter().zip(members) {
            let symbol = match letters.as_slice() {
                [only] => only[0],
                _ => Symbol::Rule(self.add_rule("", None, letters)),
            };
            self.classes.insert(set.clone(), symbol);
        }
    }

    /// Copies what the start rules lead to, and returns a new rule that is any of them.
    fn add_side(&mut self, at: usize, side: Side<'_>, readings: &[Reading]) -> RuleId {
        let grammar = side.grammar;
        let mut copies: FxHashMap<RuleId, RuleId> = FxHashMap::default();
        let mut pending: Vec<(RuleId, RuleId)> = Vec::new();
        let mut copy = |joiner: &mut Self, pending: &mut Vec<(RuleId, RuleId)>, rule: RuleId| {
            Symbol::Rule(*copies.entry(rule).or_insert_with(|| {
                let name = if grammar.is_named(rule) { (side.bare)(grammar.name(rule)) } else { "" };
                let copy = joiner.add_rule(name, Some(at), Vec::new());
                pending.push((rule, copy));
                copy
            }))
        };
        let starts = side.starts.iter().map(|&start| vec![copy(self, &mut pending, start)]).collect();
        let root = self.add_rule("", Some(at), starts);
        while let Some((rule, target)) = pending.pop() {
            for &alt in grammar.alternatives(rule) {
                let mut symbols = Vec::new();
                for &symbol in grammar.symbols(alt) {
                    match symbol {
                        Symbol::Rule(used) => symbols.push(copy(self, &mut pending, used)),
                        Symbol::Terminal(terminal) => match &readings[terminal.index()] {
                            Reading::End => symbols.push(END),
                            Reading::Rule(used) => symbols.push(copy(self, &mut pending, *used)),
                            Reading::Whole(key) => symbols.push(self.whole(key, at, terminal)),
                            Reading::Characters(sets) => symbols.extend(self.characters(sets, at, terminal)),
                        },
                    }
                }
                self.rules[target.index()].alternatives.push(symbols);
            }
        }
        root
    }

    fn whole(&mut self, key: &Key, side: usize, terminal: TerminalId) -> Symbol {
        let letter = self.wholes.get(key).copied().unwrap_or_else(|| self.add_letter(None));
        self.wholes.insert(key.clone(), letter);
        self.origins[letter.index()].terminals[side].get_or_insert(terminal);
        Symbol::Terminal(letter)
    }

    fn characters(&mut self, sets: &[CharSet], side: usize, terminal: TerminalId) -> Vec<Symbol> {
        let symbols: Vec<Symbol> = sets.iter().map(|set| self.classes[set]).collect();
        if let ([set], [Symbol::Terminal(letter)]) = (sets, symbols.as_slice())
            && set.single().is_some()
        {
            self.origins[letter.index()].terminals[side].get_or_insert(terminal);
        }
        symbols
    }

    /// Rewrites the rules so that none has the end of input, which may stand anywhere but matches only at the end.
    /// A rule that can meet it gets a *closing* copy, for where nothing follows. Returns the new roots.
    ///
    /// ```text
    /// lines → line lines | ε         lines$ → line$ | line lines$ | ε         line  → x ;
    /// line  → x ; | x $              line$  → x ; | x
    /// ```
    fn remove_ends(&mut self, roots: [RuleId; 2]) -> [RuleId; 2] {
        let mut users: Vec<Vec<usize>> = vec![Vec::new(); self.rules.len()];
        let mut pending = Vec::new();
        for (at, rule) in self.rules.iter().enumerate() {
            for &symbol in rule.alternatives.iter().flatten() {
                match symbol {
                    Symbol::Rule(used) => users[used.index()].push(at),
                    END => pending.push(at),
                    Symbol::Terminal(_) => {}
                }
            }
        }
        if pending.is_empty() {
            return roots;
        }
        let originals: Vec<Vec<Vec<Symbol>>> = self.rules.iter().map(|rule| rule.alternatives.clone()).collect();
        for symbols in self.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            symbols.retain(|&symbol| symbol != END);
        }
        let at_end = self.analyse(roots);
        let mut closing: Vec<Option<RuleId>> = vec![None; self.rules.len()];
        while let Some(at) = pending.pop() {
            if closing[at].is_none() {
                let name = Some(&self.rules[at].name).filter(|name| !name.is_empty()).map(|name| format!("{name} $"));
                closing[at] = Some(self.add_rule(&name.unwrap_or_default(), self.rules[at].side, Vec::new()));
                pending.extend(&users[at]);
            }
        }
        for (at, alternatives) in originals.into_iter().enumerate() {
            if let Some(copy) = closing[at] {
                self.rules[copy.index()].alternatives =
                    alternatives.iter().flat_map(|symbols| closings(symbols, &closing, &at_end)).collect();
            }
            self.rules[at].alternatives = alternatives.into_iter().filter(|symbols| !symbols.contains(&END)).collect();
        }
        roots.map(|root| closing[root.index()].unwrap_or(root))
    }

    fn analyse(&self, roots: [RuleId; 2]) -> Analysis {
        let mut builder = Builder::with_capacity(self.rules.len(), self.rules.len() * 4);
        let ids: Vec<RuleId> = self.rules.iter().map(|rule| builder.declare(rule.name.clone(), ())).collect();
        for _ in 1..self.origins.len() {
            builder.terminal(SmolStr::default(), TerminalKind::Opaque);
        }
        for (rule, id) in self.rules.iter().zip(ids) {
            for symbols in &rule.alternatives {
                let opened = builder.open();
                symbols.iter().for_each(|&symbol| builder.push(symbol, ()));
                builder.close(opened, id, ());
            }
        }
        let mut grammar = builder.finish().0;
        grammar.set_starts(roots.to_vec());
        Analysis::new(grammar)
    }
}

/// The ways for `symbols` to be the last of the input, by the symbol in which the end is first met.
fn closings(symbols: &[Symbol], closing: &[Option<RuleId>], at_end: &Analysis) -> Vec<Vec<Symbol>> {
    let closed = |symbol: Symbol| match symbol {
        END => Some(Vec::new()),
        Symbol::Terminal(_) => None,
        Symbol::Rule(rule) => closing[rule.index()].map(|copy| vec![Symbol::Rule(copy)]),
    };
    let mut ways = Vec::new();
    if symbols.last().is_none_or(|&last| closed(last).is_none()) {
        ways.push(symbols.to_vec());
    }
    for (at, &symbol) in symbols.iter().enumerate().rev() {
        if let Some(last) = closed(symbol) {
            ways.push([&symbols[..at], &last].concat());
        }
        if symbol != END && !at_end.is_symbol_nullable(symbol) {
            break;
        }
    }
    ways.retain(|symbols| !symbols.contains(&END));
    ways
}
