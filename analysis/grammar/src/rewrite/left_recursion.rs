//! Removes left recursion: direct, indirect, or hidden behind nullable symbols.
//!
//! ```text
//! E → E + T | T        E  → T E'
//!                      E' → + T E' | ε
//! ```
//!
//! An indirect cycle is first made direct by substitution in order (Paull's algorithm), which gives the textbooks'
//! answer. That can grow exponentially, so the left-corner transform is tried too, and the best result is kept.

use super::{
    cycle::{Cycle, Manner},
    draft::{Cost, Draft, Form},
    left_corner::left_corner,
};
use crate::{analysis::Analysis, grammar::RuleId};

/// A cycle of more rules is left alone.
const LARGEST_CYCLE: usize = 500;

/// Removes the recursion of every rule on a cycle with `rule`. `analysis` is that of `draft`.
pub fn remove_left_recursion(
    draft: &mut Draft,
    analysis: &Analysis,
    rule: RuleId,
    form: Form,
    manner: Manner,
) -> Option<Cost> {
    let members: Vec<RuleId> = analysis.cycle_members(rule).collect();
    if !(1..=LARGEST_CYCLE).contains(&members.len()) || members.iter().any(|&member| !analysis.is_productive(member)) {
        return None;
    }
    let attempt = |method: Method, is_empty_split_off: bool| {
        let mut cycle = Cycle::new(draft, analysis, &members);
        if is_empty_split_off {
            cycle.split_off_empty()?;
        }
        match method {
            Method::InOrder => cycle.substitute_in_order(form, manner)?,
            Method::Reversed => {
                cycle.members.reverse();
                cycle.substitute_in_order(form, manner)?;
            }
            Method::LeftCorner => left_corner(&mut cycle)?,
        }
        let mut result = cycle.draft;
        let orphans = if manner == Manner::Best { result.remove_orphans(draft) } else { Vec::new() };
        cycle.substituted.retain(|&rule| !result.is_new(rule));
        let mut cost = Cost::default();
        cost.add(Cost { substituted: cycle.substituted, orphans });
        let after = result.analyse();
        let is_left = result.changes(draft).chain(members.iter().copied()).any(|rule| after.is_left_recursive(rule));
        (!is_left).then(|| ((after.conflicts().len(), result.growth(draft)), result, cost))
    };
    let methods: &[Method] =
        if members.len() == 1 { &[Method::InOrder] } else { &[Method::InOrder, Method::Reversed, Method::LeftCorner] };
    let best = |is_empty_split_off: bool| {
        let mut results = methods.iter().filter_map(|&method| attempt(method, is_empty_split_off));
        if manner == Manner::Textbook { results.next() } else { results.min_by_key(|(rank, ..)| *rank) }
    };
    let (_, result, cost) = best(false).or_else(|| best(true))?;
    *draft = result;
    Some(cost)
}

#[derive(Clone, Copy)]
enum Method {
    InOrder,
    Reversed,
    LeftCorner,
}
