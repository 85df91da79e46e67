//! Recognises the dangling else: an optional tail that ends a construct, right after the construct itself.

use bnfls_grammar::{
    Conflict, ConflictKind, RuleId, Symbol, TerminalId,
    explain::{FollowChain, Measure, why_follow},
    rewrite::{Expr, body_of},
};
use bnfls_model::Model;

use super::operator_of;

const ELSE_WORDS: [&str; 4] = ["else", "elif", "elsif", "otherwise"];
/// How many alternatives are tried as the one without the tail.
const MOST_TRIED: usize = 50;

pub fn is_dangling(model: &Model, conflict: &Conflict) -> bool {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let Some((next, atom)) = conflict.example else { return false };
    if conflict.kind == ConflictKind::FirstFirst {
        return is_unfactored(model, conflict.decision, next);
    }
    let Some(FollowChain { uses, source: Some(source) }) =
        why_follow(analysis, conflict.decision, atom, Measure::Input)
    else {
        return false;
    };
    // In `S → if E then S Else`, the inner `Else` is followed by the outer one.
    if grammar.symbol(source) != Symbol::Rule(conflict.decision) || uses.len() < 2 {
        return false;
    }
    let word = grammar.spelling(next).to_lowercase();
    let (before_tail, _) = grammar.around(source);
    ELSE_WORDS.iter().any(|known| word.contains(known)) || is_option(model, conflict) && before_tail.len() > 2
}

/// `S → if E then S | if E then S else S`: one alternative ends in the rule itself, and another is that with a tail.
fn is_unfactored(model: &Model, rule: RuleId, first: TerminalId) -> bool {
    let grammar = model.grammar();
    if !grammar.alternatives(rule).iter().any(|&alt| grammar.symbols(alt).last() == Some(&Symbol::Rule(rule))) {
        return false;
    }
    let alternatives = body_of(grammar, rule);
    let is_construct = |short: &&Vec<Expr>| {
        short.len() > 2 && short[0] == Expr::Terminal(first) && short.last() == Some(&Expr::Rule(rule))
    };
    let has_tail = |short: &Vec<Expr>| {
        alternatives.iter().any(|long| matches!(long.strip_prefix(&short[..]), Some([Expr::Terminal(_), _, ..])))
    };
    alternatives.iter().take(MOST_TRIED).filter(is_construct).any(has_tail)
}

/// `[ else S ]` or `Else → else S | ε`, and not a list such as `More → , x More | ε`.
fn is_option(model: &Model, conflict: &Conflict) -> bool {
    let (grammar, rule) = (model.grammar(), conflict.decision);
    if !grammar.is_named(rule) {
        return operator_of(model, rule) == Some("option");
    }
    let repeats = conflict.alternatives.iter().any(|&alt| grammar.symbols(alt).last() == Some(&Symbol::Rule(rule)));
    conflict.alternatives.len() == grammar.alternatives(rule).len() && !repeats
}
