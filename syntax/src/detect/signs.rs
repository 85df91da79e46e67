//! Detects the author who quotes terminals, but not the signs of arithmetic.

use super::sample::{Sample, is_glued};
use crate::tree::{Token, TokenKind};

/// Whether some `+`, `-` or `*` that the file never quotes makes sense only as a terminal.
pub(super) fn are_terminals(sample: &Sample, is_informal: bool) -> bool {
    let is_quoted = |sign: &str| {
        sample.rules_with(|token, text| token.kind == TokenKind::Literal && text.get(1..text.len() - 1) == Some(sign))
            > 0
    };
    let signs: Vec<&str> = ["+", "-", "*"].into_iter().filter(|sign| !is_quoted(sign)).collect();
    let is_sign = |token: &Token| signs.contains(&sample.slice(token));
    // One who writes `<digit> +` at the end of an alternative means a repetition wherever the sign stands.
    let is_spaced_suffix = |body: &[Token], at: usize| {
        body[at].kind == TokenKind::Postfix
            && !is_glued(&body[at - 1], &body[at])
            && body
                .get(at + 1)
                .is_none_or(|next| matches!(next.kind, TokenKind::Bar | TokenKind::Close | TokenKind::Bare))
    };
    if sample.bodies().any(|body| (1..body.len()).any(|at| is_spaced_suffix(body, at))) {
        return false;
    }
    sample.rules().any(|(name, body)| {
        let is_own = |token: &Token| sample.slice(token) == name;
        let is_arithmetic = |symbols: &[Token]| match symbols {
            // `+ T E'`
            [sign, next, rest @ ..] if sample.is_rule_name(next) && is_sign(sign) => {
                is_informal || rest.last().is_some_and(is_own)
            }
            // `E + T`; but `<char> - <quote>` may be an exception.
            [left, sign, right] if !is_glued(left, sign) && !is_glued(sign, right) => {
                let joins_rules = sample.is_rule_name(left) && sample.is_rule_name(right) && sample.slice(sign) != "-";
                (is_own(left) || is_own(right) || is_informal && joins_rules)
                    && right.kind.ends_operand()
                    && is_sign(sign)
            }
            _ => false,
        };
        let is_closing = |token: &Token| token.kind == TokenKind::Close || matches!(sample.slice(token), ";" | ".");
        let mut alternatives = body.split(|token| matches!(token.kind, TokenKind::Bar | TokenKind::Open));
        alternatives.any(|tokens| tokens.split(is_closing).next().is_some_and(is_arithmetic))
    })
}
