//! Turns the tokens into one deterministic automaton, which is what a generated parser carries.

use super::{
    Scanner,
    program::{Matcher, Place, Ways},
};
use crate::{
    alphabet::Atom,
    run::{Dfa, dfa::Subsets},
};

/// Fails with what no table can do.
pub(super) fn build(scanner: &Scanner) -> Result<Dfa, String> {
    let refusal =
        |token: usize, why: &str| format!("a generated lexer cannot read `{}`, as {why}", scanner.tokens[token].name);
    if let Some(token) = scanner.tokens.iter().position(|token| !token.switches.is_empty() || token.atom.is_none()) {
        return Err(refusal(token, "it changes the lexer's mode, or begins another token"));
    }
    let mut builder = Builder { scanner, matcher: Matcher::new(&scanner.program), stopped_at: None };
    let mut start = Vec::new();
    for (number, token) in scanner.tokens.iter().enumerate().filter(|(_, token)| token.mode == 0) {
        let mut ways = builder.matcher.begin(token.entry, Place::Unknown);
        builder.check(number);
        // No token is empty.
        ways.has_matched = false;
        start.push(Candidate { token: number, ways });
    }
    let dfa = Dfa::from_subsets(&mut builder, start);
    match builder.stopped_at {
        Some(token) if builder.matcher.has_nested => Err(refusal(token, "it can hold itself")),
        Some(token) => Err(refusal(token, "it asks what stands around it")),
        None => dfa.ok_or_else(|| "the token rules need an automaton that is past the size limit".to_owned()),
    }
}

/// A token that the text so far can be, or be the beginning of.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Candidate {
    token: usize,
    ways: Ways,
}

struct Builder<'a> {
    scanner: &'a Scanner,
    matcher: Matcher<'a>,
    /// The first token that was found to be no regular pattern.
    stopped_at: Option<usize>,
}

impl Builder<'_> {
    fn check(&mut self, token: usize) {
        if self.matcher.is_lost || self.matcher.has_nested {
            self.stopped_at.get_or_insert(token);
        }
    }
}

impl Subsets for Builder<'_> {
    type Member = Candidate;

    fn accepts(&self, subset: &[Candidate]) -> Option<Atom> {
        let matched = subset.iter().filter(|candidate| candidate.ways.has_matched);
        matched.map(|candidate| &self.scanner.tokens[candidate.token]).rev().max_by_key(|token| token.priority)?.atom
    }

    fn ranges(&self, subset: &[Candidate]) -> Vec<(u32, u32)> {
        subset.iter().flat_map(|candidate| self.scanner.program.ranges(&candidate.ways)).collect()
    }

    fn after(&mut self, subset: &[Candidate], code: u32, budget: &mut usize) -> Option<Vec<Candidate>> {
        *budget = budget.checked_sub(subset.len()).filter(|_| self.stopped_at.is_none())?;
        let mut next = Vec::new();
        for &Candidate { token, ref ways } in subset {
            let ways = self.matcher.advance(ways, code, Place::Unknown);
            self.check(token);
            if !ways.is_dead() {
                next.push(Candidate { token, ways });
            }
        }
        Some(next)
    }
}
