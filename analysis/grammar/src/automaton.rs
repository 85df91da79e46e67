//! Reads a right-linear grammar as a finite-state machine: each rule is a state.

use crate::{
    analysis::Analysis,
    grammar::{AltId, RuleId, Symbol, TerminalId},
};

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    /// State 0 is the start.
    pub states: Vec<State>,
    /// From, on what (`None` is ε), to.
    pub moves: Vec<(usize, Option<TerminalId>, usize)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    /// The named rule that it stands for. Other states lie inside alternatives, or after the last terminal.
    pub rule: Option<RuleId>,
    pub is_final: bool,
}

/// Fails with the first alternative that has a rule before its last symbol.
pub fn automaton(analysis: &Analysis, start: RuleId) -> Result<Automaton, AltId> {
    let grammar = &analysis.grammar;
    let mut machine = Automaton::default();
    let mut state_of = vec![usize::MAX; grammar.rules.len()];
    let others = grammar.all_rules().filter(|&rule| rule != start && analysis.is_reached(rule));
    let rules: Vec<RuleId> = std::iter::once(start).chain(others).collect();
    for &rule in &rules {
        state_of[rule.index()] = machine.add(State { rule: grammar.is_named(rule).then_some(rule), is_final: false });
    }
    let mut last_state = None;
    for &alt in rules.iter().flat_map(|&rule| grammar.alternatives(rule)) {
        let mut from = state_of[grammar.rule_of(alt).index()];
        let symbols = grammar.symbols(alt);
        let (terminals, target) = match symbols.split_last() {
            Some((Symbol::Rule(rule), before)) => (before, state_of[rule.index()]),
            Some(_) => (symbols, *last_state.get_or_insert_with(|| machine.add(State { rule: None, is_final: true }))),
            None => {
                machine.states[from].is_final = true;
                continue;
            }
        };
        if terminals.is_empty() {
            machine.moves.push((from, None, target));
        }
        for (at, symbol) in terminals.iter().enumerate() {
            let Symbol::Terminal(terminal) = *symbol else { return Err(alt) };
            let to = if at + 1 == terminals.len() { target } else { machine.add(State::default()) };
            machine.moves.push((from, Some(terminal), to));
            from = to;
        }
    }
    Ok(machine)
}

impl Automaton {
    fn add(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }
}
