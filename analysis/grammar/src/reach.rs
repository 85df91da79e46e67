//! Which rules lead to which, and which rule is likely the start.

use crate::grammar::{Grammar, RuleId, RuleKind, Symbol, TerminalKind};

/// Marks what `roots` lead to, and returns the number of named rules newly marked. With `loosely`, it also goes
/// into token rules and follows mentions.
pub(crate) fn spread(grammar: &Grammar, roots: &[RuleId], marks: &mut [bool], loosely: bool) -> usize {
    let mut pending: Vec<RuleId> = Vec::new();
    let mut visit = |rule: RuleId, pending: &mut Vec<RuleId>| {
        if !std::mem::replace(&mut marks[rule.index()], true) {
            pending.push(rule);
        }
    };
    roots.iter().for_each(|&root| visit(root, &mut pending));
    let mut next = 0;
    while let Some(&rule) = pending.get(next) {
        next += 1;
        for &alt in grammar.alternatives(rule) {
            for &symbol in grammar.symbols(alt) {
                match symbol {
                    Symbol::Rule(used) => visit(used, &mut pending),
                    Symbol::Terminal(terminal) if loosely => {
                        if let TerminalKind::Token(used) = grammar.terminal(terminal).kind {
                            visit(used, &mut pending);
                        }
                    }
                    Symbol::Terminal(_) => {}
                }
            }
        }
        if loosely {
            let first = grammar.mentions.partition_point(|&(user, _)| user < rule);
            grammar.mentions[first..]
                .iter()
                .take_while(|&&(user, _)| user == rule)
                .for_each(|&(_, used)| visit(used, &mut pending));
        }
    }
    pending.into_iter().filter(|&rule| grammar.is_named(rule)).count()
}

/// How many rules are tried in place of the first.
const CANDIDATES: usize = 24;

/// The first rule, unless another reaches far more of the grammar.
pub fn likely_start(grammar: &Grammar) -> Option<RuleId> {
    let candidates = || grammar.named_rules().filter(|&rule| grammar.rule(rule).kind == RuleKind::Named);
    let first = candidates().next().or(grammar.named_rules().next())?;
    let reach = |rule: RuleId| {
        let mut marks = vec![false; grammar.rules.len()];
        (spread(grammar, &[rule], &mut marks, true), marks)
    };
    let (first_count, mut seen) = reach(first);
    if first_count * 2 > grammar.names.len() {
        return Some(first);
    }
    // A rule that an earlier one reaches cannot reach more. The gain of a rule ranks it cheaply.
    let mut gains: Vec<(usize, RuleId)> =
        candidates().map(|rule| (spread(grammar, &[rule], &mut seen, true), rule)).collect();
    gains.retain(|&(gain, _)| gain > 0);
    let last: Vec<(usize, RuleId)> = gains.split_off(gains.len().saturating_sub(CANDIDATES / 2));
    gains.sort_by_key(|&(gain, _)| std::cmp::Reverse(gain));
    gains.truncate(CANDIDATES / 2);
    let rivals = gains.into_iter().chain(last).filter_map(|(_, rule)| {
        let (count, marks) = reach(rule);
        let is_far_more = if marks[first.index()] {
            count >= first_count * 2 && count > first_count + 1
        } else {
            count >= first_count * 3 && count > first_count + 3
        };
        is_far_more.then_some((count, std::cmp::Reverse(rule)))
    });
    Some(rivals.max().map_or(first, |(_, rule)| rule.0))
}
