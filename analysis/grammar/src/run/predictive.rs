//! The table-driven predictive parser.

use super::{Derivation, Outcome, Rejection};
use crate::{
    alphabet::Atom,
    analysis::Analysis,
    grammar::{AltId, RuleId, Symbol, TerminalId},
};

/// Parses `input` from a start rule of an LL(1) grammar. `None` if it takes more than `budget` expansions.
pub fn predictive(analysis: &Analysis, start: RuleId, input: &[Atom], budget: usize) -> Option<Outcome> {
    let grammar = &analysis.grammar;
    // A row of the table is built when it is first needed.
    let mut table: Vec<Option<Vec<(Atom, AltId)>>> = vec![None; grammar.rules.len()];
    let row = |rule: RuleId| {
        let cells = |&alt: &AltId| {
            analysis
                .select(alt)
                .into_iter()
                .flat_map(|terminal| analysis.alphabet.atoms(terminal))
                .map(move |atom| (atom, alt))
        };
        let mut row: Vec<(Atom, AltId)> = grammar.alternatives(rule).iter().flat_map(cells).collect();
        row.sort_unstable();
        row
    };
    let mut stack = vec![Symbol::Terminal(TerminalId::END), Symbol::Rule(start)];
    let mut derivation = Derivation { start, steps: Vec::new(), tokens: 0 };
    let mut steps_at_last_match = 0;
    while let Some(&top) = stack.last() {
        let next = input.get(derivation.tokens).copied().unwrap_or(Atom::END);
        match top {
            Symbol::Terminal(terminal) if analysis.alphabet.matches(terminal, next) => {
                stack.pop();
                derivation.tokens += usize::from(next != Atom::END);
                steps_at_last_match = derivation.steps.len();
            }
            Symbol::Terminal(_) => break,
            Symbol::Rule(rule) => {
                let row = table[rule.index()].get_or_insert_with(|| row(rule));
                let Ok(cell) = row.binary_search_by_key(&next, |&(atom, _)| atom) else { break };
                if derivation.steps.len() == budget {
                    return None;
                }
                stack.pop();
                stack.extend(grammar.symbols(row[cell].1).iter().rev());
                derivation.steps.push(row[cell].1);
            }
        }
    }
    // The rules that were passed over as empty since the last token could have gone on as well.
    let rejection = (!stack.is_empty()).then(|| {
        stack.reverse();
        let passed = derivation.steps[steps_at_last_match..].iter().map(|&alt| Symbol::Rule(grammar.rule_of(alt)));
        let symbols = passed.chain(analysis.leading(&stack).iter().copied());
        Rejection::new(
            derivation.tokens,
            symbols.flat_map(|symbol| analysis.sets.members(analysis.first_set(symbol))).collect(),
        )
    });
    Some(Outcome { derivation, second: None, rejection })
}
