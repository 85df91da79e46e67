//! Goes between recursion and the operators of EBNF.
//!
//! ```text
//! list → item list | ε        list → { item }
//! ```

use super::{
    cycle::looping,
    draft::Draft,
    expr::{Expr, Group, Sequence, size_of},
    role::Role,
};
use crate::grammar::RuleId;

/// The largest count that is written out, and the most symbols that doing so may give.
const MAX_SPELLED_COUNT: u16 = 64;
const MAX_SPELLED_SIZE: usize = 20_000;

/// Writes recursion at either end of the rule as a repetition, and an empty alternative as an option.
pub fn to_operators(draft: &mut Draft, rule: RuleId) -> Option<()> {
    let this = [Expr::Rule(rule)];
    let (mut before, mut after, mut bases) = (Vec::new(), Vec::new(), Vec::new());
    for sequence in &draft.rule(rule).alternatives {
        match (sequence.strip_prefix(&this), sequence.strip_suffix(&this)) {
            (Some(_), Some(_)) => return None,
            (Some(rest), None) => after.push(rest.to_vec()),
            (None, Some(rest)) => before.push(rest.to_vec()),
            (None, None) => bases.push(sequence.clone()),
        }
    }
    if before.is_empty() && after.is_empty() && (bases.len() < 2 || !bases.contains(&Vec::new())) {
        return None;
    }
    // `x , L | x` is `x { , x }`, which unlike `{ x , } x` needs no lookahead.
    if let ([base], true) = (bases.as_slice(), after.is_empty())
        && !base.is_empty()
        && before.iter().all(|round| round.starts_with(base))
    {
        after = before.drain(..).map(|round| [&round[base.len()..], base].concat()).collect();
    }
    let sequence =
        [Expr::group(before, 0, None)?, Expr::group(bases, 1, Some(1))?, Expr::group(after, 0, None)?].concat();
    *draft.alternatives_mut(rule) = vec![sequence];
    Some(())
}

/// Writes the rule's groups, options and repetitions as new rules. An LL(1) grammar stays LL(1).
pub fn to_plain(draft: &mut Draft, rule: RuleId) -> Option<()> {
    spell_out_counts(draft, rule, |min, max| matches!((min, max), (0 | 1, Some(1) | None)))?;
    let alternatives = draft.rule(rule).alternatives.clone();
    let plain = match alternatives.as_slice() {
        [only] => match only.as_slice() {
            [Expr::Group(group)] if group.min == 0 || group.is_once() => body_of(draft, rule, group),
            _ => plain(draft, rule, &alternatives),
        },
        _ => plain(draft, rule, &alternatives),
    };
    *draft.alternatives_mut(rule) = plain;
    Some(())
}

fn plain(draft: &mut Draft, rule: RuleId, alternatives: &[Sequence]) -> Vec<Sequence> {
    let mut sequence = |sequence: &Sequence| {
        let mut result = Vec::new();
        for item in sequence {
            match item {
                Expr::Group(group) if group.is_once() && group.alternatives.len() == 1 => {
                    result.extend(plain(draft, rule, &group.alternatives).concat())
                }
                Expr::Group(group) if group.min == 1 && group.max.is_none() => {
                    let once = plain(draft, rule, &[vec![Expr::Group(Group { max: Some(1), ..group.clone() })]]);
                    let list = draft.add_rule(rule, Role::List);
                    *draft.alternatives_mut(list) = looping(once.clone(), list);
                    result.extend(once.concat().into_iter().chain([Expr::Rule(list)]));
                }
                Expr::Group(group) => {
                    let role = if group.max.is_none() {
                        Role::List
                    } else if group.min == 0 {
                        Role::Option
                    } else {
                        Role::Part
                    };
                    let new_rule = draft.add_rule(rule, role);
                    *draft.alternatives_mut(new_rule) = body_of(draft, new_rule, group);
                    result.push(Expr::Rule(new_rule));
                }
                _ => result.push(item.clone()),
            }
        }
        result
    };
    alternatives.iter().map(&mut sequence).collect()
}

/// The alternatives of a `rule` that stands for a group, an option, or a repetition from zero.
fn body_of(draft: &mut Draft, rule: RuleId, group: &Group) -> Vec<Sequence> {
    let mut alternatives = plain(draft, rule, &group.alternatives);
    if group.max.is_none() {
        alternatives.retain(|sequence| !sequence.is_empty());
        return looping(alternatives, rule);
    }
    alternatives.extend((group.min == 0 && !alternatives.contains(&Vec::new())).then(Vec::new));
    alternatives
}

/// Writes the counts for which `is_kept` fails as copies, options and repetitions from zero. `None` if too large.
pub fn spell_out_counts(
    draft: &mut Draft,
    rule: RuleId,
    is_kept: impl Fn(u16, Option<u16>) -> bool + Copy,
) -> Option<()> {
    fn spell(alternatives: &[Sequence], is_kept: impl Fn(u16, Option<u16>) -> bool + Copy) -> Option<Vec<Sequence>> {
        let item = |item: &Expr| {
            let Expr::Group(group) = item else { return Some(vec![item.clone()]) };
            let (alternatives, min, max) = (spell(&group.alternatives, is_kept)?, group.min, group.max);
            if is_kept(min, max) {
                return Some(vec![Expr::Group(Group { alternatives, min, max })]);
            }
            let copies = max.unwrap_or(min + 1);
            if copies > MAX_SPELLED_COUNT || size_of(&alternatives) * usize::from(copies) > MAX_SPELLED_SIZE {
                return None;
            }
            let once = Expr::group(alternatives.clone(), 1, Some(1))?;
            let more = match max {
                None => Expr::group(alternatives, 0, None)?,
                Some(max) => (min..max)
                    .try_fold(Vec::new(), |inner, _| Expr::group(vec![[once.clone(), inner].concat()], 0, Some(1)))?,
            };
            Some((0..min).flat_map(|_| once.clone()).chain(more).collect())
        };
        alternatives
            .iter()
            .map(|sequence| sequence.iter().map(item).collect::<Option<Vec<Sequence>>>().map(|parts| parts.concat()))
            .collect()
    }
    *draft.alternatives_mut(rule) = spell(&draft.rule(rule).alternatives, is_kept)?;
    Some(())
}
