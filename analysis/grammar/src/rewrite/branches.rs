//! Where rules with one beginning have become the branches of a choice, names each branch after its rule.
//!
//! ```text
//! move = ID "to" x y          step = ID ( move_rest | turn_rest | set_or_mark_rest )
//! turn = ID "by" x unit
//! set  = ID "=" x             set_or_mark_rest = "=" ( x | mark_rest )
//! mark = ID "=" "mark" x      mark_rest        = "mark" x
//! ```

use super::{
    draft::Draft,
    expr::{Expr, Group, Sequence, each_list, symbol_count},
    left_factor::{common_prefix, families},
    regroup::joint_name,
    remainders::{FEWEST_SYMBOLS, lost_rules, move_alternative, moved_into},
    role::Role,
};
use crate::grammar::RuleId;

/// An alternative, and the removed rules that went on so.
struct Branch {
    sequence: Sequence,
    rules: Vec<RuleId>,
}

/// `base` is the grammar of the file.
pub fn name_branches(draft: &mut Draft, base: &Draft) {
    let lost = lost_rules(draft, base);
    for user in if lost.len() > 1 { draft.live_changes(base) } else { Vec::new() } {
        let mut moved = moved_into(draft, base, draft.rule(user).origin);
        moved.retain(|&rule| {
            let old = base.rule(rule);
            lost.contains(&rule) && old.alternatives.len() == 1 && old.file == draft.rule(user).file
        });
        let bodies: Vec<Sequence> = moved.iter().map(|&rule| base.rule(rule).alternatives[0].clone()).collect();
        for family in families(&bodies).into_iter().filter(|family| family.len() > 1) {
            let rules: Vec<RuleId> = family.iter().map(|&at| moved[at]).collect();
            branches(draft, base, user, &rules).into_iter().for_each(|branch| name(draft, base, user, branch));
        }
    }
}

/// The nameless alternatives of the choice in `user` that tells the `rules` apart, if it is long enough for names.
fn branches(draft: &Draft, base: &Draft, user: RuleId, rules: &[RuleId]) -> Vec<Branch> {
    let bodies: Vec<Sequence> = rules.iter().map(|&rule| base.rule(rule).alternatives[0].clone()).collect();
    let shared = common_prefix(&bodies).len();
    let branch = |sequence: &Sequence| {
        let goes_on_so = |(&rule, body): (&RuleId, &Sequence)| (body.get(shared)? == sequence.first()?).then_some(rule);
        Branch { sequence: sequence.clone(), rules: rules.iter().zip(&bodies).filter_map(goes_on_so).collect() }
    };
    let names: Vec<Sequence> =
        rules.iter().filter_map(|&rule| draft.remainder_of(rule)).map(|name| vec![Expr::Rule(name)]).collect();
    let mut found = Vec::new();
    each_list(&draft.rule(user).alternatives, &mut |list| {
        let named = list.iter().filter(|sequence| names.contains(sequence)).count();
        let mut branches: Vec<Branch> = list.iter().map(branch).collect();
        branches.retain(|it| !it.rules.is_empty() && it.rules.iter().all(|&rule| draft.remainder_of(rule).is_none()));
        let is_whole = named + branches.iter().map(|it| it.rules.len()).sum::<usize>() == rules.len();
        let long = branches.iter().filter(|it| symbol_count(&it.sequence) >= FEWEST_SYMBOLS).count();
        if found.is_empty() && is_whole && named + long > 1 {
            found = branches;
        }
    });
    found
}

fn name(draft: &mut Draft, base: &Draft, user: RuleId, Branch { sequence, rules }: Branch) {
    let joint = match rules[..] {
        _ if sequence.len() < 2 => return,
        [_] => None,
        [first, second] => {
            let joint = joint_name(draft, first, second).and_then(|it| (draft.namer)(&it, Role::Remainder, 0));
            let Some(joint) = joint else { return };
            Some(joint)
        }
        _ => return,
    };
    // The comments of two rules go each to its own place in what they share, and not to a remainder.
    let name = draft.add_rule(rules[0], if joint.is_some() { Role::Part } else { Role::Remainder });
    joint.and_then(|joint| draft.rename(name, joint));
    move_alternative(draft, base, user, sequence.clone(), name);
    if let [first, second] = rules[..] {
        keep_apart(draft, base, name, &sequence, [first, second]);
    }
}

/// Where `joint` has made an option of what tells two rules apart, each gets its own ending again.
fn keep_apart(draft: &mut Draft, base: &Draft, joint: RuleId, body: &[Expr], rules: [RuleId; 2]) -> Option<()> {
    let bodies = rules.map(|rule| base.rule(rule).alternatives[0].clone());
    let shared = common_prefix(&bodies);
    let option = body.iter().position(|item| matches!(item, Expr::Group(Group { min: 0, max: Some(1), .. })))?;
    let mut endings = bodies.clone().map(|it| it[shared.len()..].to_vec());
    let [short, long] = if endings[0].len() < endings[1].len() { [0, 1] } else { [1, 0] };
    let Expr::Group(Group { alternatives: inserted, .. }) = &body[option] else { return None };
    let is_their_body = shared.ends_with(&body[..option])
        && endings[short] == body[option + 1..]
        && *inserted == [endings[long].strip_suffix(&body[option + 1..])?];
    if !is_their_body || endings[short].len() != 1 {
        return None;
    }
    let remainder = draft.add_rule(rules[long], Role::Remainder);
    *draft.alternatives_mut(remainder) = vec![std::mem::replace(&mut endings[long], vec![Expr::Rule(remainder)])];
    *draft.alternatives_mut(joint) = vec![[&body[..option], &[Expr::choice(endings.into())]].concat()];
    Some(())
}
