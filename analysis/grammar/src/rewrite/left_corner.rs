//! The left-corner transform, inside one cycle only (Moore, *Removing Left Recursion from Context-Free Grammars*,
//! 2000). Its result is at most quadratic in the size of the cycle.

use super::{
    cycle::Cycle,
    expr::{Expr, Sequence, count_uses, size_of},
    role::Role,
};
use crate::grammar::RuleId;

pub(super) fn left_corner(cycle: &mut Cycle<'_>) -> Option<()> {
    let members = cycle.members.clone();
    cycle.substituted.extend(&members);
    cycle.budget = cycle.budget.checked_sub(members.len() * members.len() / 16)?;
    // Each alternative as: its rule, the member that it begins with, and the rest.
    let mut parts: Vec<(usize, Option<usize>, Sequence)> = Vec::new();
    for (at, &member) in members.iter().enumerate() {
        for sequence in cycle.exposed(member, &[])? {
            let corner = members.iter().position(|&member| sequence.first() == Some(&Expr::Rule(member)));
            parts.push((at, corner, sequence[usize::from(corner.is_some())..].to_vec()));
        }
    }
    let rests: Vec<Sequence> = parts.iter().map(|(.., rest)| rest.clone()).collect();
    let draft = &cycle.draft;
    let is_needed = |member: RuleId| {
        draft.is_pinned(member)
            || count_uses(&rests, member) > 0
            || draft.rules().any(|(rule, body)| !members.contains(&rule) && count_uses(&body.alternatives, member) > 0)
    };
    let goals: Vec<usize> = (0..members.len()).filter(|&at| is_needed(members[at])).collect();
    for goal in goals {
        cycle.budget = cycle.budget.checked_sub(size_of(&rests) * 2)?;
        // `after[x]` derives what is left of the goal once member `x` has been read at its front.
        let after: Vec<RuleId> = members.iter().map(|_| cycle.draft.add_rule(members[goal], Role::Tail)).collect();
        cycle.draft.alternatives_mut(members[goal]).clear();
        for (rule, corner, rest) in &parts {
            let owner = corner.map_or(members[goal], |corner| after[corner]);
            cycle.draft.alternatives_mut(owner).push([rest.as_slice(), &[Expr::Rule(after[*rule])]].concat());
        }
        cycle.draft.alternatives_mut(after[goal]).push(Vec::new());
    }
    Some(())
}
