//! The tables of a generated lexer.

use bnfls_grammar::{Atom, run::Lexer};
use bnfls_model::Model;

use super::kinds::Kinds;

/// A state of the automaton that reads token rules and classes.
pub(crate) struct State<'a> {
    pub accepts: Option<usize>,
    /// First and last code point, and the next state.
    pub moves: &'a [(u32, u32, usize)],
}

pub(crate) struct Lexicon<'a> {
    /// With their kinds. By first byte, and then longest first.
    pub literals: Vec<(&'a str, usize)>,
    pub states: Vec<State<'a>>,
    /// The states inside a string or a comment, each with the kind of token that it is inside.
    pub insides: Vec<(usize, usize)>,
    /// The kind of the tokens that the parser passes over, if there are any.
    pub skipped: Option<usize>,
    pub skips_spaces: bool,
    /// Whether a final `$` is the end of input, as it is where the grammar writes one.
    pub ends_with_dollar: bool,
}

impl<'a> Lexicon<'a> {
    pub(super) fn new(model: &Model, lexer: &'a Lexer, kinds: &mut Kinds<'_>) -> Self {
        let literals = lexer.literals.iter().map(|(text, atom)| (text.as_str(), kinds.number(*atom))).collect();
        let mut states = Vec::new();
        for state in &lexer.patterns.0 {
            states.push(State { accepts: state.accepts.map(|atom| kinds.number(atom)), moves: &state.moves });
        }
        let accepted = lexer.patterns.0.iter().filter_map(|state| state.accepts);
        let has_skipped =
            accepted.chain(lexer.literals.iter().map(|&(_, atom)| atom)).any(|atom| atom == Atom::SKIPPED);
        Self {
            literals,
            insides: insides(&states),
            states,
            skipped: has_skipped.then(|| kinds.number(Atom::SKIPPED)),
            skips_spaces: lexer.skips_spaces,
            ends_with_dollar: lexer.skips_spaces && model.end.as_deref() == Some("$"),
        }
    }
}

/// After `"ab` the automaton has accepted nothing, and can go on for ever, over spaces too. That sets it apart from
/// the states after `-` or `1e`, which are just as unfinished.
fn insides(states: &[State<'_>]) -> Vec<(usize, usize)> {
    let mut sources: Vec<Vec<usize>> = vec![Vec::new(); states.len()];
    for (source, state) in states.iter().enumerate().filter(|(_, state)| state.accepts.is_none()) {
        for &(_, _, next) in state.moves {
            sources[next].push(source);
        }
    }
    // Peeling off the states that nothing leads to leaves those on a cycle, or after one.
    let mut ways_in: Vec<usize> = sources.iter().map(Vec::len).collect();
    let mut peeled: Vec<usize> = (0..states.len()).filter(|&state| ways_in[state] == 0).collect();
    while let Some(state) = peeled.pop() {
        for &(_, _, next) in states[state].moves.iter().filter(|_| states[state].accepts.is_none()) {
            ways_in[next] -= 1;
            if ways_in[next] == 0 {
                peeled.push(next);
            }
        }
    }
    let mut leads_to: Vec<Option<usize>> = states.iter().map(|state| state.accepts).collect();
    let mut known: Vec<usize> = (0..states.len()).filter(|&state| leads_to[state].is_some()).collect();
    while let Some(state) = known.pop() {
        for &source in &sources[state] {
            if leads_to[source].is_none() {
                leads_to[source] = leads_to[state];
                known.push(source);
            }
        }
    }
    let reads_a_space = |state: &State<'_>| state.moves.iter().any(|&(low, high, _)| (low..=high).contains(&0x20));
    let is_inside =
        |&state: &usize| ways_in[state] > 0 && states[state].accepts.is_none() && reads_a_space(&states[state]);
    (0..states.len()).filter(is_inside).filter_map(|state| Some((state, leads_to[state]?))).collect()
}
