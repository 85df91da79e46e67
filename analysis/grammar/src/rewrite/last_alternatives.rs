//! Gives a name to the last two alternatives of a list, where a repair has written them three times.
//!
//! ```text
//! args      = ID args_rest | "*" ID more | "**" ID [ "," ]        args       = ID args_rest | args_other
//! args_rest = "," ( ID args_rest | "*" ID more | …                args_other = "*" ID more | "**" ID [ "," ]
//! ```

use std::collections::BTreeMap;

use super::{
    draft::Draft,
    expr::{Expr, Sequence, each_list, edit_lists, symbol_count},
    role::Role,
};
use crate::grammar::RuleId;

const FEWEST_COPIES: usize = 3;
const FEWEST_SYMBOLS: usize = 6;

/// `base` is the grammar of the file.
pub fn name_last_alternatives(draft: &mut Draft, base: &Draft) {
    for family in draft.families(base) {
        let Some(pair) = copied_pair(draft, &family) else { continue };
        let name = draft.add_rule(draft.rule(family[0]).origin, Role::Other);
        for member in family {
            edit_lists(draft.alternatives_mut(member), &mut |list| {
                if list.len() > 2 && list.ends_with(&pair) {
                    list.splice(list.len() - 2.., [vec![Expr::Rule(name)]]);
                }
            });
        }
        *draft.alternatives_mut(name) = pair;
    }
}

fn copied_pair(draft: &Draft, family: &[RuleId]) -> Option<Vec<Sequence>> {
    let mut copies: BTreeMap<&[Sequence], usize> = BTreeMap::new();
    for &member in family {
        each_list(&draft.rule(member).alternatives, &mut |list| {
            if list.len() > 2 {
                *copies.entry(&list[list.len() - 2..]).or_default() += 1;
            }
        });
    }
    let is_worth_a_rule = |&(pair, count): &(&[Sequence], usize)| {
        count >= FEWEST_COPIES && symbol_count(&pair.concat()) >= FEWEST_SYMBOLS
    };
    copies.into_iter().find(is_worth_a_rule).map(|(pair, _)| pair.to_vec())
}
