//! Replaces every use of a rule by its alternatives, and removes it.
//!
//! ```text
//! S → A c          S → a c | b c
//! A → a | b
//! ```

use super::{
    draft::{Draft, Form},
    expr::{Expr, Group, Sequence, count_uses},
};
use crate::grammar::RuleId;

/// The most alternatives that one alternative may turn into.
const MAX_COPIES: usize = 64;

pub fn inline(draft: &mut Draft, rule: RuleId, form: Form) -> Option<()> {
    let body = draft.rule(rule).alternatives.clone();
    let users: Vec<RuleId> =
        draft.rules().filter(|(_, user)| count_uses(&user.alternatives, rule) > 0).map(|(user, _)| user).collect();
    if users.is_empty() || users.contains(&rule) || draft.is_pinned(rule) {
        return None;
    }
    for user in users {
        *draft.alternatives_mut(user) = replace(&draft.rule(user).alternatives, rule, &body, form)?;
    }
    draft.remove(rule);
    Some(())
}

fn replace(alternatives: &[Sequence], rule: RuleId, body: &[Sequence], form: Form) -> Option<Vec<Sequence>> {
    let mut result = Vec::new();
    for sequence in alternatives {
        let mut copies: Vec<Sequence> = vec![Vec::new()];
        for item in sequence {
            let choices = match item {
                Expr::Rule(used) if *used == rule && (form == Form::Rules || sequence.len() == 1) => body.to_vec(),
                Expr::Rule(used) if *used == rule => vec![Expr::group(body.to_vec(), 1, Some(1))?],
                Expr::Group(group) => vec![vec![Expr::Group(Group {
                    alternatives: replace(&group.alternatives, rule, body, form)?,
                    ..*group
                })]],
                _ => vec![vec![item.clone()]],
            };
            match choices.as_slice() {
                [only] => copies.iter_mut().for_each(|copy| copy.extend_from_slice(only)),
                _ if copies.len() * choices.len() > MAX_COPIES.max(choices.len()) => return None,
                _ => {
                    copies = copies
                        .iter()
                        .flat_map(|copy| choices.iter().map(move |choice| [copy.as_slice(), choice].concat()))
                        .collect()
                }
            }
        }
        result.extend(copies);
    }
    Some(result)
}
