//! Removes left recursion: direct, indirect, or hidden behind nullable symbols.
//!
//! ```text
//! E → E + T | T        E  → T E'
//!                      E' → + T E' | ε
//! ```
//!
//! An indirect cycle is first made direct by substitution in order (Paull's algorithm), which gives the textbooks'
//! answer. That can grow exponentially, so the left-corner transform is tried too, and the best result is kept.

use rustc_hash::FxHashMap;

use super::{
    draft::{Cost, Draft, Form, Role},
    expr::{Expr, Sequence, size_of, without_repeats},
    left_corner::left_corner,
};
use crate::{analysis::Analysis, grammar::RuleId};

/// How many symbols a removal may write, beyond a few times the size of the cycle.
const SPARE_BUDGET: usize = 2_000;
/// A cycle of more rules is left alone.
const LARGEST_CYCLE: usize = 500;

/// How an indirect recursion is removed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// By the method that leaves the fewest conflicts. A rule that loses its last use goes.
    Best,
    /// By substitution in the order of the file, if that works. Every rule stays.
    Textbook,
}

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
    let size: usize = members.iter().map(|&member| size_of(&draft.rule(member).alternatives)).sum();
    let attempt = |method: Method, is_empty_split_off: bool| {
        let mut cycle = Cycle {
            draft: draft.clone(),
            analysis,
            members: members.clone(),
            solid: FxHashMap::default(),
            nullable_additions: Vec::new(),
            substituted: Vec::new(),
            budget: SPARE_BUDGET + size * 20,
        };
        if is_empty_split_off {
            cycle.split_off_empty()?;
        }
        match method {
            Method::InOrder => cycle.substitute_in_order(form)?,
            Method::Reversed => {
                cycle.members.reverse();
                cycle.substitute_in_order(form)?;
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

/// A cycle that is being rewritten.
pub(super) struct Cycle<'a> {
    pub draft: Draft,
    analysis: &'a Analysis,
    pub members: Vec<RuleId>,
    /// For a nullable member, the new rule that derives the same but ε.
    solid: FxHashMap<RuleId, RuleId>,
    nullable_additions: Vec<RuleId>,
    pub substituted: Vec<RuleId>,
    pub budget: usize,
}

impl Cycle<'_> {
    fn is_nullable(&self, item: &Expr) -> bool {
        match item {
            Expr::Terminal(_) => false,
            Expr::Rule(rule) if self.analysis.grammar.is_named(*rule) => self.analysis.is_nullable(*rule),
            Expr::Rule(rule) => self.nullable_additions.contains(rule),
            Expr::Group(group) => {
                group.min == 0
                    || group.alternatives.iter().any(|sequence| sequence.iter().all(|item| self.is_nullable(item)))
            }
        }
    }

    /// Whether the sequence can begin with a member.
    fn leads_in(&self, sequence: &[Expr]) -> bool {
        let solid = sequence.iter().position(|item| !self.is_nullable(item)).map_or(sequence.len(), |at| at + 1);
        sequence[..solid].iter().any(|item| match item {
            Expr::Terminal(_) => false,
            Expr::Rule(rule) => self.members.contains(rule) || self.solid.contains_key(rule),
            Expr::Group(group) => group.alternatives.iter().any(|sequence| self.leads_in(sequence)),
        })
    }

    /// Replaces the first item by each of `heads`.
    fn replace_head(&mut self, sequence: &[Expr], heads: Vec<Sequence>) -> Option<Vec<Sequence>> {
        let result: Vec<Sequence> = heads.into_iter().map(|head| [&head, &sequence[1..]].concat()).collect();
        self.budget = self.budget.checked_sub(size_of(&result))?;
        Some(result)
    }

    fn unfold_head(&mut self, sequence: &[Expr]) -> Option<Vec<Sequence>> {
        let heads = match sequence.first()? {
            Expr::Rule(rule) => {
                self.substituted.push(*rule);
                self.draft.rule(*rule).alternatives.clone()
            }
            // A repetition of what can be empty would come back to the front for ever.
            Expr::Group(group)
                if group.max.is_none() && self.is_nullable(&Expr::Group(super::Group { min: 1, ..group.clone() })) =>
            {
                let alternatives = self.without_empty(group.alternatives.clone())?;
                vec![Expr::group(alternatives, 0, None)?]
            }
            Expr::Group(group) => group.unfold(),
            Expr::Terminal(_) => return None,
        };
        self.replace_head(sequence, heads)
    }

    /// Unfolds the heads of the alternatives for which `is_wanted` holds, until it holds for none.
    fn unfold_while(
        &mut self,
        alternatives: Vec<Sequence>,
        is_wanted: impl Fn(&Self, &[Expr]) -> bool,
    ) -> Option<Vec<Sequence>> {
        let mut pending: Vec<Sequence> = alternatives.into_iter().rev().collect();
        let mut result = Vec::new();
        while let Some(sequence) = pending.pop() {
            if !sequence.is_empty() && is_wanted(self, &sequence) {
                pending.extend(self.unfold_head(&sequence)?.into_iter().rev());
            } else {
                result.push(sequence);
            }
        }
        Some(without_repeats(result))
    }

    /// The same language without ε.
    fn without_empty(&mut self, alternatives: Vec<Sequence>) -> Option<Vec<Sequence>> {
        let mut result =
            self.unfold_while(alternatives, |cycle, sequence| sequence.iter().all(|item| cycle.is_nullable(item)))?;
        result.retain(|sequence| !sequence.is_empty());
        Some(result)
    }

    /// The alternatives of `rule`, such that each begins with a member that is not in `done`, or leads to none.
    pub fn exposed(&mut self, rule: RuleId, done: &[RuleId]) -> Option<Vec<Sequence>> {
        self.unfold_while(self.draft.rule(rule).alternatives.clone(), |cycle, sequence| match sequence[0] {
            Expr::Rule(head) if cycle.members.contains(&head) => done.contains(&head),
            _ => cycle.leads_in(sequence),
        })
    }

    /// Makes each nullable member `N → N⁺ | ε`, and puts `N⁺` in its place on the cycle.
    fn split_off_empty(&mut self) -> Option<()> {
        let mut bodies = Vec::new();
        for at in 0..self.members.len() {
            let member = self.members[at];
            if self.analysis.is_nullable(member) {
                let solid = self.draft.add_rule(member, Role::Part);
                bodies.push((
                    solid,
                    std::mem::replace(self.draft.alternatives_mut(member), vec![vec![Expr::Rule(solid)], Vec::new()]),
                ));
                self.solid.insert(member, solid);
                self.members[at] = solid;
            }
        }
        for (solid, body) in bodies {
            *self.draft.alternatives_mut(solid) = self.without_empty(body)?;
        }
        (!self.solid.is_empty()).then_some(())
    }

    fn substitute_in_order(&mut self, form: Form) -> Option<()> {
        let members = self.members.clone();
        for (at, &rule) in members.iter().enumerate() {
            let alternatives = self.exposed(rule, &members[..at])?;
            let (recursive, bases): (Vec<Sequence>, Vec<Sequence>) =
                alternatives.into_iter().partition(|sequence| sequence.first() == Some(&Expr::Rule(rule)));
            let rounds = self.without_empty(recursive.into_iter().map(|sequence| sequence[1..].to_vec()).collect())?;
            if bases.is_empty() {
                return None;
            }
            *self.draft.alternatives_mut(rule) = match form {
                _ if rounds.is_empty() => bases,
                Form::Operators => vec![[Expr::group(bases, 1, Some(1))?, Expr::group(rounds, 0, None)?].concat()],
                Form::Rules if bases == [Vec::new()] => looping(rounds, rule),
                Form::Rules => {
                    let tail = self.draft.add_rule(rule, Role::Tail);
                    self.nullable_additions.push(tail);
                    *self.draft.alternatives_mut(tail) = looping(rounds, tail);
                    followed_by(bases, tail)
                }
            };
        }
        Some(())
    }
}

pub(super) fn followed_by(mut alternatives: Vec<Sequence>, rule: RuleId) -> Vec<Sequence> {
    alternatives.iter_mut().for_each(|sequence| sequence.push(Expr::Rule(rule)));
    alternatives
}

/// The alternatives of a `rule` that takes any number of `rounds`.
pub(super) fn looping(rounds: Vec<Sequence>, rule: RuleId) -> Vec<Sequence> {
    [followed_by(rounds, rule), vec![Vec::new()]].concat()
}
