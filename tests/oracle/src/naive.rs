//! Plain grammars, and fixed-point algorithms on them that are too simple to be wrong.

use std::collections::{BTreeMap, BTreeSet};

use bnfls_grammar::{Symbol, TerminalKind};
use bnfls_model::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sym {
    Terminal(char),
    Rule(usize),
}

pub type Words = BTreeSet<String>;

#[derive(Clone, Debug, Default)]
pub struct Plain {
    pub rules: Vec<Vec<Vec<Sym>>>,
    pub start: usize,
}

fn until_stable<T: Clone + PartialEq>(mut state: T, mut step: impl FnMut(&mut T)) -> T {
    loop {
        let before = state.clone();
        step(&mut state);
        if state == before {
            return state;
        }
    }
}

/// A character that stands for a terminal: itself, or else one made from its text.
pub fn letter(model: &Model, terminal: bnfls_grammar::TerminalId) -> char {
    let grammar = model.grammar();
    let text = match &grammar.terminal(terminal).kind {
        TerminalKind::Literal(text) | TerminalKind::Name(text) => text.to_string(),
        TerminalKind::Class(set) => set.sample().into_iter().collect(),
        TerminalKind::Token(rule) => model.name(*rule).to_owned(),
        TerminalKind::End => "$".to_owned(),
        TerminalKind::Opaque => grammar.spelling(terminal).split_whitespace().collect(),
    };
    let hash = text.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(131).wrapping_add(byte.into()));
    text.parse().ok().or(char::from_u32(0x10000 + hash % 0xf0000)).unwrap_or('?')
}

impl Plain {
    /// The rules and parts as bnfls has read them, with the same numbers.
    pub fn of(model: &Model) -> Self {
        let grammar = model.grammar();
        let symbol = |&symbol: &Symbol| match symbol {
            Symbol::Rule(rule) => Sym::Rule(rule.index()),
            Symbol::Terminal(terminal) => Sym::Terminal(letter(model, terminal)),
        };
        let rule = |rule| {
            grammar.alternatives(rule).iter().map(|&alt| grammar.symbols(alt).iter().map(symbol).collect()).collect()
        };
        Self { rules: grammar.all_rules().map(rule).collect(), start: model.start().map_or(0, |start| start.index()) }
    }

    fn alternatives(&self) -> impl Iterator<Item = (usize, &[Sym])> {
        self.rules
            .iter()
            .enumerate()
            .flat_map(|(rule, alternatives)| alternatives.iter().map(move |symbols| (rule, symbols.as_slice())))
    }

    fn solve(&self, of: impl Fn(&[Sym], &[Words]) -> Words) -> Vec<Words> {
        until_stable(vec![Words::new(); self.rules.len()], |sets| {
            for (rule, symbols) in self.alternatives() {
                let found = of(symbols, sets);
                sets[rule].extend(found);
            }
        })
    }

    /// For each rule, its sentences of at most `length` terminals.
    pub fn languages(&self, length: usize) -> Vec<Words> {
        self.solve(|symbols, sets| product(symbols, sets, |word| (word.chars().count() <= length).then_some(word)))
    }

    pub fn language(&self, length: usize) -> Words {
        self.languages(length).swap_remove(self.start)
    }

    /// For each rule, the first `k` terminals of each of its sentences.
    pub fn first_k(&self, k: usize) -> Vec<Words> {
        self.solve(|symbols, sets| cut(symbols, sets, k))
    }

    /// The strong LL(k) lookahead of each alternative of `rule`.
    pub fn lookaheads(&self, rule: usize, k: usize) -> Vec<Words> {
        let first = self.first_k(k);
        let then = |symbols: &[Sym], after: &Words| -> Words {
            cut(symbols, &first, k)
                .iter()
                .flat_map(|a| after.iter().map(move |b| a.chars().chain(b.chars()).take(k).collect()))
                .collect()
        };
        let follow = until_stable(vec![Words::new(); self.rules.len()], |follow| {
            follow[self.start].insert("$".to_owned());
            for (user, symbols) in self.alternatives() {
                for (at, symbol) in symbols.iter().enumerate() {
                    if let Sym::Rule(used) = *symbol {
                        let found = then(&symbols[at + 1..], &follow[user]);
                        follow[used].extend(found);
                    }
                }
            }
        });
        self.rules[rule].iter().map(|symbols| then(symbols, &follow[rule])).collect()
    }

    /// A shortest sentence with two trees, among those of at most `length` terminals. It counts the trees of every
    /// sentence of every rule, up to 2.
    pub fn shortest_ambiguity(&self, length: usize) -> Option<String> {
        type Counts = BTreeMap<String, u32>;
        let counts = until_stable(vec![Counts::new(); self.rules.len()], |counts| {
            for (rule, alternatives) in self.rules.iter().enumerate().rev() {
                let mut total = Counts::new();
                for symbols in alternatives {
                    let mut words = Counts::from([(String::new(), 1)]);
                    for symbol in symbols {
                        let endings = match *symbol {
                            Sym::Terminal(c) => &Counts::from([(c.to_string(), 1)]),
                            Sym::Rule(used) => &counts[used],
                        };
                        let mut longer = Counts::new();
                        for (word, ways) in &words {
                            let room = length - word.chars().count();
                            for (ending, more) in endings.iter().filter(|(ending, _)| ending.chars().count() <= room) {
                                let count = longer.entry(format!("{word}{ending}")).or_default();
                                *count = (*count + ways * more).min(2);
                            }
                        }
                        words = longer;
                    }
                    for (word, ways) in words {
                        let count = total.entry(word).or_default();
                        *count = (*count + ways).min(2);
                    }
                }
                counts[rule] = total;
            }
        });
        counts[self.start].iter().filter(|&(_, &trees)| trees > 1).map(|(word, _)| word.clone()).min_by_key(String::len)
    }

    /// The number of parse trees of `sentence`, counted up to 2.
    pub fn trees(&self, sentence: &str) -> u32 {
        let input: Vec<char> = sentence.chars().collect();
        let size = input.len() + 1;
        let counts = until_stable(vec![vec![vec![0u32; size]; size]; self.rules.len()], |counts| {
            for (from, (rule, alternatives)) in
                (0..size).rev().flat_map(|from| self.rules.iter().enumerate().map(move |rule| (from, rule)))
            {
                let mut total = vec![0; size];
                for symbols in alternatives {
                    let ends = symbols.iter().fold(
                        Vec::from_iter((0..size).map(|at| u32::from(at == from))),
                        |ends, symbol| {
                            let ways = |at: usize, to: usize| match *symbol {
                                Sym::Terminal(c) => u32::from(to == at + 1 && input[at] == c),
                                Sym::Rule(used) => counts[used][at][to],
                            };
                            (0..size)
                                .map(|to| (from..=to).map(|at| ends[at] * ways(at, to)).sum::<u32>().min(2))
                                .collect()
                        },
                    );
                    total.iter_mut().zip(ends).for_each(|(total, ways)| *total = (*total + ways).min(2));
                }
                counts[rule][from] = total;
            }
        });
        counts[self.start][0][input.len()]
    }

    pub fn sets(&self) -> Sets {
        let count = self.rules.len();
        let mut sets = Sets {
            nullable: vec![false; count],
            productive: vec![false; count],
            reached: vec![false; count],
            ..Sets::default()
        };
        (sets.first, sets.follow, sets.leads_to) =
            (vec![BTreeSet::new(); count], vec![BTreeSet::new(); count], vec![BTreeSet::new(); count]);
        sets.reached[self.start] = true;
        sets.follow[self.start].insert('$');
        until_stable(sets, |sets| {
            for (rule, symbols) in self.alternatives() {
                let (first, is_nullable) = sets.of(symbols);
                sets.first[rule].extend(first);
                sets.nullable[rule] |= is_nullable;
                sets.productive[rule] |=
                    symbols.iter().all(|symbol| !matches!(*symbol, Sym::Rule(used) if !sets.productive[used]));
                for (at, symbol) in symbols.iter().enumerate() {
                    let Sym::Rule(used) = *symbol else { continue };
                    if sets.of(&symbols[..at]).1 {
                        let further = sets.leads_to[used].clone();
                        sets.leads_to[rule].extend(further.into_iter().chain([used]));
                    }
                    if sets.reached[rule] {
                        sets.reached[used] = true;
                        let after = sets.select(rule, &symbols[at + 1..]);
                        sets.follow[used].extend(after);
                    }
                }
            }
        })
    }

    pub fn is_ll1(&self) -> bool {
        let sets = self.sets();
        (0..self.rules.len())
            .all(|rule| !sets.reached[rule] || !sets.is_left_recursive(rule) && sets.open_tokens(self, rule).is_empty())
    }
}

fn product(symbols: &[Sym], sets: &[Words], keep: impl Fn(String) -> Option<String>) -> Words {
    symbols.iter().fold(Words::from([String::new()]), |words, symbol| match *symbol {
        Sym::Terminal(c) => words.iter().filter_map(|word| keep(format!("{word}{c}"))).collect(),
        Sym::Rule(rule) => words.iter().flat_map(|a| sets[rule].iter().filter_map(|b| keep(a.clone() + b))).collect(),
    })
}

fn cut(symbols: &[Sym], first: &[Words], k: usize) -> Words {
    product(symbols, first, |word| Some(word.chars().take(k).collect()))
}

#[derive(Clone, Default, PartialEq)]
pub struct Sets {
    pub nullable: Vec<bool>,
    pub productive: Vec<bool>,
    pub reached: Vec<bool>,
    pub first: Vec<BTreeSet<char>>,
    pub follow: Vec<BTreeSet<char>>,
    /// The rules that each can begin with.
    leads_to: Vec<BTreeSet<usize>>,
}

impl Sets {
    /// FIRST of a sequence, and whether it is nullable.
    fn of(&self, symbols: &[Sym]) -> (BTreeSet<char>, bool) {
        let mut first = BTreeSet::new();
        let is_nullable = symbols.iter().all(|symbol| match *symbol {
            Sym::Terminal(c) => {
                first.insert(c);
                false
            }
            Sym::Rule(rule) => {
                first.extend(&self.first[rule]);
                self.nullable[rule]
            }
        });
        (first, is_nullable)
    }

    pub fn select(&self, rule: usize, symbols: &[Sym]) -> BTreeSet<char> {
        let (first, is_nullable) = self.of(symbols);
        if is_nullable { &first | &self.follow[rule] } else { first }
    }

    pub fn is_left_recursive(&self, rule: usize) -> bool {
        self.leads_to[rule].contains(&rule)
    }

    /// The tokens that select more than one alternative.
    pub fn open_tokens(&self, grammar: &Plain, rule: usize) -> BTreeSet<char> {
        let mut seen = BTreeSet::new();
        grammar.rules[rule]
            .iter()
            .flat_map(|symbols| self.select(rule, symbols))
            .filter(|&token| !seen.insert(token))
            .collect()
    }
}
