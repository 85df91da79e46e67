//! Finds the rule that a misspelt name meant.

use std::cell::OnceCell;

use bnfls_grammar::{Grammar, RuleId};
use bnfls_syntax::bare;

/// How many pairs of names are compared.
const COMPARISONS: usize = 200_000;

pub struct Slips<'a> {
    grammar: &'a Grammar,
    budget: usize,
    /// The [`characters_of`] each rule's name.
    characters: OnceCell<Vec<u64>>,
}

/// Which characters `name` has, whatever their case. A slip changes at most two of these bits.
fn characters_of(name: &str) -> u64 {
    name.chars().fold(0, |bits, c| bits | 1 << (c.to_ascii_lowercase() as u32 % 64))
}

impl<'a> Slips<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, budget: COMPARISONS, characters: OnceCell::new() }
    }

    /// The rule whose name `name` breaks off in its last word: `bool_expression` for `bool_exp`. A single word, such as
    /// `CONST` beside `CONSTANT`, may well be a keyword.
    pub fn abbreviated(&mut self, name: &str) -> Option<RuleId> {
        let mut rules = self.grammar.named_rules();
        let (_, last_word) = name.rsplit_once(['_', '-'])?;
        self.budget = self.budget.checked_sub(rules.len()).filter(|_| last_word.len() >= 3)?;
        rules.find(|&rule| {
            let rest = bare(self.grammar.name(rule)).strip_prefix(name);
            rest.is_some_and(|rest| rest.len() >= 3 && rest.chars().all(char::is_alphabetic))
        })
    }

    /// The rule whose name is a slip away from `name`. Unless the name `is_surely_wrong`, it must be a slip inside
    /// the word: `stmts` beside `stmt` is no typo.
    pub fn nearest(&mut self, name: &str, is_surely_wrong: bool) -> Option<RuleId> {
        let rules = self.grammar.named_rules();
        self.budget = self.budget.checked_sub(rules.len())?;
        let allowed = if is_surely_wrong && name.len() >= 10 { 2 } else { usize::from(name.len() >= 4) };
        let letters = |name: &str| name.chars().filter(|c| c.is_alphabetic()).collect::<String>();
        let characters = self.characters.get_or_init(|| {
            self.grammar.named_rules().map(|rule| characters_of(bare(self.grammar.name(rule)))).collect()
        });
        let own = characters_of(name);
        let alike = rules.filter(|rule| (characters[rule.index()] ^ own).count_ones() as usize <= 2 * allowed);
        let near = alike.filter_map(|rule| {
            let other = bare(self.grammar.name(rule));
            let (a, b) = (name.as_bytes(), other.as_bytes());
            let (same_start, same_end) =
                (a.first()?.eq_ignore_ascii_case(b.first()?), a.last()?.eq_ignore_ascii_case(b.last()?));
            if a.len().abs_diff(b.len()) > allowed
                || a.len() > 100
                || !(if is_surely_wrong { same_start || same_end } else { same_start && same_end })
            {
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
