//! Parses random sentences, for the ambiguities that are too long for a search to reach.

use bnfls_grammar::{Analysis, Atom, RuleId, language::Sampler, run::earley};

use super::blame::{Found, words_of};
use crate::{Budget, Plain};

/// How much longer than the shortest a sentence may be. The limit grows by one with each round.
const MOST_SLACK: u32 = 40;
/// The general parser's steps on one sentence.
const PARSING_STEPS: usize = 100_000;

/// Tries sentences of the plain grammar's `rules`, and of the first ones most often.
pub(super) fn find(written: &Analysis, plain: &Plain, rules: &[RuleId], steps: usize) -> Option<Found> {
    let mut budget = Budget::new(steps);
    let mut sampler = Sampler::new(plain.analysis(), 0);
    let mut seen = rustc_hash::FxHashSet::default();
    // About what the general parser takes for each token.
    let token_cost = (plain.grammar().size() / 10).clamp(20, 1_000);
    for round in 0.. {
        for &rule in rules.iter().take(1 << (round % 8)) {
            budget.spend(20).ok()?;
            let Some(sample) = sampler.of_rule(rule, 2 + round % MOST_SLACK) else { continue };
            let Some(words) = words_of(plain, &sample.terminals) else { continue };
            if !seen.insert((rule, sample.terminals)) {
                continue;
            }
            budget.spend(words.len() * token_cost).ok()?;
            let atoms: Vec<Atom> = words.iter().map(|word| word.atom).collect();
            let outcome = earley(plain.analysis(), rule, &atoms, PARSING_STEPS);
            if outcome.is_some_and(|outcome| outcome.second.is_some())
                && let Some(found) = Found::confirm(written, plain, rule, &words)
            {
                return Some(found);
            }
        }
    }
    None
}
