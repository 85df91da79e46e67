//! The parser once more, as a table. Recovery tries edits of the input from a saved state, which a stack of calls
//! cannot give it.

use std::collections::BTreeMap;

use bnfls_grammar::{AltId, Atom, RuleId, RuleKind, Symbol, top_down::Binding};
use bnfls_model::{Model, wording::quoted};

use super::{
    Alternative,
    forks::{Forks, Path},
    kinds::{Kinds, Set},
};

/// As the statements of the same names. A decision is the index of its row.
#[derive(Clone)]
pub(crate) enum Step {
    Enter(Alternative),
    Extend(Alternative),
    Nest,
    Leave,
    Expect(Set),
    Call {
        decision: usize,
        floor: u32,
    },
    /// A call that keeps the floor.
    Loop(usize),
    Bind {
        power: u32,
        forbids_chains: bool,
    },
}

/// One decision.
pub(crate) struct Row {
    /// The rule that it is, or is written in.
    pub owner: RuleId,
    pub first: Set,
    /// The first whose path fits is taken. An empty path always fits.
    pub branches: Vec<(Path, Vec<Step>)>,
    /// The steps that finish it with the fewest tokens.
    pub shortest: Vec<Step>,
}

pub(super) fn rows(model: &Model, start: RuleId, forks: &Forks, kinds: &mut Kinds<'_>) -> Result<Vec<Row>, String> {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let loops: BTreeMap<RuleId, _> =
        grammar.named_rules().filter_map(|rule| model.top_down().loop_of(rule)).map(|of| (of.decision, of)).collect();
    let order: Vec<RuleId> = [start].into_iter().chain(forks.keys().copied().filter(|&rule| rule != start)).collect();
    let indices = order.iter().enumerate().map(|(index, &decision)| (decision, index)).collect();
    let mut writer = Writer { model, kinds, indices };
    let mut rows = Vec::new();
    for decision in order {
        writer.kinds.check_size()?;
        let fork = &forks[&decision];
        let mut branches = Vec::new();
        for way in &fork.ways {
            let steps = writer.steps(way.alt, way.binding, way.is_tail_round);
            branches.extend(way.paths.iter().map(|path| (path.clone(), steps.clone())));
        }
        if let Some(of) = loops.get(&decision) {
            branches.push((Path::new(), Vec::new()));
            let first = writer.kinds.of_terminals(of.rounds.iter().flat_map(|&alt| analysis.operators(alt)));
            rows.push(Row { owner: of.rule, first, branches, shortest: Vec::new() });
            continue;
        }
        let name = quoted(model.name(decision));
        if can_stall(model, decision) {
            return Err(format!("a parser cannot recover in {name}: a round of a repetition there can read nothing"));
        }
        let Some(shortest) = analysis.shortest_alternative(decision) else {
            return Err(format!("a parser cannot recover in {name}: its shortest sentence is too long to fill in"));
        };
        branches.extend(fork.otherwise.map(|alt| (Path::new(), writer.steps(alt, Binding::default(), false))));
        rows.push(Row {
            owner: grammar.rule(decision).owner,
            first: writer.kinds.of_terminals(analysis.first(decision)),
            branches,
            shortest: writer.steps(shortest, Binding::default(), false),
        });
    }
    Ok(rows)
}

fn can_stall(model: &Model, decision: RuleId) -> bool {
    let RuleKind::Repeat { body, max: None, .. } = model.grammar().rule(decision).kind else { return false };
    model.analysis().is_nullable(body) || model.analysis().can_begin(&[Symbol::Rule(body)], Atom::END)
}

struct Writer<'a, 'k> {
    model: &'a Model,
    kinds: &'a mut Kinds<'k>,
    indices: BTreeMap<RuleId, usize>,
}

impl Writer<'_, '_> {
    fn steps(&mut self, alt: AltId, binding: Binding, is_tail_round: bool) -> Vec<Step> {
        let (model, grammar) = (self.model, self.model.grammar());
        let symbols = grammar.symbols(alt);
        if grammar.number(alt).is_none() {
            return self.sequence(symbols, 0);
        }
        let alternative = Alternative::of(model, alt);
        let rounds = model.top_down().loop_of(alternative.rule).map(|of| Step::Loop(self.indices[&of.decision]));
        let mut steps = Vec::new();
        if model.analysis().is_left_recursive_alt(alt) {
            steps.extend(binding.power.map(|power| Step::Bind { power, forbids_chains: binding.forbids_chains }));
            steps.push(Step::Extend(alternative));
            steps.extend(self.sequence(&symbols[1..], binding.floor));
            steps.extend(rounds);
        } else {
            steps.push(Step::Enter(alternative));
            steps.extend(self.sequence(symbols, binding.floor));
            steps.extend(rounds);
            if is_tail_round {
                steps.insert(steps.len() - 1, Step::Nest);
            } else {
                steps.push(Step::Leave);
            }
        }
        steps
    }

    /// `floor` is for the last symbol.
    fn sequence(&mut self, symbols: &[Symbol], floor: u32) -> Vec<Step> {
        let step = |(at, symbol): (usize, &Symbol)| match *symbol {
            Symbol::Terminal(terminal) => Step::Expect(self.kinds.of_terminals([terminal])),
            Symbol::Rule(rule) => {
                Step::Call { decision: self.indices[&rule], floor: if at + 1 == symbols.len() { floor } else { 0 } }
            }
        };
        symbols.iter().enumerate().map(step).collect()
    }
}
