//! What a parser does, in no language: the lexer's tables, and a function of tests and loops for each rule.

use std::collections::{BTreeMap, BTreeSet};

use bnfls_grammar::{AltId, Atom, RuleId, RuleKind, Symbol, TerminalId, run::Lexer};
use bnfls_model::Model;

use crate::{
    kinds::{Kind, Kinds},
    names::{Identifiers, name_in_words},
};

/// Indices into [`Plan::kinds`].
pub(crate) type Set = Vec<usize>;

pub(crate) enum Statement {
    Expect(Set),
    Call(RuleId),
    /// The first branch whose set holds the next token; else `otherwise`, or an error if there is none.
    Choose {
        branches: Vec<(Set, Vec<Statement>)>,
        otherwise: Option<Vec<Statement>>,
    },
    /// Repeats while the next token is in `set`, at most `most` times. If it `may_stall`, a round can read
    /// nothing, and such a round is the last.
    While {
        set: Set,
        most: Option<u16>,
        may_stall: bool,
        body: Vec<Statement>,
    },
    Times(u16, Vec<Statement>),
}

pub(crate) struct Function {
    pub identifier: String,
    pub rule_name: String,
    /// The rule as the file has it.
    pub comment: Vec<String>,
    pub body: Vec<Statement>,
}

/// A state of the lexer's automaton: the kind that it accepts, and its moves as first and last code point and target.
pub(crate) type State<'a> = (Option<usize>, &'a [(u32, u32, usize)]);

pub(crate) struct Plan<'a> {
    pub kinds: Vec<Kind>,
    /// By first byte, and then longest first.
    pub literals: Vec<(&'a str, usize)>,
    pub states: Vec<State<'a>>,
    pub skips_spaces: bool,
    pub start: RuleId,
    pub functions: BTreeMap<RuleId, Function>,
}

impl<'a> Plan<'a> {
    pub fn new(model: &'a Model, start: RuleId, lexer: &'a Lexer) -> Self {
        let mut planner = Planner { model, kinds: Kinds::new(model.analysis(), &lexer.terminals), called: vec![start] };
        let literals = lexer.literals.iter().map(|(text, atom)| (text.as_str(), planner.kinds.number(*atom))).collect();
        let states =
            lexer.patterns.0.iter().map(|state| (state.accepts.map(|atom| planner.kinds.number(atom)), &*state.moves));
        let states = states.collect();
        // An allowed conflict can cut an alternative off, so only what is called gets a function.
        let mut bodies = BTreeMap::new();
        while let Some(rule) = planner.called.pop() {
            bodies.entry(rule).or_insert_with(|| planner.rule(rule));
        }
        let mut identifiers = Identifiers::default();
        let function = |(rule, body): (RuleId, Vec<Statement>)| {
            let texts =
                model.definitions(rule).filter_map(|placed| Some(placed.block.slice(placed.block.head()?.whole)));
            let lines = texts.flat_map(|text| text.split(['\n', '\r'])).filter(|line| !line.trim().is_empty());
            let identifier = format!("parse_{}", identifiers.fresh(&name_in_words(model.name(rule))));
            let comment = lines.map(|line| line.trim_end().replace('\t', "    ")).collect();
            (rule, Function { identifier, rule_name: model.name(rule).to_owned(), comment, body })
        };
        let functions = bodies.into_iter().map(function).collect();
        Self { kinds: planner.kinds.all, literals, states, skips_spaces: lexer.skips_spaces, start, functions }
    }
}

type Atoms = BTreeSet<Atom>;

/// The alternatives of a decision, with the tokens on which each is taken. Where they clash, the first wins.
struct Decision<'a> {
    branches: Vec<(Atoms, &'a [Symbol])>,
    /// The first that can be empty: it is taken on any other token.
    otherwise: Option<&'a [Symbol]>,
}

struct Planner<'a> {
    model: &'a Model,
    kinds: Kinds<'a>,
    called: Vec<RuleId>,
}

impl<'a> Planner<'a> {
    fn atoms(&self, terminals: impl IntoIterator<Item = TerminalId>) -> Atoms {
        terminals.into_iter().flat_map(|terminal| self.model.analysis().alphabet().atoms(terminal)).collect()
    }

    fn set(&mut self, atoms: &Atoms) -> Set {
        atoms.iter().map(|&atom| self.kinds.number(atom)).collect()
    }

    fn decision(&self, alternatives: &[AltId]) -> Decision<'a> {
        let analysis = self.model.analysis();
        let mut decision = Decision { branches: Vec::new(), otherwise: None };
        let mut claimed = Atoms::new();
        for &alt in alternatives {
            let symbols = self.model.grammar().symbols(alt);
            let own: Atoms =
                self.atoms(analysis.select(alt)).into_iter().filter(|&atom| claimed.insert(atom)).collect();
            if decision.otherwise.is_none() && analysis.are_nullable(symbols) {
                decision.otherwise = Some(symbols);
            } else if !own.is_empty() {
                decision.branches.push((own, symbols));
            }
        }
        decision
    }

    /// Alternatives that end in the rule itself become a loop, so that a long list is not deep.
    fn rule(&mut self, rule: RuleId) -> Vec<Statement> {
        let mut decision = self.decision(self.model.grammar().alternatives(rule));
        let is_round = |(atoms, symbols): &mut (Atoms, &[Symbol])| {
            symbols.last() == Some(&Symbol::Rule(rule)) && !atoms.contains(&Atom::END)
        };
        let rounds: Vec<_> = decision
            .branches
            .extract_if(.., is_round)
            .map(|(atoms, symbols)| (atoms, &symbols[..symbols.len() - 1]))
            .collect();
        let mut statements = Vec::new();
        if !rounds.is_empty() {
            let set = self.set(&rounds.iter().flat_map(|(atoms, _)| atoms).copied().collect());
            let body = self.choose(Decision { branches: rounds, otherwise: None });
            statements.push(Statement::While { set, most: None, may_stall: false, body });
        }
        statements.extend(self.choose(decision));
        statements
    }

    fn choose(&mut self, decision: Decision<'a>) -> Vec<Statement> {
        match (decision.branches.as_slice(), decision.otherwise) {
            (&[(_, only)], None) | ([], Some(only)) => self.sequence(only),
            ([_, ..], None)
                if decision.branches.iter().all(|(_, symbols)| matches!(symbols, [Symbol::Terminal(_)])) =>
            {
                vec![Statement::Expect(self.set(&decision.branches.into_iter().flat_map(|(atoms, _)| atoms).collect()))]
            }
            (branches, otherwise) => {
                let branches =
                    branches.iter().map(|(atoms, symbols)| (self.set(atoms), self.sequence(symbols))).collect();
                vec![choice(branches, otherwise.map(|symbols| self.sequence(symbols)))]
            }
        }
    }

    fn sequence(&mut self, symbols: &[Symbol]) -> Vec<Statement> {
        let grammar = self.model.grammar();
        let mut statements = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => statements.push(Statement::Expect(self.set(&self.atoms([terminal])))),
                Symbol::Rule(rule) => match grammar.rule(rule).kind {
                    RuleKind::Named | RuleKind::Token => {
                        self.called.push(rule);
                        statements.push(Statement::Call(rule));
                    }
                    RuleKind::Group => statements.extend(self.group(rule)),
                    RuleKind::Repeat { body, min, max } => statements.extend(self.repeat(body, min, max)),
                    RuleKind::More { body } => statements.extend(self.repeat(body, 0, None)),
                },
            }
        }
        statements
    }

    fn group(&mut self, group: RuleId) -> Vec<Statement> {
        self.choose(self.decision(self.model.grammar().alternatives(group)))
    }

    fn repeat(&mut self, group: RuleId, min: u16, max: Option<u16>) -> Vec<Statement> {
        let analysis = self.model.analysis();
        let mut statements = match min {
            0 => Vec::new(),
            1 => self.group(group),
            _ => vec![Statement::Times(min, self.group(group))],
        };
        let (atoms, most) = (self.atoms(analysis.first(group)), max.map(|max| max - min));
        if most == Some(0) || atoms.is_empty() {
            return statements;
        }
        let (set, body) = (self.set(&atoms), self.group(group));
        let may_stall = most.is_none() && (analysis.is_nullable(group) || atoms.contains(&Atom::END));
        statements.push(match most {
            Some(1) => choice(vec![(set, body)], Some(Vec::new())),
            _ => Statement::While { set, most, may_stall, body },
        });
        statements
    }
}

/// A choice, with a test that is the whole of a last branch drawn into it, as linters ask.
fn choice(mut branches: Vec<(Set, Vec<Statement>)>, mut otherwise: Option<Vec<Statement>>) -> Statement {
    if let Some([Statement::Choose { branches: inner, otherwise: last }]) = otherwise.as_deref_mut() {
        branches.append(inner);
        otherwise = last.take();
    }
    if let (Some((set, body)), Some([])) = (branches.last_mut(), otherwise.as_deref())
        && let [Statement::Choose { branches: inner, otherwise: last }] = body.as_mut_slice()
    {
        let outer: BTreeSet<&usize> = set.iter().collect();
        let tested: BTreeSet<&usize> = inner.iter().flat_map(|(kinds, _)| kinds).collect();
        if tested == outer || tested.is_subset(&outer) && matches!(last.as_deref(), Some([])) {
            let inner = std::mem::take(inner);
            branches.pop();
            branches.extend(inner);
        }
    }
    Statement::Choose { branches, otherwise }
}
