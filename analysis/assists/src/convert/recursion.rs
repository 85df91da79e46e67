//! Rids a grammar of what a top-down tool cannot load: left recursion, and repetitions of what can be empty.

use bnfls_grammar::{
    RuleId, RuleKind,
    rewrite::{Draft, Form, Manner, remove_left_recursion, to_plain},
};
use bnfls_model::Model;

/// Each costs an analysis of the whole grammar.
const MOST_CYCLES: usize = 500;

/// A draft with the same language. `None` if that cannot be done.
pub(super) fn without_left_recursion(model: &Model) -> Option<Draft> {
    let (grammar, mut draft) = (model.grammar(), model.draft().clone());
    // As plain rules, a repetition of what can be empty is a left recursion like any other.
    let is_empty_loop = |&part: &RuleId| matches!(grammar.rule(part).kind, RuleKind::Repeat { body, max: None, .. } if model.analysis().is_nullable(body));
    for part in grammar.all_rules().filter(is_empty_loop) {
        to_plain(&mut draft, grammar.rule(part).owner)?;
    }
    for _ in 0..MOST_CYCLES {
        let analysis = draft.analyse();
        let Some(rule) = draft.rules().map(|(id, _)| id).find(|&rule| analysis.is_left_recursive(rule)) else {
            return Some(draft);
        };
        remove_left_recursion(&mut draft, &analysis, rule, Form::Rules, Manner::Textbook)?;
    }
    None
}
