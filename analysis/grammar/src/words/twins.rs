//! Finds the word rules that no lexer could tell apart where the parser has to.
//!
//! ```text
//! stmt      = variable "=" sum | procedure "(" ")"
//! variable  = letter { letter }
//! procedure = letter { letter }
//! ```

use std::collections::BTreeMap;

use crate::{
    analysis::Analysis,
    grammar::{AltId, RuleId, TerminalId, TerminalKind},
    rewrite::{Expr, Sequence, body_of},
};

/// Stands for a rule in its own alternatives.
const ITSELF: RuleId = RuleId(u32::MAX);

/// A decision that rests on telling two token rules apart which are spelled alike.
pub struct Clash {
    pub decision: RuleId,
    pub words: [RuleId; 2],
}

/// The first clash among the `words`, which are tokens in `analysis`.
pub fn clash_of_words(analysis: &Analysis, words: &[RuleId]) -> Option<Clash> {
    let grammar = analysis.grammar();
    let mut by_body: BTreeMap<Vec<Sequence>, Vec<RuleId>> = BTreeMap::new();
    for &word in words {
        let renamed = |&used: &TerminalId| match grammar.terminal(used).kind {
            TerminalKind::Token(rule) if rule == word => Expr::Rule(ITSELF),
            _ => Expr::Terminal(used),
        };
        let mut body = Expr::map_all(&body_of(grammar, word), &|&rule| Expr::Rule(rule), &renamed);
        body.sort_unstable();
        by_body.entry(body).or_default().push(word);
    }
    by_body.values().filter(|twins| twins.len() > 1).find_map(|twins| clash_among(analysis, twins))
}

fn clash_among(analysis: &Analysis, twins: &[RuleId]) -> Option<Clash> {
    let grammar = analysis.grammar();
    let twin = |terminal: TerminalId| match grammar.terminal(terminal).kind {
        TerminalKind::Token(rule) => twins.contains(&rule).then_some(rule),
        _ => None,
    };
    let twins_of = |&alt: &AltId| analysis.select(alt).into_iter().filter_map(twin).collect::<Vec<_>>();
    let is_decision = |&rule: &RuleId| grammar.alternatives(rule).len() > 1 && !analysis.is_lexical(rule);
    grammar.all_rules().filter(is_decision).find_map(|decision| {
        let chosen: Vec<_> = grammar.alternatives(decision).iter().map(twins_of).filter(|it| !it.is_empty()).collect();
        // If two alternatives have one of them in common, that is a conflict already.
        let pair = chosen.windows(2).find(|pair| pair[0].iter().all(|twin| !pair[1].contains(twin)))?;
        Some(Clash { decision, words: [pair[0][0], pair[1][0]] })
    })
}
