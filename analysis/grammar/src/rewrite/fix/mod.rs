//! "Make LL(1)": applies the rewrites, plainest first, and keeps what the analysis shows to help.

mod search;
mod steps;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use self::search::search;
use super::{
    dangling::is_dangling,
    draft::{Cost, Draft, Form},
    expr::{Sequence, each_list},
    ladder::Ladder,
    twins::{drop_aliases, merge_twins, revive_twins},
};
use crate::{analysis::Analysis, conflicts::Conflict, grammar::RuleId};

/// The work that each of the two searches may take, in analysed symbols.
const BUDGET: usize = 60_000_000;
/// Even the smallest grammar may grow by so many symbols.
const ALLOWANCE: usize = 24;
/// The textbooks' answer is wanted even where it is long.
const TEXTBOOK_ALLOWANCE: usize = 400;
/// A rule with more groups, options and repetitions is left alone: each step would have to go through them all.
pub const MAX_PARTS: usize = 2_000;
/// So is a rule with more alternatives, at any depth.
pub const MAX_ALTERNATIVES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Only {
    LeftFactor,
    /// As the textbooks do it, keeping every rule.
    LeftRecursion,
    /// Splitting operators into levels, which a bottom-up parser needs too.
    Levels,
}

pub struct Goal<'a> {
    pub form: Form,
    pub only: Option<Only>,
    /// Whether to take only the gentle steps.
    pub is_gentle: bool,
    /// Whether a conflict may be settled by copying this rule of the file to where it is used.
    pub may_copy: &'a dyn Fn(RuleId) -> bool,
    /// Whether to repair a rule of the file: its left recursion (`None`), or a conflict in it or in a rule made from it.
    pub wants: &'a dyn Fn(RuleId, Option<&Conflict>) -> bool,
    /// Whether a draft spoils the text of a rule of the file, which is worth it only to finish the grammar.
    pub spoils: &'a dyn Fn(&Draft, RuleId) -> bool,
    /// Whether the step from one draft to the next can be written down.
    pub can_write: &'a dyn Fn(&Draft, &Draft) -> bool,
}

#[derive(Clone, Debug)]
pub enum Step {
    Levels {
        rule: RuleId,
        ladder: Ladder,
    },
    LeftRecursion {
        rules: Vec<RuleId>,
    },
    LeftFactor {
        rule: RuleId,
        prefixes: Vec<Sequence>,
    },
    NeedlessEmpty {
        rule: RuleId,
    },
    /// `rule` no longer lists `dropped`, which it has by way of `wider`.
    Covered {
        rule: RuleId,
        dropped: Sequence,
        wider: Sequence,
    },
    /// `rule` had `dropped` twice.
    Repeated {
        rule: RuleId,
        dropped: Sequence,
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

/// What a fix did.
pub struct Fixed {
    pub steps: Vec<Step>,
    pub cost: Cost,
}

/// Whether `rule` is past [`MAX_PARTS`] or [`MAX_ALTERNATIVES`].
pub fn is_oversized(draft: &Draft, rule: RuleId) -> bool {
    let (mut lists, mut alternatives) = (0, 0);
    each_list(&draft.rule(rule).alternatives, &mut |list| {
        lists += 1;
        alternatives += list.len();
    });
    lists > MAX_PARTS + 1 || alternatives > MAX_ALTERNATIVES
}

/// Repairs as much of `draft` as it can.
pub fn fix(draft: &mut Draft, goal: &Goal<'_>) -> Fixed {
    let analysis = Rc::new(draft.analyse());
    let original = draft.clone();
    let oversized = original.rules().map(|(rule, _)| rule).filter(|&rule| is_oversized(&original, rule)).collect();
    let task = Task { goal, original: &original, size: analysis.grammar.size(), oversized };
    let (steps, cost) = (Vec::new(), Cost::default());
    let mut fixer = Fixer {
        task: &task,
        draft: draft.clone(),
        analysis,
        steps,
        cost,
        spent: 0,
        is_gentle: true,
        drops_covered: false,
        factors_idly: true,
        has_factored_idly: false,
        focus: None,
    };
    if let Some(Only::LeftRecursion | Only::Levels) = goal.only {
        fixer.is_gentle = goal.is_gentle;
        fixer.left_recursion();
    } else {
        fixer = fixer.with_operators_spread().map(search).filter(Fixer::is_finished).unwrap_or_else(|| search(fixer));
    }
    let Fixer { draft: fixed, mut steps, mut cost, .. } = fixer;
    *draft = fixed;
    merge_twins(draft, &original);
    let revived = revive_twins(draft, &original);
    drop_aliases(draft, &original, Form::Rules);
    draft.rename_new_rules(&original);
    steps.retain(|step| !matches!(step, Step::Remove { rule } if revived.contains(rule)));
    cost.orphans.retain(|rule| !revived.contains(rule));
    cost.substituted.retain(|&rule| !draft.is_new(rule));
    Fixed { steps, cost }
}

struct Task<'a> {
    goal: &'a Goal<'a>,
    original: &'a Draft,
    size: usize,
    oversized: FxHashSet<RuleId>,
}

/// One search, as far as it has come. A copy can try something without harm.
#[derive(Clone)]
struct Fixer<'a> {
    task: &'a Task<'a>,
    draft: Draft,
    /// Always that of `draft`.
    analysis: Rc<Analysis>,
    steps: Vec<Step>,
    cost: Cost,
    spent: usize,
    is_gentle: bool,
    /// What a rule has by two ways may be a slip, so it stays in a grammar that cannot be finished.
    drops_covered: bool,
    /// Whether to factor two alternatives that still conflict afterwards, which only a later step can make good.
    factors_idly: bool,
    has_factored_idly: bool,
    /// The rules of the file to work on, if not all.
    focus: Option<Vec<RuleId>>,
}

impl Fixer<'_> {
    /// The rule of the file that a rule or a part comes from.
    fn origin(&self, rule: RuleId) -> RuleId {
        self.draft.rule(self.analysis.grammar.rule(rule).owner).origin
    }

    /// Whether this is the search that takes every step.
    fn is_bold(&self) -> bool {
        !self.is_gentle && self.focus.is_none()
    }

    fn wants(&self, rule: RuleId, conflict: Option<&Conflict>) -> bool {
        let origin = self.origin(rule);
        !self.analysis.is_lexical(rule)
            && !self.task.oversized.contains(&origin)
            && self.focus.as_ref().is_none_or(|focus| focus.contains(&origin))
            && (conflict.is_some() || self.task.goal.only != Some(Only::LeftFactor))
            && (self.task.goal.wants)(origin, conflict)
    }

    /// The rules of the file that still need work. Later rules tend to be lower ones, whose repair may spare those
    /// above, so they come first.
    fn troubled_rules(&self) -> Vec<RuleId> {
        let recursive = self.analysis.cycles.iter().flatten().copied().filter(|&rule| self.wants(rule, None));
        let conflicts =
            self.analysis.conflicts().iter().filter(|conflict| self.wants(conflict.decision, Some(conflict)));
        let mut rules: Vec<RuleId> =
            recursive.chain(conflicts.map(|conflict| conflict.decision)).map(|rule| self.origin(rule)).collect();
        rules.sort_unstable_by(|a, b| b.cmp(a));
        rules.dedup();
        rules
    }

    /// The wanted conflicts that a rewrite might settle.
    fn open_conflicts(&self) -> impl Iterator<Item = &Conflict> {
        self.analysis
            .conflicts()
            .iter()
            .filter(|conflict| self.wants(conflict.decision, Some(conflict)) && !is_dangling(&self.analysis, conflict))
    }

    /// Whether nothing is left but dangling elses.
    fn is_finished(&self) -> bool {
        !self.analysis.cycles.iter().flatten().any(|&rule| self.wants(rule, None))
            && self.open_conflicts().next().is_none()
    }

    /// Takes `next` as the draft, if it can be written and the grammar stays within three times its size.
    fn accept(&mut self, next: Draft, step: Step, cost: Cost) -> bool {
        let original = self.task.original;
        let is_textbook = self.task.goal.only == Some(Only::LeftRecursion);
        let allowance = if is_textbook { TEXTBOOK_ALLOWANCE } else { ALLOWANCE };
        let is_small = next.growth(original) <= (self.task.size * 2).max(allowance) as isize;
        // Naming a rule looks at all the new ones.
        self.spent += next.len() + (next.len() - self.draft.len()) * (next.len() - original.len()) * 4;
        if !is_small || self.is_gentle && !cost.is_gentle() || !(self.task.goal.can_write)(&self.draft, &next) {
            return false;
        }
        self.draft = next;
        self.steps.push(step);
        self.steps.extend(cost.orphans.iter().map(|&rule| Step::Remove { rule }));
        self.cost.add(cost);
        true
    }

    fn reanalyse(&mut self) {
        self.analysis = Rc::new(self.draft.analyse());
        self.spent += self.analysis.grammar.size();
    }
}
