//! Keeps a pair of brackets in one rule, and the mark that ends a statement with its beginning, where factoring would
//! part them.
//!
//! ```text
//! call → name ( ) ; | name ( args ) ;        call     → name ( args_opt ) ;
//!                                            args_opt → ε | args
//! ```

use super::{
    draft::Draft,
    expr::{Expr, Sequence},
    role::lower_words_of,
};
use crate::grammar::{RuleId, TerminalKind};

/// 1 for an opening bracket, -1 for a closing one, and else 0.
pub(super) fn nesting(draft: &Draft, item: &Expr) -> isize {
    let text = match *item {
        Expr::Terminal(terminal) => match &draft.terminal(terminal).kind {
            TerminalKind::Literal(text) | TerminalKind::Name(text) => text,
            TerminalKind::Token(rule) => &draft.rule(*rule).name,
            _ => return 0,
        },
        Expr::Rule(rule) => &draft.rule(rule).name,
        Expr::Group(_) => return 0,
    };
    match text.to_lowercase().as_str() {
        "(" | "[" | "{" | "begin" => 1,
        ")" | "]" | "}" | "end" => -1,
        _ => lower_words_of(text).and_then(|words| named_bracket(&words)).unwrap_or(0),
    }
}

/// Whether `items` close each bracket that they open, and no other.
pub(super) fn is_balanced(draft: &Draft, items: &[Expr]) -> bool {
    let mut depth = 0;
    let stays_inside = items.iter().all(|item| {
        depth += nesting(draft, item);
        depth >= 0
    });
    stays_inside && depth == 0
}

/// Which bracket a token is, by the words of its name: 1 for `lparen` or `T_LEFT_BRACE`, and -1 for `close_bracket`.
pub fn named_bracket(words: &[String]) -> Option<isize> {
    const SIDES: [(&str, isize); 6] = [("l", 1), ("left", 1), ("open", 1), ("r", -1), ("right", -1), ("close", -1)];
    const SHAPES: [&str; 10] =
        ["par", "paren", "parenthesis", "parentheses", "brace", "brack", "bracket", "curly", "square", "angle"];
    let has_prefix = words.first().is_some_and(|first| ["t", "tk", "tok", "token"].contains(&first.as_str()));
    let name = words[usize::from(has_prefix)..].concat();
    // `curly_bracket` is two of the words.
    let is_shape =
        |text: &str| SHAPES.contains(&text) || text.strip_suffix("bracket").is_some_and(|it| SHAPES.contains(&it));
    SIDES.iter().find(|(side, _)| name.strip_prefix(side).is_some_and(is_shape)).map(|&(_, nesting)| nesting)
}

/// What closes all `rests` alike. It is taken off them.
pub(super) fn take_closing(draft: &Draft, prefix: &[Expr], rests: &mut [Sequence]) -> Sequence {
    let ending = closing_bracket(draft, prefix, rests).or_else(|| final_mark(rests)).unwrap_or_default();
    rests.iter_mut().for_each(|rest| rest.truncate(rest.len() - ending.len()));
    ending
}

/// The `";"` of `";" | "=" value ";"`, or the `"fi"` of `"fi" | "else" block "fi"`: one rest is that terminal alone.
fn final_mark(rests: &[Sequence]) -> Option<Sequence> {
    let mark = rests.iter().find(|rest| matches!(rest[..], [Expr::Terminal(_)]))?;
    let is_only_last = |rest: &Sequence| rest.ends_with(mark) && (rest == mark || !rest.starts_with(mark));
    rests.iter().all(is_only_last).then(|| mark.clone())
}

/// What all `rests` end with, from the bracket on that closes one of `prefix`.
fn closing_bracket(draft: &Draft, prefix: &[Expr], rests: &[Sequence]) -> Option<Sequence> {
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
    (is_open && !ending.is_empty() && rests.iter().all(|rest| from_closing(draft, rest) == ending)).then_some(ending)
}

/// Whether one alternative of `rule` opens a bracket that a later one closes. In `"for" "(" init | expr ")"` the author
/// has most likely left out the parentheses around a choice.
pub fn has_parted_brackets(draft: &Draft, rule: RuleId) -> bool {
    let alternatives = draft.rule(rule).alternatives.iter().filter(|sequence| sequence.len() > 1);
    let mut open =
        alternatives.map(|it| it.iter().map(|item| nesting(draft, item)).sum::<isize>()).filter(|&it| it != 0);
    (open.next(), open.next(), open.next()) == (Some(1), Some(-1), None)
}
