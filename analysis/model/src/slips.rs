//! Finds the rule that a misspelt name meant.

use std::cell::OnceCell;

use bnfls_grammar::{Grammar, RuleId};
use bnfls_syntax::bare;

/// How many pairs of names are compared.
const COMPARISONS: usize = 200_000;

pub struct Slips<'a> {
    grammar: &'a Grammar,
    budget: usize,
    names: OnceCell<Vec<Name<'a>>>,
}

struct Name<'a> {
    rule: RuleId,
    /// Without its brackets.
    text: &'a str,
    /// See [`characters_of`].
    characters: u64,
}

/// Which characters `name` has, whatever their case. A slip changes at most two of these bits.
fn characters_of(name: &str) -> u64 {
    name.chars().fold(0, |bits, c| bits | 1 << (c.to_ascii_lowercase() as u32 % 64))
}

impl<'a> Slips<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, budget: COMPARISONS, names: OnceCell::new() }
    }

    /// The names of all rules, unless they have been gone through too often.
    fn search(&mut self) -> Option<&[Name<'a>]> {
        let grammar = self.grammar;
        self.budget = self.budget.checked_sub(grammar.named_rules().len())?;
        let name = |rule: RuleId| {
            let text = bare(grammar.name(rule));
            Name { rule, text, characters: characters_of(text) }
        };
        Some(self.names.get_or_init(|| grammar.named_rules().map(name).collect()))
    }

    /// The rule whose name `name` breaks off in its last word: `bool_expression` for `bool_exp`. A single word, such as
    /// `CONST` beside `CONSTANT`, may well be a keyword.
    pub fn abbreviated(&mut self, name: &str) -> Option<RuleId> {
        name.rsplit_once(['_', '-']).filter(|(_, last_word)| last_word.len() >= 3)?;
        let own = characters_of(name);
        let goes_on = |other: &&Name<'_>| {
            let is_word = |rest: &str| rest.len() >= 3 && rest.chars().all(char::is_alphabetic);
            other.characters & own == own && other.text.strip_prefix(name).is_some_and(is_word)
        };
        self.search()?.iter().find(goes_on).map(|other| other.rule)
    }

    /// The rule whose name is a slip away from `name`. Unless the name `is_surely_wrong`, it must be a slip inside
    /// the word: `stmts` beside `stmt` is no typo.
    pub fn nearest(&mut self, name: &str, is_surely_wrong: bool) -> Option<RuleId> {
        let allowed = if is_surely_wrong && name.len() >= 10 { 2 } else { usize::from(name.len() >= 4) };
        let letters = |name: &str| name.chars().filter(|c| c.is_alphabetic()).collect::<String>();
        let own = characters_of(name);
        let is_alike = |other: &&Name<'_>| {
            other.text.len().abs_diff(name.len()) <= allowed
                && (other.characters ^ own).count_ones() as usize <= 2 * allowed
        };
        let near = self.search()?.iter().filter(is_alike).filter_map(|&Name { rule, text: other, .. }| {
            let (a, b) = (name.as_bytes(), other.as_bytes());
            let (same_start, same_end) =
                (a.first()?.eq_ignore_ascii_case(b.first()?), a.last()?.eq_ignore_ascii_case(b.last()?));
            if a.len() > 100 || !(if is_surely_wrong { same_start || same_end } else { same_start && same_end }) {
                return None;
            }
            let distance = if is_surely_wrong && name.len() > 1 && name.eq_ignore_ascii_case(other) {
                0
            } else {
                strsim::osa_distance(name, other)
            };
            // `expr1` is not a misspelt `expr2`.
            let is_numbered_apart = letters(name) == letters(other)
                && (name.contains(|c: char| c.is_numeric() || c == '\'')
                    || other.contains(|c: char| c.is_numeric() || c == '\''));
            (distance <= allowed && !is_numbered_apart && name != other).then_some((distance, rule))
        });
        near.min().map(|(_, rule)| rule)
    }
}
