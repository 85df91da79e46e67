//! What an error message says in place of a long list of tokens: `expected expression`, or `expected an operator`.

use std::{cmp::Reverse, collections::BTreeSet};

use bnfls_grammar::{RuleId, TerminalId, TerminalKind};
use bnfls_model::{Model, wording::clip};

use super::kinds::{Kinds, Set};

/// A message lists up to this many tokens as they are.
pub(crate) const LONGEST_LIST: usize = 8;
/// A phrase stands for at least this many tokens.
const FEWEST_TOKENS: usize = 3;
/// Only the rules that are used most become phrases, which bounds the table.
const MOST_RULES: usize = 100;

pub(crate) struct Phrase {
    pub text: String,
    pub kinds: Set,
    /// It applies if this many of the kinds are expected.
    pub needed: usize,
}

/// In the order in which they are tried.
pub(super) fn all(model: &Model, rules: &[RuleId], terminals: &[TerminalId], kinds: &mut Kinds<'_>) -> Vec<Phrase> {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    // `expression`, `sum` and `term` all begin alike. The first is the one that the grammar refers to most.
    let mut rules: Vec<RuleId> = rules.iter().copied().filter(|&rule| !analysis.is_nullable(rule)).collect();
    rules.sort_by_cached_key(|&rule| Reverse((analysis.uses(rule).count(), grammar.alternatives(rule).len())));
    let mut seen = BTreeSet::new();
    let mut phrases = Vec::new();
    for rule in rules.into_iter().take(MOST_RULES) {
        let first = kinds.of_terminals(analysis.first(rule));
        if first.len() >= FEWEST_TOKENS && seen.insert(first.clone()) {
            phrases.push(Phrase { text: clip(model.name(rule), 60), needed: first.len(), kinds: first });
        }
    }
    phrases.sort_by_key(|phrase| Reverse(phrase.needed));
    let operators = kinds.of_terminals(terminals.iter().copied().filter(|&terminal| is_operator(model, terminal)));
    if operators.len() >= FEWEST_TOKENS {
        phrases.push(Phrase { text: "an operator".to_owned(), kinds: operators, needed: FEWEST_TOKENS });
    }
    // The end of input can be expected too, but not unknown text.
    if kinds.all.len() - 1 > LONGEST_LIST { phrases } else { Vec::new() }
}

/// `<=`, `and`, or anything with a precedence; but not `=`, `.` or `;`, which a message should name.
fn is_operator(model: &Model, terminal: TerminalId) -> bool {
    let terminal = model.grammar().terminal(terminal);
    let (TerminalKind::Literal(text) | TerminalKind::Name(text)) = &terminal.kind else {
        return terminal.precedence.is_some();
    };
    let is_sign = text.chars().all(|c| "+-*/%^&|<>=!~.".contains(c)) && !matches!(text.as_str(), "=" | "." | "...");
    let is_word = ["and", "or", "xor", "div", "mod"].iter().any(|word| word.eq_ignore_ascii_case(text));
    is_sign || is_word || terminal.precedence.is_some() && !matches!(text.as_str(), "(" | "[" | ".")
}
