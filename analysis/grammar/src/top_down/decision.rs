//! Which alternative a decision takes on which tokens. Where a conflict is left open, the first alternative wins.

use std::collections::{BTreeMap, BTreeSet};

use super::{BUDGET_OF_ONE, TopDown};
use crate::{
    alphabet::Atom,
    analysis::Analysis,
    explain::{Future, Search},
    grammar::{AltId, RuleId, RuleKind},
};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    Take(AltId),
    /// It depends on the token after. Any that is not listed is an error.
    Peek(Vec<(Vec<Atom>, Choice)>),
}

impl Choice {
    /// The alternatives that it can end in.
    pub fn outcomes(&self) -> BTreeSet<AltId> {
        match self {
            Self::Take(alt) => BTreeSet::from([*alt]),
            Self::Peek(cases) => cases.iter().flat_map(|(_, choice)| choice.outcomes()).collect(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Decision {
    /// By the next token.
    pub choices: BTreeMap<Atom, Choice>,
    /// The alternative that can be empty, which a parser may take on any other token and so find the error later.
    pub otherwise: Option<AltId>,
}

impl TopDown {
    /// For a rule that loops, this chooses among the alternatives that are not rounds. `None` if working out the
    /// lookahead takes too long.
    pub fn decision(&self, analysis: &Analysis, rule: RuleId) -> Option<Decision> {
        let flat = self.flat(analysis);
        let (grammar, peeks) = (&flat.grammar, self.peeks.get(&rule));
        let alternatives = grammar.alternatives(rule);
        // A repetition is entered only on a token that can begin its body, even if that can be empty.
        let is_repetition = matches!(grammar.rule(rule).kind, RuleKind::Repeat { .. } | RuleKind::More { .. });
        let entry = (is_repetition && alternatives.len() == 2).then(|| alternatives[0]);
        let mut choices = BTreeMap::new();
        let mut rivals = BTreeSet::new();
        for &alt in alternatives {
            let terminals = if entry == Some(alt) { flat.first_of_alt(alt).collect() } else { flat.select(alt) };
            for atom in terminals.into_iter().flat_map(|terminal| flat.alphabet.atoms(terminal)) {
                choices.entry(atom).or_insert(Choice::Take(alt));
                if peeks.is_some_and(|atoms| atoms.contains(&atom)) {
                    rivals.insert(alt);
                }
            }
        }
        if let Some(atoms) = peeks {
            let mut search = Search { analysis: flat, budget: BUDGET_OF_ONE * 16 };
            let futures = rivals.into_iter().map(|alt| Future::of(grammar, alt)).collect();
            for (atom, futures) in search.advance(futures, self.k)? {
                if atoms.contains(&atom) {
                    choices.insert(atom, choose(&mut search, atom, futures, self.k - 1)?);
                }
            }
        }
        let is_empty = |&alt: &AltId| entry != Some(alt) && flat.are_nullable(grammar.symbols(alt));
        Some(Decision { choices, otherwise: alternatives.iter().copied().find(is_empty) })
    }

    /// The alternatives of a decision that lose on every token that could lead to them.
    pub fn dead_alternatives(&self, analysis: &Analysis, rule: RuleId) -> Vec<AltId> {
        let flat = self.flat(analysis);
        let Some(decision) = self.decision(analysis, rule) else { return Vec::new() };
        let alive: BTreeSet<AltId> = decision.choices.values().flat_map(Choice::outcomes).collect();
        let is_dead = |alt: &AltId| !alive.contains(alt) && !flat.select(*alt).is_empty();
        flat.grammar.alternatives(rule).iter().copied().filter(is_dead).collect()
    }
}

/// Chooses among the `futures` that remain after `atom`, by at most `allowed` more tokens.
fn choose(search: &mut Search<'_>, atom: Atom, futures: Vec<Future>, allowed: usize) -> Option<Choice> {
    let first = futures.iter().map(|future| future.alt).min()?;
    if allowed == 0 || atom == Atom::END || futures.iter().all(|future| future.alt == first) {
        return Some(Choice::Take(first));
    }
    let mut atoms_by_choice: BTreeMap<Choice, Vec<Atom>> = BTreeMap::new();
    for (atom, futures) in search.advance(futures, allowed)? {
        atoms_by_choice.entry(choose(search, atom, futures, allowed - 1)?).or_default().push(atom);
    }
    let cases: Vec<_> = atoms_by_choice.into_iter().map(|(choice, atoms)| (atoms, choice)).collect();
    Some(match cases[..] {
        [(_, Choice::Take(only))] => Choice::Take(only),
        _ => Choice::Peek(cases),
    })
}
