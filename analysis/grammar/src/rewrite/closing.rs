//! Keeps a pair of brackets in one rule, where factoring would part them.
//!
//! ```text
//! call → name ( ) ; | name ( args ) ;        call     → name ( args_opt ) ;
//!                                            args_opt → ε | args
//! ```

use super::{
    draft::Draft,
    expr::{Expr, Sequence},
};
use crate::grammar::{RuleId, TerminalKind};

#[rustfmt::skip]
const PAIRS: [(&str, &str); 7] = [
    ("(", ")"), ("[", "]"), ("{", "}"), ("lparen", "rparen"), ("lbracket", "rbracket"), ("lbrace", "rbrace"),
    ("begin", "end"),
];

/// 1 for an opening bracket, -1 for a closing one, and else 0.
fn nesting(draft: &Draft, item: &Expr) -> isize {
    let Expr::Terminal(terminal) = item else { return 0 };
    let text = match &draft.terminal(*terminal).kind {
        TerminalKind::Literal(text) | TerminalKind::Name(text) => text,
        TerminalKind::Token(rule) => &draft.rule(*rule).name,
        _ => return 0,
    };
    let is = |bracket: &str| text.eq_ignore_ascii_case(bracket);
    PAIRS.iter().map(|&(open, close)| isize::from(is(open)) - isize::from(is(close))).sum()
}

/// What all `rests` end with, from the bracket on that closes one of `prefix`. It is taken off them.
pub(super) fn take_closing(draft: &Draft, prefix: &[Expr], rests: &mut [Sequence]) -> Sequence {
    fn from_closing<'a>(draft: &Draft, rest: &'a [Expr]) -> &'a [Expr] {
        let mut depth = 0;
        let closes = |item: &Expr| {
            depth += nesting(draft, item);
            depth < 0
        };
        &rest[rest.iter().position(closes).unwrap_or(rest.len())..]
    }
    let is_open = prefix.iter().map(|item| nesting(draft, item)).sum::<isize>() > 0;
    let ending = from_closing(draft, &rests[0]).to_vec();
    if !is_open || rests.iter().any(|rest| from_closing(draft, rest) != ending) {
        return Vec::new();
    }
    rests.iter_mut().for_each(|rest| rest.truncate(rest.len() - ending.len()));
    ending
}

/// Whether one alternative of `rule` opens a bracket that a later one closes. In `"for" "(" init | expr ")"` the author
/// has most likely left out the parentheses around a choice.
pub fn has_parted_brackets(draft: &Draft, rule: RuleId) -> bool {
    let alternatives = draft.rule(rule).alternatives.iter().filter(|sequence| sequence.len() > 1);
    let mut open =
        alternatives.map(|it| it.iter().map(|item| nesting(draft, item)).sum::<isize>()).filter(|&it| it != 0);
    (open.next(), open.next(), open.next()) == (Some(1), Some(-1), None)
}
