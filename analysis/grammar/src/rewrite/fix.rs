//! "Make LL(1)": applies the rewrites, plainest first, and keeps what the analysis shows to help.

use rustc_hash::FxHashSet;

use super::{
    draft::{Draft, Form, Place},
    expr::{Sequence, size_of},
    left_factor::left_factor,
    left_recursion::remove_left_recursion,
    levels::{binary_operators, split_into_levels},
    substitute::settle,
};
use crate::{
    analysis::Analysis,
    conflicts::{Conflict, ConflictKind},
    grammar::{RuleId, TerminalId},
};

/// The work that one fix may take, in analysed symbols.
const BUDGET: usize = 60_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Only {
    LeftFactor,
    LeftRecursion,
}

pub struct Goal<'a> {
    pub form: Form,
    pub only: Option<Only>,
    /// Whether a rule's alternatives may be copied to where it is used.
    pub substitutes: bool,
    /// Whether to repair a rule of the file: its left recursion (`None`), or a conflict in it or in a rule made from it.
    pub wants: &'a dyn Fn(RuleId, Option<&Conflict>) -> bool,
    /// Whether the step from one draft to the next can be written down.
    pub can_write: &'a dyn Fn(&Draft, &Draft) -> bool,
}

#[derive(Clone, Debug)]
pub enum Step {
    Levels {
        rule: RuleId,
        precedence: String,
    },
    LeftRecursion {
        rules: Vec<RuleId>,
    },
    LeftFactor {
        rule: RuleId,
        prefix: Sequence,
    },
    Substitute {
        rule: RuleId,
        substituted: Vec<RuleId>,
    },
    /// The rule lost its last use.
    Remove {
        rule: RuleId,
    },
}

/// Repairs as much of `draft` as it can, and returns the steps taken.
pub fn fix(draft: &mut Draft, goal: &Goal<'_>) -> Vec<Step> {
    let analysis = draft.analyse();
    let size = analysis.grammar.size();
    let mut fixer = Fixer { original: draft.clone(), draft, analysis, goal, steps: Vec::new(), spent: 0, size };
    if goal.only != Some(Only::LeftFactor) {
        fixer.left_recursion();
    }
    if goal.only != Some(Only::LeftRecursion) {
        // Settling one conflict can clear the way for another that failed before.
        for _ in 0..3 {
            let steps = fixer.steps.len();
            fixer.common_prefixes();
            if goal.substitutes {
                fixer.substitutions();
            }
            if fixer.steps.len() == steps {
                break;
            }
        }
    }
    fixer.steps
}

struct Fixer<'a> {
    original: Draft,
    draft: &'a mut Draft,
    /// Always that of `draft`.
    analysis: Analysis,
    goal: &'a Goal<'a>,
    steps: Vec<Step>,
    spent: usize,
    size: usize,
}

impl Fixer<'_> {
    fn wants(&self, rule: RuleId, conflict: Option<&Conflict>) -> bool {
        !self.analysis.is_lexical(rule)
            && (self.goal.wants)(self.draft.rule(self.analysis.grammar.rule(rule).owner).origin, conflict)
    }

    /// Takes `next` as the draft, if it can be written and the grammar stays within three times its size.
    fn accept(&mut self, next: Draft, step: Step, orphans: Vec<RuleId>) -> bool {
        let is_small = next.growth(&self.original) <= (self.size * 2).max(24) as isize;
        // Naming a rule looks at all the new ones.
        self.spent += next.len() + (next.len() - self.draft.len()) * (next.len() - self.original.len()) * 4;
        if !is_small || !(self.goal.can_write)(self.draft, &next) {
            return false;
        }
        *self.draft = next;
        self.steps.push(step);
        self.steps.extend(orphans.into_iter().map(|rule| Step::Remove { rule }));
        true
    }

    fn reanalyse(&mut self) {
        self.analysis = self.draft.analyse();
        self.spent += self.analysis.grammar.size();
    }

    fn left_recursion(&mut self) {
        let mut tried = FxHashSet::default();
        while self.spent < BUDGET {
            let wanted =
                |cycle: &&Vec<RuleId>| !tried.contains(&cycle[0]) && cycle.iter().any(|&rule| self.wants(rule, None));
            let Some(rule) = self.analysis.cycles.iter().find(wanted).map(|cycle| cycle[0]) else { break };
            let rules: Vec<RuleId> = self.analysis.cycle_members(rule).collect();
            let has_operators =
                |&&rule: &&RuleId| self.goal.only.is_none() && binary_operators(&self.analysis.grammar, rule) > 0;
            let levels = rules.iter().filter(has_operators).find_map(|&rule| {
                let mut next = self.draft.clone();
                self.spent += next.len();
                split_into_levels(&mut next, rule).map(|precedence| (next, Step::Levels { rule, precedence }))
            });
            if levels.is_some_and(|(next, step)| self.accept(next, step, Vec::new())) {
                self.reanalyse();
                continue;
            }
            tried.insert(rule);
            let mut next = self.draft.clone();
            self.spent += self.analysis.grammar.size() * rules.len().min(3) * 2;
            if remove_left_recursion(&mut next, &self.analysis, rule, self.goal.form)
                .is_some_and(|orphans| self.accept(next, Step::LeftRecursion { rules }, orphans))
            {
                self.reanalyse();
            }
        }
    }

    /// Plain left factoring never makes a grammar worse, so it needs no trial.
    fn common_prefixes(&mut self) {
        while self.spent < BUDGET {
            let grammar = &self.analysis.grammar;
            let is_wanted = |conflict: &&Conflict| {
                conflict.kind != ConflictKind::NullableBody && self.wants(conflict.decision, Some(conflict))
            };
            let conflicts: Vec<&Conflict> = self.analysis.conflicts().iter().filter(is_wanted).collect();
            let targets: Vec<(Place, Vec<usize>)> = conflicts
                .chunk_by(|a, b| a.decision == b.decision)
                .filter_map(|conflicts| {
                    let decision = conflicts[0].decision;
                    let mut wanted: Vec<usize> = conflicts
                        .iter()
                        .flat_map(|conflict| &conflict.alternatives)
                        .filter(|&&alt| !self.analysis.is_left_recursive_alt(alt))
                        .filter_map(|alt| grammar.alternatives(decision).binary_search(alt).ok())
                        .collect();
                    wanted.sort_unstable();
                    Some((Place::of(grammar, decision)?, wanted))
                })
                .collect();
            // A change moves the other places of its rule, so those wait for the next round.
            let mut changed = FxHashSet::default();
            for (place, wanted) in targets {
                if changed.contains(&place.rule) || self.spent >= BUDGET {
                    continue;
                }
                let mut next = self.draft.clone();
                self.spent += next.len();
                if left_factor(&mut next, &place, &wanted, self.goal.form)
                    .is_some_and(|prefix| self.accept(next, Step::LeftFactor { rule: place.rule, prefix }, Vec::new()))
                {
                    changed.insert(place.rule);
                }
            }
            if changed.is_empty() {
                break;
            }
            self.reanalyse();
        }
    }

    fn substitutions(&mut self) {
        let mut tried: FxHashSet<(RuleId, Vec<TerminalId>)> = FxHashSet::default();
        while self.spent < BUDGET {
            let owner = |conflict: &Conflict| self.analysis.grammar.rule(conflict.decision).owner;
            let is_wanted = |conflict: &&Conflict| {
                self.wants(conflict.decision, Some(conflict))
                    && (self.goal.only.is_none() || conflict.kind == ConflictKind::FirstFirst)
                    && tried.insert((owner(conflict), conflict.tokens.clone()))
            };
            // Later rules tend to be lower ones, whose repair may spare those above.
            let Some(conflict) = self.analysis.conflicts().iter().rev().find(is_wanted) else { break };
            let rule = owner(conflict);
            let mut next = self.draft.clone();
            let Some(settled) = settle(&mut next, &self.analysis, conflict, self.goal.form, &mut self.spent) else {
                continue;
            };
            let touched = next
                .changes(self.draft)
                .chain(settled.substituted.iter().copied())
                .filter(|rule| rule.index() < self.draft.len());
            let involved: usize = touched.map(|rule| size_of(&self.draft.rule(rule).alternatives)).sum();
            let is_readable = next.growth(self.draft) <= (involved * 2 + 12) as isize;
            if is_readable
                && self.accept(next, Step::Substitute { rule, substituted: settled.substituted }, settled.orphans)
            {
                self.analysis = settled.analysis;
            }
        }
    }
}
