//! Splits an ambiguous expression rule into levels of precedence.
//!
//! ```text
//! E → E + E | E * E | id        E → E + T | T
//!                               T → T * F | F
//!                               F → id
//! ```

use super::{
    draft::{Draft, Role},
    expr::{Expr, Sequence, body_of},
};
use crate::grammar::{Grammar, RuleId, TerminalKind};

/// The usual operators, loosest first: a word for the level that they head, and whether they group to the right.
const LADDER: [(&str, bool, &[&str]); 11] = [
    ("assignment", true, &["=", ":=", "+=", "-=", "->", "=>", "→"]),
    ("conditional", true, &["?"]),
    ("disjunction", false, &["or", "||", "∨", "xor"]),
    ("conjunction", false, &["and", "&&", "∧"]),
    ("union", false, &["|"]),
    ("intersection", false, &["&"]),
    ("comparison", false, &["==", "!=", "<>", "<", ">", "<=", ">=", "≤", "≥", "≠", "eq", "lt", "gt"]),
    ("shift", false, &["<<", ">>"]),
    ("sum", false, &["+", "-", "−", "plus", "minus"]),
    ("term", false, &["*", "/", "%", "×", "÷", "·", "div", "mod", "times", "mul", "divide", "star"]),
    ("power", true, &["^", "**", "↑"]),
];

fn middle(sequence: &[Expr], rule: RuleId) -> Option<&[Expr]> {
    sequence.strip_prefix(&[Expr::Rule(rule)])?.strip_suffix(&[Expr::Rule(rule)])
}

/// How many alternatives of `rule` both begin and end with it.
pub fn binary_operators(grammar: &Grammar, rule: RuleId) -> usize {
    body_of(grammar, rule).iter().filter(|sequence| middle(sequence, rule).is_some()).count()
}

/// Returns the precedence that it assumes, in words.
pub fn split_into_levels(draft: &mut Draft, rule: RuleId) -> Option<String> {
    let this = Expr::Rule(rule);
    let (binary, others): (Vec<Sequence>, Vec<Sequence>) =
        draft.rule(rule).alternatives.iter().cloned().partition(|sequence| middle(sequence, rule).is_some());
    let (postfix, others): (Vec<Sequence>, Vec<Sequence>) =
        others.into_iter().partition(|sequence| sequence.first() == Some(&this));
    let (prefix, atoms): (Vec<Sequence>, Vec<Sequence>) =
        others.into_iter().partition(|sequence| sequence.last() == Some(&this));
    if binary.is_empty() || atoms.is_empty() || postfix.iter().any(|sequence| sequence.len() == 1) {
        return None;
    }
    let mut operators: Vec<(usize, Sequence)> = binary
        .iter()
        .filter_map(|sequence| middle(sequence, rule))
        .map(|middle| (rung(draft, middle), middle.to_vec()))
        .collect();
    operators.sort_by_key(|(rung, _)| *rung);
    let levels: Vec<&[(usize, Sequence)]> = operators.chunk_by(|a, b| a.0 == b.0).collect();
    let ladder = |level: &[(usize, Sequence)]| {
        LADDER.get(level[0].0).map_or(("operation", false), |&(word, is_right, _)| (word, is_right))
    };
    let describe = |level: &&[(usize, Sequence)]| {
        let marks: Vec<String> = level
            .iter()
            .map(|(_, operator)| mark(draft, operator).map_or("juxtaposition".to_owned(), |mark| format!("`{mark}`")))
            .collect();
        format!("{} ({})", marks.join(" "), if ladder(level).1 { "right" } else { "left" })
    };
    let mut assumed: Vec<String> = levels.iter().rev().map(describe).collect();
    if !prefix.is_empty() || !postfix.is_empty() {
        assumed.insert(0, "unary operators".to_owned());
    }
    // A last level that could only be empty is left out: `S → S a S | ε` becomes `S → S a | ε`.
    let is_hollow = prefix.is_empty() && postfix.is_empty() && atoms.iter().all(Vec::is_empty);
    let mut current = rule;
    for (at, level) in levels.iter().enumerate() {
        if is_hollow && at + 1 == levels.len() {
            let operations = level.iter().map(|(_, operator)| [&[Expr::Rule(current)], operator.as_slice()].concat());
            *draft.alternatives_mut(current) = operations.chain(atoms).collect();
            return Some(assumed.join(" before "));
        }
        let word = levels.get(at + 1).map_or(if prefix.is_empty() { "factor" } else { "unary" }, |next| ladder(next).0);
        let next = draft.add_rule(rule, Role::Level(word));
        let (left, right) = if ladder(level).1 { (next, current) } else { (current, next) };
        let operations =
            level.iter().map(|(_, operator)| [&[Expr::Rule(left)], operator.as_slice(), &[Expr::Rule(right)]].concat());
        *draft.alternatives_mut(current) = operations.chain([vec![Expr::Rule(next)]]).collect();
        current = next;
    }
    let prefixed = prefix.iter().map(|sequence| [&sequence[..sequence.len() - 1], &[Expr::Rule(current)]].concat());
    *draft.alternatives_mut(current) = prefixed.collect();
    if !prefix.is_empty() && !postfix.is_empty() {
        let next = draft.add_rule(rule, Role::Level("primary"));
        draft.alternatives_mut(current).push(vec![Expr::Rule(next)]);
        current = next;
    }
    let suffixed = postfix.iter().map(|sequence| [&[Expr::Rule(current)], &sequence[1..]].concat());
    draft.alternatives_mut(current).extend(suffixed.chain(atoms));
    Some(assumed.join(" before "))
}

fn mark<'a>(draft: &'a Draft, operator: &[Expr]) -> Option<&'a str> {
    match operator.first()? {
        Expr::Terminal(terminal) => match &draft.terminal(*terminal).kind {
            TerminalKind::Literal(text) => Some(text),
            _ => Some(&draft.terminal(*terminal).spelling),
        },
        Expr::Rule(rule) => Some(&draft.rule(*rule).name),
        Expr::Group(group) => mark(draft, group.alternatives.first()?),
    }
}

/// Operators that are not on the ladder share one level, above it.
fn rung(draft: &Draft, operator: &[Expr]) -> usize {
    let mark = mark(draft, operator).unwrap_or("").to_lowercase();
    LADDER.iter().position(|(.., marks)| marks.contains(&mark.as_str())).unwrap_or(LADDER.len())
}
