//! Which rules lead to which.

use crate::grammar::{Grammar, RuleId, Symbol, TerminalKind};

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
            grammar.mentioned_by(rule).for_each(|used| visit(used, &mut pending));
        }
    }
    pending.into_iter().filter(|&rule| grammar.is_named(rule)).count()
}
