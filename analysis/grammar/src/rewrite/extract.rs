//! Moves some alternatives, or some symbols of one, into a rule of their own.
//!
//! ```text
//! S → a b c        S  → a S'
//!                  S' → b c
//! ```

use std::ops::Range;

use super::{
    draft::{Draft, Place},
    expr::Expr,
    role::Role,
};
use crate::grammar::RuleId;

/// Extracts `items` of the first of `alternatives` or, if that is `None`, all of `alternatives`.
pub fn extract(
    draft: &mut Draft,
    place: &Place,
    alternatives: Range<usize>,
    items: Option<Range<usize>>,
) -> Option<RuleId> {
    let rule = draft.add_rule(place.rule, Role::Part);
    let list = draft.at_mut(place)?;
    let mut body: Vec<Vec<Expr>> = match items {
        Some(items) => vec![list.get_mut(alternatives.start)?.splice(items, [Expr::Rule(rule)]).collect()],
        None => list.splice(alternatives, [vec![Expr::Rule(rule)]]).collect(),
    };
    if let [only] = body.as_slice()
        && let [Expr::Group(group)] = only.as_slice()
        && group.is_once()
    {
        body = group.alternatives.clone();
    }
    *draft.alternatives_mut(rule) = body;
    Some(rule)
}
