//! Detects the features of files whose terminals are bare, where only use tells a terminal from an operator.

use super::sample::{Sample, is_glued};
use crate::{
    brackets::pairs,
    notation::{Bracket, Choices, Family, Notation},
    scan::{is_known_word, is_letter_name},
    tree::{Token, TokenKind},
};

pub(super) fn refine(notation: &mut Notation, sample: &Sample, choices: Choices) {
    notation.quoted = false;
    notation.commas = false;
    notation.spaced_names = false;
    // One statement that ends in `;` is the language's own; nearly all rules ending so is the notation's.
    notation.terminator =
        sample.terminator().filter(|&mark| sample.len() > 1 && sample.rules_ending_in(mark) * 4 >= sample.len() * 3);
    // The members of `P = { S → aA, A → b }`, a line each.
    if sample.rules_ending_in(',') >= (sample.len().saturating_sub(1)).max(2) {
        notation.terminator = Some(',');
    }
    let is_redefined = sample.names.len() < sample.len();
    let slashes = sample.rules_with_mark("/");
    let is_division = sample.rules_with_pair(|before, slash| sample.slice(slash) == "/" && !is_glued(before, slash))
        == slashes
        && (is_redefined || notation.angle_names);
    if slashes > sample.rules_with_mark("|") && !is_division {
        notation.separator = '/';
    }
    letters(notation, sample, choices);
    operators(notation, sample, choices);
}

/// Whether `aSb` is three symbols.
fn letters(notation: &mut Notation, sample: &Sample, choices: Choices) {
    let capitals = sample.names.iter().filter(|name| is_letter_name(name)).count();
    if choices.letters != Some(true) && (notation.angle_names || capitals * 4 < sample.names.len() * 3 || capitals == 0)
    {
        return;
    }
    let is_defined = |c: char| sample.names.iter().any(|name| name.starts_with(c));
    let is_run = |token: &Token, word: &str| {
        token.kind == TokenKind::Name
            && !sample.names.contains(word)
            && !is_letter_name(word)
            && word.chars().nth(1).is_some()
    };
    let has_rule_inside = |word: &str| {
        let is_capitalised_word = word.len() > 3 && word.get(1..).is_some_and(is_known_word);
        let is_token_name = word.len() > 1
            && !word.contains(char::is_lowercase)
            && !word.chars().filter(|c| c.is_uppercase()).all(is_defined);
        word.contains(|c: char| c.is_uppercase() && is_defined(c))
            && !is_capitalised_word
            && !is_token_name
            && !word.contains('_')
    };
    let is_spaced = |a: &Token, b: &Token| a.kind == TokenKind::Name && b.kind == TokenKind::Name && !is_glued(a, b);
    let spaced = sample.rules_with_pair(is_spaced);
    let glued = sample.rules_with(|token, word| is_run(token, word) && has_rule_inside(word))
        + sample.rules_with_pair(|a, b| {
            is_glued(a, b) && b.kind == TokenKind::Name && (a.kind == TokenKind::Name || a.kind == TokenKind::Postfix)
        });
    let strings = sample.rules_with(|token, word| {
        is_run(token, word) && word.chars().all(|c| "abcdexyz01".contains(c)) && !is_known_word(word)
    });
    let words = sample.rules_with(|token, word| {
        is_run(token, word) && !has_rule_inside(word) && !word.chars().all(|c| "abcdexyz01".contains(c))
    });
    let has_any_space = sample.rules_with_pair(|a, b| {
        a.kind != TokenKind::Bar
            && b.kind != TokenKind::Bar
            && !is_glued(a, b)
            && sample.slice(a) != "/"
            && sample.slice(b) != "/"
    }) > 0;
    let seems_so = glued > 0 && glued * 2 > spaced || strings > 0 && words == 0 && !has_any_space;
    if choices.letters.unwrap_or(seems_so) {
        let mut names: Vec<String> = sample.names.iter().map(|name| name.to_string()).collect();
        names.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        notation.letters = Some(names);
    }
    if choices.letters.is_none() && (glued == 0 && strings > 0 || glued > 0 && !seems_so) {
        notation.doubts.push(Choices { letters: Some(!seems_so), ..Choices::default() });
    }
}

/// Whether `[ ]`, `{ }` and `? * +` are operators.
fn operators(notation: &mut Notation, sample: &Sample, choices: Choices) {
    // Those who spell ε, or leave an alternative blank, are writing plain BNF.
    let is_empty = |token: &Token, text: &str| {
        token.kind == TokenKind::Empty || ["eps", "epsilon", "<empty>", "NOTHING", "λ", "\"\""].contains(&text)
    };
    let is_plain = sample.rules_with(is_empty) > 0 || notation.letters.is_some();
    let (mut clear, mut unclear, mut suffixed, mut literal) = (0, 0, 0, 0);
    for body in sample.bodies() {
        for pair in pairs(sample.text, body).iter().filter(|pair| sample.slice(&body[pair.open]) != "(") {
            let inside = &body[pair.open + 1..pair.close];
            let starts_with_terminal = inside.first().is_some_and(|first| !sample.is_rule_name(first));
            let is_subscript = sample.slice(&body[pair.open]) == "["
                && inside.len() == 1
                && pair.open > 0
                && inside[0].kind != TokenKind::Bare;
            match inside.len() {
                _ if pair.has_postfix => suffixed += 1,
                0 => literal += 1,
                _ if pair.has_choice || starts_with_terminal && inside.len() > 1 => clear += 1,
                _ if !is_plain && !is_subscript && (starts_with_terminal || inside.len() > 1) => clear += 1,
                _ => unclear += 1,
            }
        }
    }
    let leans_so = !is_plain && notation.family != Family::Arrow;
    let seems_so = suffixed == 0 && clear + unclear > 0 && (clear > literal || leans_so && literal == 0);
    let brackets = choices.operators.unwrap_or(seems_so);
    (notation.square, notation.curly) =
        if brackets { (Bracket::Option, Bracket::Repetition) } else { (Bracket::Terminal, Bracket::Terminal) };
    let is_suffix = |body: &&[Token]| {
        (1..body.len()).any(|at| {
            let is_apart = body.get(at + 1).is_none_or(|next| {
                !is_glued(&body[at], next) || matches!(next.kind, TokenKind::Close | TokenKind::Bar)
            });
            body[at].kind == TokenKind::Postfix && is_glued(&body[at - 1], &body[at]) && is_apart
        })
    };
    let suffixes = sample.bodies().filter(is_suffix).count();
    notation.postfix = choices.operators.unwrap_or(notation.letters.is_none());
    notation.prefers_postfix = notation.postfix && suffixes > 0 && !brackets;
    if choices.operators.is_none() && suffixed == 0 {
        let other = if clear + unclear > 0 {
            Some(!brackets)
        } else {
            (suffixes > 0 && notation.letters.is_none()).then_some(false)
        };
        notation.doubts.extend(other.map(|other| Choices { operators: Some(other), ..Choices::default() }));
    }
}
