//! The table-driven predictive parser, with the lookahead, loops and precedence of a [`TopDown`].

use std::cmp::Reverse;

use super::{Derivation, Outcome, Rejection};
use crate::{
    alphabet::Atom,
    analysis::Analysis,
    grammar::{AltId, RuleId, Symbol, TerminalId},
    top_down::{Choice, Decision, Loop, TopDown},
};

pub struct Prediction {
    pub outcome: Outcome,
    /// False for a rejection that the general parser may place later, or not make at all.
    pub is_certain: bool,
}

/// What the parser has yet to read. A `floor` is the least power of an operator that the rule may take in.
#[derive(Clone, Copy)]
enum Pending<'a> {
    Terminal(TerminalId),
    Rule {
        rule: RuleId,
        floor: u32,
    },
    /// More rounds of a loop, whose first operand began at `step`.
    Rounds {
        of: &'a Loop,
        floor: u32,
        step: u32,
    },
}

enum Halt {
    Mismatch,
    /// At the second `<` of `a < b < c`.
    ForbiddenChain,
    Limit,
}

struct Parser<'a> {
    analysis: &'a Analysis,
    top_down: &'a TopDown,
    input: &'a [Atom],
    at: usize,
    budget: usize,
    /// A row is built when it is first needed.
    table: Vec<Option<Decision>>,
    stack: Vec<Pending<'a>>,
    steps: Vec<AltId>,
    /// The rounds taken, each with the step that it goes before: a round is the parent of what was read earlier.
    rounds: Vec<(u32, AltId)>,
    /// The decisions since the last token, which could have gone on as well.
    passed: Vec<RuleId>,
}

/// Parses `input` from a start rule. `None` if it takes more than `budget` expansions.
pub fn predictive(
    analysis: &Analysis,
    top_down: &TopDown,
    start: RuleId,
    input: &[Atom],
    budget: usize,
) -> Option<Prediction> {
    let mut parser = Parser {
        analysis,
        top_down,
        input,
        at: 0,
        budget,
        table: vec![None; top_down.flat(analysis).grammar.rules.len()],
        stack: vec![Pending::Terminal(TerminalId::END), Pending::Rule { rule: start, floor: 0 }],
        steps: Vec::new(),
        rounds: Vec::new(),
        passed: Vec::new(),
    };
    let (rejection, is_certain) = match parser.run() {
        Ok(()) => (None, true),
        Err(Halt::Mismatch) => (Some(parser.rejection()), top_down.is_exact(analysis)),
        Err(Halt::ForbiddenChain) => (Some(parser.rejection()), true),
        Err(Halt::Limit) => return None,
    };
    let derivation = Derivation { start, tokens: parser.at, steps: leftmost(parser.steps, parser.rounds) };
    Some(Prediction { outcome: Outcome { derivation, second: None, rejection }, is_certain })
}

impl Parser<'_> {
    fn run(&mut self) -> Result<(), Halt> {
        while let Some(&top) = self.stack.last() {
            let next = self.token(0);
            match top {
                Pending::Terminal(terminal) if self.analysis.alphabet.matches(terminal, next) => {
                    self.stack.pop();
                    self.at += usize::from(next != Atom::END);
                    self.passed.clear();
                }
                Pending::Terminal(_) => return Err(Halt::Mismatch),
                Pending::Rule { rule, floor } => {
                    let alt = self.decide(rule)?;
                    self.stack.pop();
                    let mut operand_floor = 0;
                    if let Some(of) = self.top_down.loop_of(rule) {
                        self.stack.push(Pending::Rounds { of, floor, step: self.steps.len() as u32 });
                        operand_floor = self.analysis.binding(alt, next).floor;
                    }
                    self.steps.push(alt);
                    self.push(self.analysis.grammar.symbols(alt), operand_floor);
                }
                Pending::Rounds { of, floor, step } => {
                    let alt = self.decide(of.decision)?;
                    let binding = (alt != of.exit).then(|| self.analysis.binding(alt, next));
                    match binding {
                        Some(binding) if binding.power.is_none_or(|power| power >= floor) => {
                            self.rounds.push((step, alt));
                            self.push(&self.analysis.grammar.symbols(alt)[1..], binding.floor);
                        }
                        Some(binding) if binding.forbids_chains && binding.power == Some(floor - 1) => {
                            return Err(Halt::ForbiddenChain);
                        }
                        _ => self.stack.truncate(self.stack.len() - 1),
                    }
                }
            }
        }
        Ok(())
    }

    fn token(&self, ahead: usize) -> Atom {
        self.input.get(self.at + ahead).copied().unwrap_or(Atom::END)
    }

    fn decide(&mut self, rule: RuleId) -> Result<AltId, Halt> {
        if self.table[rule.index()].is_none() {
            self.table[rule.index()] = self.top_down.decision(self.analysis, rule);
        }
        let decision = self.table[rule.index()].as_ref().ok_or(Halt::Limit)?;
        let mut choice = decision.choices.get(&self.token(0));
        let mut ahead = 0;
        let alt = loop {
            match choice.ok_or(Halt::Mismatch)? {
                Choice::Take(alt) => break *alt,
                Choice::Peek(cases) => {
                    ahead += 1;
                    let case = cases.iter().find(|(atoms, _)| atoms.binary_search(&self.token(ahead)).is_ok());
                    choice = case.map(|(_, choice)| choice);
                }
            }
        };
        self.budget = self.budget.checked_sub(1).ok_or(Halt::Limit)?;
        self.passed.push(rule);
        Ok(alt)
    }

    /// `floor` is for the last symbol.
    fn push(&mut self, symbols: &[Symbol], mut floor: u32) {
        for &symbol in symbols.iter().rev() {
            self.stack.push(match symbol {
                Symbol::Terminal(terminal) => Pending::Terminal(terminal),
                Symbol::Rule(rule) => Pending::Rule { rule, floor },
            });
            floor = 0;
        }
    }

    fn rejection(&self) -> Rejection {
        let flat = self.top_down.flat(self.analysis);
        let mut expected: Vec<TerminalId> = self.passed.iter().flat_map(|&rule| flat.first(rule)).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        for pending in self.stack.iter().rev() {
            let (analysis, symbol) = match *pending {
                Pending::Terminal(terminal) => (self.analysis, Symbol::Terminal(terminal)),
                Pending::Rule { rule, .. } => (self.analysis, Symbol::Rule(rule)),
                Pending::Rounds { of, .. } => (flat, Symbol::Rule(of.decision)),
            };
            if seen.insert(symbol) {
                expected.extend(analysis.sets.members(analysis.first_set(symbol)));
            }
            if !analysis.is_symbol_nullable(symbol) {
                break;
            }
        }
        // The token that was found is among them if it is an operator that may not be chained.
        expected.retain(|&terminal| !self.analysis.alphabet.matches(terminal, self.token(0)));
        Rejection::new(self.at, expected)
    }
}

/// Puts each round before the steps of its left operand, the last round first.
fn leftmost(steps: Vec<AltId>, mut rounds: Vec<(u32, AltId)>) -> Vec<AltId> {
    if rounds.is_empty() {
        return steps;
    }
    rounds.sort_by_key(|&(step, _)| Reverse(step));
    let mut all = Vec::with_capacity(steps.len() + rounds.len());
    for (at, alt) in steps.into_iter().enumerate() {
        while let Some((_, round)) = rounds.pop_if(|(step, _)| *step as usize == at) {
            all.push(round);
        }
        all.push(alt);
    }
    all
}
