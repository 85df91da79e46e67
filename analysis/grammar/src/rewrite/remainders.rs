//! Keeps rules apart that have only lost their common beginning to their user. Their names still say what they were.
//!
//! ```text
//! decl     = function | variable                 decl          = type ( function_rest | variable_rest )
//! function = type ID "(" params ")" block        function_rest = ID "(" params ")" block
//! variable = type "*" ID ";"                     variable_rest = "*" ID ";"
//! ```

use super::{
    draft::Draft,
    expr::{Expr, Sequence, each_list, edit_lists, symbol_count},
    role::{Role, is_worded},
};
use crate::grammar::RuleId;

/// A shorter remainder reads best where it stands.
const FEWEST_SYMBOLS: usize = 3;

struct Remainder {
    /// The removed rule that ended so.
    of: RuleId,
    ending: Sequence,
}

/// `substituted` are the rules of `base` that were copied.
pub(super) fn keep_remainders(draft: &mut Draft, base: &Draft, substituted: &[RuleId]) {
    let is_lost =
        |&rule: &RuleId| draft.rule(rule).is_removed && !draft.is_new(rule) && is_worded(&base.rule(rule).name);
    let mut lost: Vec<RuleId> = substituted.iter().copied().filter(is_lost).collect();
    for user in draft.live_changes(base) {
        let mut remainders = Vec::new();
        each_list(&draft.rule(user).alternatives, &mut |list| {
            let nearby = lost.iter().filter(|&&rule| base.rule(rule).file == draft.rule(user).file);
            let found: Vec<Remainder> = nearby.filter_map(|&rule| remainder_in(list, base, rule)).collect();
            // One name alone would tell nothing apart: `ID [ "(" args ")" ]` is best as it is.
            if found.len() > remainders.len().max(1) {
                remainders = found;
            }
        });
        // Two rules that ended alike have become one alternative.
        remainders.sort_by(|a, b| a.ending.cmp(&b.ending));
        remainders.dedup_by(|a, b| a.ending == b.ending);
        for Remainder { of, ending } in remainders {
            lost.retain(|&rule| rule != of);
            let name = draft.add_rule(of, Role::Remainder);
            edit_lists(draft.alternatives_mut(user), &mut |list| {
                list.iter_mut().filter(|it| **it == ending).for_each(|it| *it = vec![Expr::Rule(name)]);
            });
            *draft.alternatives_mut(name) = vec![ending];
        }
    }
}

/// The alternative in `list` with which `rule` ended.
fn remainder_in(list: &[Sequence], base: &Draft, rule: RuleId) -> Option<Remainder> {
    let [body] = base.rule(rule).alternatives.as_slice() else { return None };
    let ending =
        list.iter().find(|it| it.len() < body.len() && body.ends_with(it) && symbol_count(it) >= FEWEST_SYMBOLS)?;
    Some(Remainder { of: rule, ending: ending.clone() })
}
