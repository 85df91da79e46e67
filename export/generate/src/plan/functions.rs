//! The body of each rule's function, as tests and loops.

use std::collections::{BTreeMap, BTreeSet};

use bnfls_grammar::{AltId, Atom, RuleId, RuleKind, Symbol, top_down::Binding};
use bnfls_model::Model;

use super::{
    Alternative,
    forks::{Forks, Path, Way},
    kinds::{Kinds, Set},
};

pub(crate) struct Branch {
    /// It is taken if one of these fits.
    pub test: Vec<Path>,
    pub body: Vec<Statement>,
}

pub(crate) enum Statement {
    /// Opens a node. It is closed when the function ends.
    Enter(Alternative),
    /// Makes the open node the first child of a new one.
    Extend(Alternative),
    /// Makes the next node the last child of the open one.
    Nest,
    Expect(Set),
    /// With the floor of an operand.
    Call(RuleId, u32),
    /// Leaves the loop if an operator of this power binds too loosely for the function's floor.
    Bind {
        power: u32,
        forbids_chains: bool,
    },
    /// The first branch that fits; else `otherwise`, or an error if there is none.
    Choose {
        branches: Vec<Branch>,
        otherwise: Option<Vec<Statement>>,
    },
    /// Takes the first branch that fits, again and again, until none does.
    Loop(Vec<Branch>),
    /// Repeats at most `most` times. If it `may_stall`, a round can read nothing, and such a round is the last.
    While {
        round: Branch,
        most: Option<u16>,
        may_stall: bool,
    },
    /// Runs the body, and again for as long as the test holds after it.
    DoWhile(Branch),
    Times(u16, Vec<Statement>),
}

impl Statement {
    /// The lists of statements right inside this one, in order.
    pub fn blocks(&self) -> Vec<&[Statement]> {
        match self {
            Self::Choose { branches, otherwise } => {
                branches.iter().map(|branch| branch.body.as_slice()).chain(otherwise.as_deref()).collect()
            }
            Self::Loop(branches) => branches.iter().map(|branch| branch.body.as_slice()).collect(),
            Self::While { round: Branch { body, .. }, .. }
            | Self::DoWhile(Branch { body, .. })
            | Self::Times(_, body) => vec![body],
            _ => Vec::new(),
        }
    }
}

pub(crate) struct Function {
    /// The rule as the file has it.
    pub comment: Vec<String>,
    /// Whether it climbs precedence, and so is told how tightly an operator must bind.
    pub has_floor: bool,
    pub body: Vec<Statement>,
}

pub(super) fn all(model: &Model, start: RuleId, forks: &Forks, kinds: &mut Kinds<'_>) -> BTreeMap<RuleId, Function> {
    let mut planner = Planner { model, forks, kinds, called: vec![start] };
    let mut functions = BTreeMap::new();
    while let Some(rule) = planner.called.pop() {
        functions.entry(rule).or_insert_with(|| planner.function(rule));
    }
    functions
}

struct Planner<'a, 'k> {
    model: &'a Model,
    forks: &'a Forks,
    kinds: &'a mut Kinds<'k>,
    called: Vec<RuleId>,
}

impl<'a> Planner<'a, '_> {
    fn function(&mut self, rule: RuleId) -> Function {
        let (model, fork) = (self.model, &self.forks[&rule]);
        let (tail_rounds, ways) = fork.ways.split_at(fork.ways.partition_point(|way| way.is_tail_round));
        let rounds = model.top_down().loop_of(rule).map_or(&[][..], |of| &self.forks[&of.decision].ways);
        let mut body = self.repeatedly(tail_rounds);
        body.extend(self.choose(ways, fork.otherwise));
        body.extend(self.repeatedly(rounds));
        let texts = model.definitions(rule).filter_map(|placed| Some(placed.block.slice(placed.block.head()?.whole)));
        let lines = texts.flat_map(|text| text.split(['\n', '\r'])).filter(|line| !line.trim().is_empty());
        Function {
            comment: lines.map(|line| line.trim_end().replace('\t', "    ")).collect(),
            has_floor: rounds.iter().any(|way| way.binding.power.is_some()),
            body,
        }
    }

    fn repeatedly(&mut self, ways: &[Way]) -> Vec<Statement> {
        match ways {
            [] => Vec::new(),
            [only] => vec![Statement::While { round: self.branch(only), most: None, may_stall: false }],
            _ => vec![Statement::Loop(ways.iter().map(|way| self.branch(way)).collect())],
        }
    }

    fn choose(&mut self, ways: &[Way], otherwise: Option<AltId>) -> Vec<Statement> {
        let grammar = self.model.grammar();
        let is_one_token = |way: &Way| {
            let is_in_part = grammar.number(way.alt).is_none();
            is_in_part && matches!(grammar.symbols(way.alt), [Symbol::Terminal(_)]) && plain_set(&way.paths).is_some()
        };
        match (ways, otherwise) {
            ([only], None) => self.branch(only).body,
            ([], Some(only)) => self.alternative(only, Binding::default(), false),
            ([_, ..], None) if ways.iter().all(is_one_token) => {
                vec![Statement::Expect(ways.iter().flat_map(|way| way.paths[0][0].clone()).collect())]
            }
            _ => {
                let branches = ways.iter().map(|way| self.branch(way)).collect();
                vec![choice(branches, otherwise.map(|alt| self.alternative(alt, Binding::default(), false)))]
            }
        }
    }

    fn branch(&mut self, way: &Way) -> Branch {
        Branch { test: way.paths.clone(), body: self.alternative(way.alt, way.binding, way.is_tail_round) }
    }

    fn alternative(&mut self, alt: AltId, binding: Binding, is_tail_round: bool) -> Vec<Statement> {
        let model = self.model;
        let mut symbols = model.grammar().symbols(alt);
        let mut statements = Vec::new();
        if model.analysis().is_left_recursive_alt(alt) && model.grammar().number(alt).is_some() {
            if let Some(power) = binding.power {
                statements.push(Statement::Bind { power, forbids_chains: binding.forbids_chains });
            }
            statements.push(Statement::Extend(Alternative::of(model, alt)));
            symbols = &symbols[1..];
        } else if model.grammar().number(alt).is_some() {
            statements.push(Statement::Enter(Alternative::of(model, alt)));
        }
        for &symbol in symbols {
            statements.extend(self.symbol(symbol));
        }
        match statements.last_mut() {
            Some(last) if is_tail_round => *last = Statement::Nest,
            Some(Statement::Call(_, floor)) => *floor = binding.floor,
            _ => {}
        }
        statements
    }

    fn symbol(&mut self, symbol: Symbol) -> Vec<Statement> {
        let rule = match symbol {
            Symbol::Terminal(terminal) => return vec![Statement::Expect(self.kinds.of_terminals([terminal]))],
            Symbol::Rule(rule) => rule,
        };
        match self.model.grammar().rule(rule).kind {
            RuleKind::Named | RuleKind::Token => {
                self.called.push(rule);
                vec![Statement::Call(rule, 0)]
            }
            RuleKind::Group => self.part(rule),
            RuleKind::Repeat { body, min, max } => self.repeat(rule, body, min, max),
            // Only a count that looks ahead comes here, one round after the other.
            RuleKind::More { .. } => self.part(rule),
        }
    }

    fn part(&mut self, part: RuleId) -> Vec<Statement> {
        // Counts within counts double at each level. The caller refuses what is cut short here.
        if self.kinds.check_size().is_err() {
            return Vec::new();
        }
        let fork: &'a _ = &self.forks[&part];
        self.choose(&fork.ways, fork.otherwise)
    }

    fn repeat(&mut self, head: RuleId, body: RuleId, min: u16, max: Option<u16>) -> Vec<Statement> {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        let most = max.map(|max| max - min);
        let decision = match grammar.symbols(grammar.alternatives(head)[0]).last() {
            _ if most == Some(0) => None,
            Some(&Symbol::Rule(more)) if min > 0 => Some(more),
            _ => Some(head),
        };
        let test = decision.and_then(|decision| self.forks[&decision].ways.first()).map(|way| way.paths.clone());
        let may_stall =
            most.is_none() && (analysis.is_nullable(body) || analysis.can_begin(&[Symbol::Rule(body)], Atom::END));
        let mut statements = match (min, &test) {
            (0, _) => Vec::new(),
            (1, Some(test)) if most.is_none() && !may_stall => {
                return vec![Statement::DoWhile(Branch { test: test.clone(), body: self.part(body) })];
            }
            (1, _) => self.part(body),
            _ => vec![Statement::Times(min, self.part(body))],
        };
        let (Some(decision), Some(test)) = (decision, test) else { return statements };
        if most.is_some_and(|most| most > 1) && self.model.top_down().peeks_in(decision) {
            statements.extend(self.part(decision));
            return statements;
        }
        let round = Branch { test, body: self.part(body) };
        statements.push(match most {
            Some(1) => choice(vec![round], Some(Vec::new())),
            _ => Statement::While { round, most, may_stall },
        });
        statements
    }
}

/// The set, if the test looks at the next token alone.
fn plain_set(test: &[Path]) -> Option<&Set> {
    match test {
        [path] if path.len() == 1 => Some(&path[0]),
        _ => None,
    }
}

/// A choice, with a test that is the whole of a last branch drawn into it, as linters ask.
fn choice(mut branches: Vec<Branch>, mut otherwise: Option<Vec<Statement>>) -> Statement {
    if let Some([Statement::Choose { branches: inner, otherwise: last }]) = otherwise.as_deref_mut() {
        branches.append(inner);
        otherwise = last.take();
    }
    if let (Some(outer), Some([])) = (branches.last_mut(), otherwise.as_deref())
        && let [Statement::Choose { branches: inner, otherwise: last }] = outer.body.as_mut_slice()
        && let Some(outer_set) = plain_set(&outer.test)
        && let Some(inner_sets) = inner.iter().map(|branch| plain_set(&branch.test)).collect::<Option<Vec<_>>>()
    {
        let admitted: BTreeSet<&usize> = outer_set.iter().collect();
        let tested: BTreeSet<&usize> = inner_sets.into_iter().flatten().collect();
        if tested == admitted || tested.is_subset(&admitted) && matches!(last.as_deref(), Some([])) {
            let inner = std::mem::take(inner);
            branches.pop();
            branches.extend(inner);
        }
    }
    Statement::Choose { branches, otherwise }
}
