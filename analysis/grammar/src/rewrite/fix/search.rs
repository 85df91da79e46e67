//! Chooses how far a repair goes.
//!
//! A step is *gentle* if it neither copies nor removes a rule of the author's. The gentle steps are taken first. The
//! others are tried rule by rule, and kept where they leave that rule with no conflict. If conflicts are left even so,
//! one more search takes every step that helps, and its result is used only if that is LL(1).
//!
//! A grammar that cannot be finished is worth less: it gets the gentle steps that take a conflict away, and the steps
//! that only move a rule or two into their user.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{BUDGET, Fixer, Step};
use crate::{
    grammar::RuleId,
    rewrite::{
        draft::Cost,
        expr::{Sequence, count_uses},
        role::Role,
    },
};

/// With more new rules than this for the rests of one rule, a grammar is a parser's table, and nobody would keep it.
const MOST_RESTS: usize = 10;
/// So it is with more than this, if they make it nearly twice as long.
const MOST_RESTS_WHEN_GROWN: usize = 5;
/// The most rules that may be moved into one rule of a grammar that cannot be finished.
const MOST_MOVED: usize = 2;

/// The least drastic search that finishes the grammar or, if none does, what is worth doing even so.
pub(super) fn search(start: Fixer<'_>) -> Fixer<'_> {
    let goal = start.task.goal;
    let mut gentle = start.clone();
    gentle.take_all_steps();
    let mut thorough = gentle.clone();
    let mut moved_into = Vec::new();
    if !goal.is_gentle {
        thorough.drops_covered = true;
        thorough.plain_steps();
        moved_into = thorough.finish_rules(None);
        if thorough.spent < BUDGET && !thorough.troubled_rules().is_empty() {
            let mut bold = Fixer { is_gentle: false, drops_covered: true, ..start.clone() };
            bold.take_all_steps();
            if bold.troubled_rules().is_empty() && !bold.is_a_table() {
                return bold;
            }
        }
    }
    if goal.only.is_some() || thorough.is_finished() {
        return thorough;
    }
    if gentle.has_factored_idly {
        gentle = Fixer { factors_idly: false, ..start.clone() };
        gentle.take_all_steps();
        gentle.factors_idly = true;
    }
    gentle.undo_idle_steps(&start);
    gentle.finish_rules(Some(&moved_into));
    gentle
}

impl Fixer<'_> {
    /// Whether one rule has become too many rests, tails and parts.
    fn is_a_table(&self) -> bool {
        let mut broods: FxHashMap<RuleId, usize> = FxHashMap::default();
        for (_, rule) in
            self.draft.rules().filter(|(_, it)| matches!(it.role, Some(Role::Rest | Role::Tail | Role::Part)))
        {
            *broods.entry(rule.stem).or_default() += 1;
        }
        let has_grown = self.draft.width() * 4 > self.task.original.width() * 7;
        broods.into_values().any(|count| count > if has_grown { MOST_RESTS_WHEN_GROWN } else { MOST_RESTS })
    }

    /// How many open conflicts each rule of the file has, with the rules made from it.
    fn conflict_counts(&self) -> FxHashMap<RuleId, usize> {
        let mut counts = FxHashMap::default();
        for conflict in self.open_conflicts() {
            *counts.entry(self.origin(conflict.decision)).or_default() += 1;
        }
        counts
    }

    /// Puts back the rules that gentle steps have spoiled, or in which they have only moved the conflicts:
    /// `a ( X | Y )` is no better than `a X | a Y` while `X` and `Y` begin alike.
    fn undo_idle_steps(&mut self, start: &Self) {
        let (before, after) = (start.conflict_counts(), self.conflict_counts());
        let is_idle = |rule: &RuleId| {
            let is_no_better = before.get(rule).is_some_and(|before| after.get(rule).unwrap_or(&0) >= before);
            !self.draft.is_new(*rule)
                && !start.analysis.is_left_recursive(*rule)
                && (is_no_better || (self.task.goal.spoils)(&self.draft, *rule))
        };
        let idle: FxHashSet<RuleId> = self.draft.changes(&start.draft).filter(is_idle).collect();
        if idle.is_empty() {
            return;
        }
        let draft = &mut self.draft;
        self.steps.retain(|step| match step {
            Step::LeftFactor { rule, .. }
            | Step::Repeated { rule, .. }
            | Step::NeedlessEmpty { rule }
            | Step::Substitute { rule, .. } => !idle.contains(&draft.rule(*rule).origin),
            Step::Levels { .. } | Step::LeftRecursion { .. } | Step::Covered { .. } | Step::Remove { .. } => true,
        });
        idle.iter().for_each(|&rule| draft.restore(rule, &start.draft));
        draft.remove_orphans(&start.draft);
        self.reanalyse();
    }

    /// Takes the steps that are not gentle, for each rule that they finish, while the grammar stays within one and a
    /// half times its length. Returns the rules for which that was a mere move. Given `moves`, takes only such steps,
    /// and only for those rules.
    fn finish_rules(&mut self, moves: Option<&[RuleId]>) -> Vec<RuleId> {
        let longest = self.task.original.width() * 3 / 2;
        let mut moved_into = Vec::new();
        for _ in 0..2 {
            let steps = self.steps.len();
            for rule in self.troubled_rules() {
                if self.spent >= BUDGET || moves.is_some_and(|moves| !moves.contains(&rule)) {
                    continue;
                }
                let cycle = self.analysis.cycle_members(rule).map(|member| self.origin(member));
                let focus = Some(cycle.chain([rule]).collect());
                let mut trial = Fixer { is_gentle: false, focus, cost: Cost::default(), ..self.clone() };
                trial.spent += self.draft.len() + self.analysis.conflicts().len() * 8;
                trial.take_all_steps();
                self.spent = trial.spent;
                if trial.steps.len() == self.steps.len() || !trial.is_finished() || trial.draft.width() > longest {
                    continue;
                }
                // What has been moved once is not moved on: its rules would all end up in one.
                let is_moved_on = trial.cost.orphans.iter().any(|orphan| moved_into.contains(orphan));
                if !is_moved_on && self.is_mere_move(rule, &trial) {
                    moved_into.push(rule);
                } else if moves.is_some() {
                    continue;
                }
                trial.cost.add(self.cost.clone());
                *self = Fixer { is_gentle: true, focus: None, ..trial };
            }
            if self.steps.len() == steps {
                break;
            }
        }
        moved_into
    }

    /// Whether `trial` has finished `rule` by moving a rule or two into it and factoring them, with nothing written
    /// twice: `atom = ID | call` and `call = ID args` give `atom = ID [ args ]`. Operators may come from any number.
    fn is_mere_move(&self, rule: RuleId, trial: &Self) -> bool {
        let Cost { substituted, orphans } = &trial.cost;
        if substituted.iter().any(|moved| !orphans.contains(moved) && !self.draft.is_new(*moved)) {
            return false;
        }
        let is_spoiled = |rule: RuleId| !trial.draft.is_new(rule) && (self.task.goal.spoils)(&trial.draft, rule);
        if trial.draft.changes(&self.draft).any(is_spoiled) {
            return false;
        }
        // If no alternative is new, one was there twice. That is more often a slip than a thing to hide.
        let is_old = |sequence: &Sequence| {
            orphans.iter().chain([&rule]).any(|&source| self.draft.rule(source).alternatives.contains(sequence))
        };
        let is_factored =
            trial.draft.changes(&self.draft).any(|it| !trial.draft.rule(it).alternatives.iter().all(is_old));
        // A repetition that has become a rule was unrolled, and not moved.
        let is_unrolled = trial
            .draft
            .changes(&self.draft)
            .any(|it| it.index() >= self.draft.len() && count_uses(&trial.draft.rule(it).alternatives, it) > 0);
        self.analysis.is_left_recursive(rule) || is_factored && !is_unrolled && orphans.len() <= MOST_MOVED
    }
}
